#!/usr/bin/env bash
# Usage: serve.sh mariadb|memcached DIVISOR [SHIM]
#
# Starts a private server in the current folder, and gives it 1/DIVISOR of the usual load. The last
# line on standard error is its requests a second. Exits with 77 if something is not installed.
set -euo pipefail
export LC_ALL=C

# shellcheck source=../../tests/compat/servers.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../tests/compat/servers.sh"

readonly folder=$PWD/$1 divisor=$2 clients=8
readonly launcher=(exec env "LD_PRELOAD=${3-}")

require() {
    local program
    for program; do
        command -v "$program" || exit 77
    done
}

transact() {
    sysbench oltp_read_write "--mysql-socket=$folder/socket" --mysql-user=root --tables=2 \
        --table-size=5000 "$@"
}

# The first run makes the tables, and the later ones use them.
load_mariadb() {
    require /usr/sbin/mariadbd mariadb-install-db mariadb sysbench
    [[ -d $folder/data ]] || create_mariadb "$folder"
    start_mariadb "$folder" "${launcher[@]}"
    if [[ ! -d $folder/data/sbtest ]]; then
        ask_mariadb "$folder" 'create database sbtest'
        transact prepare
    fi
    transact "--threads=$clients" --events=$((200 / divisor)) --time=0 run # Warms the caches.
    transact "--threads=$clients" --events=$((1500 / divisor)) --time=0 run >"$folder/report"
    stop_mariadb "$folder"
    awk '$1 == "transactions:" { print substr($3, 2) }' "$folder/report" >&2
}

load_memcached() {
    require memcached memcslap
    start_memcached "$folder" "${launcher[@]}"
    memcslap "--servers=$folder/socket" --test=set "--concurrency=$clients" \
        --execute-number=$((8000 / divisor)) >"$folder/report"
    stop_memcached
    awk '/^Time to set/ { print $4 / $(NF - 1) }' "$folder/report" >&2
}

mkdir -p "$folder"
rm -f "$folder/socket"
"load_$1"
