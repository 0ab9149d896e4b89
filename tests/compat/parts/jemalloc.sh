# shellcheck shell=bash disable=SC2154
# jemalloc, which takes pthread mutexes inside malloc and across fork, on either side of the shim.

prepare() {
    need libjemalloc2
    jemalloc=$(dpkg -L libjemalloc2 | grep '/libjemalloc\.so\.2$')
}

workload() {
    local alone=$preload preload
    # One arena and no caches, so that every allocation takes a contended mutex.
    export MALLOC_CONF=narenas:1,tcache:false,background_thread:true
    seq 1000000 >text
    for preload in "$jemalloc $alone" "$alone $jemalloc"; do
        run_scenarios standard .
        run_scenarios preloaded '^(forwarded/|fork/handlers_|cancel/waiter_)'
        subject sort --parallel=4 --buffer-size=8M --temporary-directory=. text | cksum
    done
}
