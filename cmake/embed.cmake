# Script: writes OUTPUT, a C file that holds FILES (paths below ROOT, joined by "|") as `const struct asset SYMBOL[]`.
string(REPLACE "|" ";" files "${FILES}")
# The feeds, the sources and the menus, which a plain scene does not load.
set(seldom_read "^(scripts/feeds/|bindings/lua/(feed_|source)|widgets/(menu\\.|lib/(menu_|settings)))")
set(arrays "")
set(table "")
set(index 0)
foreach(name IN LISTS files)
  file(READ "${ROOT}/${name}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  set(placing "")
  if(name MATCHES "${seldom_read}")
    set(placing "SELDOM_READ ")
  endif()
  string(APPEND arrays "${placing}static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND table "    {\"${name}\", (const char *)file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"core/asset.h\"\n#include \"core/util.h\"\n${arrays}extern const struct asset ${SYMBOL}[];\n"
  "const struct asset ${SYMBOL}[] = {\n${table}    {0, 0, 0}};\n")
