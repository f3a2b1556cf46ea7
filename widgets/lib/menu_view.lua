-- Draws an open ui.menu, in whatever room there is.
local entries = require "vfd.menu_entries"
local places = require "vfd.menu_place"
local ui = require "vfd.ui"
local vfd = require "vfd"

local SCROLL_STEP, SCROLL_REST = 150, 700 -- ms
local BLINK_STEP = 250 -- ms; the part that is being changed is dark for one step in three
local SCROLLING_COLS_MIN = 8 -- for a label that scrolls beside its value
local CUT_COLS_MIN = 4 -- for one that is cut short beside its value
local TITLED_ROWS_MIN = 3

local menu_view = {}

---What the functions below share, for one frame.
---@class vfd.MenuDrawing
---@field instance vfd.Instance
---@field canvas vfd.Canvas
---@field time vfd.Time
---@field place vfd.MenuPlace
---@field since integer the time of the last press

---Where a line of the menu goes.
---@class vfd.MenuLine
---@field col integer
---@field row integer
---@field cols integer

---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
---@param text string
---@param align "left"|"center"|"right"
local function draw_still(drawing, line, text, align)
  drawing.canvas:draw(ui.text { text = text, align = align, ellipsis = true }, line.col, line.row, line.cols, 1)
end

---Only one text scrolls at a time. Its widget is kept, since that remembers how far it has got.
---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
---@param text string
---@param align "left"|"center"|"right"
---@param since integer when it came up
local function draw_scrolling(drawing, line, text, align, since)
  if vfd.width(text) <= line.cols then return draw_still(drawing, line, text, align) end
  local kept = drawing.instance.scrolling
  if not kept or kept.text ~= text or kept.since ~= since then
    local scroller = ui.scroller { text = text, mode = "restart", step = SCROLL_STEP, rest = SCROLL_REST }
    kept = { text = text, since = since, widget = scroller }
    drawing.instance.scrolling = kept
  end
  drawing.canvas:draw(kept.widget, line.col, line.row, line.cols, 1)
end

---@param line vfd.MenuLine
---@param value string
---@return vfd.MenuLine what is left of the line before that value
local function before(line, value)
  return { col = line.col, row = line.row, cols = line.cols - vfd.width(value) - 1 }
end

---@param entry vfd.MenuEntry
---@param cols integer
---@return string
local function label_for(entry, cols)
  return vfd.width(entry.label) > cols and entry.short or entry.label
end

---@param texts string[] the longest first
---@param cols integer
---@return string? the first that fits
local function first_within(texts, cols)
  for _, text in ipairs(texts) do
    if vfd.width(text) <= cols then return text end
  end
end

---Draws the label and the value, if any spellings of the two fit side by side.
---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
---@param entry vfd.MenuEntry
---@param values string[]
---@return boolean
local function draw_both(drawing, line, entry, values)
  for _, label in ipairs { entry.label, entry.short } do
    local value = first_within(values, line.cols - vfd.width(label) - 1)
    if value then
      draw_still(drawing, before(line, value), label, "left")
      draw_still(drawing, line, value, "right")
      return true
    end
  end
  return false
end

---@param text string
---@param cols integer
---@return integer ms that it takes to read it
local function reading_time(text, cols)
  return 2 * SCROLL_REST + math.max(vfd.width(text) - cols - 1, 0) * SCROLL_STEP
end

---The label and the value take turns. A value that has just been changed goes first.
---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
---@param label string
---@param value string
local function draw_in_turns(drawing, line, label, value)
  local first, second = { text = label, align = "left" }, { text = value, align = "right" }
  if drawing.place.shows_value then first, second = second, first end
  local first_time = reading_time(first.text, line.cols)
  local period = first_time + reading_time(second.text, line.cols)
  local start = drawing.since + drawing.time:step(period, drawing.since) * period
  local shown = drawing.time:before(start + first_time) and first or second
  draw_scrolling(drawing, line, shown.text, shown.align, start)
end

---@param drawing vfd.MenuDrawing
---@param entry vfd.MenuEntry
---@param value any
---@param field integer?
---@return vfd.MenuSpelling[]
local function spell(drawing, entry, value, field)
  return entries.spell(entry, value, field, drawing.instance.hours, drawing.place.menu.words)
end

