# Bash completion for vfdd, vfdctl and vfdweb. The flags come from --help, so the two cannot drift apart.

_vfdd_offer() {
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "${COMP_WORDS[COMP_CWORD]}")
}

_vfdd_offer_files() {
  compopt -o filenames 2>/dev/null
  _vfdd_offer "$@"
}

_vfdd_offer_flags() {
  _vfdd_offer -W "$("${COMP_WORDS[0]}" --help 2>/dev/null | grep -o -- '--[a-z][a-z-]*' | sort -u)"
}

_vfdd_scenes="stb clock sysmon mpd"

_vfdd() {
  COMPREPLY=()
  case ${COMP_WORDS[COMP_CWORD - 1]} in
  --panel) _vfdd_offer -W "$("${COMP_WORDS[0]}" panels 2>/dev/null | awk '!NF { exit } NR > 1 { print $1 }')" ;;
  --feed)
    _vfdd_offer_files -f
    _vfdd_offer -W "kodi enigma2 mpd mpris cava lirc"
    ;;
  --widgets | --scenes) _vfdd_offer_files -d ;;
  --config | --socket | --store | --keys | :) _vfdd_offer_files -f ;;
  --udev-rules) _vfdd_offer -u ;;
  --format) _vfdd_offer -W "text json svg" ;;
  --set | --set-json | --emit | --after | --for | --at | --every | --lua-* | --lcdproc* | =) ;;
  *)
    if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
      _vfdd_offer_flags
    else
      [ "$COMP_CWORD" != 1 ] || _vfdd_offer -W "render check selftest panels keys"
      _vfdd_offer -W "$_vfdd_scenes"
      _vfdd_offer_files -o plusdirs -f -X '!*.lua'
    fi
    ;;
  esac
}

_vfdctl() {
  COMPREPLY=()
  local i flag verb='' socket=()
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
    --socket | --for | --id | --priority)
      flag=${COMP_WORDS[i++]}
      [ "${COMP_WORDS[i]}" != = ] || ((i++)) # bash makes three words of --flag=value
      [ "$flag" != --socket ] || socket=(--socket "${COMP_WORDS[i]}")
      ;;
    -*) ;;
    *) verb=${verb:-${COMP_WORDS[i]}} ;;
    esac
  done
  case ${COMP_WORDS[COMP_CWORD - 1]}/${COMP_WORDS[COMP_CWORD]}/$verb in
  --socket/*) _vfdd_offer_files -f ;;
  --for/* | --id/* | --priority/* | =/*) ;;
  */-*) _vfdd_offer_flags ;;
  */) _vfdd_offer -W "set set-json unset get emit notify dismiss scene reload screen status watch" ;;
  */scene) _vfdd_offer -W "$_vfdd_scenes" ;;
  */watch) _vfdd_offer -W "state events errors screen" ;;
  # Any client can make a key, and compgen expands its words: so only plain ones.
  */get | */unset) _vfdd_offer -W "$("${COMP_WORDS[0]}" "${socket[@]}" get 2>/dev/null | sed -n 's/^\([[:alnum:]._-]*\)=.*/\1/p')" ;;
  esac
}

_vfdweb() {
  COMPREPLY=()
  case ${COMP_WORDS[COMP_CWORD - 1]} in
  --socket) _vfdd_offer_files -f ;;
  --port) ;;
  *) _vfdd_offer_flags ;;
  esac
}

complete -F _vfdweb vfdweb
complete -F _vfdd vfdd
complete -F _vfdctl vfdctl
