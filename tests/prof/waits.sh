#!/usr/bin/env bash
# Every wait is found, counted and blamed, on glibc's locks and on ours.
# shellcheck source=tests/prof/common.bash
source "${top_srcdir:?}/tests/prof/common.bash"

line=$(line_of contest.h "the waiter's line")
for lock in glibc twophase; do
    profile 0 --lock $lock "$scenes" kinds
    shows '.version == 1 and .recorded and (.damaged | not) and .dropped_waits == 0' \
        '[.locks[].name] | sort == [null, "c11_lock", "hot_lock", "server+0x40", "table_lock"]' \
        '[.locks[].wait_ns] | . == (sort | reverse)' \
        '.lock_wait_ns == ([.locks[].wait_ns] | add)' \
        'lock("hot_lock") | .kind == "mutex" and .waits == 3 and .wait_ns >= 60e6' \
        'lock("hot_lock") | .median_wait_ns >= 16e6 and .worst_wait_ns >= .median_wait_ns' \
        "lock(\"hot_lock\").waiters | top | .function == \"wait_for_mutex\" and .line == $line" \
        'lock("hot_lock").holders | top.function == "hold_mutex"' \
        'lock("hot_lock").holders[0].stack[-1].function == "main"' \
        'lock("hot_lock") | ([.holders[].wait_ns] | add) <= .wait_ns + 1e4' \
        '[lock("hot_lock").holders[].wait_ns] | add >= 59e6' \
        'lock("table_lock") | .kind == "rwlock" and (.holders | top.function == "hold_table")' \
        '[lock("table_lock").waiters[] | .access + " " + .stack[0].function] | sort ==
            ["read read_table", "write write_table"]' \
        'lock("c11_lock").waiters | top.function == "wait_for_c11"' \
        '.conditions | length == 1 and .[0].name == "work_ready" and .[0].wait_ns >= 30e6' \
        '.conditions[0].waiters | top.function == "await_work"'

    # A refusal is no wait, and a cancelled wait has ended.
    expect 0 "$conclock" run --lock $lock "$programs/results"
    profile 0 --lock $lock "$programs/results"
    shows '[.locks[].name] == ["heap_lock"]' \
        '.conditions[] | select(.name == "never") | .waits == 1 and .unfinished_waits == 0'
done

# The recorder is in front of the shim, and has not pushed it out.
LD_DEBUG=bindings LD_DEBUG_OUTPUT=bindings profile 0 --lock twophase "$scenes" server
cat bindings.* >bound
contains bound 'profile.so .* to .*libconclock-preload.so.*pthread_mutex_trylock'

profile 0 "$scenes" fork
shows '[.locks[].name] | sort == ["hot_lock", "hot_lock", "server+0x40"]' \
    '[.locks[].pid] | unique | length == 2' '[.locks[].waits] == [1, 1, 1]'

profile 0 --memory 1 --top 3 "$scenes" many 5000
shows '.dropped_waits > 0 and (.locks | length) == 3' \
    '.dropped_waits + .omitted_locks + 3 == 5000'

for stride in 1 7 37; do
    profile 0 --memory 1 "$scenes" scribble $stride
    shows .damaged
done
