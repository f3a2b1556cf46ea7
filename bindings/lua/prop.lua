-- The kinds of property: the module "vfd.prop".
local errors = require "errors"

---@class vfd.Prop
---@field default any
---@field expects string for messages
---@field convert fun(value: any): any nil if the value will not do
---@field unset any in place of the default, when a function gives nil
---@field is_callback boolean? a function is the value, not a way to compute it
---@field choices table<string, true>?
local Prop = {}

local prop = {}

---@param default any
---@param expects string
---@param convert fun(value: any): any
---@return vfd.Prop
local function new(default, expects, convert)
  return setmetatable({ default = default, expects = expects, convert = convert }, Prop)
end

prop.custom = new

---@param default any
function prop.any(default)
  return new(default, "anything", function(value) return value end)
end

---@param default string?
function prop.text(default)
  return new(default, "text", function(value)
    if type(value) == "number" then return tostring(math.tointeger(value) or value) end
    if type(value) == "string" or type(value) == "boolean" then return tostring(value) end
  end)
end

---A value outside the range counts as its nearest end.
---@param default number?
---@param low number?
---@param high number?
function prop.number(default, low, high)
  return new(default, "a number", function(value)
    value = (type(value) == "number" or type(value) == "string") and tonumber(value)
    if not value or value ~= value then return nil end
    return math.min(math.max(value, low or value), high or value)
  end)
end

---@param default integer?
---@param low integer?
---@param high integer?
function prop.integer(default, low, high)
  local number = prop.number(nil, low or -(1 << 53), high or 1 << 53).convert
  return new(default, "a number", function(value)
    value = number(value)
    return value and math.floor(value)
  end)
end

-- What hosts and shell scripts say for "off".
local OFF = { [false] = true, [0] = true, [""] = true, ["0"] = true, ["false"] = true, off = true, no = true }

---Bound to a key that is unset, a flag is off, even if it is on when left out.
---@param default boolean?
function prop.flag(default)
  local kind = new(default or false, "true or false", function(value) return not (value == nil or OFF[value]) end)
  kind.unset = false
  return kind
end

---The first is the default.
---@param ... string
function prop.choice(...)
  local choices = {}
  for _, choice in ipairs { ... } do choices[choice] = true end
  local kind = new(..., table.concat({ ... }, ", "), function(value) return choices[value] and value or nil end)
  kind.choices = choices
  return kind
end

---A table. A single value is a list of one.
---@param default any[]?
function prop.list(default)
  return new(default or {}, "a list", function(value) return type(value) == "table" and value or { value } end)
end

function prop.callback()
  local kind = new(nil, "a function", function(value) return type(value) == "function" and value or nil end)
  kind.is_callback = true
  return kind
end

---A widget's `props` may give just a default, whose type is then the kind.
---@param declared any
---@return vfd.Prop
local function of(declared)
  if getmetatable(declared) == Prop then return declared end
  return (type(declared) == "string" and prop.text or type(declared) == "number" and prop.number or prop.any)(declared)
end

return { public = errors.strict(prop, "vfd.prop has no"), of = of }
