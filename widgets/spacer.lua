-- Empty room. It takes what is left, unless it has a width or a height.
---@type vfd.WidgetClass
local spacer = { leaf = true, props = { grow = true } }

function spacer:fit()
  local fixed = (self.width or self.height) and 1 or 0
  return fixed, fixed
end

function spacer.draw() end

return spacer
