-- Shares a panel's slots among the texts of a frame, by making their spellings plainer until they all fit. It is loaded
-- only once a text needs a slot.
local errors = require "errors"
local native = require "native"
local tracker = require "tracker"

local PLAINEST = 4 -- the last level of core/spelling/spelling.h

-- A new text makes room for every shape that is worth as much as an accent. One that has shown keeps its letters, and
-- later shapes make do with their stand-ins, unless they outrank letters.
local PRIORITY_ACCENT, PRIORITY_ABOVE_LETTERS = 40, 61

local rationing = {}

---A spelt text that needs slots, and how it is shown.
---@class runtime.Claim
---@field spelling runtime.Spelling
---@field options vfd.SpellOptions
---@field text string? what can show of it, as native.has_slots_for takes that
---@field width integer?

---@param entry runtime.Spelling
---@param level integer
function rationing.set_level(entry, level)
  entry.level = level
  entry.spelt, entry.needs_slots, entry.is_altered = native.spell(tracker.view.index, entry.text, level, entry.breaks)
end

---@param claim runtime.Claim
local function update(claim)
  local spelt, cells, list_parts = claim.spelling.spelt, claim.options.cells, claim.options.parts
  local parts = list_parts and list_parts(spelt, claim.spelling.is_altered) or { (spelt:gsub("\n", " ")) }
  claim.text = table.concat(parts, "\n")
  local stands_still = #parts == 1 and (not cells or (utf8.len(claim.text) or 0) <= cells)
  claim.width = not stands_still and math.max(cells or #claim.text, 0) or nil
end

---The widget's `parts` runs again here, after its draw has returned, so its errors are caught here too.
---@param claims runtime.Claim[]
---@param entry runtime.Spelling
---@param level integer
local function change(claims, entry, level)
  rationing.set_level(entry, level)
  for _, claim in ipairs(claims) do
    local failure = claim.spelling == entry and errors.protect(nil, update, claim)
    if failure then errors.report(failure) end
  end
end

---Texts give way in turns, so that none is romanised while another keeps its accents. The longest goes first.
---@param claims runtime.Claim[]
---@param only_new boolean
---@return runtime.Spelling?
local function next_to_yield(claims, only_new)
  local found
  for _, claim in ipairs(claims) do
    local entry = claim.spelling
    local can_yield = entry.needs_slots and entry.level < PLAINEST and not (only_new and entry.has_shown)
    local is_next = not found or entry.level < found.level or entry.level == found.level and #entry.spelt > #found.spelt
    if can_yield and is_next then found = entry end
  end
  return found
end

---@param claims runtime.Claim[]
---@param only_new boolean whether the texts that have shown are left alone
---@param fits fun(): boolean
---@return boolean whether a spelling has changed
local function ration(claims, only_new, fits)
  local yielded, former = {}, {}
  while next_to_yield(claims, only_new) and not fits() do
    local entry = next_to_yield(claims, only_new) --[[@as runtime.Spelling]]
    if not former[entry] then
      former[entry] = { level = entry.level, spelt = entry.spelt }
      table.insert(yielded, 1, entry)
    end
    change(claims, entry, entry.level + 1)
  end
  -- A text may have given way in vain, before another made the room.
  local has_changed = false
  for _, entry in ipairs(yielded) do
    for level = #yielded > 1 and former[entry].level or entry.level, entry.level do
      change(claims, entry, level)
      if fits() then break end
    end
    has_changed = has_changed or entry.spelt ~= former[entry].spelt
  end
  return has_changed
end

---Spells a text as if it had the panel to itself.
---@param claim runtime.Claim
function rationing.fit_alone(claim)
  local claims = { claim }
  update(claim)
  ration(claims, true, function() return native.has_slots_for(tracker.view.index, claims) end)
end

---Counts a text among those of the present frame.
---@param claim runtime.Claim
function rationing.claim(claim)
  local claims = tracker.view.claims
  update(claim)
  claims[#claims + 1] = claim
end

---Call it when a frame has been drawn.
---@param view runtime.View
---@return boolean whether a spelling has changed, so that the frame must be drawn again
function rationing.settle(view)
  local function fits_from(priority)
    return function() return native.has_slots_for(view.index, view.claims, view.reserved, priority) end
  end
  return ration(view.claims, true, fits_from(PRIORITY_ACCENT))
    or ration(view.claims, false, fits_from(PRIORITY_ABOVE_LETTERS))
end

return rationing
