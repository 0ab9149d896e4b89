# shellcheck shell=bash disable=SC2154
# memcached under memcslap, with values from before the load read back after it.

prepare() {
    need libmemcached-tools
    unpack_server memcached
}

workload() {
    local servers=--servers=$PWD/socket key
    start_memcached "$PWD" become_subject "PATH=$kept/root/usr/bin"
    for key in {1..50}; do
        seq "$key" 2000 >"key$key"
    done
    limited memccp "$servers" key*
    limited memcslap "$servers" --test=set --concurrency=8 --execute-number=4000 >&2
    limited memcslap "$servers" --test=get --concurrency=8 --execute-number=4000 >&2
    for key in key*; do
        limited memccat "$servers" --file=copy "$key"
        cmp copy "$key"
    done
    limited memcstat "$servers" | grep -E '\b(cmd_set|cmd_get|get_misses):'
    stop_memcached
}
