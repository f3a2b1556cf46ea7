-- The widget tree as a scene writes it: the module "vfd.ui". Its nodes are shared by all panels.
local errors = require "errors"
local loader = require "loader"
local native = require "native"
local props = require "prop"

local prop = props.public

---@class vfd.Class
---@field name string
---@field methods table what the widget's file returned
---@field props table<string, vfd.Prop>

---@class vfd.Node
---@field class vfd.Class
---@field values table<string, any> constants, and functions of the state
---@field children vfd.Node[]
---@field place vfd.Place?
---@field key string? what matches it with its former self after a reload
---@field kinds table<string, integer>? how many children of each kind have a key
---@field inheritance table? the metatable of its instances
---@field rests_on table<string, true>? after it passed a limit: the keys that it had read
local Node = {}

local tree = {
  ---@type table<string, vfd.Node>
  by_key = setmetatable({}, { __mode = "v" }),
}

---@param value any
---@return boolean
function tree.is_widget(value)
  return getmetatable(value) == Node
end

local RESERVED = { memory = true, children = true, panel = true, fit = true }

---@param name string
---@param methods table
---@return vfd.Class
local function make_class(name, methods)
  local kinds = {
    id = prop.text(),
    visible = prop.flag(true),
    grow = prop.any(),
    width = prop.integer(nil, 0, 10000),
    height = prop.integer(nil, 0, 10000),
  }
  for key, declared in pairs(methods.props or {}) do
    if RESERVED[key] then errors.raise(("ui.%s: a property cannot be called '%s'"):format(name, key)) end
    kinds[key] = props.of(declared)
  end
  return { name = name, methods = methods, props = kinds }
end

---@param class vfd.Class
---@param name string
---@param value any
---@return any
local function check_value(class, name, value)
  local kind = class.props[name]
  if not kind then
    errors.raise(errors.misspelt(("ui.%s has no property"):format(class.name), name, class.props), tostring(name))
  end
  if type(value) == "function" and name ~= "id" then return value end
  local converted = kind.convert(value)
  if converted == nil then
    local problem = kind.choices and errors.misspelt(name .. " cannot be", value, kind.choices)
      or ("%s must be %s, not %s"):format(name, kind.expects, type(value) == "string" and "'" .. value .. "'"
        or "a " .. type(value))
    errors.raise(("ui.%s: %s"):format(class.name, problem), name)
  end
  return converted
end

---@param class vfd.Class
---@param fields table?
---@return vfd.Node
local function make_node(class, fields)
  if type(fields or {}) ~= "table" or tree.is_widget(fields) then
    errors.raise(("ui.%s takes a table, as in ui.%s { ... }"):format(class.name, class.name))
  end
  local node = setmetatable({ class = class, values = {}, children = {}, place = errors.caller() }, Node)
  local positions = {}
  for name, value in pairs(fields or {}) do
    if math.type(name) ~= "integer" then
      node.values[name] = check_value(class, name, value)
    elseif value then -- `condition and widget` may leave a false
      positions[#positions + 1] = name
    end
  end
  table.sort(positions)
  for i, position in ipairs(positions) do
    local child = fields[position]
    if not tree.is_widget(child) then
      errors.raise(("ui.%s: entry %d is a %s, not a widget; properties need their names, as in text = \"...\"")
        :format(class.name, position, type(child)))
    end
    node.children[i] = child
  end
  if #positions > 0 and class.methods.leaf then errors.raise(("ui.%s holds no other widgets"):format(class.name)) end
  return node
end

---Gives keys to a node and all below it: its id, or its kind and its place among the siblings of that kind.
---@param node vfd.Node
---@param parent vfd.Node | {key: string}
function tree.adopt(node, parent)
  if node.key then return end
  local name, id = node.class.name, node.values.id
  if id then
    node.key = "#" .. id .. ":" .. name
  else
    parent.kinds = parent.kinds or {}
    parent.kinds[name] = (parent.kinds[name] or 0) + 1
    node.key = ("%s/%s%d"):format(parent.key, name, parent.kinds[name])
  end
  -- Twins with one id are told apart by their order.
  while tree.by_key[node.key] do node.key = node.key .. "'" end
  tree.by_key[node.key] = node
  for _, child in ipairs(node.children) do tree.adopt(child, node) end
end

---@param name string
---@return function
local function load_constructor(name)
  local file = loader.find_widget(name)
  if not file then
    local names = loader.widget_names()
    names.bind = true
    errors.raise(errors.misspelt("unknown widget", name, names))
  end
  local result = loader.run(file, name)
  if type(result) == "function" then return result end
  if type(result) ~= "table" or type(result.draw) ~= "function" then
    error(("%s:1: a widget's file must return a table with a draw function"):format(file.path), 0)
  end
  local class = make_class(name, result)
  return native.keep_caller(function(fields) return make_node(class, fields) end)
end

local ui = {}

ui.bind = native.keep_caller(function(key)
  if type(key) ~= "string" then errors.raise "ui.bind takes a state key, as in ui.bind \"channel.name\"" end
  return function(state) return state[key] end
end)

tree.ui = setmetatable(ui, {
  __index = function(_, name)
    ui[name] = load_constructor(tostring(name))
    return ui[name]
  end,
})

return tree
