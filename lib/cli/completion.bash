# shellcheck shell=bash
# Bash completion for conclock(1). It works with or without the bash-completion package.

_conclock_offer() {
    mapfile -t COMPREPLY < <(compgen "$@")
}

# Completes the user's command, which starts at word $1.
_conclock_command() {
    if declare -F _command_offset >/dev/null; then
        _command_offset "$1"
    elif ((COMP_CWORD == $1)); then
        _conclock_offer -c -- "${COMP_WORDS[COMP_CWORD]}"
    fi
}

# Completes $3 as the argument of the option $2 of the subcommand $1.
_conclock_argument() {
    local locks='twophase tas cas llsc ticket mcs yield queue glibc'
    case $1:$2 in
    compare:--lock | compare:-l) _conclock_offer -P "${3%"${3##*,}"}" -W "$locks" -- "${3##*,}" ;;
    *:--lock | *:-l) _conclock_offer -W "$locks" -- "$3" ;;
    profile:--format | profile:-f) _conclock_offer -W 'text json folded html' -- "$3" ;;
    debug:--format | debug:-f) _conclock_offer -W 'text json' -- "$3" ;;
    profile:--stacks) _conclock_offer -W 'waiters holders conditions' -- "$3" ;;
    esac
}

_conclock() {
    local current=${COMP_WORDS[COMP_CWORD]} subcommand=${COMP_WORDS[1]} options word index
    # The option whose argument comes next.
    local pending=

    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _conclock_offer -W 'run compare profile debug --help --version' -- "$current"
        return
    fi
    case $subcommand in
    run) options='--lock' ;;
    compare) options='--lock --runs --timeout --json --output' ;;
    profile) options='--output --format --lock --top --stacks --memory' ;;
    debug) options='--format --output --memory' ;;
    *) return ;;
    esac

    for ((index = 2; index < COMP_CWORD; index++)); do
        word=${COMP_WORDS[index]}
        if [[ $pending ]]; then
            # Bash makes three words of --lock=tas.
            [[ $word == = ]] || pending=
        elif [[ $word == -- ]]; then
            _conclock_command $((index + 1))
            return
        elif [[ $word != -* ]]; then
            _conclock_command "$index"
            return
        elif [[ $word != --json && ($word == --* || $word == -?) ]]; then
            pending=$word
        fi
    done

    if [[ $pending ]]; then
        _conclock_argument "$subcommand" "$pending" "${current#=}"
    elif [[ $current == -* ]]; then
        _conclock_offer -W "$options --help" -- "$current"
    else
        _conclock_command "$COMP_CWORD"
    fi
}

complete -o default -F _conclock conclock
