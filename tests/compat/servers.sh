# shellcheck shell=bash
# Private servers, for the tests and the benchmarks. Each keeps its files in FOLDER, an absolute
# path, and listens only on FOLDER/socket. LAUNCHER is put before its command line, as in
# `exec env LD_PRELOAD=...`. Starting one sets $server to its process id.

start_server() { # FOLDER COMMAND...
    "${@:2}" >&2 &
    server=$!
    until [[ -S $1/socket ]]; do
        kill -0 "$server" || return
        sleep 0.1
    done
}

# Gives the server's exit status.
await_server_exit() {
    local ended=$server
    server=
    wait "$ended"
}

start_memcached() { # FOLDER LAUNCHER...
    start_server "$@" memcached -u "$(id -un)" -s "$1/socket" -t 4 -m 1024
}

stop_memcached() {
    kill -TERM "$server"
    await_server_exit
}

mariadb_settings=(--innodb-log-file-size=16M --innodb-flush-log-at-trx-commit=2)

create_mariadb() { # FOLDER
    timeout 300 mariadb-install-db --no-defaults "--datadir=$1/data" "--tmpdir=$1" \
        "${mariadb_settings[@]}" --auth-root-authentication-method=normal --skip-test-db \
        --skip-name-resolve >&2
}

start_mariadb() { # FOLDER LAUNCHER...
    start_server "$@" /usr/sbin/mariadbd --no-defaults "--datadir=$1/data" "--tmpdir=$1" \
        "${mariadb_settings[@]}" "--user=$(id -un)" "--socket=$1/socket" --skip-networking
}

ask_mariadb() { # FOLDER SQL
    timeout 300 mariadb --no-defaults "--socket=$1/socket" --user=root --batch "--execute=$2"
}

stop_mariadb() { # FOLDER
    ask_mariadb "$1" shutdown
    await_server_exit
}
