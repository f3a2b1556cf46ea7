-- The entries of ui.menu: checking what a scene wrote, and reading, changing and spelling their values.
local prop = require "vfd.prop"
local vfd = require "vfd"

local LIST_MAX = 256 -- entries in one menu or submenu, and choices in one entry
local DEPTH_MAX = 8 -- of menus, with the top one
local LABEL_MAX = 256 -- bytes

local TEXT = prop.text()
local KINDS = { switch = prop.flag(), number = prop.number(), time = prop.time_of_day() }

-- The Lua type of each field.
local FIELD_TYPES = {
  label = "string",
  short = "string",
  type = "string",
  key = "string",
  event = "string",
  get = "function",
  set = "function",
  live = "boolean",
  choices = "table",
  min = "number",
  max = "number",
  step = "number",
  unit = "string",
  stay = "boolean",
}

-- The fields of each type of entry, beside `label`, `short` and `type`.
local FIELDS = {
  submenu = "",
  switch = "key event get set default",
  choice = "key event get set default live choices",
  number = "key event get set default live min max step unit",
  time = "key event get set default live step",
  action = "key event value stay",
}
local TYPES = { "action", "choice", "number", "submenu", "switch", "time" }

local entries = {}

---@param where string
---@param message string
local function refuse(where, message)
  error(("ui.menu: %s: %s"):format(where, message), 0)
end

