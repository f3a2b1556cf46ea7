-- The partly filled cells that bars are made of.
local vfd = require "vfd"

local fills = {}

-- When slots run short, the mark of a peak is the first glyph to lose its own, and then the partly filled cell at a
-- bar's tip. The full cell keeps its slot longest, because that one slot serves the whole body of the bar.
local PEAK_PRIORITY = 10
local TIP_PRIORITY = 20
local BODY_PRIORITY = 70

---Makes 5x7 art, by asking whether each dot is lit.
---@param lit fun(col: integer, row: integer): boolean
---@return vfd.GlyphArt
function fills.art(lit)
  local art = {}
  for row = 1, 7 do
    art[row] = ""
    for col = 1, 5 do art[row] = art[row] .. (lit(col, row) and "#" or ".") end
  end
  return art
end

-- The three steps of a cell on 14-segment glass.
local SEGMENTS = {
  across = {
    { ".....", "|....", ".....", "|....", "....." },
    { ".....", "|.|..", ".....", "|.|..", "....." },
    { ".....", "|.|.|", ".....", "|.|.|", "....." },
  },
  up = {
    { ".....", ".....", ".....", ".....", ".---." },
    { ".....", ".....", ".-.-.", ".....", ".---." },
    { ".---.", ".....", ".-.-.", ".....", ".---." },
  },
}

---How many steps one cell has.
---@param panel vfd.Panel
---@param direction "across"|"up"
---@return integer
function fills.steps(panel, direction)
  if panel.kind == "segments" then return 3 end
  return direction == "across" and 5 or 7
end

---The character to show for a cell whose glyph gets no slot. A ROM that lacks these blocks shows #, | and = for them.
---@param direction "across"|"up"
---@param count integer
---@param steps integer
---@param only_last boolean?
---@return string
local function stand_in_for(direction, count, steps, only_last)
  if only_last then return direction == "across" and "|" or "-" end
  if count * 3 > steps * 2 then return "█" end -- more than two thirds full
  if direction == "across" then return "▌" end
  return count * 3 > steps and "▄" or "_"
end

---@param panel vfd.Panel
---@param direction "across"|"up"
---@param count integer
---@param only_last boolean?
---@return vfd.GlyphArt
local function cell_art(panel, direction, count, only_last)
  if panel.kind == "segments" then return { segments = SEGMENTS[direction][count] } end
  return fills.art(function(col, row)
    local step = direction == "across" and col or 8 - row
    if only_last then return step == count end
    return step <= count
  end)
end

---@type table<string, vfd.Glyph> by the arguments of fills.cell
local glyphs = {}

---One cell of a bar.
---@param panel vfd.Panel
---@param direction "across"|"up"
---@param count integer of steps that are lit
---@param only_last boolean? light just the last of them, as the mark of a peak
---@return vfd.Glyph|string
function fills.cell(panel, direction, count, only_last)
  local steps = fills.steps(panel, direction)
  count = math.min(count, steps)
  if count <= 0 then return " " end
  if only_last and panel.kind == "segments" then return direction == "across" and "|" or "-" end
  local name = panel.kind .. direction .. count .. tostring(only_last)
  if not glyphs[name] then
    local art = cell_art(panel, direction, count, only_last)
    local is_full = count == steps and not only_last
    art.stand_in = stand_in_for(direction, count, steps, only_last)
    art.priority = is_full and BODY_PRIORITY or TIP_PRIORITY
    if only_last then art.priority = PEAK_PRIORITY end
    glyphs[name] = vfd.glyph(art)
  end
  return glyphs[name]
end

---A value's place in a range, in whole steps. Only the ends give an empty or a full bar.
---@param value number
---@param low number
---@param high number
---@param steps integer
---@return integer
function fills.scale(value, low, high, steps)
  if value <= low or high <= low then return 0 end
  if value >= high then return steps end
  local share = (value - low) / (high - low)
  if share ~= share then return 0 end -- not a number, as an infinite range can give
  local rounded = math.floor(share * steps + 0.5)
  return math.max(1, math.min(steps - 1, rounded))
end

---Draws a bar over the whole canvas.
---@param canvas vfd.Canvas
---@param panel vfd.Panel
---@param direction "across"|"up"
---@param count integer of steps that are lit
---@param empty string for the cells that it does not reach
---@param peak integer? the step to mark
function fills.draw(canvas, panel, direction, count, empty, peak)
  local steps = fills.steps(panel, direction)
  for row = 1, canvas.rows do
    for col = 1, canvas.cols do
      local cells_before = direction == "across" and col - 1 or canvas.rows - row
      local before = cells_before * steps
      if count > before then
        canvas:glyph(col, row, fills.cell(panel, direction, count - before))
      elseif peak and peak > before and peak <= before + steps then
        canvas:glyph(col, row, fills.cell(panel, direction, peak - before, true))
      else
        canvas:glyph(col, row, empty)
      end
    end
  end
end

return fills
