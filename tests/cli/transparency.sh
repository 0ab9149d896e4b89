# shellcheck shell=bash disable=SC2016
# A program has the same input, output, signals and status under the command as without it.
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash"

signal_settings() {
    (
        trap '' HUP CHLD
        exec "$@" grep -E '^Sig(Blk|Ign)' /proc/self/status 2>/dev/null
    )
}

check() {
    local -a under=("$conclock" "$1")
    [[ $1 == run ]] || under+=(-o report)
    under+=(--)

    printf 'a\0b' | "${under[@]}" sh -c 'cat; printf "[%s]" "$@" >&2' - '' 'c d' --help >out 2>err
    cmp out <(printf 'a\0b')
    cmp err <(printf '[][c d][--help]')
    expect 42 "${under[@]}" sh -c 'exit 42'
    expect 0 "${under[@]}" ls /proc/self/fd
    diff out <(timeout 200 ls /proc/self/fd) || fail "$1 leaks a descriptor"
    [[ $(signal_settings "${under[@]}") == "$(signal_settings)" ]] || fail "$1 changes signals"

    # To its parent it was killed; it did not exit with 128 and the signal.
    expect 125 xargs "${under[@]}" sh -c 'kill -USR1 $$'
    contains err 'signal 10'

    "${under[@]}" sh -c 'trap "echo user" USR1; trap "exit 9" TERM; echo ready
        while :; do sleep 0.02; done' >signals &
    await grep -qs ready signals
    kill -USR1 $!
    await grep -q user signals
    kill -TERM $!
    reap 9 $!

    "${under[@]}" sh -c 'echo $$; exec sleep 1000' >pid &
    await test -s pid
    kill -KILL $!
    await is_gone "$(<pid)"
}

for subcommand in "${subcommands[@]}"; do
    [[ $subcommand == compare ]] || aside check "$subcommand"
done
finish_asides
