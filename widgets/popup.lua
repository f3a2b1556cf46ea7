-- Its child, for a while after an event or a change of a key, or for as long as `on` holds. See ui.overlay.
local prop = require "vfd.prop"
local vfd = require "vfd"

---@type vfd.WidgetClass
local popup = {
  props = {
    event = prop.list(),
    key = prop.list(),
    on = prop.flag(),
    duration = prop.duration(2000, 0, 86400000),
    priority = 0,
  },
}

---@param self vfd.Instance
---@param time vfd.Time
---@return boolean
local function is_up(self, time)
  if self.on then return true end
  local last = -math.huge
  for _, event in ipairs(self.event) do last = math.max(last, time:emitted(event) or last) end
  for _, key in ipairs(self.key) do last = math.max(last, time:changed(key) or last) end
  return last > -math.huge and time:before(last + self.duration)
end

function popup:fit(cols, rows, time)
  if not (self.children[1] and is_up(self, time)) then return 0, 0 end
  local width, height, grow = vfd.measure(self.children[1], cols, rows)
  return math.max(width, 1), math.max(height, 1), grow
end

function popup:draw(canvas, time)
  local memory = self.memory
  if not (self.children[1] and is_up(self, time)) then
    memory.since = nil
    return
  end
  canvas:fill()
  -- An event that comes while the popup shows only prolongs that showing.
  if not memory.since or time.away > 0 then memory.since = time.now end
  canvas.since = memory.since
  canvas:draw(self.children[1])
end

return popup
