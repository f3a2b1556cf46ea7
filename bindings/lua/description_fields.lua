-- Gathers the fields of a description and of those that it extends. docs/descriptions.md says what they mean.
local checks = require "description_checks"
local errors = require "errors"
local files = require "description_files"

local EXTENDS_MAX = 8
local SPEED_MIN, SPEED_MAX = 2000, 50000000

-- Every option of a panel is a field too.
local OWN_FIELDS = [[extends name summary checked controller link cols rows grids first_grid slots rom brightness
  underline annunciators forbidden startup max_speed timing cell_mm size max_size variant variants]]

---@class runtime.Timing
---@field name string
---@field text string
---@field file runtime.File

---Most fields replace those of the description that is extended. These three add up instead.
---@class runtime.Fields
---@field timing runtime.Timing[] those of the extended description first
---@field forbidden table<integer, true>
---@field tables table<string, runtime.Table> those that controllers read, by their fields
---@field [string] any

---@param fields runtime.Fields
---@param entries any
local function add_forbidden(fields, entries)
  for _, entry in ipairs(checks.list("forbidden", entries)) do
    local range = type(entry) == "table" and entry or { entry, entry }
    local first = checks.integer("forbidden", range[1], 0, 255)
    local last = checks.integer("forbidden", range[2], first, 255)
    for command = first, last do fields.forbidden[command] = true end
  end
end

---@param fields runtime.Fields
---@param own table what the file returned, or one of its variants
---@param file runtime.File
---@param hardware runtime.Hardware
local function add_fields(fields, own, file, hardware)
  local known = {}
  for name in OWN_FIELDS:gmatch "%S+" do known[name] = true end
  for name in pairs(hardware.options) do known[name] = true end
  for _, controller in pairs(hardware.controllers) do
    if controller.table_field then known[controller.table_field] = "table" end
  end

  local inherited_speed = fields.max_speed
  for name, value in pairs(own) do
    checks.origins[tostring(name)] = file
    if not known[name] then checks.fail(tostring(name), errors.misspelt("unknown field", name, known)) end
    if known[name] == "table" then
      require("description_table").add(fields, name, value, file)
    elseif name ~= "timing" and name ~= "forbidden" then
      fields[name] = value
    end
  end
  for name, value in pairs(checks.record("timing", own.timing, hardware.timings)) do
    table.insert(fields.timing, { name = name, text = tostring(value), file = file })
  end
  if own.max_speed then checks.integer("max_speed", own.max_speed, SPEED_MIN, inherited_speed or SPEED_MAX) end
  add_forbidden(fields, own.forbidden)
  if own.size then require("description_size").take_field(fields, own) end
end

---Adds the fields of one of the variants. Letter case does not count in its name.
---@param fields runtime.Fields
---@param wanted string
---@param hardware runtime.Hardware
---@return string? problem
local function add_variant(fields, wanted, hardware)
  local names = {}
  for name, own in pairs(checks.table("variants", fields.variants)) do
    if type(name) ~= "string" then checks.fail("variants", "each entry needs a name") end
    if name:lower() == wanted:lower() then
      add_fields(fields, checks.table("variants", own, name), checks.origins.variants, hardware)
      return nil
    end
    names[#names + 1] = name
  end
  if #names == 0 then return "this model has no variants" end
  table.sort(names)
  return ("give %s, not '%s'"):format(table.concat(names, " or "), wanted)
end

---@param file runtime.File
---@param hardware runtime.Hardware
---@param depth integer how many descriptions extend this one
---@return runtime.Fields
local function read(file, hardware, depth)
  local own = files.run(file)
  if type(own) ~= "table" then error(file.path .. ":1: a panel description must return a table", 0) end
  local fields = { timing = {}, forbidden = {}, tables = {} }
  if own.extends then
    if depth == EXTENDS_MAX then
      checks.fail_in(file, "extends", ("more than the limit of %d deep"):format(EXTENDS_MAX))
    end
    local base, problem = files.find_description(tostring(own.extends), file.path:match "^.*/" or "")
    if not base then checks.fail_in(file, "extends", problem --[[@as string]]) end
    fields = read(base --[[@as runtime.File]], hardware, depth + 1)
  end
  local problem = own.variant and add_variant(fields, tostring(own.variant), hardware)
  if problem then checks.fail_in(file, "variant", problem) end
  checks.current_file = file
  fields.name = file.path:match("[^/]*$"):gsub("%.lua$", ""):sub(1, hardware.name_max)
  fields.summary = ""
  fields.checked = ""
  add_fields(fields, own, file, hardware)
  return fields
end

return {
  SPEED_MIN = SPEED_MIN,
  SPEED_MAX = SPEED_MAX,
  add_variant = add_variant,
  ---@type fun(file: runtime.File, hardware: runtime.Hardware): runtime.Fields
  read = function(file, hardware) return read(file, hardware, 0) end,
}
