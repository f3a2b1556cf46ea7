-- A menu that keys or a knob work. While it is closed it takes no room, so in ui.overlay it works as a popup.
local entries = require "vfd.menu_entries"
local places = require "vfd.menu_place"
local prop = require "vfd.prop"
local vfd = require "vfd"

local TURN_MAX = 1000 -- steps that one event makes
local OPEN = { "Menu", "Enter.long", "Right.long" }
local TIMEOUT = 20000 -- ms
local WORDS = { on = "On", off = "Off", back = "Back", exit = "Exit" }

-- The keys that an open menu takes, and whether each acts again while it is held.
local REPEATS = { Up = true, Down = true, Turn = true, Left = false, Right = false, Enter = false, Escape = false }

local PROPS = {
  title = "Menu",
  open = prop.list(OPEN),
  enabled = prop.flag(true),
  timeout = prop.duration(TIMEOUT, 0, 86400000),
  keep = prop.flag(),
  hours = prop.choice(24, 12),
  words = prop.any(),
  priority = 1, -- for ui.overlay
}

local STEPS = prop.integer(nil, -TURN_MAX, TURN_MAX)

---@type table<string, vfd.Menu> by their names
local menus = {}
local menu_count = 0

---@type vfd.Handle?
local timer

---@type string? the key whose press a menu took last. Its repeats and its long press are then nobody else's.
local taken_key

local state = setmetatable({}, { __index = function(_, key) return vfd.get(key) end })

---Keys come between frames, where there is no time or panel to give to a property's function.
---@param menu vfd.Menu
---@param name string
---@param default any
---@return any
local function property(menu, name, default)
  local value = menu.props[name]
  if value == nil then return default end
  if type(value) == "function" then value = value(state) end
  if value == nil and name ~= "enabled" then return default end
  value = PROPS[name].convert(value)
  if value == nil then return default end
  return value
end

---@return vfd.MenuPlace? place in whichever menu is open
local function open_place()
  local saved = vfd.get(places.key)
  local menu = type(saved) == "table" and menus[saved.menu]
  return menu and places.find(menu) or nil
end

local function close()
  local place = open_place()
  if place then places.close(place) end
end

local function restart_timeout()
  if timer then timer:cancel() end
  local place = open_place()
  local timeout = place and property(place.menu, "timeout", TIMEOUT) or 0
  timer = timeout > 0 and vfd.after(timeout, close) or nil
  if not place then vfd.set(places.key, nil) end -- It may be left from a menu that is gone.
end

---@param menu vfd.Menu
---@param event string
---@return boolean
local function is_opened_by(menu, event)
  for _, name in ipairs(property(menu, "open", OPEN)) do
    if name == event then return true end
  end
  return false
end

---@param place vfd.MenuPlace
---@param event string
---@param value any
---@param is_repeat boolean
---@return boolean is_taken
local function offer_to_open_menu(place, event, value, is_repeat)
  local key = event:gsub("%.long$", "")
  if REPEATS[key] == nil then
    if not is_opened_by(place.menu, event) then return false end
    if not is_repeat then places.close(place) end
  elseif key == event and (REPEATS[key] or not is_repeat) then
    local steps = key == "Turn" and STEPS.convert(value) or 0
    if key ~= "Turn" or steps ~= 0 then places.press(place, key, steps) end
  end
  return true
end

---@param event string
---@return boolean is_taken
local function offer_to_closed_menus(event)
  local first
  for _, menu in pairs(menus) do
    local opens = property(menu, "enabled", true) and is_opened_by(menu, event)
    if opens and (not first or menu.number < first.number) then first = menu end
  end
  if first then places.open(first) end
  return first ~= nil
end

---@param event string
---@param value any
---@return boolean is_taken
local function offer(event, value)
  local key = event:gsub("%.long$", "")
  local is_repeat = event ~= "Turn" and type(value) == "number"
  local is_held = is_repeat or key ~= event
  local place = open_place()
  if place and not property(place.menu, "enabled", true) then
    places.close(place)
    place = nil
  end
  if is_held and key == taken_key and not (place and REPEATS[key]) then return true end
  local is_taken
  if place then
    is_taken = offer_to_open_menu(place, event, value, is_repeat)
  else
    is_taken = not is_repeat and offer_to_closed_menus(event)
  end
  if is_taken then
    taken_key = key
  elseif key == taken_key then
    taken_key = nil
  end
  return is_taken
end

vfd.intercept(offer)
vfd.watch(places.key, restart_timeout)
if vfd.get(places.key) ~= nil then vfd.after(0, restart_timeout) end -- once the scene has made its menus

-- A client can open LCDproc's menu by itself, and that then has the keys.
vfd.watch("lcdproc.screen", function(screen)
  if screen == "_menu_" then close() end
end)

---@param given any
---@return vfd.MenuWords
local function read_words(given)
  if given ~= nil and type(given) ~= "table" then error("ui.menu: words must be a table", 0) end
  local words = {}
  for name, word in pairs(WORDS) do words[name] = word end
  for name, word in pairs(given or {}) do
    if not WORDS[name] or type(word) ~= "string" then
      error("ui.menu: words has the texts on, off, back and exit", 0)
    end
    words[name] = word
  end
  return words
end

---@param menu vfd.Menu
---@return vfd.WidgetClass
local function class_for(menu)
  ---@type vfd.WidgetClass
  local class = { props = PROPS }

  function class.fit()
    if places.find(menu) then return 1, 1, true end
    return 0, 0
  end

  function class:draw(canvas, time)
    local place = places.find(menu)
    if place then require("vfd.menu_view").draw(self, canvas, time, place) end
  end

  return class
end

---@param fields vfd.props.menu?
---@return vfd.Widget
return function(fields)
  fields = fields or {}
  if type(fields) ~= "table" then error("ui.menu takes a table, as in ui.menu { ... }", 0) end
  local props = {}
  for name, value in pairs(fields) do
    if math.type(name) ~= "integer" then props[name] = value end
  end
  menu_count = menu_count + 1
  local words = read_words(props.words)
  ---@type vfd.Menu
  local menu = {
    name = tostring(props.id or menu_count),
    number = menu_count,
    props = props,
    words = words,
    entries = entries.read(fields, words),
  }
  local widget = vfd.widget("menu", class_for(menu))(props)
  if menus[menu.name] then error(("ui.menu: two menus have the id '%s'"):format(menu.name), 0) end
  menus[menu.name] = menu
  if property(menu, "keep", false) then entries.keep(menu.entries) end
  return widget
end
