# shellcheck shell=bash disable=SC2016
# How conclock compare runs a program. tests/cli/verdict.c checks what it concludes.
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash"

expect 0 "$conclock" compare --lock tas,glibc,tas,mcs --runs 3 -- \
    sh -c 'basename "${LD_PRELOAD:-glibc}" .so >>order; echo noise; echo noise >&2'
[[ $(xargs <order) == 'glibc tas mcs tas mcs glibc mcs glibc tas' ]] || fail "order: $(<order)"
contains out '^glibc +3/3 ' '^mcs +3/3 .* [0-9.]+x \([0-9.]+ to [0-9.]+\) '
contains err 'round 3 of 3'
lacks out $'noise|\e'
lacks err $'noise|\e'

# Each run reads the input from where the command found it.
printf 'skip\nkeep\n' >input
{ read -r && "$conclock" compare -n2 -o report sh -c 'cat >>seen'; } <input >out 2>err
[[ $(xargs <seen) == 'keep keep keep keep' ]] || fail "input: $(<seen)"
is_empty out
contains report '^twophase +2/2 '
true | "$conclock" compare -n1 true >out 2>err
contains err 'a pipe cannot be read again'

expect 1 "$conclock" compare -n2 -l tas,cas,mcs sh -c 'case $LD_PRELOAD in
    *tas.so) printf "first\n\033[31mbroken\n" >&2; exit 3 ;; *cas.so) kill -KILL $$ ;; esac'
contains out '^tas +0/2 +- +- .*failed' '^mcs +2/2 ' \
    '^tas failed in round 2: exit status 3: \\x1b\[31mbroken$' '^cas .* killed by signal 9'

expect 1 "$conclock" compare --json -n2 sh -c 'test -z "$LD_PRELOAD"' $'"\\\n\xff'
satisfies out '.version == 1 and .report == "compare" and .command[3] == "\"\\\n\ufffd"'
satisfies out '.locks | map(.verdict) == ["baseline", "failed"] and .[0].wall_ns > 0'
satisfies out '.locks[1] | .wall_ns == null and .failures == 2 and .runs[0].exit_status == 1'

# A run that hangs is ended, with all that it started. What was there before it is left alone.
expect 1 sh -c 'sleep 1000 & echo $! >bystander; exec "$@"' - \
    "$conclock" compare --timeout 0.3 sh -c 'setsid sleep 1000 & echo $! >>started; wait'
contains out '^glibc +0/1 ' '^twophase failed in round 1: timed out after 300 ms'
touch started
while read -r pid; do
    is_gone "$pid" || fail 'a process outlived its run'
done <started
! is_gone "$(<bystander)" || fail 'a bystander was killed'
kill "$(<bystander)"

# Interrupted, it reports the runs that it has.
"$conclock" compare sh -c 'echo >>count; [ $(wc -l <count) != 3 ] || { touch third; exec sleep 1000; }' \
    >out 2>err &
await test -e third
kill -TERM $!
reap 143 $!
contains out '^glibc +1/1 ' '^twophase +1/1 .*too few runs'

have_terminal || exit 0
expect_on_terminal 0 "$conclock" compare -n1 true </dev/null
contains screen $'\e\\[1mlock' $'\r\e\\[Kround 1 of 1: twophase'
NO_COLOR=1 expect_on_terminal 0 "$conclock" compare -n1 true </dev/null
lacks screen $'\e\\[[0-9;]*m'
