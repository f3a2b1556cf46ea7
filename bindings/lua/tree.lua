-- The module "vfd.ui", with which a scene builds its tree of widgets. A node of that tree only records what the scene
-- wrote, and all panels share it. widget.lua makes the instances that are drawn.
local errors = require "errors"
local keys = require "keys"
local loader = require "loader"
local native = require "native"
local props = require "prop"

local prop = props.public

---@class runtime.Class
---@field name string
---@field methods table what the widget's file returned
---@field props table<string, runtime.PropKind>

---A node, or what stands above the top node of a tree.
---@class runtime.Parent
---@field identity string? matches a node with its former self after a reload, so that it gets its memory back
---@field child_counts table<string, integer>? how many of its children have been numbered, by the name of their class

---@class runtime.Node: runtime.Parent, vfd.Widget
---@field class runtime.Class
---@field values table<string, any> constants, and functions of the state
---@field children runtime.Node[]
---@field place runtime.Place? where the scene made it
---@field instance_metatable table?
---@field is_built_in_cover boolean? it draws a client's screen, and besides that only the symbols of the glass
---@field can_tell_brightness boolean? see dimming.lua
---@field subjects table<string, string>? of the warnings that its properties have had
local Node = {}

local tree = {}

---@param value any
---@return boolean
function tree.is_widget(value)
  return getmetatable(value) == Node
end

local is_on = prop.flag().convert
local to_number = prop.number().convert

-- A text is a weight if it is a number, and otherwise a flag.
local GROW = prop.custom(nil, "anything", function(value)
  if type(value) ~= "string" then return value end
  return to_number(value) or is_on(value)
end)

local ID = prop.text()
local VISIBLE = prop.flag(true)
local SIZE = prop.integer(nil, 0, 10000)

local RESERVED = { memory = true, children = true, panel = true, fit = true }

---@param name string
---@param methods table
---@return runtime.Class
local function make_class(name, methods)
  local kinds = { id = ID, visible = VISIBLE, grow = GROW, width = SIZE, height = SIZE }
  for property, declared in pairs(methods.props or {}) do
    if RESERVED[property] then errors.raise(("ui.%s: a property cannot be called '%s'"):format(name, property)) end
    kinds[property] = props.kind_of(declared)
  end
  return { name = name, methods = methods, props = kinds }
end

---@param kind runtime.PropKind
---@param name string
---@param value any
---@return string
local function why_refused(kind, name, value)
  local is_choice_of_words = kind.choices and type(kind.default) == "string"
  if is_choice_of_words then return errors.misspelt(name .. " cannot be", value, kind.choices) end
  local given = type(value) == "string" and "'" .. value .. "'" or "a " .. type(value)
  return ("%s must be %s, not %s"):format(name, kind.expects, given)
end

---@param class runtime.Class
---@param name string
---@param value any
---@return any value a function as it is, and a constant converted to the property's kind
local function check_value(class, name, value)
  local kind = class.props[name]
  if not kind then
    errors.raise(errors.misspelt(("ui.%s has no property"):format(class.name), name, class.props), tostring(name))
  end
  if type(value) == "function" and name ~= "id" then return value end
  local converted, fault = kind.read(value)
  -- Where the choices are numbers, another number has the right type, and is only out of range.
  local is_stray_number = kind.choices and type(kind.default) == "number" and type(value) == "number"
  if converted == nil and not is_stray_number then
    errors.raise(("ui.%s: %s"):format(class.name, why_refused(kind, name, value)), name)
  end
  if fault then keys.warnings().of_constant(name, kind, value) end
  return converted
end

---@param class runtime.Class
---@param fields table?
---@return runtime.Node
local function make_node(class, fields)
  fields = fields or {}
  if type(fields) ~= "table" or tree.is_widget(fields) then
    errors.raise(("ui.%s takes a table, as in ui.%s { ... }"):format(class.name, class.name))
  end
  local node = setmetatable({ class = class, values = {}, children = {}, place = errors.caller() }, Node)
  -- A child written as `condition and widget` may be false or nil, and ipairs would stop at a nil.
  local positions = {}
  for name, value in pairs(fields) do
    if math.type(name) ~= "integer" then
      node.values[name] = check_value(class, name, value)
    elseif value then
      positions[#positions + 1] = name
    end
  end
  table.sort(positions)
  for i, position in ipairs(positions) do
    local child = fields[position]
    if not tree.is_widget(child) then
      local message = "ui.%s: entry %d is a %s, not a widget; properties need their names, as in text = \"...\""
      errors.raise(message:format(class.name, position, type(child)))
    end
    node.children[i] = child
  end
  if #positions > 0 and class.methods.leaf then errors.raise(("ui.%s holds no other widgets"):format(class.name)) end
  return node
end

---@type table<string, runtime.Node>
local by_identity = setmetatable({}, { __mode = "v" })

---@param identity string
---@return boolean whether some node has it
function tree.has_identity(identity)
  return by_identity[identity] ~= nil
end

---Gives an identity to a node that has none, and to all below it. With an id, that is like "#title:scroller". Without
---one it is like "scene/row1/text2": the parent's identity, the class, and a number among the siblings of that class.
---@param node runtime.Node
---@param parent runtime.Parent
function tree.assign_identity(node, parent)
  if node.identity then return end
  local name = node.class.name
  local identity
  if node.values.id then
    identity = "#" .. node.values.id .. ":" .. name
  else
    parent.child_counts = parent.child_counts or {}
    local number = (parent.child_counts[name] or 0) + 1
    parent.child_counts[name] = number
    identity = ("%s/%s%d"):format(parent.identity, name, number)
  end
  -- Widgets that have the same id are told apart by their order.
  while by_identity[identity] do identity = identity .. "'" end
  node.identity = identity
  by_identity[identity] = node
  for _, child in ipairs(node.children) do tree.assign_identity(child, node) end
end

---@param name string
---@param methods table
---@return function constructor of the widgets that have those methods
function tree.make_constructor(name, methods)
  local class = make_class(name, methods)
  return native.keep_caller(function(fields) return make_node(class, fields) end)
end

---Runs a widget's file, and returns the function that ui.NAME stands for.
---@param name string
---@return function
function tree.load_constructor(name)
  local file = loader.find_widget(name)
  if not file then
    local names = loader.widget_names()
    names.bind = true
    errors.raise(errors.misspelt("unknown widget", name, names))
  end
  ---@cast file -nil
  local result = loader.run(file, name)
  if type(result) == "function" then return native.keep_caller(result) end
  if type(result) ~= "table" or type(result.draw) ~= "function" then
    error(("%s:1: a widget's file must return a table with a draw function"):format(file.path), 0)
  end
  return tree.make_constructor(name, result)
end

local ui = {}

ui.bind = native.keep_caller(keys.bind)

-- A widget's file is loaded when its name is first used.
tree.ui = setmetatable(ui, {
  __index = function(_, name)
    ui[name] = tree.load_constructor(tostring(name))
    return ui[name]
  end,
})

---@param name string
---@return boolean whether the scene or one of its widgets has asked for ui.NAME
function tree.is_in_use(name)
  return rawget(ui, name) ~= nil
end

return tree
