#!/bin/bash
# Runs each of the named parts, or all of them, on glibc and then under the shim, and compares.
#
# A part is a file in parts/ that defines:
#   prepare    installs and builds, once, in the folder $kept, which later runs find as it was left
#   workload   runs in an empty folder, with the software under test started through `subject`.
#              Any command that fails, fails the part. It prints what both runs must agree on.
#   compare    optional: replaces the test that the two outputs are equal
set -u
here=$(realpath "$(dirname "$0")")
results=${top_builddir:?run this as: make check-compat}/tests/compat/results
shim=$(realpath -e "${SHIM:-$top_builddir/lib/.libs/libconclock-preload.so}") || exit 2

# shellcheck source=tests/compat/support.sh
source "$here/support.sh"
# shellcheck source=tests/compat/servers.sh
source "$here/servers.sh"

compare() { # GLIBC_OUTPUT SHIM_OUTPUT
    diff -u "$1" "$2"
}

# A short path, because that of a socket in it is limited to about 100 bytes.
run_workload() ( # PRELOAD
    preload=$1
    scratch=$(mktemp -d)
    trap 'stop_server_at_once; rm -rf "$scratch"' EXIT
    mkdir "$scratch/bindings"
    cd "$scratch" || exit
    workload
    [[ -z $preload ]] || expect_bound_to "$shim"
)

run_part() (
    set -e -o pipefail
    shopt -s inherit_errexit
    kept=$results/$1
    mkdir -p "$kept"
    cd "$kept"
    # shellcheck source=/dev/null
    source "$here/parts/$1.sh"
    prepare
    echo "== on glibc"
    run_workload "" >glibc.out
    echo "== under $shim"
    run_workload "$shim" >shim.out
    [[ -s glibc.out ]]
    compare glibc.out shim.out
)

known=("$here"/parts/*.sh)
known=("${known[@]##*/}")
known=("${known[@]%.sh}")
(($# > 0)) || set -- "${known[@]}"
for part; do
    if [[ " ${known[*]} " != *" $part "* ]]; then
        echo "There is no part '$part'. The parts are: ${known[*]}" >&2
        exit 2
    fi
done

mkdir -p "$results"
declare -A count=([PASS]=0 [FAIL]=0 [SKIP]=0)
for part; do
    began=$SECONDS
    # Not in a condition, which would switch off `set -e` inside it.
    run_part "$part" >"$results/$part.log" 2>&1 </dev/null
    case $? in
    0) verdict=PASS ;;
    77) verdict=SKIP ;;
    *) verdict=FAIL ;;
    esac
    count[$verdict]=$((count[$verdict] + 1))
    echo "$verdict: $part ($((SECONDS - began)) s)"
    if [[ $verdict == FAIL ]]; then
        tail -n 40 "$results/$part.log"
    else
        sed -n 's/^note: /    /p' "$results/$part.log"
    fi
done
echo "The logs are in $results."
for verdict in PASS SKIP FAIL; do
    echo "# $verdict: ${count[$verdict]}"
done
((count[FAIL] == 0))
