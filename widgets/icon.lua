-- One icon. Where the glass has a symbol of that name, it lights that and takes no cell.
local icons = require "vfd.icons"
local prop = require "vfd.prop"
local vfd = require "vfd"

local BLINK_STEP = 500 -- ms

---@type vfd.WidgetClass
local icon = {
  leaf = true,
  props = { name = "", on = prop.flag(true), blink = prop.flag(), glyph = prop.any() },
}

---An icon with no name has nothing to show. That happens when its name is bound to a key that is unset.
---@param self vfd.Instance
---@return boolean
local function is_on(self)
  return self.on and (self.name ~= "" or self.glyph ~= nil)
end

---A symbol's name is taken as it is spelt, and an icon's in any letter case.
---@param self vfd.Instance
---@return string
local function name_of(self)
  local name = self.name
  return self.panel.symbols[name] and name or name:lower()
end

---The text that stands for the icon on a panel with no slots, if there is room for it.
---@param self vfd.Instance
---@param cols integer
---@return string?
local function label_of(self, cols)
  if self.panel.slots > 0 or self.glyph then return nil end
  local label = require("vfd.labels").of(self.panel, name_of(self))
  return label and #label <= cols and label or nil
end

function icon:fit(cols)
  local takes_cell = is_on(self) and not self.panel.symbols[name_of(self)]
  if not takes_cell then return 0, 1 end
  local label = label_of(self, cols)
  return label and #label or 1, 1
end

---@param name string
---@return boolean
local function is_known(name)
  return name == "" or name == "spinner" or icons.glyph(name) ~= nil
end

function icon:draw(canvas, time)
  local memory = self.memory
  local name = name_of(self)
  local is_symbol = self.panel.symbols[name]
  if not is_symbol and not self.glyph and not is_known(name) then
    error(("ui.icon: unknown icon '%s'%s"):format(name, vfd.suggest(name, icons.names)), 0)
  end
  if not is_on(self) then
    memory.since = nil
    if is_symbol then canvas:symbol(name, false) end
    return
  end
  memory.since = memory.since or time.now
  local is_blinked_off = self.blink and time:step(BLINK_STEP, memory.since) % 2 == 1
  local label = label_of(self, canvas.cols)
  if is_symbol then
    canvas:symbol(name, not is_blinked_off)
  elseif label then
    canvas:text(1, 1, is_blinked_off and (" "):rep(#label) or label)
  elseif is_blinked_off then
    canvas:glyph(1, 1, " ")
    canvas:reserve(self.glyph or icons.glyph(name) or " ")
  else
    canvas:glyph(1, 1, self.glyph or icons.frame(name, time, memory.since) or " ")
  end
end

return icon
