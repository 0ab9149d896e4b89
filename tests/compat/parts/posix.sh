# shellcheck shell=bash disable=SC2154
# The Open POSIX Test Suite. Every test that passes on glibc must pass under the shim.
# POSIX_OMIT is a pattern for tests that there is no time for.

build_test() { # SOURCE
    local name=${1#source/conformance/interfaces/}
    name=bin/${name//\//.}
    # shellcheck disable=SC2086 # CC may be several words.
    [[ -x ${name%.c} ]] || $CC -std=gnu99 -w -D_GNU_SOURCE -Isource/include -o "${name%.c}" "$1" \
        -pthread -lrt
}

prepare() {
    need dpkg-dev util-linux
    fetch_source posixtestsuite
    mkdir -p bin
    export -f build_test
    # shellcheck disable=SC2016 # The inner shell expands it.
    printf '%s\n' source/conformance/interfaces/pthread_{mutex,cond,rwlock,spin}*/[0-9]*-[0-9]*.c |
        xargs -n 1 -P "$(nproc)" bash -c 'build_test "$1"' -
}

run_test() { # PROGRAM
    local status=0
    # Two of the tests set the machine's clock if they can. They must not be able to.
    local confine=(setpriv --inh-caps=-all --ambient-caps=-all)
    ((EUID != 0)) || confine+=(--bounding-set=-sys_time)
    TIME_LIMIT=150 subject "${confine[@]}" "$1" >"$logs/${1##*/}" 2>&1 || status=$?
    echo "${1##*/} $status"
}

# Most of the tests sleep most of the time, so many run at once.
workload() {
    local program name status logs=$kept/logs${preload:+-shim}
    mkdir -p "$logs"
    for program in "$kept"/bin/*; do
        # shellcheck disable=SC2053 # It is a pattern.
        [[ ${program##*/} == ${POSIX_OMIT-} ]] && continue
        while (($(jobs -pr | wc -l) >= 24)); do
            wait -n || true
        done
        run_test "$program" >>statuses &
    done
    wait
    sort statuses | while read -r name status; do
        if [[ -n $preload && $status == 1 ]] && grep -qxF "$name 0" "$kept/glibc.out"; then
            retry_alone "$name"
        else
            echo "$name $status"
        fi
    done
}

# The tests order their threads with sleep() and sched_yield(), so in a crowd some fail on glibc
# too. A failed assertion gets two more tries. A hang or a crash gets none.
retry_alone() { # NAME
    local result
    note "$1 failed among the others, and was run again alone"
    result=$(run_test "$kept/bin/$1" </dev/null)
    [[ $result != *" 1" ]] || result=$(run_test "$kept/bin/$1" </dev/null)
    echo "$result"
}

compare() {
    local lost
    note "of $(wc -l <"$1") tests, $(grep -c ' 0$' "$1") pass on glibc and" \
        "$(grep -c ' 0$' "$2") under the shim"
    lost=$(join "$1" "$2" | awk '$2 == 0 && $3 != 0 { print $1 " exits with " $3 }')
    echo "$lost"
    [[ -z $lost ]]
}
