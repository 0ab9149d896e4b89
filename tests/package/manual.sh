#!/usr/bin/env bash
# The library's exports, the headers' declarations and the manual's synopses are the same set.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

[[ -e $libraries/libconclock.so ]] || skip "the shared library is not built"

# One declaration a line, spaced alike whatever its source.
normalise() {
    sed -E 's/[[:space:]]+/ /g; s/ ?([*(),]) ?/\1/g; s/^ | $//g' | sort
}

declarations() {
    cat "$top_srcdir"/include/conclock/*.h | tr '\n' ' ' | sed -E 's@/\*([^*]|\*+[^*/])*\*+/@@g' |
        tr ';' '\n' | sed -nE 's/.*CONCLOCK_API +([^"#]*conclock_[a-z0-9_]+\(.*)/\1/p' |
        sed -E 's/ CONCLOCK_[A-Z_]+(\([^()]*\))?//g' | normalise
}

synopses() {
    awk '
        function print_synopsis(name, arguments) {
            gsub(/" +"/, ",", arguments)
            gsub(/"|\\&/, "", arguments)
            gsub(/"/, "", type)
            print type, name "(" arguments ")"
        }
        /\\$/ { sub(/\\$/, ""); held = held $0; next }
        { $0 = held $0; held = "" }
        $1 == ".Sh" { inside = $2 == "SYNOPSIS" }
        !inside { next }
        $1 == ".Ft" { type = substr($0, 5) }
        $1 == ".Fn" { print_synopsis($2, substr($0, length($2) + 6)) }
        $1 == ".Fo" { name = $2; arguments = "" }
        $1 == ".Fa" { arguments = arguments " " substr($0, 5) }
        $1 == ".Fc" { print_synopsis(name, arguments) }
    ' "$top_srcdir"/doc/man/*.3 | normalise
}

declarations >"$scratch/headers"
synopses >"$scratch/manual"
nm -D --defined-only "$libraries/libconclock.so" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' |
    sort >"$scratch/exported"
sed -E 's/\(.*//; s/.*[ *]//' "$scratch/headers" | sort >"$scratch/declared"

[[ -s $scratch/exported ]] || fail "the library exports nothing"
cd "$scratch"
diff -U0 declared exported || fail "the headers and the library differ"
diff -U0 headers manual || fail "the headers and the manual differ"

bash "$top_srcdir/build-aux/install-manual" install "$top_srcdir/doc" man doc
while read -r name; do
    grep -qE "^\.F[no] $name\b" "man/man3/$name.3" || fail "'man $name' does not describe it"
done <exported

while read -r name section; do
    [[ -e man/man$section/$name.$section ]] || fail "a page refers to $name($section), which is missing"
done < <(awk '$1 == ".Xr" && $2 ~ /^conclock/ { print $2, $3 }' "$top_srcdir"/doc/man/* | sort -u)
echo "$(wc -l <exported) exports have a page that matches their header"
