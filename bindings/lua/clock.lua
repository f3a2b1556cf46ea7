-- The `time` that widgets get. Each of its methods gives an answer, and schedules a new frame for the moment at which
-- that answer will change. So a panel on which nothing moves needs no wake-up.
local errors = require "errors"
local native = require "native"
local tracker = require "tracker"

local MINUTE, QUARTER_HOUR = 60, 900 -- seconds
local DATE_PROBES_MAX = 100 -- quarters of an hour, which is a little over a day

local time = { now = 0, away = 0 }

local clock = {
  time = time,
  ---@type integer? when the next frame is due, in ms of the steady clock
  wake = nil,
  ---@type integer? when the next frame is due, in seconds of the wall clock
  wake_wall = nil,
}

---@type integer the wall clock when the frame began, so that all its widgets show the same second
local frame_seconds = 0

function clock.forget_wakes()
  clock.wake = nil
  clock.wake_wall = nil
end

function clock.begin_frame()
  clock.forget_wakes()
  frame_seconds = native.wall()
  time.now = native.now()
end

---@return integer seconds since 1970
local function wall_seconds()
  return tracker.view and frame_seconds or native.wall()
end

---@param at integer seconds since 1970
local function schedule_wall(at)
  if tracker.view and at < (clock.wake_wall or math.maxinteger) then clock.wake_wall = at end
end

---The seconds that have passed of the local quarter of an hour. They cannot be had by dividing the seconds since 1970,
---since a zone may count leap seconds, or be any number of minutes away from UTC.
---@param seconds integer since 1970
---@return integer
local function into_quarter_hour(seconds)
  local digits = tonumber(native.date("%M%S", seconds)) or 0
  local second = math.min(digits % 100, MINUTE - 1) -- a leap second is numbered 60
  return (digits // 100 * MINUTE + second) % QUARTER_HOUR
end

---Formats the present time, and schedules a frame for when the text will change. To find that moment it tries the
---next second, the next minute, and then each quarter of an hour, which is when zones and summer time change.
---@param format fun(seconds: integer): any
---@return any
function clock.follow_date(format)
  local seconds = wall_seconds()
  local text = format(seconds)
  if not tracker.view then return text end
  local at = seconds + 1
  if format(at) == text then
    local quarter_start = seconds - into_quarter_hour(seconds)
    at = seconds + MINUTE - (seconds - quarter_start) % MINUTE
    for quarters = 1, DATE_PROBES_MAX do
      if format(at) ~= text then break end
      at = quarter_start + quarters * QUARTER_HOUR
    end
  end
  schedule_wall(at)
  return text
end

---@param self any
local function check_self(self)
  if self ~= time then errors.raise "call time's methods with a colon, like time:step(500)" end
end

---@param at number
---@return boolean
function time:before(at)
  check_self(self)
  if time.now >= at then return false end
  at = math.ceil(at)
  if at < (clock.wake or math.maxinteger) then clock.wake = at end
  return true
end

---@param period number
---@param since number?
---@return integer
function time:step(period, since)
  check_self(self)
  if type(period) ~= "number" or period ~= period or period <= 0 then errors.raise "time:step takes a period in ms" end
  since = since or 0
  local steps = math.floor((time.now - since) / period)
  time:before(math.max(since + (steps + 1) * period, time.now + 1))
  return steps
end

---@param period integer?
---@return integer
function time:seconds(period)
  check_self(self)
  period = math.max(1, math.floor(period or 1))
  local seconds = wall_seconds()
  schedule_wall((seconds // period + 1) * period)
  return seconds
end

---@param format string
---@param seconds integer? another time than now
---@return string
function time:date(format, seconds)
  check_self(self)
  if seconds then return native.date(format, seconds) end
  return clock.follow_date(function(at) return native.date(format, at) end)
end

---@param key string
---@return integer?
function time:changed(key)
  check_self(self)
  tracker.subscribe(key)
  return native.changed_at(key)
end

---@param event string?
---@return integer?
function time:emitted(event)
  check_self(self)
  tracker.subscribe(tracker.EVENT_PREFIX .. (event or ""))
  return native.emitted_at(event or "")
end

errors.strict(time, "time has no")

return clock
