-- Sets the brightness for its child: with fades, a night schedule, and waking on activity.
local prop = require "vfd.prop"
local vfd = require "vfd"

local FADE_STEP = 40

---@param period any
---@return {from: integer, to: integer}? in minutes of the day
local function parse_period(period)
  local h1, m1, h2, m2 = tostring(period):match "^%s*(%d%d?):(%d%d)%s*%-%s*(%d%d?):(%d%d)%s*$"
  if not h1 or tonumber(h1) > 24 or tonumber(h2) > 24 or tonumber(m1) > 59 or tonumber(m2) > 59 then return nil end
  return { from = (h1 * 60 + m1) % 1440, to = (h2 * 60 + m2) % 1440 }
end

---@type vfd.WidgetClass
local dim = {
  props = {
    level = prop.number(100, 0, 100),
    night = prop.custom(nil, "a period like 22:00-07:00", parse_period),
    night_level = prop.number(10, 0, 100),
    wake_on = prop.list(),
    awake = prop.number(5000, 0, 86400000),
    fade = prop.number(0, 0, 3600000),
  },
}

---Wakes at the period's next edge. Summer time may move that, so it also looks on each quarter of an hour.
---@param period {from: integer, to: integer}
---@param time vfd.Time
---@return boolean
local function is_within(period, time)
  local now = time:seconds(900)
  local hours, minutes = time:date("%H %M", now):match "(%d+) (%d+)"
  local minute = hours * 60 + minutes
  local wait = math.min((period.from - minute - 1) % 1440, (period.to - minute - 1) % 1440) + 1
  time:seconds((now // 60 + wait) * 60)
  return (minute - period.from) % 1440 < (period.to - period.from) % 1440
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

---@param self vfd.Instance
---@param time vfd.Time
---@param target number
---@return number
local function fade_to(self, time, target)
  local memory, fade = self.memory, self.fade
  local function level()
    local done = fade > 0 and math.min((time.now - memory.since) / fade, 1) or 1
    return memory.from + (memory.to - memory.from) * done
  end
  if not memory.to then
    memory.from, memory.to, memory.since = target, target, time.now
  elseif target ~= memory.to then
    memory.from, memory.to, memory.since = level(), target, time.now
  end
  if memory.from ~= memory.to and time:before(memory.since + fade) then time:step(FADE_STEP, memory.since) end
  return level()
end

function dim:fit(cols, rows)
  if self.children[1] then return vfd.measure(self.children[1], cols, rows) end
  return 0, 0
end

function dim:draw(canvas, time)
  local level, night = self.level, self.night
  if night and self.night_level < level and is_within(night, time) and not is_awake(self, time) then
    level = self.night_level
  end
  canvas:brightness(math.ceil(fade_to(self, time, level)))
  if self.children[1] then canvas:draw(self.children[1]) end
end

return dim
