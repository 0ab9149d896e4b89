#!/bin/bash
# The example counts the words of the library's sources as the shell's tools do.
set -euo pipefail
export LC_ALL=C
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cat "${top_srcdir:?}"/lib/*/*.[ch] >"$scratch/text"
tr -s ' \t\r' '\n' <"$scratch/text" | grep . | sort >"$scratch/words"
uniq -c "$scratch/words" | sed 's/^ *//' | sort >"$scratch/expected"

timeout 120 "${top_builddir:?}/tests/struct/wordcount" <"$scratch/text" 2>"$scratch/summary" |
    sort | diff "$scratch/expected" -
echo "$(wc -l <"$scratch/words") words, $(wc -l <"$scratch/expected") different" |
    diff - "$scratch/summary"
