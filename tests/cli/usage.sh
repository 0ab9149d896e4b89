# shellcheck shell=bash
# Help, bad input, and that the manual and the completion know every option.
# shellcheck source=tests/cli/common.bash
source "${top_srcdir:?}/tests/cli/common.bash"
# shellcheck source=lib/cli/completion.bash
source "$top_srcdir/lib/cli/completion.bash"

# refused STATUS PATTERN ARGUMENT...: says why in one line, and runs nothing.
refused() {
    expect "$1" "$conclock" "${@:3}"
    contains err "^conclock: .*$2"
    [[ $(wc -l <err) == 1 && ! -e ran ]] || fail "more than a refusal from: ${*:3}"
    is_empty out
}

# completions WORD...: for the last word.
completions() {
    COMP_WORDS=(conclock "$@") COMP_CWORD=$# COMPREPLY=()
    _conclock
    printf '%s\n' "${COMPREPLY[@]}" >offers
}

expect 0 "$conclock" --version
contains out '^conclock [0-9]+\.[0-9]+\.[0-9]+$'
expect 0 "$conclock" --help
contains out '^  run ' '^  compare ' '^  profile ' '^  debug '
expect 125 sh -c '"$@" >/dev/full' - "$conclock" --help

refused 2 'no subcommand'
refused 2 'run, compare, profile, debug' walk
refused 2 '--help, --version' --verbose
refused 2 'twophase, tas, cas, llsc, ticket, mcs, yield, queue' run --lock spin touch ran
refused 2 'twophase' compare --lock tas,,cas touch ran
refused 2 'to compare with' compare --lock glibc touch ran
refused 2 'needs an argument' run --lock -- touch ran
refused 2 'takes no argument' compare --json=yes touch ran
refused 2 '\\x1b\[2J\\x0a\\xff' run --lock $'\e[2J\n\xff' touch ran
for runs in 0 -1 1.5 ten '' 99999999999999999999; do
    refused 2 'whole number' compare --runs "$runs" touch ran
done
for seconds in 0 -1 nan inf 1s ''; do
    refused 2 'positive number' compare --timeout "$seconds" touch ran
done

echo 'touch ran' >unexecutable
printf '#!/no/such/interpreter\n' >orphan && chmod +x orphan
for subcommand in "${subcommands[@]}"; do
    refused 2 'no command' "$subcommand" --
    refused 2 'choose from --.*--help' "$subcommand" --loc=tas touch ran
    refused 127 'command not found' "$subcommand" no-such-command
    refused 127 'No such file' "$subcommand" ./no-such-command
    refused 126 'Permission denied' "$subcommand" ./unexecutable
    refused 126 'directory' "$subcommand" /
    expect 127 "$conclock" "$subcommand" ./orphan

    if [[ $subcommand != run ]]; then
        refused 2 'cannot write no/folder' "$subcommand" -o no/folder touch ran
        echo precious >report
        expect 127 "$conclock" "$subcommand" -o report ./orphan
        contains report precious
    fi

    expect 0 "$conclock" "$subcommand" --help
    contains out "^Usage: conclock $subcommand "
    completions "$subcommand" --
    sed -n "/^\.Ss .*$subcommand/,/^\.S[sh]/p" "$top_srcdir/doc/man/conclock.1" >manual
    sed -nE 's/^  (-., |    )(--[a-z]+).*/\2/p' out | sort >options
    sort offers | diff options - || fail "the completion of $subcommand is out of date"
    while read -r option; do
        [[ $option == --help ]] || contains manual "^\.It .*Fl ${option#-}\\b"
    done <options
done

expect 2 "$conclock" run --lock '' true
completions run --lock ''
contains err "choose from $(paste -sd, offers | sed 's/,/, /g')\$"
completions compare --lock tas,ti
contains offers '^tas,ticket$'
completions run --lock = mc
contains offers '^mcs$'
completions de
contains offers '^debug$'
completions run --lock tas -- ech
contains offers '^echo$'

need_recorders
refused 2 'text, json$' debug --format html touch ran
refused 2 'whole number' debug --memory 0 touch ran
expect 125 "$conclock" debug --format json -o /dev/full true
contains err 'cannot write /dev/full'
