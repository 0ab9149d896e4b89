#!/usr/bin/env bash
# Frames and locks get the names that their source has, or none: never a wrong one.
# shellcheck source=tests/prof/common.bash
source "${top_srcdir:?}/tests/prof/common.bash"
have objcopy || skip 'objcopy is missing'

for program in "$programs"/wrapped{,-debug}; do
    [[ -x $program ]] || continue
    profile 0 "$program"
    shows "lock(\"shop::till\").waiters[0].stack[:2] | map([.function, .line, .inlined]) == [
            [\"shop::Basket<long>::pay(long)\", $(line_of wrapped.cpp "payer's"), true],
            [\"shop::check_out(void*)\", $(line_of wrapped.cpp "caller's"), false]]" \
        "lock(\"shop::prices\").waiters | top.line == $(line_of wrapped.cpp "reader's")" \
        'lock("shop::till").holders | top.function == "shop::count_takings()"'
done

cp "$plugin" first.so
cp "$plugin" second.so
profile 0 "$scenes" plugins ./first.so ./second.so
shows '[.locks[].name] | unique == ["plugin_lock"]' \
    '[.locks[] | .waiters[] | .stack[0] | .function + " " + (.module | sub(".*/"; ""))] | sort ==
    ["wait_for_mutex first.so", "wait_for_mutex second.so"]'

objcopy --only-keep-debug "$scenes" symbols
objcopy --strip-all --add-gnu-debuglink=symbols "$scenes" stripped
profile 0 ./stripped server
shows 'lock("server+0x40").waiters | top.function == "wait_for_mutex"'

# A server is not asked for what is missing, nor for what does not match.
for symbols in /dev/null "$plugin"; do
    cp "$symbols" symbols
    DEBUGINFOD_URLS=file://$scratch/server DEBUGINFOD_CACHE_PATH=$scratch/cache \
        profile 0 ./stripped server
    [[ ! -e cache ]] || fail 'debuginfod was consulted'
    shows '.locks[0].name | test("^stripped\\+0x")' \
        '.locks[0].waiters | top | .function == null and (.module | endswith("/stripped"))'
done

if readelf -n "$scenes" | grep -q 'Build ID'; then
    cp "$scenes" rebuilt
    # shellcheck disable=SC2016 # The inner shell expands it.
    profile 0 sh -c './rebuilt server && cp "$0" rebuilt' "$programs/results"
    contains err 'rebuilt has changed since it ran'
    shows '.locks[0].waiters | top.function == null'
fi

cp "$scenes" replaced
profile 0 sh -c './replaced server && rm replaced && mkfifo replaced'
shows '.locks[0].waiters | top.function == null'
