-- One-off drawing, by a function.
local prop = require "vfd.prop"

---@type vfd.WidgetClass
local canvas = { leaf = true, props = { draw = prop.callback() } }

function canvas:draw(...)
  -- On an instance, the property hides this method.
  if self.draw then self.draw(...) end
end

return canvas
