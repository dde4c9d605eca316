# Bash completion for palgolc. Options, programs and params are asked of palgolc itself, so they
# are never out of date.
# shellcheck shell=bash

# Adds each line of standard input that starts with the word under the cursor.
_palgolc_offer() {
    local candidate
    while IFS= read -r candidate; do
        if [[ -n $candidate && $candidate == "$current"* ]]; then
            COMPREPLY+=("$candidate")
        fi
    done
}

_palgolc_words() {
    _palgolc_offer < <(printf '%s\n' "$@")
}

# Folders, and the files that match a pattern.
_palgolc_files() {
    local file
    compopt -o filenames 2>/dev/null
    while IFS= read -r file; do
        # shellcheck disable=SC2053 # $1 is a pattern
        if [[ -d $file || $file == $1 ]]; then
            COMPREPLY+=("$file")
        fi
    done < <(compgen -f -- "$current")
}

_palgolc_job_help() {
    "$palgolc" run --interpret "${program:-sv}" --help 2>/dev/null
}

# The options that head the lines of a help text.
_palgolc_options_in() {
    sed -n 's/^  \(-[^ ,]*\(, -[^ ,]*\)*\).*/\1/p' | sed 's/, /\n/g'
}

# NAME= for each entry under a heading of the job's help.
_palgolc_assignments() {
    compopt -o nospace 2>/dev/null
    _palgolc_offer < <(_palgolc_job_help | sed -n "/^$1 (/,/^\$/s/^  \\([^:]*\\):.*/\\1=/p")
}

_palgolc_options() {
    if [[ $command == run ]]; then
        _palgolc_offer < <({ "$palgolc" --help && _palgolc_job_help; } | _palgolc_options_in | sort -u)
    else
        _palgolc_offer < <("$palgolc" --help | sed '/^Running/,/^$/d' | _palgolc_options_in)
        _palgolc_words --check --emit
    fi
}

# Fails if the word under the cursor is no option's value.
_palgolc_value() {
    case $1 in
    --emit) _palgolc_words c plan dot ;;
    --format) _palgolc_words edges konect mtx dimacs metis pregel ;;
    --ids) _palgolc_words numbers names ;;
    --plan) _palgolc_words bulk dependency incremental delta ;;
    -p | --param) _palgolc_assignments Params ;;
    --input) _palgolc_assignments Inputs ;;
    -o | --output | --stats | --report | --vertices) _palgolc_files '*' ;;
    --checkpoint) _palgolc_files '' ;;
    -n | --retries | --seed | --tolerance | --columns | --max-supersteps | --checkpoint-every) ;;
    *) return 1 ;;
    esac
}

_palgolc() {
    local palgolc=${COMP_WORDS[0]/#\~/$HOME} command=${COMP_WORDS[1]} program='' i
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash splits --emit=c into three words.
    if [[ $current == = ]]; then
        current=''
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    for ((i = 1; i < COMP_CWORD && ${#program} == 0; i++)); do
        case ${COMP_WORDS[i - 1]}:${COMP_WORDS[i]} in
        *:run | *:-* | *:= | =:* | -[nop]:* | --emit:* | --retries:* | *.[coa] | *.so) ;;
        *) program=${COMP_WORDS[i]} ;;
        esac
    done

    COMPREPLY=()
    if [[ $command == list && $COMP_CWORD -gt 1 ]] || _palgolc_value "$previous"; then
        return
    elif [[ $current == -* ]]; then
        _palgolc_options
    elif [[ -z $program ]]; then
        ((COMP_CWORD > 1)) || _palgolc_words run list
        _palgolc_offer < <("$palgolc" list | cut -d ' ' -f 1)
        _palgolc_files '*.pal'
    elif [[ $command == run ]]; then
        _palgolc_files '*'
    else
        _palgolc_files '*.@(c|o|a|so)'
    fi
}

complete -F _palgolc palgolc
