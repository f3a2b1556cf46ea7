-- The icons of a set-top box. Each column is a name, a stand-in, 5x7 art and 14-segment art.
local vfd = require "vfd"

local ART = [[
rec   play  pause stop  ff    rew   mute  timer timeshift standby repeat alert
*     >     "     #     >     <     x     t     T     o     r     !
..... ..... ..... ..... ..... ..... ....# ..... ##### ..#.. ...#. .###.
..... ..... ..... ..... #.#.. ..#.# ...## .###. #...# ..#.. ##### .###.
..... ..... ..... ..... .#.#. .#.#. ###.# #.#.# .#.#. #.#.# #..#. .###.
..... ..... ..... ..... ..#.# #.#.. #.#.# #.### ..#.. #.#.# #...# ..#..
..... ..... ..... ..... .#.#. .#.#. ###.# #...# .#.#. #...# .#..# ..#..
..... ..... ..... ..... #.#.. ..#.# ...## .###. ##### #...# ##### .....
..... ..... ..... ..... ..... ..... ....# ..... ##### .###. .#... ..#..
..... ..... ..... ..... ..... ..... ..... .---. .---. ..... .---. .....
.\|/. |\... |...| ..... .\..| |../. .\./. |.|.| |.|.| ..|.. |../| ..|..
.-.-. ..... ..... .-.-. ...-. .-... ..... ...-. .-... ..... ..... .....
./|\. |/... |...| |...| ./..| |..\. ./.\. |...| |...| |...| |...| ./.\.
..... ..... ..... .---. ..... ..... .---. .---. .---. .---. .---. .---.

usb   hd    hdd   scrambled bluetooth mp3 radio dolby mail  tv    wifi  eth
U     H     D     $     B     m     R     d     @     V     W     E
..#.. #.##. ##### .###. ..#.. ..##. ....# ..... ..... .#.#. ..... .###.
#.#.# #.#.# ###.# #...# #.##. ..#.# ...#. #...# ##### ..#.. ....# .###.
#.#.# #.#.# ##### #...# .##.# ..#.# ..#.. ##.## ##.## ##### ....# ..#..
.###. ###.# ..... ##### ..##. ..#.. ##### ##.## #.#.# #...# ..#.# #####
..#.. #.#.# ##### ##.## .##.# ###.. #.### ##.## #...# #...# ..#.# #...#
.###. #.#.# ###.# ##.## #.##. ###.. #.### #...# ##### ##### #.#.# ##.##
.###. #.##. ##### ##### ..#.. ###.. ##### ..... ..... .#.#. #.#.# ##.##
..... ..... .---. .---. ..... .---. ..... ..... .---. ..... ..... .....
|.|.| |.|.| ..... |...| .\|/. ..|.. .../. |\./| |\./| .\./. .\|/. ..|..
.-.-. .-... .-.-. .-.-. ..... .-... .-.-. ..... ..... .-.-. ..... .-.-.
..|.. |.|.| |...| |.|.| ..|\. |.|.. |...| |/.\| |...| |...| ..|.. |...|
..... ..... .---. .---. ..... ..... .---. ..... .---. .---. ..... .....
]]

-- These have their 5x7 form in the font, and some ROMs have it too.
local CHARACTERS = { rec = "●", play = "▶", pause = "⏸", stop = "■" }

local SPINNER = { "|", "/", "-", "\\" }

local icons = {
  ---@type string[] in the order of the art, which is that of importance
  names = {},
}

---@type table<string, {block: string, column: integer}>
local places = {}
for block in (ART .. "\n"):gmatch "(.-\n)\n" do
  local column = 0
  for name in block:match("[^\n]*"):gmatch "%S+" do
    column = column + 1
    icons.names[#icons.names + 1], places[name] = name, { block = block, column = column }
  end
end
icons.names[#icons.names + 1] = "spinner"

---@type table<string, vfd.Glyph>
local glyphs = {}

---@param name string
---@return vfd.Glyph? nil for the spinner, and for a name that is no icon
function icons.glyph(name)
  local place = places[name]
  if place and not glyphs[name] then
    local cells = {}
    for row in place.block:gmatch "[^\n]+" do
      cells[#cells + 1] = row:match(("%S+%s+"):rep(place.column - 1) .. "(%S+)")
    end
    local art = CHARACTERS[name] and {} or table.move(cells, 3, 9, 1, {})
    art.segments, art.stand_in = table.move(cells, 10, 14, 1, {}), CHARACTERS[name] or cells[2]
    glyphs[name] = vfd.glyph(art)
  end
  return glyphs[name]
end

---What an icon shows now.
---@param name string
---@param time vfd.Time
---@param since number when it came on
---@return vfd.Glyph|string|nil
function icons.frame(name, time, since)
  return name == "spinner" and SPINNER[time:step(150, since) % 4 + 1] or icons.glyph(name)
end

return icons
