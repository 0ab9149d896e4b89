# shellcheck shell=bash disable=SC2016
# conclock run finds the right shim wherever it is installed, and says when that cannot work.
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash"

expect 0 "$conclock" run cat /proc/self/maps
contains out '/libconclock-preload\.so'
is_empty err
for lock in tas cas llsc ticket mcs yield queue; do
    expect 0 "$conclock" run --lock="$lock" -- cat /proc/self/maps
    contains out "/$lock\\.so"
done

# What was preloaded stays, but for another shim.
expect 0 env LD_PRELOAD='libm.so.6 libdl.so.2' "$conclock" run "$conclock" run -ltas printenv LD_PRELOAD
contains out '^libm\.so\.6:libdl\.so\.2:[^:]*/tas\.so$'
expect 1 "$conclock" run "$conclock" run --lock glibc printenv LD_PRELOAD

# A prefix that has been moved, to a path that LD_PRELOAD cannot hold, and a link to the command.
setting() {
    printf 'setting:\n\t@echo $(%s)\n' "$1" | MAKEFLAGS='' "${MAKE:-make}" -s --no-print-directory \
        -C "$top_builddir" -o Makefile -f Makefile -f - setting
}
bindir=$(setting bindir) libdir=$(setting libdir)
for root in "$PWD/moved" "$PWD/a b:\$LIB"; do
    mkdir -p "$root$bindir" "$root$libdir"
    cp "$conclock" "$root$bindir"
    cp "$libraries/libconclock-preload.so" "$root$libdir"
    ln -sf "$root$bindir/conclock" link
    for _ in first again; do
        expect 0 env TMPDIR="$PWD" ./link run cat /proc/self/maps
        grep -qF "$root" out || fail "the shim did not come from $root"
        is_empty err
    done
done
chmod o+w conclock-*
expect 125 env TMPDIR="$PWD" ./link run true
contains err 'no safe place'
if [[ ! -e $libdir/conclock/tas.so ]]; then
    expect 125 ./link run --lock tas true
    contains err 'cannot find conclock/tas.so'
fi

echo 'int main(void) { return 7; }' >seven.c
read -ra compiler <<<"${CC:-cc}"

# warns PATTERN FLAG...: if the compiler can build such a program.
warns() {
    "${compiler[@]}" "${@:2}" -o seven seven.c 2>/dev/null || return 0
    printf '#! %s/seven\n' "$PWD" >script && chmod +x script
    for program in ./seven ./script; do
        "$conclock" run "$program" 2>err || true
        contains err "^conclock: warning: .*/seven .*$1"
    done
}
warns 'statically linked' -static
warns 'statically linked' -static-pie
warns sanitizer -fsanitize=address

"${compiler[@]}" -o seven seven.c
chmod u+s seven
expect 7 "$conclock" run ./seven
contains err 'warning: ./seven is setuid'

head -c 100 seven >truncated && chmod +x truncated
"$conclock" run ./truncated 2>err || true
lacks err warning
