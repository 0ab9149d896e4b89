# shellcheck shell=bash
# What the tests of the command share. Each runs in a scratch folder of its own.
# shellcheck source=tests/package/common.bash
source "${top_srcdir:?}/tests/package/common.bash"

readonly conclock=$top_builddir/bin/conclock
[[ -x $conclock ]] || skip 'the command is not built'
cd "$scratch" || exit
unset LD_PRELOAD NO_COLOR

# expect STATUS COMMAND...: leaves the command's output in the files `out` and `err`.
expect() {
    local status=0
    timeout --foreground 200 "${@:2}" >out 2>err </dev/null || status=$?
    [[ $status == "$1" ]] || fail "status $status, not $1, from: ${*:2}"$'\n'"$(cat out err)"
}

# expect_on_terminal STATUS COMMAND...: types its input, and leaves the output in `screen`.
expect_on_terminal() {
    local status=0
    TERM=xterm SHELL=$BASH script -qefc "exec env --default-signal=INT $(printf '%q ' "${@:2}")" \
        /dev/null >screen || status=$?
    [[ $status == "$1" ]] || fail "status $status, not $1, from: ${*:2}"$'\n'"$(cat screen)"
}

have_terminal() {
    have script && env --default-signal=INT true
}

# contains FILE PATTERN...
contains() {
    local pattern
    for pattern in "${@:2}"; do
        grep -qE -- "$pattern" "$1" || fail "no '$pattern' in:"$'\n'"$(cat "$1")"
    done
}

lacks() {
    ! grep -qE -- "$2" "$1" || fail "'$2' in:"$'\n'"$(cat "$1")"
}

is_empty() {
    lacks "$1" '^'
}

# satisfies FILE FILTER: checks a JSON report, where jq is installed.
satisfies() {
    ! have jq || jq -e "$2" "$1" >/dev/null || fail "not $2 in:"$'\n'"$(cat "$1")"
}

# await COMMAND...
await() {
    local deadline=$((SECONDS + 200))
    until "$@"; do
        ((SECONDS < deadline)) || fail "still not: $*"
        sleep 0.02
    done
}

# reap STATUS PID
reap() {
    local status=0
    wait "$2" || status=$?
    [[ $status == "$1" ]] || fail "status $status, not $1"
}

is_gone() {
    [[ ! -e /proc/$1 ]] || grep -qs '^State:.Z' "/proc/$1/status"
}

# aside FUNCTION ARGUMENT...: runs a check that mostly waits, in a folder of its own.
asides=()
aside() {
    (cd "$(mktemp -dp "$scratch")" && "$@") &
    asides+=($!)
}

finish_asides() {
    local pid status=0
    for pid in "${asides[@]}"; do
        wait "$pid" || status=1
    done
    return "$status"
}

subcommands=(run compare)
if grep -q '^#define HAVE_RECORDERS' "$top_builddir/config.h"; then
    subcommands+=(profile debug)
fi

need_recorders() {
    [[ ${subcommands[*]} == *debug* ]] || skip 'the command is built without libdw'
}
