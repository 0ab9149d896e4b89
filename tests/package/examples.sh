#!/usr/bin/env bash
# Every c and cpp block of the README and of doc/ is a whole program that builds cleanly and runs.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

readonly warnings=(-Wall -Wextra -Werror)

cd "$scratch"
for page in "$top_srcdir"/README "$top_srcdir"/doc/*.md; do
    [[ -e $page ]] || continue
    awk -v page="${page##*/}" '
        /^ *```/ && program != "" { program = ""; next }
        /^ *```(c|cpp) *$/ { program = page "-line-" FNR "." substr($1, 4); next }
        program != "" { print >program }
    ' "$page"
done

shopt -s nullglob
programs=(*.c)
((${#programs[@]} > 0)) || fail "found no example"
if [[ ${HAVE_CXX-} == yes ]]; then
    programs+=(*.cpp)
fi

for program in "${programs[@]}"; do
    echo "$program"
    case $program in
    *.c) compile "$CC" example -std=gnu11 "${warnings[@]}" "$program" ;;
    *) compile "$CXX" example -std=c++17 "${warnings[@]}" "$program" ;;
    esac
    timeout 120 ./example </dev/null || fail "$program ended with status $?"
done
