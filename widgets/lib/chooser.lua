-- Makes a widget that shows one of its children.
local vfd = require "vfd"

---@param class vfd.WidgetClass with its props and memory
---@param choose fun(self: vfd.Instance, cols: integer, rows: integer, time: vfd.Time, drawing: true?): vfd.Widget?
---@return vfd.WidgetClass
return function(class, choose)
  -- It grows if its child would, unless the scene says.
  function class:fit(cols, rows, time)
    local child = choose(self, cols, rows, time)
    if not child then return 0, 0, false end
    return vfd.measure(child, cols, rows)
  end

  function class:draw(canvas, time)
    local child = choose(self, canvas.cols, canvas.rows, time, true)
    if child then canvas:draw(child) end
  end

  return class
end
