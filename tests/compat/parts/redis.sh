# shellcheck shell=bash disable=SC2154
# Redis with its I/O threads, background threads and a forked save, under redis-benchmark.

prepare() {
    need redis-tools
    # The server and the checker are one program, which looks at its name.
    ln -sf "$(command -v redis-check-rdb)" redis-server
}

ask() {
    limited redis-cli -e -s socket "$@"
}

start_redis() {
    start_server "$PWD" become_subject "$kept/redis-server" --port 0 --unixsocket "$PWD/socket" \
        --dir "$PWD" --io-threads 2 --io-threads-do-reads yes --appendonly yes \
        --lazyfree-lazy-user-del yes
    until [[ $(ask ping) == PONG ]]; do
        kill -0 "$server"
        sleep 0.1
    done
}

workload() {
    local load=(limited redis-benchmark -s socket -q -c 16 -P 8 -n 32000)
    start_redis
    "${load[@]}" -t set,lpush >&2
    ask bgsave schedule >&2
    ask del mylist >&2
    "${load[@]}" -t incr,rpush >&2
    ask shutdown
    await_server_exit

    start_redis
    (($(ask get counter:__rand_int__) >= 32000 && $(ask llen mylist) >= 32000))
    ask dbsize
    ask shutdown
    await_server_exit
}
