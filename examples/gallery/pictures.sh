#!/usr/bin/env bash
# pictures.sh VFDD DIR: writes DIR/gallery.md and DIR/pictures/*.svg. `./dev pictures` runs it for docs/.
# An example's first line describes it, and its second has the options for `vfdd render`.
set -euo pipefail

vfdd=$(realpath "$1")
mkdir -p "$2/pictures"
out=$(realpath "$2")
cd "$(dirname "$0")"
export TZ=UTC0 LC_ALL=C
unset VFDD_STOCK_DIR

# draw NAME SCENE [OPTION]...
draw() {
  "$vfdd" render "${@:2}" --at 2026-03-14T20:15:00Z --lua-time 10s --format svg >"$out/pictures/$1.svg"
}

# entry KIND TITLE EXAMPLE
entry() {
  local name options
  name=$1-$(basename "$3" .lua)
  read -ra options < <(sed -n '2s/^-- Picture: //p' "$3")
  draw "$name" "$3" "${options[@]}"
  printf '\n### %s\n\n%s\n\n![%s](pictures/%s.svg)\n' "$2" "$(sed -n '1s/^-- //p' "$3")" "$2" "$name"
}

gallery() {
  cat <<'EOF'
<!-- Made by `./dev pictures` from examples/gallery/. Edit those files, not this one. -->
# Gallery

Every stock scene and widget, as the emulated glass shows it. To play with one, run
`./dev run --web examples/gallery/NAME.lua` and edit the file. [Previews](preview.md) tells how to make such pictures.

## Stock scenes
EOF
  local example
  for example in scenes/*.lua; do
    entry scene "$(basename "$example" .lua)" "$example"
    printf '\nThe data is made up, by [%s](../examples/gallery/%s).\n' "$example" "$example"
  done
  printf '\n## Widgets\n'
  for example in *.lua; do
    entry widget "ui.${example%.lua}" "$example"
    printf '\n%s\n' '```lua'
    tail -n +3 "$example"
    echo '```'
  done
}

rm -f "$out"/pictures/{scene,widget}-*.svg
draw demo ../demo.lua --for 23s --animate \
  --panel HCS-12SS59T --panel 12SS42DA1 --panel HCA-06S101T --panel 16-SD-13GINK --panel 20S401DA1
draw hd44780 scenes/stb.lua --panel HD44780,size=20x4 --panel 20T202DA2JA
gallery >"$out/gallery.md"
