-- A bar, to the dot.
local fills = require "vfd.fills"
local prop = require "vfd.prop"

---@type vfd.WidgetClass
local bar = {
  leaf = true,
  props = { value = prop.number(), min = 0, max = 100, direction = prop.choice("across", "up"), empty = " " },
}

function bar:draw(canvas)
  local value, direction = self.value, self.direction
  if not value then return end
  local steps = fills.steps(self.panel, direction) * (direction == "across" and canvas.cols or canvas.rows)
  fills.draw(canvas, self.panel, direction, fills.scale(value, self.min, self.max, steps), self.empty)
end

return bar
