-- What scenes and feeds share of the module "vfd". docs/lua.md is its manual, and types/vfd.lua has the types.
local errors = require "errors"
local keys = require "keys"
local listeners = require "listeners"
local native = require "native"
local tracker = require "tracker"

local api = {}

local event_listeners = listeners.new "vfd.on"
local key_listeners = listeners.new "vfd.watch"

local vfd = {
  get = keys.get,
  number = keys.number,
  on = event_listeners.add,
  watch = key_listeners.add,
}

-- Many scenes have no timer and no source. Those modules are loaded when first used, so such scenes start sooner.
local MODULES_BY_FUNCTION = {
  every = "timers",
  after = "timers",
  daily = "daily",
  read = "source_files",
  watch_file = "source_files",
  run = "source_commands",
  connect = "source_connections",
  http = "source_http",
}
for name, module in pairs(MODULES_BY_FUNCTION) do
  vfd[name] = function(...) return require(module)[name](...) end
end

function vfd.set(key, value)
  tracker.refuse_while_drawing "vfd.set"
  native.set(key, value)
end

function vfd.keep(key)
  tracker.refuse_while_drawing "vfd.keep"
  if type(key) ~= "string" then errors.raise("vfd.keep takes a key, which is a text, not a " .. type(key)) end
  native.keep(key)
end

function vfd.emit(name, value)
  tracker.refuse_while_drawing "vfd.emit"
  native.emit(name, value)
end

function vfd.notify(notification)
  tracker.refuse_while_drawing "vfd.notify"
  if type(notification) ~= "table" then notification = { text = notification } end
  native.notify(notification)
end

function vfd.dismiss(id)
  tracker.refuse_while_drawing "vfd.dismiss"
  native.notify { dismiss = true, id = id }
end

function vfd.nearest(wrong, names)
  local nearest = native.nearest(wrong, names)
  return nearest
end

function vfd.suggest(wrong, names)
  local _, hint = native.nearest(wrong, names)
  return hint
end

-- These are written in C, and so keep their caller already.
local NATIVES = { "width", "normalize", "decode", "dvb", "json", "to_json", "iso_time", "key_event", "now" }

---Makes the module.
---@param own table<string, function> the functions that only a scene has, or only a feed
---@param reasons table<string, string> why others are missing
---@return table
function api.module(own, reasons)
  local module = { feeds = native.feed_names }
  for _, name in ipairs(NATIVES) do module[name] = native[name] end
  -- An error in one of the functions must name the scene's line, even if the scene reached it by a tail call.
  for name, fn in pairs(vfd) do module[name] = native.keep_caller(fn) end
  for name, fn in pairs(own) do module[name] = native.keep_caller(fn) end
  return errors.strict(module, "vfd has no", reasons)
end

---@param changed string[] keys
function api.call_watchers(changed)
  keys.review_changes(changed, key_listeners.has)
  for _, key in ipairs(changed) do key_listeners.call(key, native.get) end
end

---@param event string
---@param value any
function api.call_listeners(event, value)
  event_listeners.call(event, function() return value end)
end

return api
