-- Sets the brightness for its child: with fades, a night schedule, and waking on activity.
local prop = require "vfd.prop"
local vfd = require "vfd"

local FADE_STEP = 40 -- ms
local DAY = 24 * 60 -- minutes
local QUARTER_HOUR = 900 -- seconds
local YEAR_2020 = 1577836800 -- in seconds since 1970

---@type vfd.WidgetClass
local dim = {
  props = {
    level = prop.number(100, 0, 100),
    night = prop.period(),
    night_level = prop.number(10, 0, 100),
    wake_on = prop.list(),
    awake = prop.duration(5000, 0, 86400000),
    fade = prop.duration(0, 0, 3600000),
  },
}

---Also schedules a frame for when the period next begins or ends. A change to or from summer time would move that
---moment, so it looks again on each quarter of an hour.
---@param period {from: integer, to: integer}
---@param time vfd.Time
---@return boolean
local function is_within(period, time)
  if period.to - period.from == DAY then return true end
  local now = time:seconds(QUARTER_HOUR)
  if now < YEAR_2020 then return false end -- The box has not learnt the time yet.
  local hours, minutes, seconds = time:date("%H %M %S", now):match "(%d+) (%d+) (%d+)"
  local minute = hours * 60 + minutes
  local minutes_to_edge = math.min((period.from - minute - 1) % DAY, (period.to - minute - 1) % DAY) + 1
  local edge = now + math.max(minutes_to_edge * 60 - seconds, 1) -- a leap second is numbered 60
  time:seconds(edge) -- schedules the next multiple of `edge`, which is that moment itself
  return (minute - period.from) % DAY < (period.to - period.from) % DAY
end

---Any event counts as activity, and so does a change of a key in `wake_on`.
---@param self vfd.Instance
---@param time vfd.Time
---@return boolean
local function is_awake(self, time)
  local last = time:emitted() or -math.huge
  for _, key in ipairs(self.wake_on) do last = math.max(last, time:changed(key) or last) end
  return last > -math.huge and time:before(last + self.awake)
end

---@param memory table has the fade's levels `from` and `to`, and its start `since`
---@param fade number its length in ms
---@param now integer
---@return number
local function level_at(memory, fade, now)
  local progress = 1
  if fade > 0 then progress = math.min((now - memory.since) / fade, 1) end
  return memory.from + (memory.to - memory.from) * progress
end

---@param self vfd.Instance
---@param time vfd.Time
---@param target number
---@return number level for this frame
local function fade_to(self, time, target)
  local memory = self.memory
  local fade = self.fade
  if target ~= memory.to then
    -- The first frame starts at its target. A later fade starts from where the last one has got to.
    memory.from = memory.to and level_at(memory, fade, time.now) or target
    memory.to = target
    memory.since = time.now
  end
  local is_fading = memory.from ~= memory.to and time:before(memory.since + fade)
  if not is_fading then return memory.to end
  time:step(FADE_STEP, memory.since) -- schedules the next frame
  return level_at(memory, fade, time.now)
end

function dim:fit(cols, rows)
  if self.children[1] then return vfd.measure(self.children[1], cols, rows) end
  return 0, 0
end

---@param self vfd.Instance
---@param time vfd.Time
---@return integer percent
local function brightness(self, time)
  local level = self.level
  local night = self.night
  if night and self.night_level < level and is_within(night, time) and not is_awake(self, time) then
    level = self.night_level
  end
  return math.ceil(fade_to(self, time, level))
end

dim.covered_brightness = brightness

function dim:draw(canvas, time)
  canvas:brightness(brightness(self, time))
  if self.children[1] then canvas:draw(self.children[1]) end
end

return dim
