# shellcheck shell=bash disable=SC2154
# stress-ng's mutex and pthread stressors. The first uses real-time priorities.

prepare() {
    need stress-ng
}

workload() {
    local stressor
    take_realtime_turn
    for stressor in mutex pthread; do
        subject stress-ng "--$stressor" 1 --verify --timeout 2 --metrics-brief 2>&1 |
            tee -a /dev/stderr | grep -o ' successful run completed'
    done
}
