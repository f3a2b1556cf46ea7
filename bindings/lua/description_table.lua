-- The field of a description that its controller reads for itself, such as a dialect. Its entries add up over the
-- descriptions that extend each other, and one that is false takes away what was inherited.
local checks = require "description_checks"
local native = require "native"

local description_table = {}

---@class runtime.Table
---@field entries table<string, any>
---@field origins table<string, runtime.File> the file that gave each entry

---@class runtime.TableResult
---@field problem string?
---@field entry string? that the problem is in
---@field slots integer
---@field highest_level integer

---@param fields runtime.Fields
---@param field string
---@param entries any
---@param file runtime.File
function description_table.add(fields, field, entries, file)
  fields.tables[field] = fields.tables[field] or { entries = {}, origins = {} }
  local gathered = fields.tables[field]
  for name, value in pairs(checks.table(field, entries)) do
    if type(name) ~= "string" then checks.fail(field, "each entry needs a name") end
    gathered.entries[name] = value or nil
    gathered.origins[name] = file
  end
end

---Only the table knows how many slots there are. So it is read with the number that is wanted, or else with the most,
---and a number that will not do is refused afterwards.
---@param wanted any
---@param controller runtime.Controller
---@return integer
function description_table.slots_wanted(wanted, controller)
  local count = math.tointeger(tonumber(wanted) or -1)
  if not count or count < 0 then return controller.slots end
  return math.min(count, controller.slots)
end

---Hands the table to the controller, which may find that the panel has fewer slots and levels than the most.
---@param fields runtime.Fields
---@param panel table
---@param controller runtime.Controller
---@return integer slots
function description_table.finish_panel(fields, panel, controller)
  local field = controller.table_field or ""
  for other in pairs(fields.tables) do
    if other ~= field then checks.fail(other, "this controller has no use for it") end
  end
  local gathered = fields.tables[field]
  if not gathered then checks.fail("controller", ("it needs the field %s"):format(field)) end
  local result = native.finish_panel(panel, gathered.entries)
  local message, entry = result.problem, result.entry
  if message then
    if entry then message = ("%s: %s"):format(entry, message) end
    checks.fail_in(gathered.origins[entry] or checks.origins[field], field, message, entry)
  end
  if fields.brightness then checks.integer("brightness", panel.highest_level, 0, result.highest_level) end
  return result.slots
end

return description_table
