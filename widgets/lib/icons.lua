-- The icons of a set-top box. In the art below, each icon is a column. From the top it has its name, its stand-in,
-- seven rows of 5x7 art, and five rows of 14-segment art.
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
..... ..... ..... ..... ..... ..... ..... .---. .---. ..... ..... .....
.\|/. |\... |...| ..... .\..| |../. .\./. |.|.| |.|.| ..|.. .../. ..|..
.-.-. ..... ..... .-.-. .-.-. .-.-. ..... ...-. .-... ..... ...-. .....
./|\. |/... |...| |...| ./..| |..\. ./.\. |...| |...| |...| |..\| ./.\.
..... ..... ..... .---. ..... ..... .---. .---. .---. .---. .---. .---.

usb   hd    hdd   scrambled bluetooth mp3 radio dolby mail  tv    wifi  eth
U     H     D     $     B     m     R     d     @     V     W     E
..#.. #.#.. ##### .###. ..#.. ..##. ....# ..... ..... .#.#. ..... .###.
#.#.# ###.. ###.# #...# #.##. ..#.# ...#. #...# ##### ..#.. ....# .###.
#.#.# #.#.. ##### #...# .##.# ..#.# ..#.. ##.## ##.## ##### ....# ..#..
.###. ..... ..... ##### ..##. ..#.. ##### ##.## #.#.# #...# ..#.# #####
..#.. ..##. ##### ##.## .##.# ###.. #.### ##.## #...# #...# ..#.# #...#
.###. ..#.# ###.# ##.## #.##. ###.. #.### #...# ##### ##### #.#.# ##.##
.###. ..##. ##### ##### ..#.. ###.. ##### ..... ..... .#.#. #.#.# ##.##
..... .---. .---. .---. ..... ..... ..... ..... .---. ..... ..... .....
.\|/. |...| ..... .\./. .\|/. ..|/. .../. |\./| |\./| .\./. .\|/. ..|..
..... .-.-. .-.-. .-.-. ..... .-... .-.-. ..... ..... .-.-. ..... .-.-.
..|.. ./|\. |...| ./.\. ..|\. |/|.. |...| |/.\| |...| |...| ..|.. |...|
.---. ..... .---. .---. ..... ..... .---. ..... .---. .---. ..... .....

shuffle single
S     1
..... #####
#..## ##.##
.#.## #..##
..#.. ##.##
.#.## ##.##
#..## #...#
..... #####
..... .---.
.\./| |.|.|
..... .....
./.\| ..|..
..... .....
]]

-- On 5x7 glass these icons are characters and need no art. The font has them, and a ROM that has them saves a slot.
local CHARACTERS = { rec = "●", play = "▶", pause = "⏸", stop = "■" }

local SPINNER = { "|", "/", "-", "\\" }
local SPINNER_STEP = 150 -- ms

local icons = {
  ---@type string[] in the order of the art, which is that of importance
  names = {},
}

---Where each icon is in the art. It is cut out only when it is first shown.
---@type table<string, {block: string, column: integer}>
local places = {}
for block in (ART .. "\n"):gmatch "(.-\n)\n" do
  local column = 0
  for name in block:match("[^\n]*"):gmatch "%S+" do
    column = column + 1
    icons.names[#icons.names + 1] = name
    places[name] = { block = block, column = column }
  end
end
icons.names[#icons.names + 1] = "spinner"

---@type table<string, vfd.Glyph>
local glyphs = {}

---@param name string
---@return vfd.Glyph? glyph nil for the spinner, and for a name that is no icon
function icons.glyph(name)
  local place = places[name]
  if place and not glyphs[name] then
    local column_pattern = ("%S+%s+"):rep(place.column - 1) .. "(%S+)"
    local words = {}
    for row in place.block:gmatch "[^\n]+" do words[#words + 1] = row:match(column_pattern) end
    local art = { stand_in = CHARACTERS[name] or words[2], segments = { table.unpack(words, 10, 14) } }
    if not CHARACTERS[name] then table.move(words, 3, 9, 1, art) end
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
  if name == "spinner" then return SPINNER[time:step(SPINNER_STEP, since) % #SPINNER + 1] end
  return icons.glyph(name)
end

return icons
