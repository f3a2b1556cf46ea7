-- The partly filled cells that bars are made of.
local vfd = require "vfd"

local fills = {}

-- A bar's tip is the first thing to give up its slot. Its body is many cells for one.
local TIP, BODY = 20, 70

---@param lit fun(col: integer, row: integer): boolean
---@return string[]
function fills.art(lit)
  local art = {}
  for row = 1, 7 do
    art[row] = ""
    for col = 1, 5 do art[row] = art[row] .. (lit(col, row) and "#" or ".") end
  end
  return art
end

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
  return panel.kind == "segments" and 3 or direction == "across" and 5 or 7
end

---@type table<string, vfd.Glyph>
local made = {}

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
  local key = panel.kind .. direction .. count .. tostring(only_last)
  if not made[key] then
    local art = panel.kind == "segments" and { segments = SEGMENTS[direction][count] } or fills.art(function(col, row)
      local step = direction == "across" and col or 8 - row
      return step == count or step < count and not only_last
    end)
    local partial = direction == "across" and "|" or (only_last or count * 3 > steps) and "-" or "_"
    art.stand_in = count * 3 > steps * 2 and not only_last and "#" or partial
    art.priority = count == steps and not only_last and BODY or TIP
    made[key] = vfd.glyph(art)
  end
  return made[key]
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
  return share == share and math.max(1, math.min(steps - 1, math.floor(share * steps + 0.5))) or 0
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
      local before = (direction == "across" and col - 1 or canvas.rows - row) * steps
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
