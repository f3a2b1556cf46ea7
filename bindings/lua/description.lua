-- Turns a panel description into a panel. Its options go straight to the table in hw/options.c, and the rest is checked
-- here and handed to description.c as a flat table. What each controller and link can do comes from the registry.
local checks = require "description_checks"
local description_fields = require "description_fields"
local errors = require "errors"
local files = require "description_files"
local native = require "native"
local read_symbols = require "description_symbols"

---@class runtime.Link as struct link_type of hw/links/link.h
---@field has_clock boolean
---@field has_chip_select boolean
---@field device_name string?

---@class runtime.Spec the parts of a SPEC that bear on how its description is read
---@field model string a built-in panel, or a file
---@field device string empty for a virtual panel
---@field rom string? This and the rest replace the description's.
---@field size string?
---@field link string?
---@field slots string?
---@field variant string?

---@class runtime.Controller as struct controller of hw/controllers/controller.h
---@field has_segments boolean
---@field has_opcodes boolean
---@field sets_grid_count boolean
---@field grids_min integer
---@field grids_max integer
---@field slots integer
---@field outputs integer
---@field first_output_opcode integer
---@field output_opcode_count integer
---@field ports integer
---@field level_dimmest integer
---@field level_max integer
---@field first_rom_code integer
---@field table_field string?
---@field links table<string, runtime.Link> those that it works on

---@class runtime.Hardware
---@field controllers table<string, runtime.Controller>
---@field options table<string, true>
---@field timings table<string, integer>
---@field segments table<string, integer> the bit of each
---@field name_max integer
---@field summary_max integer
---@field symbols_max integer
---@field startup_max integer
---@field command_max integer

---@type runtime.Hardware
local hardware = native.hardware()

local description = { models = files.models }

---@type string? set when the fault is in the SPEC itself, and not in a file
local usage_problem

---@param message string
local function fail_in_spec(message)
  usage_problem = message
  error(message, 0)
end

---@param field string
---@param text any
---@param most integer
---@return string
local function read_text(field, text, most)
  local fits = type(text) == "string" and #text <= most and utf8.len(text)
  if not fits or text:find "%c" or text:find "\xC2[\x80-\x9F]" then
    checks.fail(field, ("needs a text of up to %d bytes"):format(most))
  end
  return text
end

---@param rom any a name, or runs of characters by their first code
---@param controller runtime.Controller
---@param fail fun(message: string)
---@return integer[] characters that of each code
---@return string name of a built-in map, as its file spells it; or else empty
local function read_rom(rom, controller, fail)
  local name = ""
  if type(rom) == "string" then
    local file, problem = files.find_rom(rom)
    if not file then fail(problem --[[@as string]]) end
    ---@cast file runtime.File
    name = file.path:match "([^/]*)%.lua$"
    rom = files.run(file)
  end
  if type(rom) ~= "table" then fail "needs the name of a ROM map, or a table of codes" end
  local characters, present = {}, {}
  for code = 0, 255 do characters[code + 1] = 0 end
  for first, text in pairs(rom) do
    if math.type(first) ~= "integer" or type(text) ~= "string" or not utf8.len(text) then
      fail "each entry is a code and its characters, like [0xA1] = \"¡¢£\""
    end
    for offset, character in ipairs { utf8.codepoint(text, 1, -1) } do
      local code = first + offset - 1
      if code < controller.first_rom_code or code > 255 then
        local message = "this map has code %02X, and the controller's characters run from %02X to FF"
        fail(message:format(code, controller.first_rom_code))
      end
      if character < 32 or (character >= 0x7F and character < 0xA0) then fail "a ROM holds no control characters" end
      characters[code + 1] = character
      present[character] = true
    end
  end
  if not (present[(" "):byte()] and present[("?"):byte()]) then fail "a ROM map needs at least the space and '?'" end
  return characters, name
end

