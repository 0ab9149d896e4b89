#!/usr/bin/env bash
# However the program ends, the report comes, with the waits that were under way.
# shellcheck source=tests/prof/common.bash
source "${top_srcdir:?}/tests/prof/common.bash"
ulimit -c 0

ended_by() {
    shows ".signal == $1 and .exit_status == null" 'lock("hot_lock").waits == 1' \
        'lock("idle_lock") | .unfinished_waits == 1 and .worst_wait_ns >= 19e6' \
        'lock("idle_lock").waiters | top.function == "wait_for_mutex"'
}

for name in SEGV KILL; do
    signal=$(kill -l $name)
    profile $((128 + signal)) "$scenes" hang "$signal"
    ended_by "$signal"
done

# Ctrl-C goes to the whole process group.
set -m
env --default-signal=INT "$conclock" profile -f json -o report "$scenes" hang >out &
set +m
await grep -qs ready out
kill -INT -- -$!
reap 130 $!
ended_by 2

profile 7 sh -c 'exit 7'
shows '.exit_status == 7 and .recorded and .locks == []'

# A process that outlives the command runs on unrecorded.
profile 0 sh -c 'sleep 1000 & echo $! >pid'
kill "$(<pid)"
contains err 'left processes running'
for setting in '' 0 0:0 -1:1 nonsense; do
    expect 0 env CONCLOCK_RECORDING="$setting" \
        LD_PRELOAD="$top_builddir/lib/conclock/recorder/.libs/profile.so" "$scenes" server
done
