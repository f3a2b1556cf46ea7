-- Layout along one axis, for ui.row and ui.column.
local prop = require "vfd.prop"
local vfd = require "vfd"

local line = {}

---Where something of `size` starts in `room`, counted from 0.
---@param align string
---@param size integer
---@param room integer
---@return integer
function line.offset(align, size, room)
  local spare = math.max(room - size, 0)
  return align == "center" and spare // 2 or (align == "right" or align == "bottom") and spare or 0
end

---@class vfd.line.Item
---@field child vfd.Widget
---@field size integer
---@field grow number
---@field takes_room boolean
---@field need number?

---@param self vfd.Instance
---@param across boolean along a row
---@param cols integer
---@param rows integer
---@return vfd.line.Item[] items
---@return integer length of them all, with their gaps
---@return integer breadth
local function measure(self, across, cols, rows)
  local items, length, breadth, gap = {}, 0, 0, self.gap
  for i, child in ipairs(self.children) do
    local width, height, grow = vfd.measure(child, cols, rows)
    if vfd.property(child, across and "width" or "height") then grow = 0 end
    local size = (width == 0 or height == 0) and 0 or across and width or height
    items[i] = { child = child, size = size, grow = grow, takes_room = size > 0 or grow > 0 }
    if items[i].takes_room then length = length + (length > 0 and gap or 0) + size end
    breadth = math.max(breadth, across and height or width)
  end
  return items, length, breadth
end

---Shares out what the fixed children leave, by weight. None gets less than its size while another gets more.
---@param items vfd.line.Item[]
---@param room integer
local function share(items, room)
  local growing, weight = {}, 0
  for _, item in ipairs(items) do
    if item.grow > 0 then growing[#growing + 1], weight = item, weight + item.grow else room = room - item.size end
  end
  for i, item in ipairs(growing) do item.need = item.size / item.grow - i * 1e-9 end
  table.sort(growing, function(a, b) return a.need > b.need end)
  for _, item in ipairs(growing) do
    item.size = math.max(0, math.min(room, math.max(item.size, math.ceil(room * item.grow / weight - 1e-9))))
    room, weight = room - item.size, weight - item.grow
  end
end

---@param across boolean a row, or else a column
---@return vfd.WidgetClass
function line.widget(across)
  local widget = {
    props = {
      gap = prop.integer(0, 0, 100),
      align = across and prop.choice("left", "center", "right") or prop.choice("top", "center", "bottom"),
    },
  }

  function widget:fit(cols, rows)
    local _, length, breadth = measure(self, across, cols, rows)
    if across then return length, breadth end
    return breadth, length
  end

  function widget:draw(canvas)
    local items = measure(self, across, canvas.cols, canvas.rows)
    local room, gap, gaps = across and canvas.cols or canvas.rows, self.gap, -1
    for _, item in ipairs(items) do gaps = gaps + (item.takes_room and 1 or 0) end
    share(items, room - gap * math.max(gaps, 0))
    local length = -gap
    for _, item in ipairs(items) do length = length + (item.size > 0 and item.size + gap or 0) end
    local at = 1 + line.offset(self.align, length, room)
    -- A child with no room is still drawn, since an icon may light a symbol on the glass, unless it was squeezed out.
    for _, item in ipairs(items) do
      if not item.takes_room or item.size > 0 and at <= room then
        local size = math.min(item.size, room - at + 1)
        if across then canvas:draw(item.child, at, 1, size) else canvas:draw(item.child, 1, at, nil, size) end
      end
      at = at + (item.size > 0 and item.size + gap or 0)
    end
  end

  return widget
end

return line
