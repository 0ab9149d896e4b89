#!/usr/bin/env bash
# Each public header compiles alone, twice over, as strict C11 and C++17, and keeps to our prefix.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

readonly strict=(-fsyntax-only -I"$top_srcdir/include" -pedantic-errors -Wall -Wextra -Wshadow
    -Wconversion -Wcast-qual -Wundef -Werror)

cd "$scratch"
for path in "$top_srcdir"/include/{conclock.h,conclock/*.h}; do
    header=${path#"$top_srcdir"/include/}
    printf '#include <%s>\n#include <%s>\nint main(void);\n' "$header" "$header" >"${header##*/}.c"
done

for compiler in gcc clang; do
    have "$compiler" || continue
    echo "$compiler, C11"
    "$compiler" -std=c11 -Wstrict-prototypes "${strict[@]}" ./*.c
done
for compiler in g++ clang++; do
    have "$compiler" || continue
    echo "$compiler, C++17"
    "$compiler" -std=c++17 -Wold-style-cast "${strict[@]}" -x c++ ./*.c
    "$compiler" -std=c++17 -Wold-style-cast "${strict[@]}" -x c++ - <<<'#include <conclock.hpp>'
done

for path in "$top_srcdir"/include/conclock/*.h; do
    [[ $path == */api.h ]] || grep -qF "#include <conclock/${path##*/}>" "$top_srcdir/include/conclock.h" ||
        fail "<conclock.h> leaves out ${path##*/}"
done
if grep -rE '^\s*#\s*define' "$top_srcdir/include" --include='*.h*' | grep -vE 'define +CONCLOCK_'; then
    fail "a macro does not start with CONCLOCK_"
fi
