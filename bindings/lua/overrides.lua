-- A scene's versions of Lua's print, os.time and os.date. They write to the server's log and read the server's clock,
-- which may be a virtual one.
local clock = require "clock"
local native = require "native"
local tracker = require "tracker"

local overrides = {}

---Wraps a function whose result differs from call to call, so that a widget that uses it is drawn in every frame.
---@param fn function
---@return function
function overrides.moving(fn)
  return native.keep_caller(function(...)
    tracker.moves = true
    return fn(...)
  end)
end

---@param ... any
function overrides.print(...)
  local words = table.pack(...)
  for i = 1, words.n do words[i] = tostring(words[i]) end
  native.log("info", table.concat(words, " "))
end

---@param fields table?
---@return integer
function overrides.time(fields)
  if fields then return os.time(fields) end
  return clock.time:seconds()
end

---@param format string?
---@param seconds integer?
---@return string|osdate
function overrides.date(format, seconds)
  if seconds then return os.date(format, seconds) end
  -- These formats give a table, which has the seconds in it and so changes with each.
  if format == "*t" or format == "!*t" then return os.date(format, clock.time:seconds()) end
  return clock.follow_date(function(at) return os.date(format, at) end)
end

return overrides
