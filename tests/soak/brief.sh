#!/usr/bin/env bash
# Seconds of the soak, and proof that its watchdog notices a hang.
set -euo pipefail
: "${top_srcdir:?run this through make check}" "${top_builddir:?}"

bash "$top_srcdir/tests/soak/run" "$top_builddir" 2 1

# The first worker takes a while to start on a busy machine, so only the verdict is certain.
if report=$("$top_builddir/tests/soak/soak" -c -p 1 -w hang 0 1 2>&1); then
    echo "the watchdog missed a deadlock"
    exit 1
fi
echo "$report"
[[ $report == *"a thread is stuck"*" is at "* ]]
