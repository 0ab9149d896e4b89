#!/usr/bin/env bash
# ./bootstrap on machines that lack things. Its PATH holds mocks, so nothing is really installed.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

readonly bin=$scratch/bin log=$scratch/log tree=$scratch/tree

mock() {
    rm -f "$bin/$1"
    printf '#!%s\n%s\n' "$BASH" "$2" >"$bin/$1"
    chmod +x "$bin/$1"
}

# A machine with every tool, on which we have the user id $1.
new_machine() {
    local tool
    rm -rf "$bin" "$tree"
    mkdir -p "$bin" "$tree/build-aux" "$tree/build/lib/.libs" "$tree/build/bench"
    : >"$log"
    cp "$top_srcdir/bootstrap" "$tree"
    cp "$top_srcdir"/build-aux/{packages,demo}.bash "$tree/build-aux"
    for tool in awk bash chmod cp dirname env mkdir nproc realpath rm sed sort stat cat; do
        ln -s "$(command -v "$tool")" "$bin/$tool"
    done
    for tool in autoconf automake autoreconf libtoolize pkg-config cc c++ make clang mandoc spin \
        jq pigz sysbench sleep configure harness; do
        mock "$tool" "echo \"$tool \$*\${LD_PRELOAD:+ preloaded}\" >>'$log'"
    done
    mv "$bin/configure" "$tree"
    mv "$bin/harness" "$tree/build/bench"
    : >"$tree/build/lib/.libs/libconclock-preload.so"
    mock id "echo $1"
}

# An apt-get that installs a package as a command of the same name, after running $1.
mock_apt() {
    mock apt-get "echo \"apt-get offline=\$SYSTEMD_OFFLINE \$*\" >>'$log'; ${1-}
        if [[ \$* == *' install '* ]]; then cp '$bin/cc' '$bin/'\"\${*: -1}\"; fi"
}

# expect STATUS PATTERN ARGUMENT...
expect() {
    local -i status=0
    env -i PATH="$bin" "$BASH" "$tree/bootstrap" "${@:3}" &>"$scratch/output" </dev/null || status=$?
    if ((status != $1)) || ! grep -qE -- "$2" "$scratch/output"; then
        cat "$scratch/output"
        fail "bootstrap ${*:3}: wanted status $1 and '$2', got status $status"
    fi
}

ran() {
    grep -qE -- "$1" "$log" || fail "nothing like '$1' was run: $(cat "$log")"
}

never_ran() {
    ! grep -E -- "$1" "$log" || fail "'$1' was run"
}

new_machine 0
expect 2 'unknown command' dmeo
expect 2 Usage demo extra
expect 2 'not the name of a package' install --purge

echo "generating installs nothing, and names what it lacks"
mock_apt
expect 0 'Next: ./configure'
ran '^autoreconf'
rm "$bin/libtoolize" "$bin/pkg-config"
expect 1 'without these packages: libtool pkg-config$'
never_ran apt-get

echo "the demo alternates glibc and the shim"
new_machine 0
mock_apt
expect 0 '^  conclock +[0-9.]+ s' demo
never_ran apt-get
[[ $(grep ^sysbench "$log" | awk '{ printf "%s ", $NF }') == 'run preloaded run preloaded '* ]] ||
    fail "the rounds were not interleaved"
mock sysbench 'exit 1'
expect 1 'sysbench failed' demo

echo "root installs only what is missing, and starts no service"
rm "$bin/sysbench"
expect 0 'installing sysbench$' demo
ran '^apt-get offline=1 .* install .* sysbench$'

echo "a user installs through sudo"
new_machine 1000
mock_apt
mock sudo "echo \"sudo \$*\" >>'$log'; [[ \$1 == -n ]] || exec \"\$@\""
rm "$bin/spin"
expect 0 'installing spin$' check
ran '^sudo env .* apt-get .* spin$'
ran '^make .* check$'

echo "without rights, the demo falls back to the harness"
mock sudo 'exit 1'
rm "$bin/sysbench"
: >"$log"
expect 0 'no rights.*apt-get install sysbench$' demo
expect 0 'sysbench is not installed' demo
ran '^harness'
never_ran apt-get

echo "without apt, it lists what is needed"
new_machine 0
rm "$bin/automake" "$bin/make"
expect 1 'no apt-get.*: automake make$' demo
never_ran autoreconf

echo "it waits for apt's lock, and fetches lists that are missing"
new_machine 0
rm "$bin/spin"
mock_apt "[[ -e '$bin/waited' ]] || { : >'$bin/waited'; echo 'E: Could not get lock'; exit 100; }
    [[ \$* != *update ]] || : >'$bin/lists'
    [[ -e '$bin/lists' ]] || exit 100"
expect 0 'waiting for another apt' install spin
ran 'apt-get .* update$'

echo "it passes on apt's complaint"
rm "$bin/spin"
mock_apt 'echo "E: no such thing"; exit 100'
expect 1 'could not install spin: E: no such thing' install spin
