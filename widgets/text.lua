-- Text that stands still.
local line = require "vfd.line"
local prop = require "vfd.prop"
local texts = require "vfd.text"
local vfd = require "vfd"

local BLINK_STEP = 500 -- ms

---@type vfd.WidgetClass
local text = {
  leaf = true,
  props = {
    text = "",
    align = prop.choice("left", "center", "right"),
    ellipsis = prop.flag(),
    wrap = prop.flag(),
    blink = prop.flag(),
    underline = prop.flag(),
    spell = prop.flag(true),
  },
}

function text:fit(cols)
  local whole = self.spell and vfd.spell(self.text) or vfd.normalize(self.text)
  local width = utf8.len(whole) --[[@as integer]]
  if not self.wrap or width <= cols then return width, 1 end
  return cols, #texts.wrap(whole, cols)
end

---@param self vfd.Instance
---@param canvas vfd.Canvas
---@param whole string
---@return string[] what each row shows
local function rows_of(self, canvas, whole)
  -- One line more than there is room for tells whether the text is cut short.
  local lines = self.wrap and texts.wrap(whole, canvas.cols, canvas.rows + 1) or { whole }
  local rows = {}
  for row = 1, math.min(#lines, canvas.rows) do
    local shown = lines[row]
    local has_more_lines = row == canvas.rows and #lines > row
    if self.ellipsis and (has_more_lines or utf8.len(shown) > canvas.cols) then
      shown = texts.sub(shown, 1, canvas.cols - 1) .. "…"
    end
    rows[row] = texts.sub(shown, 1, canvas.cols)
  end
  return rows
end

function text:draw(canvas, time)
  local whole = self.text
  if whole == "" or canvas.cols == 0 then return end
  local function parts(spelt) return { table.concat(rows_of(self, canvas, spelt)) } end
  whole = self.spell and canvas:spell(whole, { parts = parts }) or vfd.normalize(whole)
  local is_blinked_off = whole ~= "" and self.blink and time:step(BLINK_STEP) % 2 == 1
  for row, shown in ipairs(rows_of(self, canvas, whole)) do
    local width = utf8.len(shown) --[[@as integer]]
    local col = 1 + line.offset(self.align, width, canvas.cols)
    canvas:text(col, row, is_blinked_off and (" "):rep(width) or shown)
    if self.underline and not is_blinked_off then canvas:underline(col, row, width) end
  end
end

return text
