-- Digits that are three cells wide and three or more rows high, made of three glyphs.
local fills = require "vfd.fills"
local vfd = require "vfd"

local digits = { ROWS_MIN = 3 }

-- The seven segments: a is the top, then clockwise to f, and g the middle.
local SEGMENTS = {
  ["0"] = "abcdef", ["1"] = "bc", ["2"] = "abdeg", ["3"] = "abcdg", ["4"] = "bcfg", ["5"] = "acdfg",
  ["6"] = "acdefg", ["7"] = "abc", ["8"] = "abcdefg", ["9"] = "abcdfg", ["-"] = "g",
}

---@param stand_in string
---@param lit fun(col: integer, row: integer): boolean
---@return vfd.Glyph
local function piece(stand_in, lit)
  local art = fills.art(lit)
  art.stand_in, art.priority = stand_in, 70
  return vfd.glyph(art)
end

-- By which halves of the cell are lit.
local PIECES = {
  [0] = " ",
  piece("\"", function(_, row) return row <= 3 end),
  piece("_", function(_, row) return row >= 5 end),
  piece("#", function() return true end),
}

---@param segments string
---@param x integer 0 to 2
---@param y integer in half cells, 0 to `bottom`
---@param bottom integer
---@return integer 1 if lit
local function is_lit(segments, x, y, bottom)
  local middle = bottom // 2
  local candidates = (y == 0 and "a" or y == middle and "g" or y == bottom and "d" or "")
    .. (y <= middle and (x == 0 and "f" or x == 2 and "b" or "") or "")
    .. (y >= middle and y <= bottom and (x == 0 and "e" or x == 2 and "c" or "") or "")
  return candidates ~= "" and segments:find("[" .. candidates .. "]") and 1 or 0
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
  local bottom = 2 * canvas.rows - 2
  for character in text:gmatch(utf8.charpattern) do
    local segments = SEGMENTS[character]
    for cell = 0, segments and 3 * canvas.rows - 1 or -1 do
      local x, y = cell % 3, cell // 3 * 2
      canvas:glyph(col + x, 1 + y // 2, PIECES[is_lit(segments, x, y, bottom) + 2 * is_lit(segments, x, y + 1, bottom)])
    end
    if not segments then canvas:glyph(col, character == ":" and (canvas.rows + 1) // 2 or canvas.rows, character) end
    col = col + (segments and 4 or 2)
  end
end

return digits
