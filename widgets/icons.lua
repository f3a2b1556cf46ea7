-- The icons whose keys are on. Those that the glass has a symbol for light that; the rest share the strip's cells, and
-- take turns if there are too few.
local icons = require "vfd.icons"
local line = require "vfd.line"
local prop = require "vfd.prop"
local vfd = require "vfd"

local BLINK_STEP = 500 -- ms

local is_on = prop.flag().convert

---@type vfd.WidgetClass
local strip = {
  leaf = true,
  props = {
    names = prop.list(icons.names),
    blink = prop.list { "rec" },
    also = prop.list(), -- names that are on, whatever their keys say
    cells = prop.integer(1000, 0),
    every = prop.duration(2000, 100, 3600000),
    align = prop.choice("left", "center", "right"),
  },
}

---@param list string[]
---@return table<string, true>
local function set_of(list)
  local set = {}
  for _, name in pairs(list) do set[name] = true end
  return set
end

---The names of the icons that are on. The key of an icon that could not be shown is not read, so it costs no frame.
---@param self vfd.Instance
---@param state vfd.State
---@return string[] in_cells those that need a cell
---@return string[] symbols those that the glass has a symbol for
local function active(self, state)
  local in_cells, symbols = {}, {}
  local on_glass = self.panel.symbols
  local has_cells = self.cells > 0
  if not has_cells and not next(on_glass) then return in_cells, symbols end
  local also = set_of(self.also)
  local names = self.names
  local is_default_list = names == icons.names
  local function is_active(name) return also[name] or is_on(state["icon." .. name]) end
  for _, name in ipairs(names) do
    if on_glass[name] then
      if is_active(name) then symbols[#symbols + 1] = name end
    elseif not is_default_list and name ~= "spinner" and not icons.glyph(name) then
      error(("ui.icons: unknown icon '%s'%s"):format(name, vfd.suggest(name, icons.names)), 0)
    elseif has_cells and is_active(name) then
      in_cells[#in_cells + 1] = name
    end
  end
  -- With no list given, the strip also serves the symbols that only this glass has.
  if is_default_list then
    for name in pairs(on_glass) do
      if is_active(name) then symbols[#symbols + 1] = name end
    end
  end
  return in_cells, symbols
end

---On a panel with no slots the icons are labels. Those are wide, and may take only half of a row.
---@param self vfd.Instance
---@param names string[]
---@param cols integer
---@return string[][]? turns nil if each icon takes one cell
---@return integer width
local function turns_of_labels(self, names, cols)
  if self.panel.slots > 0 or #names == 0 then return nil, 0 end
  return require("vfd.labels").turns(self.panel, names, math.min(cols, self.cells, self.panel.cols // 2))
end

---@param self vfd.Instance
---@param canvas vfd.Canvas
---@param time vfd.Time
---@param turns string[][]
---@param is_lit fun(name: string): boolean
local function draw_labels(self, canvas, time, turns, is_lit)
  local since = self.memory.since
  local turn = #turns > 1 and time:step(self.every, since) % #turns or 0
  local text = ""
  for _, name in ipairs(turns[turn + 1]) do
    local label = require("vfd.labels").of(self.panel, name) or icons.frame(name, time, since) --[[@as string]]
    text = text .. (is_lit(name) and label or (" "):rep(#label))
  end
  canvas:text(1 + line.offset(self.align, #text, canvas.cols), 1, text)
end

function strip:fit(cols, _, _, state)
  local in_cells = active(self, state)
  local turns, width = turns_of_labels(self, in_cells, cols)
  if turns then return width, 1 end
  return math.min(#in_cells, self.cells, cols), 1
end

function strip:draw(canvas, time, state)
  local memory = self.memory
  local in_cells, symbols = active(self, state)
  local blinks = set_of(self.blink)
  -- Blinking and taking turns start again whenever an icon comes or goes.
  local lineup = table.concat(in_cells, " ") .. "/" .. table.concat(symbols, " ")
  if lineup ~= memory.lineup then
    memory.lineup = lineup
    memory.since = time.now
  end
  local function is_lit(name) return not blinks[name] or time:step(BLINK_STEP, memory.since) % 2 == 0 end

  for _, name in ipairs(symbols) do canvas:symbol(name, is_lit(name)) end
  local turns = turns_of_labels(self, in_cells, canvas.cols)
  if turns then return draw_labels(self, canvas, time, turns, is_lit) end
  local room = math.min(canvas.cols, self.cells, #in_cells)
  if room == 0 then return end
  local turn = 0
  if room < #in_cells then turn = time:step(self.every, memory.since) end
  local offset = line.offset(self.align, room, canvas.cols)
  for i = 1, room do
    local name = in_cells[(turn * room + i - 1) % #in_cells + 1]
    local glyph = is_lit(name) and icons.frame(name, time, memory.since)
    canvas:glyph(offset + i, 1, glyph or " ")
    if not glyph then canvas:reserve(icons.glyph(name) or " ") end
  end
end

return strip
