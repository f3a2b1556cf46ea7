# Script: writes OUTPUT, a C file that holds FILES (paths below ROOT, joined by "|") as `const struct asset SYMBOL[]`.
string(REPLACE "|" ";" files "${FILES}")
set(arrays "")
set(table "")
set(index 0)
foreach(name IN LISTS files)
  file(READ "${ROOT}/${name}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND table "    {\"${name}\", (const char *)file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"core/asset.h\"\n${arrays}extern const struct asset ${SYMBOL}[];\n"
  "const struct asset ${SYMBOL}[] = {\n${table}    {0, 0, 0}};\n")
