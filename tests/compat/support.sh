# shellcheck shell=bash
# What the parts share. run.sh sets $preload, which is empty on glibc, and $scratch.
# shellcheck disable=SC2154

# A line for the summary.
note() {
    echo "note: $*" >&2
}

skip() {
    note "$@"
    exit 77
}

# Never name a package that has a service: installing it would start one. See unpack_server.
need() { # PACKAGE...
    bash "$top_srcdir/bootstrap" install "$@"
}

# Runs apt-get with a list of sources and a state of its own, so that the machine's do not change.
# The list names the archive that this machine already uses for its release.
private_apt() { # deb|deb-src ARGUMENT...
    local options=(-qq -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt/cache"
        -o Dir::State::status=/dev/null -o Acquire::Languages=none -o Acquire::Retries=3
        -o "APT::Sandbox::User=$(id -un)")
    mkdir -p apt/lists/partial apt/cache
    apt-get indextargets --no-release-info --format "$1 \$(REPO_URI) \$(RELEASE) \$(COMPONENT)" \
        'Identifier: Packages' "Release: $(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" \
        'Component: main' | sed -n 1p >apt/sources.list
    apt-get "${options[@]}" update
    apt-get "${options[@]}" "${@:2}"
}

# Puts a server's files under ./root, and installs only the libraries that it needs.
unpack_server() { # PACKAGE
    local libraries
    if [[ ! -d root ]]; then
        private_apt deb download "$1"
        dpkg-deb -x "$1"_*.deb root
    fi
    mapfile -t libraries < <(dpkg-deb -f "$1"_*.deb Depends | grep -oE '\blib[^ ,]+')
    need "${libraries[@]}"
}

# Unpacks a source package as ./source.
fetch_source() { # PACKAGE
    if [[ ! -d source ]]; then
        private_apt deb-src --download-only source "$1"
        dpkg-source -x "$1"_*.dsc source
    fi
}

# Only a hang reaches this limit.
limited() {
    timeout -k 10 "${TIME_LIMIT:-300}" "$@"
}

# The dynamic linker lists its bindings, for expect_bound_to.
become_subject() {
    exec timeout -k 10 "${TIME_LIMIT:-300}" env "LD_PRELOAD=$preload" LD_DEBUG=bindings \
        "LD_DEBUG_OUTPUT=$scratch/bindings/process" "$@"
}

# Runs the software under test.
subject() {
    (become_subject "$@")
}

# A shim that is bypassed passes every test.
expect_bound_to() { # SHIM
    grep -rhF " to $1 " "$scratch/bindings" | grep -vF "binding file $1 " |
        grep -E 'pthread_(mutex|cond|rwlock)_' >/dev/null && return
    echo "nothing was bound to $1" >&2
    return 1
}

# timeout(1) leads a process group.
stop_server_at_once() {
    [[ -z ${server-} ]] || kill -KILL -- "-$server" || true
}

# Real-time runs take turns, with those in tests/programs too.
take_realtime_turn() {
    local turn
    chrt --fifo 1 true || skip "real-time scheduling is not permitted"
    exec {turn}</proc/sys/kernel/sched_rt_period_us
    flock "$turn"
}

# Runs those scenarios of a program in tests/programs whose names match an expression.
run_scenarios() { # PROGRAM EXPRESSION
    local program=$top_builddir/tests/programs/$1 provider=libc.so.6 scenario
    [[ $preload == *"$shim"* ]] && provider=${shim##*/}
    for scenario in $("$program" | grep -E "$2"); do
        subject "PROVIDER=$provider" STRESS_MS=200 "$program" "$scenario"
        echo "$scenario"
    done
}
