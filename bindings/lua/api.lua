-- The module "vfd". docs/lua.md is its manual.
local callbacks = require "callbacks"
local errors = require "errors"
local frame = require "frame"
local loader = require "loader"
local native = require "native"
local timers = require "timers"
local tree = require "tree"
local widget = require "widget"

local api = {
  ---@type vfd.Node?
  farewell = nil,
  ---@type fun()
  on_font = nil,
}

local vfd = {
  get = frame.get,
  every = timers.every,
  after = timers.after,
  width = native.width,
  normalize = native.normalize,
  art = native.art,
  json = native.json,
  measure = widget.measure,
  property = widget.property,
}

vfd.on, api.tell_event = callbacks.registry "vfd.on"
vfd.watch, api.tell_change = callbacks.registry "vfd.watch"

-- Most scenes have no source, and need not pay for the module.
for _, name in ipairs { "read", "watch_file", "run", "connect" } do
  vfd[name] = function(...) return require("sources")[name](...) end
end

function vfd.set(key, value)
  frame.refuse "vfd.set"
  native.set(key, value)
end

function vfd.emit(name, value)
  frame.refuse "vfd.emit"
  native.emit(name, value)
end

function vfd.notify(notification)
  frame.refuse "vfd.notify"
  native.notify(type(notification) == "table" and notification or { text = notification })
end

function vfd.dismiss(id)
  frame.refuse "vfd.dismiss"
  native.notify { dismiss = true, id = id }
end

local GLYPH_FIELDS = { segments = true, stand_in = true, priority = true }

function vfd.glyph(art)
  if type(art) ~= "table" then errors.raise "vfd.glyph takes a table of seven strings" end
  errors.check_fields(art, GLYPH_FIELDS, "a glyph has no")
  local priority = art.priority or 50
  if type(priority) ~= "number" or not (priority >= 0 and priority <= 100) then
    errors.raise("a glyph's priority is from 0 to 100", "priority")
  end
  return native.make_glyph((art[1] or not art.segments) and art or nil, art.segments, art.stand_in or "*", priority)
end

function vfd.font(font)
  frame.refuse "vfd.font"
  if type(font) ~= "string" then errors.raise "vfd.font takes a file's name, or the art itself" end
  local name, text = "the font's art", font
  if not font:find "\n" then
    name = font:find "^/" and font or (loader.home or "") .. font
    text = (loader.read(name) or errors.raise(("cannot read %s: No such file or directory"):format(name))).text
    errors.register(name, text)
  end
  local problem = native.add_font(name, text)
  if problem then error(problem, 0) end
  api.on_font()
end

function vfd.nearest(wrong, list)
  local names = {}
  for _, name in ipairs(list) do names[name] = true end
  return native.nearest(wrong, names)
end

function vfd.farewell(node)
  if not tree.is_widget(node) then errors.raise "vfd.farewell takes a widget" end
  api.farewell = node
end

for name, fn in pairs(vfd) do
  if debug.getinfo(fn, "S").what == "Lua" and name ~= "measure" and name ~= "property" then
    vfd[name] = native.keep_caller(fn)
  end
end
api.vfd = errors.strict(vfd, "vfd has no")

-- Lua's own ways to print and to tell the time go where the server's do.
local globals = loader.globals

function globals.print(...)
  local words = table.pack(...)
  for i = 1, words.n do words[i] = tostring(words[i]) end
  native.log("info", table.concat(words, " "))
end

function globals.os.time(fields)
  return fields and os.time(fields) or frame.time:seconds()
end

function globals.os.date(format, seconds)
  if seconds or format == "*t" or format == "!*t" then return os.date(format, seconds or frame.time:seconds()) end
  return frame.follow_date(function(at) return os.date(format, at) end)
end

return api
