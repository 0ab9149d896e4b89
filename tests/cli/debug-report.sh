# shellcheck shell=bash disable=SC2016
# What conclock debug says of a fault, and that it says it whatever becomes of the program.
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash"
need_recorders

readonly play=$top_builddir/tests/cli/play bank=$top_builddir/tests/cli/bank
readonly inversion='lock:a lock:b unlock:b unlock:a lock:b lock:a unlock:a unlock:b'

expect 66 "$conclock" debug sh -c 'exec env "$@"' - "$play" in-turn "name $inversion"
contains err '^Lock-order inversion' 'holds mutex mutex_a, locked at' 'then locks mutex mutex_a at' \
    '"<"\\x1b\[2J\\x0a\\xff"' '^conclock: found 1 fault$'
lacks err $'\e'
is_empty out

expect 66 "$conclock" debug -f json -o report "$play" in-turn 'name unlock:a unlock:a crash'
satisfies report '.version == 1 and .report == "debug" and .signal == 9 and .complete and (.killed | not)'
satisfies report '.faults[0] | .count == 2 and .threads[0].name == "<\"\u001b[2J\n\ufffd"'
satisfies report '.faults[0].threads[0] | .action == "unlock" and .lock.name == "mutex_a"'

"$conclock" debug "$play" in-turn "$inversion ready pause" >started 2>err &
await grep -qs ready started
kill -TERM $!
reap 66 $!
contains err '^Lock-order inversion'

if have_terminal; then
    { await grep -qs ready screen && printf '\003' && await grep -q 'found 1' screen; } |
        expect_on_terminal 66 "$conclock" debug "$play" in-turn "$inversion ready pause"
fi

# Frames and locks in a library that has been unloaded again.
cat >loader.c <<'END'
#include <dlfcn.h>
int main(int count, char **arguments)
{
    void *library = dlopen("./plugin.so", RTLD_NOW);
    int (*play)(int, char **) = (int (*)(int, char **))dlsym(library, "main");
    return play(count, arguments) + dlclose(library);
}
END
read -ra compiler <<<"${CC:-cc}"
"${compiler[@]}" -D_GNU_SOURCE -g -shared -fPIC -pthread -o plugin.so "$top_srcdir/tests/cli/play.c"
"${compiler[@]}" -o loader loader.c -ldl
expect 66 "$conclock" debug ./loader in-turn "$inversion"
contains err 'holds mutex mutex_a' 'use_mutex .*play\.c:[0-9]+'

expect 0 "$conclock" debug sh -c 'sleep 1000 & echo $! >pid'
kill "$(<pid)"
contains err 'left processes running'

if have strip; then
    strip -o stripped "$play"
    expect 66 "$conclock" debug ./stripped in-turn "$inversion"
    contains err 'holds mutex stripped\+0x' '^ +stripped\+0x[0-9a-f]+$'
fi

# A shim has no room for a lock's serial, and must go on working.
expect 66 "$conclock" debug "$conclock" run "$play" in-turn "$inversion $(
    printf %s 'lock:p unlock:p lock:a lock:p unlock:p unlock:a')"
contains err '^Lock-order inversion' "were not glibc's"

ends_everything() {
    expect 66 "$conclock" debug sh -c 'setsid sleep 1000 & echo $! >pid; "$@"' - \
        "$play" in-turn 'lock:a lock:a'
    contains err '^Relock' 'found 1 fault, and ended the program$'
    is_gone "$(<pid)" || fail 'a process outlived the deadlock'
}
aside ends_everything

names_a_deadlock() {
    expect 66 "$conclock" debug "$@"
    contains err '^Deadlock' 'holds rwlock bank::rates to write' 'waits for rwlock bank::rates to read' \
        'holds mutex bank::ledger' 'waits for mutex bank::ledger'
    grep -A1 ' at$' err | grep '^        ' >first-frames
    [[ $(grep -cE 'bank::(deposit|reprice).* .*bank\.cpp:[0-9]+$' first-frames) == 4 ]] ||
        fail "the first frames are not the program's: $(<err)"
}

survives_a_flood() {
    names_a_deadlock --memory 1 "$bank" flood
    contains err 'dropped [0-9]{5} events'
}

if [[ -x $bank ]]; then
    aside names_a_deadlock "$bank" deadlock
    aside survives_a_flood

    expect 66 "$conclock" debug "$bank" inversion
    contains err 'bank::deposit' 'bank::reprice' 'found 1 fault$'
    expect 66 "$conclock" debug "$bank" ring
    [[ $(grep -c 'then locks' err) == 50 ]] || fail "not one ring of 50: $(<err)"
    for scenario in reuse guarded scoped threads; do
        expect 0 "$conclock" debug --memory 1 "$bank" "$scenario"
        is_empty err
    done
    expect 66 "$conclock" debug --memory 1 "$bank" recursion
    contains err '^Bad unlock' 'bank\.cpp'
    expect 0 "$conclock" debug "$bank" freeze
    contains err 'dropped 36 events'
fi
finish_asides
