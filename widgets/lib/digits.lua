-- Digits that are three cells wide and three or more rows high, drawn as seven strokes.
local fills = require "vfd.fills"
local vfd = require "vfd"

local digits = { ROWS_MIN = 3 }

-- The seven segments: a is the top, then clockwise to f, and g the middle.
local SEGMENTS = {
  ["0"] = "abcdef", ["1"] = "bc", ["2"] = "abdeg", ["3"] = "abcdg", ["4"] = "bcfg", ["5"] = "acdfg",
  ["6"] = "acdefg", ["7"] = "abc", ["8"] = "abcdefg", ["9"] = "abcdfg", ["-"] = "g",
}

local PRIORITY, STROKE = 70, 3 -- a level stroke is three dots thick, and an upright one a cell wide

local COLON = vfd.glyph { ".###.", ".###.", ".....", ".....", ".....", ".###.", ".###.", stand_in = ":" }

---@type table<integer, vfd.Glyph|string> by which of the cell's seven rows are lit, the top one in bit 0
local pieces = { [0] = " " }

---@param rows integer
---@return vfd.Glyph|string
local function piece(rows)
  if not pieces[rows] then
    local art = fills.art(function(_, row) return rows >> (row - 1) & 1 == 1 end)
    art.stand_in, art.priority = ({ [0x07] = "\"", [0x1C] = "-", [0x70] = "_" })[rows] or "#", PRIORITY
    pieces[rows] = vfd.glyph(art)
  end
  return pieces[rows]
end

---@param segments string
---@param x integer 0 to 2
---@param row integer from 0
---@param height integer in rows
---@return integer which dot rows of that cell are lit
local function lit_rows(segments, x, row, height)
  local bottom = height * 7 - 1
  local middle = height % 2 == 1 and bottom // 2 - 1 or height // 2 * 7 - STROKE -- within one cell
  local spans = {
    a = { 0, STROKE - 1 }, g = { middle, middle + STROKE - 1 }, d = { bottom - STROKE + 1, bottom },
    f = x == 0 and { 0, middle + STROKE - 1 }, e = x == 0 and { middle, bottom },
    b = x == 2 and { 0, middle + STROKE - 1 }, c = x == 2 and { middle, bottom },
  }
  local lit = 0
  for segment in segments:gmatch "." do
    local span = spans[segment] or { 0, -1 }
    for y = math.max(span[1], row * 7), math.min(span[2], row * 7 + 6) do lit = lit | 1 << y % 7 end
  end
  return lit
end

---@param text string
---@return integer cells, with one between characters
function digits.width(text)
  local width = -1
  for character in text:gmatch(utf8.charpattern) do width = width + (SEGMENTS[character] and 4 or 2) end
  return math.max(width, 0)
end

---Other characters than digits and '-' stay small.
---@param canvas vfd.Canvas
---@param col integer
---@param text string
function digits.draw(canvas, col, text)
  local height = canvas.rows
  for character in text:gmatch(utf8.charpattern) do
    local segments = SEGMENTS[character]
    for cell = 0, segments and 3 * height - 1 or -1 do
      canvas:glyph(col + cell % 3, 1 + cell // 3, piece(lit_rows(segments, cell % 3, cell // 3, height)))
    end
    if character == ":" then
      canvas:glyph(col, (height + 1) // 2, height % 2 == 1 and COLON or "●")
      if height % 2 == 0 then canvas:glyph(col, height // 2 + 1, "●") end
    elseif not segments then
      canvas:glyph(col, height, character)
    end
    col = col + (segments and 4 or 2)
  end
end

return digits
