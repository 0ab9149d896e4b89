#!/usr/bin/env bash
# Follows doc/install.md against an installed copy, which PATH and pkg-config lead to.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# The page's one block in that language.
block() {
    sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$top_srcdir/doc/install.md" | sed '1d; $d'
}

expect_count() {
    [[ $(timeout 120 "$@") == 200000 ]] || fail "$* did not count to 200000"
    echo "ran $*"
}

cd "$scratch"
block c >count.c
block cpp >count.cpp
block cmake >CMakeLists.txt
block meson >meson.build

read -ra cc <<<"$CC"
read -ra cxx <<<"$CXX"
read -ra flags <<<"$(pkg-config --cflags --libs conclock)"
libdir=$(pkg-config --variable=libdir conclock)
export LD_LIBRARY_PATH=$libdir

"${cc[@]}" count.c "${flags[@]}" -o count
expect_count ./count
if [[ -e $libdir/libconclock.a ]]; then
    "${cc[@]}" -static count.c "${flags[@]}" -o count-static
    expect_count ./count-static
fi
if have "${cxx[0]}"; then
    "${cxx[@]}" -std=c++17 count.cpp "${flags[@]}" -o count-cxx
    expect_count ./count-cxx
fi
if have cmake; then
    { cmake -S . -B cmake && cmake --build cmake; } &>log || fail "$(cat log)"
    expect_count cmake/count
fi
if have meson; then
    { meson setup meson && meson compile -C meson; } &>log || fail "$(cat log)"
    expect_count meson/count
fi

[[ -e $libdir/libconclock-preload.so ]] || exit 0
for shim in "$libdir"/conclock/{tas,queue}.so "$libdir/libconclock-preload.so"; do
    name=$(basename "$shim" .so)
    lock=(--lock "$name")
    [[ $name != libconclock-preload ]] || lock=()
    conclock run "${lock[@]}" -- cat /proc/self/maps >maps
    grep -qF "$(realpath "$shim")" maps || fail "conclock run did not load $shim"
done
expect_count conclock run -- ./count
