-- How a notification looks. The server draws it in place of the scene; a widgets/notification.lua of yours replaces it.
local keys = require "vfd.keys"
local prop = require "vfd.prop"
local texts = require "vfd.text"
local ui = require "vfd.ui"
local vfd = require "vfd"

-- On one row the text scrolls, and on several it is shown in pages. Both of these are in ms.
local PAGE_STEP = 100
local READING_TIME_MIN = 3000 -- of the scrolled text, or of each page

---@type vfd.WidgetClass
local notification = {
  leaf = true,
  props = { text = "", spell = prop.flag(true) },
}

---@param self vfd.Instance
---@param cols integer
---@param rows integer
---@return string text as the scroller will spell it, when it has the panel to itself
local function spelt(self, cols, rows)
  if self.spell then return (vfd.spell(self.text, { cells = cols * rows, breaks = rows > 1 })) end
  local by_lines = self.text:gsub(rows > 1 and "[^\n]+" or ".+", vfd.normalize)
  return by_lines
end

---The server asks this of every panel, for a notification that came with no duration.
---@return number ms
function notification:reading_time()
  local cols, rows = self.panel.cols, self.panel.rows
  local text = spelt(self, cols, rows)
  local step = keys.get "scroll.step"
  local rest = math.max(keys.get "scroll.rest", step)
  if rows == 1 then return math.max(READING_TIME_MIN, 2 * rest + (utf8.len(text) - cols - 1) * step) end
  local pages = math.max(math.ceil(#texts.wrap(text, cols) / rows), 1)
  return pages * math.max(READING_TIME_MIN, PAGE_STEP * cols * rows / 2)
end

function notification:draw(canvas)
  local text = self.text
  local is_paged = canvas.rows > 1
  self.body = self.body or ui.scroller {
    text = text,
    mode = is_paged and "page" or "restart",
    step = is_paged and PAGE_STEP or keys.bind "scroll.step",
    rest = is_paged and READING_TIME_MIN or keys.bind "scroll.rest",
    align = "center",
    spell = self.spell,
    breaks = true,
  }
  -- The scene is not drawn meanwhile, so a strip with no cells keeps the symbols of the glass lit.
  if next(self.panel.symbols) then
    self.symbols = self.symbols or ui.icons { cells = 0, visible = keys.bind "show.icons" }
    canvas:draw(self.symbols)
  end
  local lines = 1
  if is_paged then lines = math.max(#texts.wrap(spelt(self, canvas.cols, canvas.rows), canvas.cols, canvas.rows), 1) end
  canvas:draw(self.body, 1, 1 + (canvas.rows - lines) // 2)
end

return notification
