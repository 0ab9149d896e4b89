# shellcheck shell=bash disable=SC2154
# libstdc++: mutex, timed_mutex, shared_mutex, condition_variable_any and call_once.

prepare() {
    :
}

workload() {
    run_scenarios standard .
}
