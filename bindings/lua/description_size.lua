-- Sizes that are written like "20x4": the fields size and max_size of a description, and the option size=.
local checks = require "description_checks"

local size = {}

---@param text any
---@param fail fun(message: string)
---@return integer cols
---@return integer rows
local function parse(text, fail)
  local plain = type(text) == "string" and text:gsub("×", "x") or ""
  local cols, rows = plain:match "^%s*0*([1-9]%d?%d?)%s*[xX*]%s*0*([1-9]%d?%d?)%s*$"
  if not cols then fail(("give columns and rows, like 16x2, not '%s'"):format(text)) end
  return tonumber(cols, 10), tonumber(rows, 10)
end

---@param field string
---@return fun(message: string)
local function failure_of(field)
  return function(message) checks.fail(field, message) end
end

---Turns the field size into cols and rows, so that a description that extends this one can change either.
---@param fields runtime.Fields
---@param own table what the file returned
function size.take_field(fields, own)
  if own.cols or own.rows then checks.fail("size", "give either size, or cols and rows") end
  fields.cols, fields.rows = parse(own.size, failure_of "size")
  checks.origins.cols, checks.origins.rows = checks.origins.size, checks.origins.size
end

---@param fields runtime.Fields
---@param fail fun(message: string)
local function check_largest(fields, fail)
  local largest = type(fields.max_size) == "table" and checks.list("max_size", fields.max_size) or { fields.max_size }
  if #largest == 0 then checks.fail("max_size", "needs at least one size") end
  local cols, rows = fields.cols, fields.rows or 1
  local fits = false
  for _, text in ipairs(largest) do
    local most_cols, most_rows = parse(text, failure_of "max_size")
    fits = fits or (cols <= most_cols and rows <= most_rows)
  end
  if not fits then
    fail(("%sx%s is too large: the most columns and rows are %s"):format(cols, rows, table.concat(largest, " or ")))
  end
end

---The field that last changed the size, which is the one to blame if that is too large.
---@return string
local function field_to_blame()
  for _, field in ipairs { "size", "cols", "rows" } do
    if checks.origins[field] == checks.current_file then return field end
  end
  return "max_size"
end

---Puts the SPEC's size, if it has one, in the fields cols and rows, and checks those against max_size.
---@param fields runtime.Fields
---@param spec_size string?
---@param fail_in_spec fun(message: string)
function size.apply(fields, spec_size, fail_in_spec)
  if not spec_size then
    -- Values that are no numbers get their error when cols and rows are read.
    local are_numbers = type(fields.cols) == "number" and type(fields.rows or 1) == "number"
    if are_numbers then check_largest(fields, failure_of(field_to_blame())) end
    return
  end
  local cols, rows = parse(spec_size, fail_in_spec)
  if fields.max_size then
    fields.cols, fields.rows = cols, rows
    check_largest(fields, fail_in_spec)
  elseif cols ~= fields.cols or rows ~= (fields.rows or 1) then
    fail_in_spec(("this model comes only as %sx%s"):format(fields.cols, fields.rows or 1))
  end
end

return size
