-- What timers, listeners and sources have in common: the scene gets a handle that cancels them, and an error in their
-- functions is logged and goes no further.
local errors = require "errors"
local tracker = require "tracker"

local ACTIVE_MAX = 10000

---@class runtime.Callback
---@field fn function
---@field handle vfd.Handle what the scene gets
---@field place runtime.Place? where the scene made it
---@field active boolean
---@field on_end fun()? releases what it holds

local callbacks = {}

local active_count = 0

---@param callback runtime.Callback
function callbacks.finish(callback)
  if not callback.active then return end
  callback.active = false
  active_count = active_count - 1
  if callback.on_end then callback.on_end() end
end

---Makes a callback for the runtime itself. It is never refused, since a scene that is at the limit still needs its
---notifications to end and its connections to be tried again.
---@param fn function
---@return runtime.Callback
function callbacks.new_internal(fn)
  active_count = active_count + 1
  local callback = { fn = fn, place = errors.caller(), active = true }
  callback.handle = { cancel = function() callbacks.finish(callback) end }
  return callback
end

---Makes a callback that the scene has asked for.
---@param what string the function that the scene called
---@param fn any
---@return runtime.Callback
function callbacks.new(what, fn)
  tracker.refuse_while_drawing(what)
  if type(fn) ~= "function" then errors.raise(("%s takes a function to call, not a %s"):format(what, type(fn))) end
  if active_count >= ACTIVE_MAX then
    errors.raise(("more than the limit of %d timers and listeners"):format(ACTIVE_MAX))
  end
  return callbacks.new_internal(fn)
end

---Calls `fn(...)` on behalf of a callback, and logs its error.
---@param callback runtime.Callback
---@param fn function
---@return boolean over_limit whether it was stopped by the limit of time or of memory
function callbacks.call(callback, fn, ...)
  tracker.note_callback()
  local failure = errors.protect(callback.place, fn, ...)
  if not failure then return false end
  errors.report(failure)
  return failure.over_limit
end

return callbacks
