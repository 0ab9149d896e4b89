#!/usr/bin/env bash
# A user's ThreadSanitizer, with the ordinary library: no false report, and no true one lost.
# shellcheck source=../package/common.bash
source "$(dirname "$0")/../package/common.bash"

readonly flags=(-std=gnu11 -g -fsanitize=thread -fno-strict-aliasing
    -include "$top_builddir/config.h" -I"$top_srcdir"/{lib,tests})
readonly reported=66
export TSAN_OPTIONS="exitcode=$reported halt_on_error=1 symbolize=0 atexit_sleep_ms=0"

# Older runtimes cannot cope with a newer kernel's address randomisation.
run() {
    timeout 300 setarch "$(uname -m)" --addr-no-randomize "$@"
}

cd "$scratch"
echo 'int main(void) { return 0; }' >probe.c
{ compile "$CC" probe -fsanitize=thread probe.c && run ./probe; } ||
    skip "ThreadSanitizer does not work here"

compile "$CC" handover "${flags[@]}" "$top_srcdir"/tests/{sanitize/handover.c,lock/kinds.c}
run ./handover >ways
[[ -s ways ]] || fail "no ways are listed"
while read -r way; do
    run ./handover "$way" before </dev/null || fail "$way: a false report"
    status=0
    run ./handover "$way" after </dev/null &>report || status=$?
    if ((status != reported)) || ! grep -q 'data race' report; then
        fail "$way: a true race went unreported"
    fi
done <ways
echo "$(wc -l <ways) ways to hand data over are seen as they are"

# ThreadSanitizer also sees the library's calls of malloc, free and memcpy. Give it plenty.
compile "$CC" soak "${flags[@]}" "$top_srcdir"/tests/{soak/*.c,lock/kinds.c}
TSAN_OPTIONS+=' symbolize=1' run ./soak -c 1 1
