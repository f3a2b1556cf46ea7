-- The module "vfd" as a scene gets it: what api.lua has, and the functions that have to do with drawing.
local api = require "api"
local callbacks = require "callbacks"
local errors = require "errors"
local loader = require "loader"
local native = require "native"
local overrides = require "overrides"
local spelling = require "spelling"
local tracker = require "tracker"
local tree = require "tree"
local views = require "views"
local widget = require "widget"

local scene_api = {
  ---@type runtime.Node? what the scene gave to vfd.farewell
  farewell = nil,
  has_loaded = false,
}

local vfd = {}

local GLYPH_FIELDS = { segments = true, stand_in = true, priority = true }

function vfd.glyph(art)
  if type(art) ~= "table" then errors.raise "vfd.glyph takes a table of seven strings" end
  errors.check_fields(art, GLYPH_FIELDS, "a glyph has no")
  local priority = art.priority or 50
  if type(priority) ~= "number" or not (priority >= 0 and priority <= 100) then
    errors.raise("a glyph's priority is from 0 to 100", "priority")
  end
  local has_only_segments = art.segments and not art[1]
  local dots = not has_only_segments and art or nil
  return native.make_glyph(dots, art.segments, art.stand_in or "*", priority)
end

---@param font string a file's name, or else the art itself, which has several lines
---@return string name for messages
---@return string art
local function read_font(font)
  if font:find "\n" then return "the font's art", font end
  local path = loader.resolve(font)
  local file = loader.read(path)
  if not file then errors.raise(("cannot read %s: No such file or directory"):format(path)) end
  ---@cast file -nil
  errors.register(path, file.text)
  return path, file.text
end

function vfd.font(font)
  tracker.refuse_while_drawing "vfd.font"
  if type(font) ~= "string" then errors.raise "vfd.font takes a file's name, or the art itself" end
  local problem = native.add_font(read_font(font))
  if problem then error(problem, 0) end
  views.font_changed()
end

function vfd.farewell(node)
  if not tree.is_widget(node) then errors.raise "vfd.farewell takes a widget" end
  scene_api.farewell = node
end

function vfd.feed(source)
  if scene_api.has_loaded then errors.raise "vfd.feed must be called while the scene loads" end
  if type(source) ~= "string" or source:find "\0" then errors.raise "vfd.feed takes a feed's name, or a file" end
  local path = source:find "[./]" and loader.resolve(source) or source
  local why_not = loader.why_no_feed(path)
  if why_not then errors.raise(why_not) end
  native.want_feed(path)
end

function vfd.widget(name, class)
  if type(name) ~= "string" or type(class) ~= "table" or type(class.draw) ~= "function" then
    errors.raise "vfd.widget takes a name, and a table with a draw function"
  end
  return tree.make_constructor(name, class)
end

---@type runtime.Callback[] the latest first. It is replaced and never changed, since one may add or cancel another.
local interceptors = {}

---@param added runtime.Callback?
local function replace_interceptors(added)
  local list = { added }
  for _, callback in ipairs(interceptors) do
    if callback.active then list[#list + 1] = callback end
  end
  interceptors = list
end

function vfd.intercept(fn)
  local callback = callbacks.new("vfd.intercept", fn)
  function callback.on_end() replace_interceptors() end
  replace_interceptors(callback)
  return callback.handle
end

---@param event string
---@param value any
---@return boolean is_taken
function scene_api.offer_event(event, value)
  for _, callback in ipairs(interceptors) do
    if callback.active then
      tracker.note_callback()
      local failure, is_taken = errors.protect(callback.place, callback.fn, event, value)
      if failure then errors.report(failure) end
      if is_taken then return true end
    end
  end
  return false
end

function vfd.withdraw()
  errors.raise "only a feed can call vfd.withdraw; a scene unsets a key with vfd.set(key, nil)"
end

scene_api.vfd = api.module(vfd, {})
scene_api.vfd.art = native.art
scene_api.vfd.now = overrides.moving(native.now)

-- Widgets call these at every level of the tree in every frame, so they are spared the extra call of api.module.
scene_api.vfd.measure = widget.measure
scene_api.vfd.property = widget.property
scene_api.vfd.spell = spelling.spell

return scene_api
