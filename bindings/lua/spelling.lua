-- vfd.spell and canvas:spell. A widget keeps the spelling of a text for as long as it asks for it in every frame.
-- A text starts at the best spelling, and rationing.lua makes it plainer if the frame turns out to lack the slots.
local clock = require "clock"
local errors = require "errors"
local native = require "native"
local tracker = require "tracker"

local OPTIONS = { cells = true, parts = true, breaks = true }

local spelling = {}

---One text of one widget on one panel.
---@class runtime.Spelling
---@field text string|number as it was given
---@field breaks boolean?
---@field level integer from 0, which is the best; see core/spelling/spelling.h
---@field spelt string
---@field needs_slots boolean
---@field is_altered boolean
---@field has_shown boolean? from then on it yields only to shapes of a higher priority than letters
---@field fitted_cells integer? the room for which vfd.spell has last fitted it
---@field used_in integer the number of the last whole frame in which it was asked for

---@class runtime.Spellings a widget's
---@field by_text table<string|number, runtime.Spelling>
---@field frame integer the last in which it asked for any
---@field frame_before integer

---A replay does not run all that asks for a spelling, so it neither drops one nor keeps a new one.
---@return boolean?
local function is_replay()
  return tracker.watch and tracker.watch.is_replay
end

---@return runtime.Spellings
local function spellings_of_running()
  local all = tracker.view.spellings
  local own = all[tracker.running]
  if not own then
    own = { by_text = {}, frame = 0, frame_before = 0 }
    all[tracker.running] = own
  end
  if own.frame ~= tracker.whole_frames and not is_replay() then
    own.frame_before, own.frame = own.frame, tracker.whole_frames
  end
  return own
end

---@param own runtime.Spellings
local function drop_unused(own)
  for text, entry in pairs(own.by_text) do
    if entry.used_in < own.frame_before then own.by_text[text] = nil end
  end
end

---@param what string the function that was called
---@param text any
---@param options any
local function check_arguments(what, text, options)
  if type(text) ~= "string" and (type(text) ~= "number" or text ~= text) then
    errors.raise(("%s takes a text, not a %s"):format(what, type(text)))
  end
  if options == nil then return end
  if type(options) ~= "table" then errors.raise(("%s takes its options in a table"):format(what)) end
  errors.check_fields(options, OPTIONS, what .. " has no option")
  if options.cells and not math.tointeger(options.cells) then errors.raise(what .. ": cells must be a whole number") end
end

---@param what string the function that was called
---@param text any
---@param options vfd.SpellOptions?
---@return runtime.Spelling
local function find(what, text, options)
  if not tracker.view then errors.raise(what .. " works only while drawing") end
  local own = spellings_of_running()
  local entry = own.by_text[text]
  local breaks = type(options) == "table" and options.breaks or nil
  local is_kept = entry and entry.used_in >= own.frame_before and entry.breaks == breaks
  if not is_kept then
    check_arguments(what, text, options)
    local spelt, needs_slots, is_altered = native.spell(tracker.view.index, text, 0, breaks)
    entry = {
      text = text,
      breaks = breaks,
      level = 0,
      spelt = spelt,
      needs_slots = needs_slots,
      is_altered = is_altered,
      used_in = own.frame,
    }
  end
  if is_replay() then return entry end
  if not is_kept then drop_unused(own) end
  own.by_text[text] = entry
  entry.used_in = own.frame
  return entry
end

---vfd.spell
---@param text string|number
---@param options vfd.SpellOptions?
---@return string spelt
---@return boolean is_altered
function spelling.spell(text, options)
  local entry = find("vfd.spell", text, options)
  local cells = options and options.cells
  if options and cells and cells ~= entry.fitted_cells and entry.needs_slots and not entry.has_shown then
    entry.fitted_cells = cells
    require("rationing").fit_alone { spelling = entry, options = options }
  end
  return entry.spelt, entry.is_altered
end

---canvas:spell
---@param canvas vfd.Canvas
---@param text string|number
---@param options vfd.SpellOptions?
---@return string spelt
---@return boolean is_altered
function spelling.spell_on(canvas, text, options)
  if type(canvas) ~= "table" then errors.raise "call a canvas's methods with a colon, like canvas:spell(text)" end
  local entry = find("canvas:spell", text, options)
  local view = tracker.view --[[@as runtime.View]]
  if clock.away > 0 and entry.has_shown then -- It comes back among other neighbours, and so chooses again.
    entry.has_shown = false
    if entry.level > 0 then
      require("rationing").set_level(entry, 0)
      view.needs_redraw = true
    end
  end
  if not entry.needs_slots then
    entry.has_shown = true
  elseif canvas.cols > 0 then
    native.mark_spelt(canvas)
    require("rationing").claim { spelling = entry, options = options or {} }
  end
  return entry.spelt, entry.is_altered
end

---canvas:reserve
---@param _ vfd.Canvas
---@param glyph vfd.Glyph|string
function spelling.reserve(_, glyph)
  if not tracker.view then errors.raise "canvas:reserve works only while drawing" end
  if type(glyph) ~= "userdata" and type(glyph) ~= "string" then errors.raise "canvas:reserve takes a glyph" end
  local reserved = tracker.view.reserved
  reserved[#reserved + 1] = glyph
end

return spelling
