#!/bin/bash
# A program under ThreadSanitizer passes data through the uninstrumented library without a report.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
read -ra compiler <<<"${CC:?}"
libraries=${top_builddir:?}/lib/.libs

skip() {
    echo "skipped: $1"
    exit 77
}

[[ -e $libraries/libconclock.so ]] || skip "there is no shared library"
echo 'int main(void) { return 0; }' >"$scratch/empty.c"
if ! "${compiler[@]}" -fsanitize=thread "$scratch/empty.c" -o "$scratch/empty" ||
    ! "$scratch/empty"; then
    skip "ThreadSanitizer does not work here"
fi

"${compiler[@]}" -fsanitize=thread -g -pthread -D_GNU_SOURCE -I"${top_srcdir:?}/include" \
    -I"$top_srcdir/tests" "$top_srcdir"/tests/struct/{sanitized_user,tables}.c \
    -L"$libraries" -Wl,-rpath,"$libraries" -lconclock -o "$scratch/user"
TSAN_OPTIONS=halt_on_error=1:atexit_sleep_ms=0 timeout 300 "$scratch/user"
