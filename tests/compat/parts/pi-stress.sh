# shellcheck shell=bash disable=SC2154
# rt-tests' pi_stress, which hangs unless mutexes really inherit priority.

prepare() {
    need rt-tests
}

workload() {
    take_realtime_turn
    subject pi_stress --uniprocessor --groups=1 --duration=3 --quiet |
        tee -a /dev/stderr | grep -oE '^Total inversion performed: [1-9]' | cut -d: -f1
}
