# Script: writes OUTPUT, a C file that holds FILES (paths below ROOT, joined by "|") as `const struct asset SYMBOL[]`.
string(REPLACE "|" ";" files "${FILES}")
# What stb does not load on the five first panels until it is asked for more: feeds, sources, menus, graphs, the other
# scenes and the other panels.
set(seldom_read
  "scripts/(feeds/|clock|mpd|sysmon)"
  "bindings/lua/(feed_|source|daily|warnings)"
  "widgets/(menu\\.|meter|sparkline|spectrum|lib/(menu_|settings|digits|labels))"
  "hw/panels/(20T|8-|BA|CD|DM|HD|LD|M|N|P|W|roms/(a0|cp|futaba|pt))")
list(JOIN seldom_read "|" seldom_read)
set(arrays "")
set(table "")
set(index 0)
foreach(name IN LISTS files)
  file(READ "${ROOT}/${name}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  set(placing "")
  if(name MATCHES "^(${seldom_read})")
    set(placing "SELDOM_READ ")
  endif()
  string(APPEND arrays "${placing}static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND table "    {\"${name}\", (const char *)file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"core/asset.h\"\n#include \"core/util.h\"\n${arrays}extern const struct asset ${SYMBOL}[];\n"
  "const struct asset ${SYMBOL}[] = {\n${table}    {0, 0, 0}};\n")
