# shellcheck shell=bash
# What conclock debug takes for a fault, and what it does not. See play.c for the scripts.
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash"
need_recorders

readonly play=$top_builddir/tests/cli/play

# finds KINDS MODE SCRIPT...: just these faults, in this order, each with its number of threads.
finds() {
    expect 66 "$conclock" debug --format json -o - -- "$play" "${@:2}"
    local found
    found=$(awk -F'"' '/^      "kind"/ { kinds[++count] = $4 } $2 == "tid" { threads[count]++ }
        END { for (i = 1; i <= count; i++) print kinds[i] "/" threads[i] }' out | xargs)
    [[ $found == "$1" ]] || fail "found '$found', not '$1', in: ${*:2}"
}

quiet() {
    expect 0 "$conclock" debug -- "$play" "$@"
    is_empty err
}

# nest WORD...: takes the locks in order, and releases them.
nest() {
    local word releases=
    for word; do
        [[ $word != *:* ]] || releases=" unlock:${word#*:}$releases"
    done
    echo "$*$releases"
}

ab=$(nest lock:a lock:b) ba=$(nest lock:b lock:a)

# Hangs.
aside finds deadlock/2 together 'lock:a meet lock:b' 'lock:b meet lock:a' 'meet lock:a'
aside finds deadlock/4 together 'lock:a meet lock:b' 'lock:b meet lock:c' 'lock:c meet lock:d' \
    'lock:d meet lock:a'
aside finds deadlock/2 together "$ab meet meet lock:a meet lock:b" "meet $ba meet lock:b meet lock:a"
aside finds deadlock/2 together 'lock:t meet lock:u' 'lock:u meet lock:t'
aside finds deadlock/2 together 'read:x meet write:y' 'write:y meet write:x'
aside finds deadlock/2 together 'write:x meet lock:r' 'lock:r lock:r unlock:r meet read:x'
aside finds deadlock/2 together 'read:w meet await-writer:w read:w' 'meet write:w'
aside finds deadlock/2 together 'lock:b lock:a meet wait:a' 'meet lock:a lock:b'
aside finds deadlock/2 processes 'lock:p meet lock:q' 'lock:q meet lock:p'
aside finds deadlock/2 together 'lock:a meet lock:b' 'lock:b meet lock:a' 'meet linger exit'
aside finds deadlock/1 together 'lock:a meet pause' 'meet fork lock:a'
aside finds 'deadlock/2 exit-holding/1' in-turn lock:a lock:a
aside finds relock/1 in-turn 'lock:a lock:a'
aside finds relock/1 in-turn 'read:x write:x'
aside finds relock/1 in-turn 'fork lock:a lock:a'

# Long waits that end.
aside quiet together 'lock:a meet linger unlock:a' 'meet lock:a unlock:a'
aside quiet together 'lock:p meet linger unlock:p' 'meet fork lock:p unlock:p exit'
aside quiet together 'read:x meet linger read:x unlock:x unlock:x' 'meet write:x unlock:x'
aside quiet together 'lock:r lock:r meet wait:r' 'meet linger exit'
aside quiet together 'lock:a meet meet lock:a meet lock:a' 'meet unlock:a meet meet linger unlock:a'
aside quiet together 'lock:a meet wait:a' 'meet lock:a linger exit'

# Orders.
finds inversion/2 in-turn "$ab" "$ba"
finds inversion/2 in-turn "$ab $ba $ab $ba"
finds inversion/3 in-turn "$ab" "$(nest lock:b lock:c)" "$(nest lock:c lock:a)"
finds inversion/2 in-turn "$(nest lock:a lock:c lock:b)" "$ba"
finds inversion/2 in-turn "$(nest try:a lock:b)" "$ba"
finds inversion/2 in-turn "$(nest lock:r lock:o)" "$(nest lock:o lock:r)"
finds inversion/2 in-turn "$(nest read:x lock:a)" "$(nest lock:a write:x)"
finds inversion/3 in-turn "$(nest read:w lock:a)" "$(nest lock:a read:w)" "$(nest write:w)"
finds inversion/2 in-turn 'lock:a lock:b nap:a unlock:b unlock:a'
finds inversion/2 in-turn "lock:c $ab unlock:c" "lock:d $ba unlock:d"
finds inversion/2 in-turn "lock:c $ab unlock:c" "lock:c $ba unlock:c" "$ba"
finds inversion/2 in-turn "read:x $ab unlock:x" "read:x $ba unlock:x"
finds inversion/2 in-turn "fork $ab $ba exit"
finds inversion/2 in-turn "$ab $ba crash"
finds inversion/2 processes "$(nest lock:p lock:q) meet" "meet $(nest lock:q lock:p)"

quiet in-turn "$ab" "$ab"
quiet in-turn "$ab" "$(nest lock:b try:a)" "$(nest lock:b timed:a)"
quiet in-turn "$(nest lock:r lock:a lock:r)"
quiet in-turn "$(nest read:x read:y read:x)" "$(nest read:y read:x)" "$(nest write:x)"
quiet in-turn "$(nest read:x lock:a)" "$(nest lock:a read:x)"
quiet in-turn "$(nest read:w lock:a)" "$(nest lock:a read:w)"
quiet in-turn "lock:c $ab unlock:c" "lock:c $ba unlock:c"
quiet in-turn "read:x $ab unlock:x" "write:x $ba unlock:x"
quiet in-turn "lock:c $ab unlock:c" "lock:d $ab unlock:d" "lock:c lock:d $ba unlock:d unlock:c"
quiet in-turn "lock:d $ab unlock:d" "$(nest lock:b lock:c)" "$(nest lock:d lock:c lock:a)"
quiet in-turn "$ab destroy:a init:a" "$ba"
quiet in-turn "$ab overwrite:b" "$ba"
quiet in-turn "$(nest write:x lock:a) overwrite:x" "$(nest lock:a write:x)"
quiet in-turn 'lock:b lock:a nap:a unlock:a unlock:b'
quiet processes "$ab" "$ba"

# Misuses.
finds relock/1 in-turn 'lock:e lock:e unlock:e'
finds relock/1 in-turn 'lock:a timed:a unlock:a'
finds relock/1 in-turn 'write:x read:x unlock:x'
for lock in a e r t x; do
    finds unlock-unheld/1 in-turn "unlock:$lock"
done
finds unlock-unheld/1 in-turn 'read:x unlock:x unlock:x write:x unlock:x'
finds unlock-unheld/1 in-turn 'nap:e'
finds unlock-not-owner/2 together 'lock:e meet meet unlock:e' 'meet unlock:e meet'
finds unlock-not-owner/2 together 'write:x meet pause' 'meet unlock:x exit'
finds destroy-held/1 in-turn 'lock:a destroy:a unlock:a'
finds destroy-held/2 together 'read:x meet meet' 'meet destroy:x meet'
finds exit-holding/1 in-turn 'read:x'
finds exit-holding/1 in-turn 'lock:r lock:r unlock:r'
finds exit-holding/1 in-turn 'lock:a cancel:a'

quiet in-turn 'lock:a try:a unlock:a'
quiet in-turn 'lock:a cancel-tidily:a'
quiet in-turn 'lock:a exit'
quiet in-turn lock:o
quiet in-turn 'lock:a init:a lock:a unlock:a'
quiet in-turn 'lock:a fork unlock:a lock:a unlock:a exit'
quiet together 'lock:a meet meet lock:b unlock:b' "meet unlock:a meet $ba"
quiet together 'read:x meet meet' 'read:x meet meet unlock:x' 'meet unlock:x meet'

finish_asides
