-- Where someone is in a ui.menu, and what each key does there. The place is a key of the state, so all panels show the
-- same one, and it outlives a reload.
local entries = require "vfd.menu_entries"
local vfd = require "vfd"

local places = { key = "ui.menu" }

function places.find(menu)
  local saved = vfd.get(places.key)
  if type(saved) ~= "table" or saved.menu ~= menu.name then return nil end
  local path = type(saved.path) == "table" and saved.path or {}
  local list = menu.entries
  ---@type vfd.MenuPlace
  local place = { menu = menu, levels = {}, entry = list[1], presses = math.tointeger(saved.presses) or 0 }
  -- A reload may have moved an entry, or taken it away. The place then ends at the top of that list.
  for depth = 1, math.max(#path, 1) do
    local level = { list = list, index = 1 }
    place.levels[depth] = level
    for i, entry in ipairs(list) do
      if entry.id == path[depth] then level.index = i end
    end
    place.entry = list[level.index]
    if place.entry.id ~= path[depth] then return place end
    list = place.entry.entries
    if not list then break end
  end
  place.shows_value = saved.shows_value
  local edit = saved.edit
  if type(edit) == "table" and edit.type == place.entry.type and entries.is_edited(place.entry) then
    place.edit = edit
  end
  return place
end

function places.edited_value(place)
  local value = place.edit.value
  if value == nil then value = entries.value(place.entry) end
  if value == nil then return entries.first_value(place.entry) end
  return value
end

---@param place vfd.MenuPlace
local function save(place)
  local path = {}
  for depth, level in ipairs(place.levels) do path[depth] = level.list[level.index].id end
  if #path == 0 then
    vfd.set(places.key, nil)
    return
  end
  -- The count makes each press a change, which starts the menu's timeout and its animations again.
  vfd.set(places.key, {
    menu = place.menu.name,
    path = path,
    edit = place.edit,
    shows_value = place.shows_value,
    presses = place.presses + 1,
  })
end

function places.open(menu)
  save { menu = menu, entry = menu.entries[1], levels = { { list = menu.entries, index = 1 } }, presses = 0 }
end

---@param entry vfd.MenuEntry
---@param value any
local function store_if_new(entry, value)
  if value ~= entries.value(entry) then entries.store(entry, value) end
end

---@param place vfd.MenuPlace
---@param value any that the entry is left with; nil leaves it as it is
local function end_edit(place, value)
  place.edit = nil
  place.shows_value = true
  if value ~= nil then store_if_new(place.entry, value) end
end

function places.close(place)
  vfd.set(places.key, nil)
  if place.edit then end_edit(place, place.edit.value) end
end

---@param place vfd.MenuPlace
---@param steps integer
local function change_value(place, steps)
  local value = entries.change(place.entry, places.edited_value(place), steps, place.edit.field)
  if place.entry.live then
    store_if_new(place.entry, value)
  else
    place.edit.value = value
  end
end

---@param place vfd.MenuPlace
---@param key string
---@param steps integer of a Turn
local function press_in_edit(place, key, steps)
  local edit = place.edit --[[@as vfd.MenuEdit]]
  local goes_on = key == "Enter" or key == "Right"
  if key == "Up" or key == "Down" then
    change_value(place, key == "Up" and 1 or -1)
  elseif key == "Turn" then
    change_value(place, steps)
  elseif key == "Escape" and place.entry.live then
    end_edit(place, edit.before)
  elseif key == "Escape" then
    end_edit(place, nil)
  elseif goes_on and place.entry.type == "time" and edit.field == 1 then
    edit.field = 2
  elseif goes_on then
    end_edit(place, places.edited_value(place))
  elseif edit.field == 2 then
    edit.field = 1
  else
    end_edit(place, edit.value)
  end
end

---@param place vfd.MenuPlace
local function choose(place)
  local entry = place.entry
  if entry.type == "back" then
    table.remove(place.levels)
  elseif entry.type == "submenu" then
    table.insert(place.levels, { list = entry.entries, index = 1 })
  elseif entry.type == "switch" then
    entries.store(entry, not entries.value(entry))
    place.shows_value = true
  elseif entry.type == "action" then
    entries.store(entry, entry.value)
    if not entry.stay then place.levels = {} end
  else
    place.edit = { type = entry.type, field = 1, before = entries.value(entry) }
  end
end

---@param place vfd.MenuPlace
---@param key string
---@param steps integer of a Turn
local function press_in_list(place, key, steps)
  local level = place.levels[#place.levels]
  if key == "Enter" or key == "Right" then
    choose(place)
  elseif key == "Escape" or key == "Left" then
    table.remove(place.levels)
  else
    if key ~= "Turn" then steps = key == "Down" and 1 or -1 end
    level.index = (level.index + steps - 1) % #level.list + 1
  end
end

function places.press(place, key, steps)
  place.shows_value = nil
  if place.edit then
    press_in_edit(place, key, steps)
  else
    press_in_list(place, key, steps)
  end
  save(place)
end

return places
