# Bash completion for fuda. It asks fuda for its options, so a new one needs no change here.

# The words that an option takes, from the complaint "--dialect needs a, b or c, not ''".
_fuda_choices() {
  "$1" "$2" '' --version 2>&1 | sed -n "s/^fuda: $2 needs \(.* or .*\), not ''\$/\1/p" |
    sed 's/,//g; s/ or / /'
}

_fuda() {
  local fuda=${1/#\~/$HOME} word=$2 usages i parameter=
  usages=$("$fuda" --help 2>/dev/null | sed -n 's/^  \(-[^ ]*\( [^ ]\+\)\?\)  .*/\1/p')
  COMPREPLY=()

  # Finds the option, if any, whose value is being typed. Bash makes an = a word of its own.
  local option
  for ((i = 1; i < COMP_CWORD; i++)); do
    if [[ $parameter ]]; then
      [[ ${COMP_WORDS[i]} == = ]] || parameter=
    elif [[ ${COMP_WORDS[i]} == -[-a-zA-Z]* ]]; then
      option=${COMP_WORDS[i]}
      parameter=$(awk -v option="$option" '$1 == option { print $2 }' <<<"$usages")
    else
      return  # What follows the program's name is its own, and Bash offers files.
    fi
  done

  case $parameter in
    '') [[ $word != -* ]] || mapfile -t COMPREPLY < <(compgen -W "$(cut -d ' ' -f 1 <<<"$usages")" -- "$word") ;;
    FILE) ;;
    FOLDER) compopt +o default -o dirnames 2>/dev/null ;;
    *)
      compopt +o default 2>/dev/null
      [[ $parameter == EXPR ]] ||
        mapfile -t COMPREPLY < <(compgen -W "$(_fuda_choices "$fuda" "$option")" -- "${word#=}")
      ;;
  esac
  return 0
}

complete -o default -F _fuda fuda
