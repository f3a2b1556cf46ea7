-- The `time` that widgets get. Each of its methods gives an answer, and schedules a new frame for the moment at which
-- that answer will change. So a panel on which nothing moves needs no wake-up.
local errors = require "errors"
local native = require "native"
local tracker = require "tracker"

local MINUTE, QUARTER_HOUR = 60, 900 -- seconds
local DATE_PROBES_MAX = 100 -- quarters of an hour, which is a little over a day

-- A widget that wants a frame within this many ms counts as moving. For a later one, the whole frame is drawn anew.
local SOON = 1000

local time = {}

local clock = {
  time = time,
  now = 0, -- time.now
  away = 0, -- time.away
  question_count = 0, -- of the questions whose answer will change some time
  ---@type integer? when the next frame is due, in ms of the steady clock
  wake = nil,
  ---@type integer? when the next frame is due, in seconds of the wall clock
  wake_wall = nil,
  ---@type integer? like `wake`, for the widgets that do not move
  slow_wake = nil,
  ---@type integer?
  slow_wake_wall = nil,
}

---@type integer the wall clock when the frame began, so that all its widgets show the same second
local frame_seconds = 0

function clock.forget_wakes()
  clock.wake = nil
  clock.wake_wall = nil
  clock.slow_wake = nil
  clock.slow_wake_wall = nil
end

function clock.begin_frame()
  frame_seconds = native.wall()
  clock.now = native.now()
end

---@param at integer? ms of the steady clock
---@param at_wall integer? seconds of the wall clock
---@return boolean whether the present frame is at or past either
function clock.has_reached(at, at_wall)
  return clock.now >= (at or math.maxinteger) or frame_seconds >= (at_wall or math.maxinteger)
end

---@return integer seconds since 1970
local function wall_seconds()
  return tracker.view and frame_seconds or native.wall()
end

---@param at integer seconds since 1970
local function schedule_wall(at)
  if not tracker.view then return end
  clock.question_count = clock.question_count + 1
  if at < (clock.wake_wall or math.maxinteger) then clock.wake_wall = at end
  if at <= frame_seconds + SOON // 1000 then
    tracker.moves = true
  elseif at < (clock.slow_wake_wall or math.maxinteger) then
    clock.slow_wake_wall = at
  end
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
  if clock.now >= at then return false end
  at = math.ceil(at)
  clock.question_count = clock.question_count + 1
  if at < (clock.wake or math.maxinteger) then clock.wake = at end
  if at <= clock.now + SOON then
    tracker.moves = true
  elseif at < (clock.slow_wake or math.maxinteger) then
    clock.slow_wake = at
  end
  return true
end

---@param period number
---@param since number?
---@return integer
function time:step(period, since)
  check_self(self)
  if type(period) ~= "number" or period ~= period or period <= 0 then errors.raise "time:step takes a period in ms" end
  since = since or 0
  local steps = math.floor((clock.now - since) / period)
  time:before(math.max(since + (steps + 1) * period, clock.now + 1))
  return steps
end

---@param period integer?
---@return integer
function time:seconds(period)
  check_self(self)
  period = math.max(1, math.floor(period or 1))
  local seconds = wall_seconds()
  schedule_wall((seconds // period + 1) * period)
  -- The answer changes before that, and only a stock widget is known not to care.
  if period > 1 and not errors.is_stock(2) then tracker.moves = true end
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

---@return table<string, any>
local function all_fields()
  local fields = { now = clock.now, away = clock.away }
  for name, method in next, time do fields[name] = method end
  return fields
end

-- `now` and `away` schedule nothing, but a widget that reads them must be drawn anew in each frame that does come.
setmetatable(time, {
  __index = function(_, name)
    if name ~= "now" and name ~= "away" then errors.raise(errors.misspelt("time has no", name, all_fields())) end
    if name == "now" or clock.away > 0 then tracker.moves = true end
    return clock[name]
  end,
  __pairs = function() return next, all_fields() end,
})

return clock
