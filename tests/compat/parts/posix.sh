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
    local program logs=$kept/logs${preload:+-shim}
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
    sort statuses
}

# How many of five runs pass, with no other test running.
passes_alone() { # NAME PRELOAD
    local preload=$2 scratch=$kept/again logs=$kept/again
    mkdir -p "$scratch/bindings"
    for _ in {1..5}; do
        run_test "$kept/bin/$1" </dev/null
    done | grep -c ' 0$' || true
}

# Some tests order their threads with sleep() and sched_yield(), and fail now and then on glibc too.
# So a failure is confirmed by repetition, unless it is a hang or a crash.
is_lost() { # NAME STATUS
    local ours theirs
    [[ $2 == @(124|134|135|137|139) ]] && return 0
    ours=$(passes_alone "$1" "$shim")
    theirs=$(passes_alone "$1" "")
    note "$1 failed; run five times alone, it passes $theirs on glibc and $ours under the shim"
    ((theirs == 5 && ours < 3))
}

compare() {
    local name before after lost=0
    note "of $(wc -l <"$1") tests, $(grep -c ' 0$' "$1") pass on glibc and" \
        "$(grep -c ' 0$' "$2") under the shim"
    while read -r name before after; do
        if ((before == 0 && after != 0)) && is_lost "$name" "$after"; then
            echo "$name passes on glibc, and exits with $after under the shim"
            lost=$((lost + 1))
        fi
    done < <(join "$1" "$2")
    ((lost == 0))
}
