# shellcheck shell=bash
# Usage: bash build-aux/demo.bash BUILD
#
# Times one unmodified program on glibc's locks and on the shim's. The rounds alternate, so that a
# change in the machine's load falls on both.
set -euo pipefail
export LC_ALL=C

# LD_PRELOAD cannot hold a space or a colon, which an absolute path might.
readonly build=$1 shim=$1/lib/.libs/libconclock-preload.so
readonly rounds=5
readonly workload=(sysbench mutex --threads=8 --mutex-num=1 --mutex-locks=2000000 --mutex-loops=0 run)

# Prints the wall time of the workload in microseconds, with $1 preloaded.
time_workload() {
    local -i start=${EPOCHREALTIME/./}
    if ! LD_PRELOAD=$1 "${workload[@]}" >/dev/null; then
        echo "demo: sysbench failed with LD_PRELOAD='$1'" >&2
        return 1
    fi
    echo $((${EPOCHREALTIME/./} - start))
}

median() {
    printf '%s\n' "$@" | sort -n | sed -n "$((($# + 1) / 2))p"
}

compare_sysbench() {
    local -a glibc conclock
    local -i round

    printf '\n%s\n' "${workload[*]}"
    printf 'Wall time on %d CPUs, median of %d interleaved rounds:\n\n' "$(nproc)" "$rounds"
    for ((round = 0; round < rounds; round++)); do
        glibc[round]=$(time_workload '')
        conclock[round]=$(time_workload "$shim")
    done
    awk -v glibc="$(median "${glibc[@]}")" -v conclock="$(median "${conclock[@]}")" 'BEGIN {
        printf "  glibc     %6.3f s\n", glibc / 1e6
        printf "  conclock  %6.3f s\n", conclock / 1e6
        printf "  speed-up  %6.2fx\n", glibc / conclock
    }'
}

if [[ ! -f $shim ]]; then
    echo "demo: $shim was not built: the shim needs glibc and shared libraries" >&2
    exit 1
fi

if command -v sysbench >/dev/null; then
    compare_sysbench
else
    printf '\nsysbench is not installed, so this is the benchmark harness instead.\n\n'
    "$build/bench/harness" --contenders=glibc,conclock 1/0/0 2/0/0 8/0/0
fi
printf '\nTo try a program of your own:\n\n  LD_PRELOAD=%q PROGRAM\n' "$(realpath "$shim")"