---@param spellings vfd.MenuSpelling[]
---@param format string for the three parts of each
---@return string[]
local function join(spellings, format)
  local texts = {}
  for i, parts in ipairs(spellings) do texts[i] = format:format(parts[1], parts[2], parts[3]) end
  return texts
end

---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
---@param values string[]
---@return boolean whether any of them fits, with the label or without
local function draw_edited(drawing, line, values)
  if draw_both(drawing, line, drawing.place.entry, values) then return true end
  local value = first_within(values, line.cols)
  if value then draw_still(drawing, line, value, "right") end
  return value ~= nil
end

---The part that is being changed stands in brackets. It blinks where they do not fit, and on 14 segments, where one
---of them is a C.
---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
local function draw_edit(drawing, line)
  local place = drawing.place
  local spellings = spell(drawing, place.entry, places.edited_value(place), place.edit.field)
  if drawing.instance.panel.kind == "dots" and draw_edited(drawing, line, join(spellings, "%s[%s]%s")) then return end
  local tightest = table.concat(spellings[#spellings])
  if vfd.width(tightest) > line.cols then return draw_scrolling(drawing, line, tightest, "right", drawing.since) end
  if drawing.time:step(BLINK_STEP, drawing.since) % 3 == 2 then
    for _, parts in ipairs(spellings) do parts[2] = (" "):rep(vfd.width(parts[2])) end
  end
  draw_edited(drawing, line, join(spellings, "%s%s%s"))
end

---@param drawing vfd.MenuDrawing
---@param line vfd.MenuLine
---@param entry vfd.MenuEntry
local function draw_entry(drawing, line, entry)
  local is_chosen = entry == drawing.place.entry
  if is_chosen and drawing.place.edit then return draw_edit(drawing, line) end
  local has_value = entry.type == "switch" or entries.is_edited(entry)
  local values = entry.type == "submenu" and { ">" } or {}
  if has_value then values = join(spell(drawing, entry, entries.value(entry)), "%s%s%s") end
  if draw_both(drawing, line, entry, values) then return end

  local value = values[#values]
  local room = value and before(line, value)
  if room and room.cols >= (is_chosen and SCROLLING_COLS_MIN or CUT_COLS_MIN) then
    draw_still(drawing, line, value, "right")
    line = room
  elseif has_value and is_chosen then
    return draw_in_turns(drawing, line, label_for(entry, line.cols), first_within(values, line.cols) or value)
  end
  if is_chosen then
    draw_scrolling(drawing, line, label_for(entry, line.cols), "left", drawing.since)
  else
    draw_still(drawing, line, label_for(entry, line.cols), "left")
  end
end

---@param drawing vfd.MenuDrawing
local function draw_title(drawing)
  local levels = drawing.place.levels
  local level, parent = levels[#levels], levels[#levels - 1]
  local line = { col = 1, row = 1, cols = drawing.canvas.cols }
  local count = ("%d/%d"):format(level.index, #level.list)
  if before(line, count).cols >= CUT_COLS_MIN then
    draw_still(drawing, line, count, "right")
    line = before(line, count)
  end
  local title = parent and label_for(parent.list[parent.index], line.cols) or drawing.instance.title
  draw_still(drawing, line, title, "left")
end

---The list moves a page at a time, so the entries stand still while the cursor moves.
---@param drawing vfd.MenuDrawing
---@param top integer its first row
local function draw_list(drawing, top)
  local canvas = drawing.canvas
  local level = drawing.place.levels[#drawing.place.levels]
  local rows = canvas.rows - top + 1
  local first = level.index - (level.index - 1) % rows
  for index = first, math.min(first + rows - 1, #level.list) do
    local row = top + index - first
    if index == level.index then canvas:text(1, row, "▶") end
    draw_entry(drawing, { col = 2, row = row, cols = canvas.cols - 1 }, level.list[index])
  end
end

function menu_view.draw(instance, canvas, time, place)
  local since = time:changed(places.key) or 0
  local drawing = { instance = instance, canvas = canvas, time = time, place = place, since = since }
  canvas:fill()
  if canvas.cols < 2 or canvas.rows == 0 then return end
  if canvas.rows == 1 then
    draw_entry(drawing, { col = 1, row = 1, cols = canvas.cols }, place.entry)
  elseif canvas.rows < TITLED_ROWS_MIN then
    draw_list(drawing, 1)
  else
    draw_title(drawing)
    draw_list(drawing, 2)
  end
end

return menu_view
