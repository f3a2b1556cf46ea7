-- Moves its child to another place now and then, so that the phosphor wears evenly.
local prop = require "vfd.prop"
local vfd = require "vfd"

---@type vfd.WidgetClass
local drift = { props = { every = prop.integer(60000, 1000, 86400000) } }

---Going through every place in turn would light the middle many times as long as the ends. So three moves in four go to
---places that tile the room, and the fourth to any place, to spread each cell's dots too.
---@param move integer
---@param size integer
---@param room integer
---@return integer offset
local function place(move, size, room)
  local spare = room - size
  if spare <= 0 or size == 0 then return 0 end
  if move % 4 == 3 then return move // 4 % (spare + 1) end
  local tiles = math.ceil(room / size)
  return (move - move // 4) % tiles * spare // (tiles - 1)
end

function drift:draw(canvas, time)
  local child = self.children[1]
  if not child then return end
  local cols, rows = vfd.measure(child, canvas.cols, canvas.rows)
  cols, rows = math.min(cols, canvas.cols), math.min(rows, canvas.rows)
  -- On the wall clock, so that a clock's move and its new minute are one frame.
  local seconds = self.every // 1000
  local move = time:seconds(seconds) // seconds
  local row = (move + move // 16) % (canvas.rows - rows + 1)
  canvas:draw(child, 1 + place(move, cols, canvas.cols), 1 + row, cols, rows)
end

return drift
