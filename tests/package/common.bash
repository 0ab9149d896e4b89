# shellcheck shell=bash
# What the test scripts of this folder and of tests/sanitize share.
set -euo pipefail
: "${top_srcdir:?run this through make check}" "${top_builddir:?}"
export LC_ALL=C

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# shellcheck disable=SC2034 # For the scripts that source this.
readonly libraries=$top_builddir/lib/.libs

fail() {
    printf 'FAILED: %s\n' "$*" >&2
    exit 1
}

skip() {
    printf 'skipped: %s\n' "$*"
    exit 77
}

have() {
    command -v "$1" >/dev/null
}

# compile COMPILER OUTPUT ARGUMENT...: builds a user's program against the library in the build.
compile() {
    local -a compiler
    read -ra compiler <<<"$1"
    "${compiler[@]}" -o "$2" -I"$top_srcdir/include" -pthread "${@:3}" \
        -L"$libraries" -Wl,-rpath,"$libraries" -lconclock
}