---An entry that is written as `condition and { ... }` may be false or nil, and ipairs would stop at a nil.
---@param fields table
---@return any[]
local function listed_in(fields)
  local positions = {}
  for position, value in pairs(fields) do
    if math.type(position) == "integer" and value then positions[#positions + 1] = position end
  end
  table.sort(positions)
  local list = {}
  for i, position in ipairs(positions) do list[i] = fields[position] end
  return list
end

---@param given table
---@param where string
local function check_fields(given, where)
  if not FIELDS[given.type] then
    local problem = given.type and ("unknown type '%s'"):format(given.type) or "it has no type"
    refuse(where, problem .. vfd.suggest(tostring(given.type or ""), TYPES))
  end
  local names, is_known = {}, {}
  for name in ("label short type " .. FIELDS[given.type]):gmatch "%S+" do
    names[#names + 1] = name
    is_known[name] = true
  end
  for name, value in pairs(given) do
    if math.type(name) == "integer" then
      if given.type ~= "submenu" then refuse(where, "only a submenu holds entries; fields need their names") end
    elseif not is_known[name] then
      refuse(where, ("the type %s has no field '%s'%s"):format(given.type, name, vfd.suggest(tostring(name), names)))
    elseif FIELD_TYPES[name] and type(value) ~= FIELD_TYPES[name] then
      refuse(where, ("%s must be a %s, not a %s"):format(name, FIELD_TYPES[name], type(value)))
    end
  end
end

---@param given table
---@param where string
---@return vfd.MenuChoice[]
local function read_choices(given, where)
  local choices = {}
  for i, choice in ipairs(given.choices or {}) do
    if type(choice) ~= "table" then choice = { value = choice } end
    local label = type(choice.value) ~= "table" and choice.value ~= nil and TEXT.convert(choice.label or choice.value)
    if not label then
      refuse(where, ('choice %d must be a text, a number, or like { value = 1, label = "One" }'):format(i))
    end
    choices[i] = { value = choice.value, label = label }
  end
  if #choices == 0 or #choices > LIST_MAX then refuse(where, ("it needs from 1 to %d choices"):format(LIST_MAX)) end
  return choices
end

---@param entry vfd.MenuEntry
---@param where string
local function check_range(entry, where)
  entry.min, entry.max, entry.step = entry.min or 0, entry.max or 100, entry.step or 1
  local is_in_order = entry.min <= entry.max and entry.max - entry.min < math.huge
  if not is_in_order then refuse(where, "min and max must be finite, and min not above max") end
  if not (entry.step >= 1e-6 and entry.step < math.huge) then refuse(where, "step must be 0.000001 or more") end
end

---@param entry vfd.MenuEntry
---@param where string
local function check_binding(entry, where)
  if entry.type == "action" then
    if not entry.event and not entry.key then refuse(where, "it needs an event to emit, or a key to set") end
    return
  end
  if not entry.set then entry.key = entry.key or entry.event end
  if not entry.key and not (entry.get and entry.set) then refuse(where, "it needs a key, an event, or get and set") end
  local kind = KINDS[entry.type]
  if entry.default ~= nil and kind and kind.convert(entry.default) == nil then
    refuse(where, ("the default is no %s"):format(entry.type))
  end
  if entry.live == nil then entry.live = entry.type ~= "time" end
end

---@param given any
---@param number integer of the entry in its list
---@param list_name string
---@param words vfd.MenuWords
---@param depth integer of its list
---@return vfd.MenuEntry
local function read_entry(given, number, list_name, words, depth)
  local label = type(given) == "table" and given.label
  if type(label) ~= "string" or label == "" or #label > LABEL_MAX then
    local form = 'it must be like { label = "Mute", type = "switch", key = "mute" }, with a label of 1 to %d bytes'
    refuse(("entry %d of %s"):format(number, list_name), form:format(LABEL_MAX))
  end
  local where = ("the entry '%s'"):format(label)
  check_fields(given, where)
  ---@type vfd.MenuEntry
  local entry = { id = vfd.normalize(given.label), type = given.type }
  for name, value in pairs(given) do
    if type(name) == "string" then entry[name] = value end
  end
  if entry.type == "submenu" then
    entry.entries = entries.read(given, words, depth + 1)
    return entry
  end
  check_binding(entry, where)
  if entry.type == "choice" then entry.choices = read_choices(given, where) end
  if entry.type == "number" then check_range(entry, where) end
  if entry.type == "time" then
    entry.step = math.tointeger(entry.step or 1)
    if not entry.step or entry.step < 1 or 60 % entry.step ~= 0 then refuse(where, "step must divide 60 minutes") end
  end
  return entry
end

function entries.read(fields, words, depth)
  depth = depth or 1
  local list_name = depth == 1 and "the menu" or ("'%s'"):format(fields.label)
  local given = listed_in(fields)
  if depth > DEPTH_MAX then refuse(list_name, ("more than the limit of %d levels"):format(DEPTH_MAX)) end
  if #given > LIST_MAX then refuse(list_name, ("more than the limit of %d entries"):format(LIST_MAX)) end
  local list, has_id = {}, {}
  for i = 1, #given do
    list[i] = read_entry(given[i], i, list_name, words, depth)
    if has_id[list[i].id] then refuse(list_name, ("two entries have the label '%s'"):format(list[i].label)) end
    has_id[list[i].id] = true
  end
  -- This is the way out for a knob, which has no Escape.
  list[#list + 1] = { id = "", type = "back", label = depth == 1 and words.exit or words.back }
  return list
end

function entries.keep(list)
  for _, entry in ipairs(list) do
    if entry.entries then entries.keep(entry.entries) end
    if entry.key and entry.type ~= "action" then vfd.keep(entry.key) end
  end
end

function entries.is_edited(entry)
  return entry.type == "choice" or entry.type == "number" or entry.type == "time"
end

---A host or a command line may have sent the number of a choice as text.
---@param entry vfd.MenuEntry
---@param value any
---@return integer?
local function find_choice(entry, value)
  local text = TEXT.convert(value)
  for i, choice in ipairs(entry.choices) do
    if TEXT.convert(choice.value) == text then return i end
  end
end

function entries.value(entry)
  local kind = KINDS[entry.type]
  local value
  if entry.get then
    value = entry.get()
  elseif vfd.get(entry.key) ~= nil then
    value = vfd.get(entry.key, kind)
  end
  if value == nil then value = entry.default end
  if kind then return kind.convert(value) end
  return value
end

function entries.first_value(entry)
  if entry.type == "number" then return math.min(math.max(0, entry.min), entry.max) end
  return entry.type == "time" and "12:00" or entry.choices[1].value
end

function entries.store(entry, value)
  if entry.set then
    entry.set(value)
  elseif entry.key then
    vfd.set(entry.key, value)
  end
  if entry.event then vfd.emit(entry.event, value) end
end

---@param number number
---@return integer how many decimals it takes to write it, up to six
local function decimals_of(number)
  return #("%.6f"):format(number):match "%.(%d-)0*$"
end

---@param entry vfd.MenuEntry
---@param number number
---@return string
local function format_number(entry, number)
  local decimals = math.max(decimals_of(entry.step), decimals_of(entry.min), decimals_of(entry.max))
  local text = ("%." .. decimals .. "f"):format(number)
  return tonumber(text) == 0 and text:match "[^-]+" or text
end

---A value that lies between two steps goes to the next of them.
---@param from number in steps
---@param steps integer
---@return number
local function count_on(from, steps)
  local slack = 1e-6 -- for what floats make of 0.1
  return (steps > 0 and math.floor(from + slack) or math.ceil(from - slack)) + steps
end

---@param time string like "07:30"
---@return integer hour
---@return integer minute
local function split_time(time)
  return tonumber(time:sub(1, 2)) --[[@as integer]], tonumber(time:sub(4, 5)) --[[@as integer]]
end

function entries.change(entry, value, steps, field)
  if entry.type == "choice" then
    local from = find_choice(entry, value) or (steps > 0 and 0 or 1)
    return entry.choices[(from + steps - 1) % #entry.choices + 1].value
  end
  if entry.type == "number" then
    local within = math.min(math.max(value, entry.min), entry.max)
    local moved = entry.min + count_on((within - entry.min) / entry.step, steps) * entry.step
    local rounded = tonumber(format_number(entry, math.min(math.max(moved, entry.min), entry.max)))
    return math.tointeger(rounded) or rounded
  end
  local hour, minute = split_time(value)
  if field == 1 then return ("%02d:%02d"):format((hour + steps) % 24, minute) end
  return ("%02d:%02d"):format(hour, count_on(minute / entry.step, steps) * entry.step % 60)
end

---@param time string
---@param field integer?
---@param hours integer
---@return vfd.MenuSpelling[]
local function spell_time(time, field, hours)
  local hour = split_time(time)
  local hour_text, minute_text = time:sub(1, 2), time:sub(4, 5)
  local endings = { "" }
  if hours == 12 then
    hour_text = tostring((hour + 11) % 12 + 1)
    endings = hour < 12 and { " AM", "A" } or { " PM", "P" }
  end
  local spellings = {}
  for i, ending in ipairs(endings) do
    if field == 2 then
      spellings[i] = { hour_text .. ":", minute_text, ending }
    else
      spellings[i] = { "", hour_text, ":" .. minute_text .. ending }
    end
  end
  return spellings
end

function entries.spell(entry, value, field, hours, words)
  if value == nil then return { { "", entry.type == "time" and "--:--" or "--", "" } } end
  if entry.type == "time" then return spell_time(value, field, hours) end
  if entry.type == "switch" then return { { "", value and words.on or words.off, "" } } end
  if entry.type == "choice" then
    local choice = entry.choices[find_choice(entry, value)]
    return { { "", choice and choice.label or TEXT.convert(value) or "?", "" } }
  end
  local number, unit = format_number(entry, value), entry.unit or ""
  local tight = { "", number .. unit, "" }
  if unit == "" or unit == "%" or unit:find "^°" then return { tight } end
  return { { "", number .. " " .. unit, "" }, tight }
end

return entries
