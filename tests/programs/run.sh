#!/bin/bash
# Runs the plain pthread programs' scenarios, each in a process of its own.
#
#   run.sh [-s PATTERN] IMPLEMENTATION...
#
# An implementation is glibc, default (the default shim, preloaded), linked (the same shim, linked
# into the program), or the name of another shim. PATTERN picks scenarios, as in -s 'fork/*'.
# Outside `make check`, run it in the build folder. STRESS_MS is how long a stress loop lasts.
set -u

# What an algorithm cannot do, by scenario; doc/locks.md explains. The default shim has no row.
spinning='tas cas llsc ticket mcs yield'
in_order='ticket mcs queue'
declare -A exceptions=(
    # A waiter keeps its CPU.
    ['scale/@(a_second_of_waiting*|ten_thousand_threads)']=$spinning
    ['deadline/sleeps_on_the_callers_clock']=$spinning
    ['realtime/@(urgent_waiter*|trylock*)']=$spinning
    # Waiters are not chosen by priority.
    ['realtime/mutex_wakes_by_priority']="$spinning queue"
    # A waiter has its place in line, whether or not it can come for the lock.
    ['stopped/!(*_holds_up_no_reader|waiter_that_arrives*)']=$in_order
    ['realtime/trylock_takes_a_free_mutex']=$in_order
    ['signal/handler_waits_for_the_same_mutex']=$in_order
    ['@(cancel/asynchronous*|signal/siglongjmp_out_of_a_lock_wait)']='ticket mcs'
    # A handler may interrupt the few instructions for which a waiter holds the queue's guard.
    ['signal/@(siglongjmp_out_of_a_*lock_wait|handler_waits_inside_a_mutex_wait)']=queue
    # Waiting calls sched_yield.
    ['sandbox/plain_futex_is_enough']='yield ticket mcs'
    # The state is not in glibc's __lock.
    ['mutex/lock_word_is_zero_when_free']="$spinning queue"
)

build=$(realpath "${top_builddir:-.}")
programs=$build/tests/programs
pattern='*'
passed=0 failed=0 skipped=0

is_exception() { # SCENARIO IMPLEMENTATION
    local key
    for key in "${!exceptions[@]}"; do
        # shellcheck disable=SC2053 # The key is a pattern.
        [[ $1 == $key && " ${exceptions[$key]} " == *" $2 "* ]] && return 0
    done
    return 1
}

run_scenario() { # IMPLEMENTATION PROGRAM SCENARIO SETTING...
    local output
    output=$(timeout -s KILL "${TIME_LIMIT:-120}" env -u LD_PRELOAD "${@:4}" "$2" "$3" 2>&1)
    local status=$?
    case $status in
    0)
        passed=$((passed + 1))
        ;;
    77)
        skipped=$((skipped + 1))
        echo "SKIP $1 $3: ${output##*$'\n'}"
        ;;
    *)
        failed=$((failed + 1))
        echo "FAIL $1 $3: status $status"
        tail -n 3 <<<"$output" | sed 's/^/    /'
        ;;
    esac
}

run_implementation() {
    local names=(preloaded reentry standard) settings=() name scenario scenarios
    case $1 in
    glibc) settings=(PROVIDER=libc.so.6) ;;
    linked) settings=(PROVIDER=libconclock-preload.so) names=(linked) ;;
    default)
        settings=(PROVIDER=libconclock-preload.so "LD_PRELOAD=$build/lib/.libs/libconclock-preload.so")
        ;;
    *) settings=("PROVIDER=$1.so" "LD_PRELOAD=$build/lib/conclock/.libs/$1.so") ;;
    esac
    [[ " $spinning " == *" $1 "* ]] && settings+=(WAITERS_SPIN=1)

    for name in "${names[@]}"; do
        # There may be no C++ compiler.
        [[ $name == standard && ! -x $programs/$name ]] && continue
        scenarios=$("$programs/$name") || exit 99
        for scenario in $scenarios; do
            # shellcheck disable=SC2053 # It is a pattern.
            if [[ $scenario == $pattern ]] && ! is_exception "$scenario" "$1"; then
                run_scenario "$1" "$programs/$name" "$scenario" "${settings[@]}"
            fi
        done
    done
}

if [[ ${1-} == -s ]]; then
    pattern=$2
    shift 2
fi
for implementation; do
    run_implementation "$implementation"
done
echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0 && passed > 0))
