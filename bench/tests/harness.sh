#!/usr/bin/env bash
# The harness must not be fooled, and must say what is wrong. Nothing here asserts a speed.
set -euo pipefail

readonly harness=${top_builddir:?}/bench/harness faulty=$top_builddir/bench/tests/.libs/faulty.so
readonly brief=(--rounds=1 --time=5 --limit=120000)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir temporary
export TMPDIR=$scratch/temporary

fail() {
    echo "FAIL: $*"
    cat output
    exit 1
}

expect() { # STATUS TEXT ARGUMENT...
    local -i status=0
    "$harness" "${@:3}" >output 2>&1 || status=$?
    ((status == $1)) || fail "status $status, not $1, from: ${*:3}"
    grep -qF -- "$2" output || fail "no '$2' from: ${*:3}"
}

mistakes_are_named_and_spoil_no_file() {
    echo earlier >kept.csv
    expect 2 'try --help' --csv=kept.csv --bogus
    expect 2 "not '0'" --csv=kept.csv --rounds=0
    expect 2 "not '5s'" --csv=kept.csv --time=5s
    expect 2 'neither a shape nor a family' --csv=kept.csv solo 2/0
    expect 2 'neither a shape nor a family' --csv=kept.csv 4294967297/0/0
    expect 2 'T must be from 1' --csv=kept.csv 0/0/0
    expect 2 'T must be even' --csv=kept.csv pipe/3
    expect 2 'W must be from 0' --csv=kept.csv read/2/1001
    expect 2 'no shape matches' --csv=kept.csv --filter=nothing
    expect 2 "'adaptive' is not a contender" --csv=kept.csv --contenders=glibc,adaptive pipe/2
    expect 2 'no shim at' --csv=kept.csv --contenders=glibc,./absent.so solo
    [[ $(<kept.csv) == earlier ]] || fail 'a mistake overwrote the CSV file'
    expect 2 'cannot write' --csv=absent/results.csv solo
}

every_kind_of_shape_runs() {
    expect 0 '[7/7]' "${brief[@]}" --contenders=glibc --csv=all.csv \
        solo 3/10/10 greedy read/2/100 pipe/4 broadcast/3 busy/2/0/0
    [[ $(grep -c ',glibc,ok,1,' all.csv) == 7 ]] || fail "$(<all.csv)"
}

a_sweep_fits_the_machine_and_a_filter_narrows_it() {
    local cpu
    cpu=$(sed -nE 's/^Cpus_allowed_list:\s*([0-9]+).*/\1/p' /proc/self/status)
    taskset -c "$cpu" "$harness" "${brief[@]}" -c glibc -o sweep.csv -f 'read/*' solo read/N/0 >output
    [[ $(cut -d, -f2 sweep.csv | xargs) == 'shape read/1/0 read/2/0 read/4/0' ]] || fail 'the sweep'
}

# With two rounds, the median is half way between the lowest and the highest.
ratios_follow_from_medians() {
    expect 0 greedy "${brief[@]}" --rounds=2 --time=50 -c glibc,adaptive -o ratios.csv solo greedy
    awk -F, '
        function near(a, b) { return a < b * 1.001 && b < a * 1.001 }
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        { median = $at["median"] }
        $4 == "glibc" { baseline = median }
        near(median, ($at["lowest"] + $at["highest"]) / 2) &&
            near($at["to_baseline"], $2 == "greedy" ? baseline / median : median / baseline) { good++ }
        END { exit good != 4 }' ratios.csv || fail "$(<ratios.csv)"
}

# It takes a race to lose an update, so this tries until there has been one.
a_lock_that_does_not_exclude_is_caught() {
    local shape
    for shape in greedy 8/0/0; do
        for _ in {1..500}; do
            "$harness" "${brief[@]}" --time=20 --contenders="$faulty" "$shape" >output 2>&1 || break
        done
        grep -q 'failed: the shared count is' output || fail "$shape took a lock that does nothing"
    done
}

a_shim_that_is_not_bound_is_caught() {
    expect 1 'the shim is not bound' "${brief[@]}" --contenders="$faulty" read/1/0
    expect 1 'the shim is not bound' "${brief[@]}" --contenders=./kept.csv solo
}

a_crash_is_reported_and_the_others_go_on() {
    FAULT=crash expect 1 'failed: Killed' "${brief[@]}" -c "a\"b=$faulty,glibc" -o crash.csv solo
    grep -qF ',"a""b",failed,' crash.csv || fail "$(<crash.csv)"
    grep -qF ',glibc,ok,' crash.csv || fail "$(<crash.csv)"
}

a_hang_ends_at_the_limit() {
    FAULT=hang expect 1 'collapsed: not done at the limit' --limit=50 --contenders="$faulty" 2/0/0
    FAULT=hang expect 0 'collapsed' --limit=50 --contenders="$faulty" crowd/2/0/0
}

an_interrupted_run_ends_its_trial() {
    local trial
    mkfifo errors
    FAULT=hang "$harness" "${brief[@]}" --contenders="$faulty" solo >output 2>errors &
    read -r _ trial <errors
    kill -TERM $!
    ! wait $! || fail 'an interrupted run claims success'
    [[ ! -e /proc/$trial ]] || fail 'the trial outlived the harness'
}

mistakes_are_named_and_spoil_no_file
every_kind_of_shape_runs
a_sweep_fits_the_machine_and_a_filter_narrows_it
ratios_follow_from_medians
a_lock_that_does_not_exclude_is_caught
a_shim_that_is_not_bound_is_caught
a_crash_is_reported_and_the_others_go_on
a_hang_ends_at_the_limit
an_interrupted_run_ends_its_trial
rmdir temporary
