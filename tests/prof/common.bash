# shellcheck shell=bash
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash" || exit
need_recorders
have jq || skip 'jq is missing'

readonly programs=$top_builddir/tests/prof
# shellcheck disable=SC2034 # For the scripts that source this.
readonly scenes=$programs/scenes plugin=$programs/plugin.so

# profile STATUS ARGUMENT...: leaves the JSON report in the file `report`.
profile() {
    expect "$1" "$conclock" profile --format json --output report "${@:2}"
}

# shows FILTER...: each may use lock(NAME), and top for the first frame of the heaviest stack.
shows() {
    local filter all=true
    local -r prelude='def lock(name): first(.locks[] | select(.name == name));
        def top: .[0].stack[0];'
    for filter; do
        all+=" and ([$filter] == [true])"
    done
    # One run of jq, which is slow to start, unless there is a failure to find.
    jq -e "$prelude $all" report >/dev/null && return
    for filter; do
        satisfies report "$prelude [$filter] == [true]"
    done
}

# line_of FILE COMMENT
line_of() {
    grep -n "$2" "$top_srcdir/tests/prof/$1" | cut -d: -f1
}
