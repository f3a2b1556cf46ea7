-- Digits that are three cells wide and three or more rows high, drawn as seven strokes.
local fills = require "vfd.fills"
local vfd = require "vfd"

local digits = { ROWS_MIN = 3 }

-- The seven segments: a is the top, then clockwise to f, and g the middle.
local SEGMENTS = {
  ["0"] = "abcdef", ["1"] = "bc", ["2"] = "abdeg", ["3"] = "abcdg", ["4"] = "bcfg", ["5"] = "acdfg",
  ["6"] = "acdefg", ["7"] = "abc", ["8"] = "abcdefg", ["9"] = "abcdfg", ["-"] = "g",
}

local PRIORITY = 70
local STROKE = 3 -- dots: the thickness of a level stroke; an upright one is a whole cell wide
local DIGIT_COLS = 3

local COLON = vfd.glyph { ".###.", ".###.", ".....", ".....", ".....", ".###.", ".###.", stand_in = ":" }

-- A digit's cell has whole rows of dots lit. A mask has a bit for each of those seven rows, with the top one in bit 0.
local STAND_INS = { [0x07] = "\"", [0x1C] = "-", [0x70] = "_" }

---@type table<integer, vfd.Glyph|string> by mask
local glyphs = { [0] = " " }

---@param mask integer
---@return vfd.Glyph|string
local function glyph_of(mask)
  if not glyphs[mask] then
    local art = fills.art(function(_, row) return (mask >> (row - 1)) & 1 == 1 end)
    art.stand_in = STAND_INS[mask] or "█"
    art.priority = PRIORITY
    glyphs[mask] = vfd.glyph(art)
  end
  return glyphs[mask]
end

---The segments that pass through one column of a digit, each with the first and the last row of dots that it covers.
---@param x integer the column, from 0
---@param height integer of the digit, in cells
---@return table<string, integer[]>
local function spans_in_column(x, height)
  local bottom = height * 7 - 1
  -- The middle stroke must lie within one cell: in the centre of the middle one, or at the foot of the upper half.
  local middle = height % 2 == 1 and bottom // 2 - 1 or height // 2 * 7 - STROKE
  local spans = { a = { 0, STROKE - 1 }, g = { middle, middle + STROKE - 1 }, d = { bottom - STROKE + 1, bottom } }
  local upper, lower = { 0, middle + STROKE - 1 }, { middle, bottom }
  if x == 0 then spans.f, spans.e = upper, lower end
  if x == DIGIT_COLS - 1 then spans.b, spans.c = upper, lower end
  return spans
end

---@param segments string those that are lit
---@param spans table<string, integer[]> of the cell's column
---@param row integer of the cell, from 0
---@return integer mask
local function mask_of(segments, spans, row)
  local top = row * 7
  local mask = 0
  for segment in segments:gmatch "." do
    local span = spans[segment]
    if span then
      for y = math.max(span[1], top), math.min(span[2], top + 6) do mask = mask | (1 << (y - top)) end
    end
  end
  return mask
end

---@param character string
---@return integer cells that it takes, with the gap after it
local function advance_of(character)
  return SEGMENTS[character] and DIGIT_COLS + 1 or 2
end

---@param text string
---@return integer width in cells, with a gap of one between characters
function digits.width(text)
  local width = 0
  for character in text:gmatch(utf8.charpattern) do width = width + advance_of(character) end
  return math.max(width - 1, 0) -- the last character has no gap after it
end

---@param canvas vfd.Canvas
---@param col integer
---@param segments string
local function draw_digit(canvas, col, segments)
  for x = 0, DIGIT_COLS - 1 do
    local spans = spans_in_column(x, canvas.rows)
    for row = 0, canvas.rows - 1 do canvas:glyph(col + x, 1 + row, glyph_of(mask_of(segments, spans, row))) end
  end
end

---The row whose foot is the middle stroke of a plain digit. The top row has only the top stroke.
---@param canvas vfd.Canvas
---@return integer
local function plain_middle(canvas)
  return (canvas.rows + 1) // 2
end

---Draws a digit with the characters _ and |.
---@param canvas vfd.Canvas
---@param col integer
---@param segments string
local function draw_plain_digit(canvas, col, segments)
  local function stroke(segment, mark) return segment and segments:find(segment) and mark or " " end
  local middle = plain_middle(canvas)
  local level = { [middle] = "g", [canvas.rows] = "d" }
  canvas:text(col, 1, " " .. stroke("a", "_") .. " ")
  for row = 2, canvas.rows do
    local left = stroke(row <= middle and "f" or "e", "|")
    local right = stroke(row <= middle and "b" or "c", "|")
    canvas:text(col, row, left .. stroke(level[row], "_") .. right)
  end
end

---@param canvas vfd.Canvas
---@param col integer
local function draw_plain_colon(canvas, col)
  canvas:glyph(col, plain_middle(canvas), ".")
  canvas:glyph(col, plain_middle(canvas) + 1, ".")
end

---@param canvas vfd.Canvas
---@param col integer
local function draw_colon(canvas, col)
  local middle = (canvas.rows + 1) // 2
  if canvas.rows % 2 == 1 then
    canvas:glyph(col, middle, COLON)
  else
    canvas:glyph(col, middle, "●")
    canvas:glyph(col, middle + 1, "●")
  end
end

---How many slots the digits need beside a solid cell. At an odd height the middle stroke takes three more.
---@param rows integer
---@return integer
function digits.slots_needed(rows)
  return rows % 2 == 1 and 5 or 2
end

---Draws a text as high as the canvas. Characters other than digits, '-' and ':' stay small, on the bottom row.
---@param canvas vfd.Canvas
---@param col integer
---@param text string
---@param is_plain boolean? draws with ordinary characters, for a panel that has too few glyph slots
function digits.draw(canvas, col, text, is_plain)
  local put_digit = is_plain and draw_plain_digit or draw_digit
  local put_colon = is_plain and draw_plain_colon or draw_colon
  for character in text:gmatch(utf8.charpattern) do
    if SEGMENTS[character] then
      put_digit(canvas, col, SEGMENTS[character])
    elseif character == ":" then
      put_colon(canvas, col)
    else
      canvas:glyph(col, canvas.rows, character)
    end
    col = col + advance_of(character)
  end
end

return digits