---@param fields runtime.Fields
---@param panel table
---@param controller runtime.Controller
---@param spec_size string?
local function read_geometry(fields, panel, controller, spec_size)
  if spec_size or fields.max_size then
    require("description_size").apply(fields, spec_size, function(message)
      fail_in_spec(("panel %s: size: %s"):format(panel.name, message))
    end)
  end
  panel.cols = checks.integer("cols", fields.cols, 1, controller.grids_max)
  panel.rows = checks.integer("rows", fields.rows or 1, 1, controller.grids_max // panel.cols)
  local cells = panel.cols * panel.rows
  local most_grids = controller.sets_grid_count and controller.grids_max or math.max(cells, controller.grids_min)
  panel.first_address = checks.integer("first_grid", fields.first_grid or 1, 1, most_grids - cells + 1) - 1
  local least_grids = math.max(panel.first_address + cells, controller.grids_min)
  panel.addresses = checks.integer("grids", fields.grids or least_grids, least_grids, most_grids)

  local defaults = { width = 3.5, height = controller.has_segments and 6.5 or 5.3, pitch = 5, row_pitch = 9.4 }
  local size = checks.record("cell_mm", fields.cell_mm, defaults)
  for name, default in pairs(defaults) do
    local length = size[name] or default
    if type(length) ~= "number" or not (length >= 0.5 and length <= 200) then
      checks.fail("cell_mm", name .. " needs millimetres, from 0.5 to 200", name)
    end
    panel[name] = length
  end
end

---A field's value as it would stand in a SPEC.
---@param name string
---@param value any
---@return string? nil for the option's default
local function option_text(name, value)
  if value == true then return "on" end
  if value == false and name == "refresh" then return "off" end
  if not value then return nil end
  return tostring(type(value) == "number" and math.tointeger(value) or value)
end

---@param fields runtime.Fields
---@param link runtime.Link
local function set_options(fields, link)
  local has_timing = {}
  for _, timing in ipairs(fields.timing) do
    local problem = native.set_option(timing.name, timing.text)
    if problem then checks.fail_in(timing.file, "timing", timing.name .. ": " .. problem, timing.name) end
    has_timing[timing.name] = true
  end
  for _, name in ipairs(link.has_chip_select and { "byte_gap", "cs_setup", "cs_hold", "cs_high" } or {}) do
    if not has_timing[name] then checks.fail("timing", ("a panel on %s needs %s"):format(fields.link, name)) end
  end
  for name in pairs(hardware.options) do
    local text = option_text(name, fields[name])
    local problem = text and native.set_option(name, text)
    if problem then checks.fail(name, problem) end
  end
end

---@param fields runtime.Fields
---@param controller runtime.Controller
local function read_link(fields, controller)
  local link = checks.choice("link", fields.link, controller.links)
  local max_speed = 0
  if link.has_clock then
    local least, most = description_fields.SPEED_MIN, description_fields.SPEED_MAX
    max_speed = checks.integer("max_speed", fields.max_speed, least, most)
  end
  native.begin_panel(fields.controller, fields.link, max_speed)
  set_options(fields, link)
end

---@param fields runtime.Fields
---@param panel table
---@param controller runtime.Controller
local function read_commands(fields, panel, controller)
  if next(fields.forbidden) and not controller.has_opcodes then
    checks.fail("forbidden", "this controller's commands cannot be told by their first byte")
  end
  panel.forbidden = {}
  for command = 0, 255 do panel.forbidden[command + 1] = fields.forbidden[command] or false end
  panel.outputs = controller.outputs
  for offset = 0, controller.output_opcode_count - 1 do
    if fields.forbidden[controller.first_output_opcode + offset] then panel.outputs = 0 end
  end
  panel.startup = {}
  for i, entry in ipairs(checks.list("startup", fields.startup)) do
    local command = type(entry) == "table" and entry or { entry }
    if i > hardware.startup_max or #command < 1 or #command > hardware.command_max then
      local message = "the limit is %d commands of 1 to %d bytes"
      checks.fail("startup", message:format(hardware.startup_max, hardware.command_max))
    end
    local bytes = {}
    for j = 1, #command do bytes[j] = string.char(checks.integer("startup", command[j], 0, 255)) end
    if fields.forbidden[command[1]] then checks.fail("startup", ("command %02X is forbidden"):format(command[1])) end
    panel.startup[i] = table.concat(bytes)
  end
end

---@param fields runtime.Fields
---@param panel table
---@param controller runtime.Controller
local function read_light(fields, panel, controller)
  local levels = checks.list("brightness", fields.brightness or { controller.level_dimmest, controller.level_max })
  panel.lowest_level = checks.integer("brightness", levels[1], 0, controller.level_max)
  panel.highest_level = checks.integer("brightness", levels[2], panel.lowest_level, controller.level_max)
  panel.underline = 0
  if fields.underline then
    if panel.outputs == 0 then checks.fail("underline", "this panel has no AD outputs") end
    panel.underline = 1 << (checks.integer("underline", fields.underline, 1, panel.outputs) - 1)
  end
end

---@param spec runtime.Spec
---@return runtime.Fields
local function read_fields(spec)
  local file, problem, is_unknown_model = files.find_description(spec.model, "")
  if is_unknown_model then fail_in_spec(problem --[[@as string]]) end
  if not file then error(problem, 0) end
  local fields = description_fields.read(file, hardware)
  problem = spec.variant and description_fields.add_variant(fields, spec.variant, hardware)
  if problem then fail_in_spec(("panel %s: variant: %s"):format(fields.name, problem)) end
  return fields
end

---@param fields runtime.Fields
---@param panel table
---@param most integer
---@param spec runtime.Spec
local function read_slots(fields, panel, most, spec)
  if not spec.slots then
    panel.slots = checks.integer("slots", fields.slots or most, 0, most)
    return
  end
  panel.slots = spec.slots:find "^%d%d?$" and tonumber(spec.slots, 10)
  if not panel.slots or panel.slots > most then
    local advice = most > 0 and ("give a number from 0 to %d"):format(most) or "it has none, so give 0"
    fail_in_spec(("panel %s: slots: %s, not '%s'"):format(panel.name, advice, spec.slots))
  end
end

---@param fields runtime.Fields
---@param panel table
---@param controller runtime.Controller
---@param spec runtime.Spec
local function finish_panel(fields, panel, controller, spec)
  if controller.table_field or next(fields.tables) then
    local most_slots = require("description_table").finish_panel(fields, panel, controller)
    read_slots(fields, panel, most_slots, spec)
  else
    native.finish_panel(panel)
  end
end

---@param spec runtime.Spec
local function load_panel(spec)
  local fields = read_fields(spec)
  local controller = checks.choice("controller", fields.controller, hardware.controllers)
  local panel = {
    name = read_text("name", fields.name, hardware.name_max),
    summary = read_text("summary", fields.summary, hardware.summary_max),
    checked = read_text("checked", fields.checked, hardware.summary_max),
  }
  read_geometry(fields, panel, controller, spec.size)
  if spec.link or type(fields.link) == "table" then
    fields.link = require "description_links"(fields.link, spec, controller.links, function(message)
      fail_in_spec(("panel %s: link: %s"):format(panel.name, message))
    end)
  end
  read_link(fields, controller)
  read_commands(fields, panel, controller)
  if controller.table_field then
    panel.slots = require("description_table").slots_wanted(spec.slots or fields.slots, controller)
  else
    read_slots(fields, panel, controller.slots, spec)
  end
  panel.symbols = read_symbols(fields.annunciators, panel, controller, hardware)
  read_light(fields, panel, controller)

  local rom = spec.rom or fields.rom
  panel.rom, panel.rom_name = read_rom(rom, controller, function(message)
    if spec.rom then fail_in_spec(("panel %s: rom: %s"):format(panel.name, message)) end
    checks.fail("rom", message)
  end)
  finish_panel(fields, panel, controller, spec)
end

---@param spec runtime.Spec
---@return string? problem
---@return boolean wrong_usage
function description.load(spec)
  local failure = errors.protect(nil, load_panel, spec)
  if usage_problem then return usage_problem, true end
  return failure and failure.message, false
end

return description
