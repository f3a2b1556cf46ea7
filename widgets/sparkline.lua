-- A small graph of a list of values, or of one value as time goes by. The newest is on the right.
local fills = require "vfd.fills"
local prop = require "vfd.prop"
local vfd = require "vfd"

local to_number = prop.number().convert

---@type vfd.WidgetClass
local sparkline = {
  leaf = true,
  props = {
    values = prop.list(),
    value = prop.number(),
    every = prop.number(1000, 10, 86400000),
    min = 0,
    max = prop.number(),
    fine = prop.flag(),
  },
  memory = { samples = {}, step = -1 },
}

---@param self vfd.Instance
---@param time vfd.Time
---@param count integer how many there is room for
---@return number[]
local function sample(self, time, count)
  local memory, value = self.memory, self.value
  if not value then return memory.samples end
  local step, samples = time:step(self.every), memory.samples
  if step ~= memory.step then samples[#samples + 1], memory.step = value, step end
  while #samples > count do table.remove(samples, 1) end
  return samples
end

function sparkline:draw(canvas, time)
  local panel = self.panel
  -- A value for each column of dots needs a slot for each cell.
  local per_cell = self.fine and panel.kind == "dots" and canvas.cols * canvas.rows <= panel.slots and 5 or 1
  local count, steps, low = canvas.cols * per_cell, fills.steps(panel, "up"), self.min
  local values = #self.values > 0 and self.values or sample(self, time, count)
  local shown, highest = {}, low
  for i = 1, count do
    shown[i] = to_number(values[#values - count + i]) or low
    highest = math.max(highest, shown[i])
  end
  for i = 1, count do shown[i] = fills.scale(shown[i], low, self.max or highest, steps * canvas.rows) end

  for cell = 0, canvas.cols * canvas.rows - 1 do
    local col, row = cell % canvas.cols + 1, cell // canvas.cols + 1
    local below = (canvas.rows - row) * steps
    if per_cell == 1 then
      canvas:glyph(col, row, fills.cell(panel, "up", shown[col] - below))
    else
      local art = fills.art(function(x, y) return shown[(col - 1) * 5 + x] - below >= 8 - y end)
      art.stand_in, art.priority = "_", 20
      canvas:glyph(col, row, vfd.glyph(art))
    end
  end
end

return sparkline
