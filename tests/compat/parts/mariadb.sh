# shellcheck shell=bash disable=SC2154
# MariaDB under sysbench's read-write transactions, which leave the number of rows as it was.

prepare() {
    need mariadb-server-core mariadb-client-core sysbench
}

workload() {
    local load=(limited sysbench oltp_read_write "--mysql-socket=$PWD/socket" --mysql-user=root
        --tables=2 --table-size=5000)
    create_mariadb "$PWD"
    start_mariadb "$PWD" become_subject
    ask_mariadb "$PWD" 'create database sbtest'
    "${load[@]}" prepare >&2
    "${load[@]}" --threads=8 --events=3000 --time=0 run >&2
    ask_mariadb "$PWD" 'use sbtest; check table sbtest1, sbtest2;
        select count(*), sum(id) from sbtest1; select count(*), sum(id) from sbtest2'
    stop_mariadb "$PWD"
}
