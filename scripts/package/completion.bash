# shellcheck shell=bash
# Bash completion for roadspot. The build fills in the commands and options from --help.

# Where this offers nothing and leaves the default on, bash completes file names.
_roadspot() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words="" flags=""
    COMPREPLY=()
    # Bash splits --option=value into three words.
    if [[ $current == = ]]; then
        current=""
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    case ${COMP_WORDS[1]}:$previous in
    *:"${COMP_WORDS[0]}") words="@COMMANDS@ --help --version" ;;
    # @CASES@
    esac

    # Only merge takes files that follow no option.
    [[ -n $flags && ${COMP_WORDS[1]} == merge && $current != -* ]] && return
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$words $flags" -- "$current")
}

complete -o default -F _roadspot roadspot
