#!/usr/bin/env bash
# What we put into a program needs libc alone, and takes no name that the program might use.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

declare -i checked=0

for library in "$top_builddir"/lib/{,*/}.libs/*.so; do
    [[ -e $library ]] || continue
    # The dynamic loader, libpthread and libdl are parts of libc.
    if readelf --dynamic "$library" | grep NEEDED | grep -vE '\[(lib(c|pthread|dl)\.|ld[-6.])'; then
        fail "$library needs more than libc"
    fi
    if readelf --program-headers --wide "$library" | grep 'GNU_STACK.*RWE'; then
        fail "$library makes the stack executable"
    fi
    checked+=1
done

for archive in "$libraries"/lib{conclock,core}.a; do
    [[ -e $archive ]] || continue
    # The compiler's own helpers have a dot in their names, which no C program's can have.
    if nm --extern-only --defined-only "$archive" | awk 'NF == 3' | grep -vE ' conclock_|\.'; then
        fail "$archive defines names outside conclock_"
    fi
    checked+=1
done

((checked > 0)) || fail "found no library"
echo "checked $checked libraries"
