#!/usr/bin/env bash
# The HTML report, in a browser: page.js is added to a real one, and plays the user.
# shellcheck source=tests/prof/common.bash
source "${top_srcdir:?}/tests/prof/common.bash"
browser=${CHROMIUM:-$(command -v chromium)} || skip 'chromium is missing'

objcopy --redefine-sym 'c11_lock=</script><img src=x>' "$scenes" './<b>scenes'
expect 0 "$conclock" profile -f html -o page.html './<b>scenes' kinds
printf '<script type="module">%s</script>' "$(cat "$top_srcdir/tests/prof/page.js")" >>page.html

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --user-data-dir="$scratch/browser")
((EUID != 0)) || flags+=(--no-sandbox)
expect 0 "$browser" "${flags[@]}" --dump-dom "file://$scratch/page.html"
grep -o '<output>.*</output>' out >verdict || fail 'the page did not run'
contains verdict '^<output>passed</output>$'
