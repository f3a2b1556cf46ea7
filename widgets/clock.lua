-- The time or the date. It wakes only when its text will change.
local keys = require "vfd.keys"
local line = require "vfd.line"
local prop = require "vfd.prop"
local vfd = require "vfd"

local YEAR_2020 = 1577836800 -- in seconds since 1970
local SAMPLE_DATE = 1608028200
local LETTER_OR_DIGIT = "[%w\xC3-\xF4][\x80-\xBF]*" -- in UTF-8
local TWELVE_HOURS = { ["%H"] = "%l", ["%R"] = "%l:%M", ["%T"] = "%l:%M:%S" }

---@type vfd.WidgetClass
local clock = {
  leaf = true,
  props = {
    format = prop.text(),
    hours = keys.kinds["clock.hours"],
    am_pm = prop.flag(),
    blink = prop.flag(),
    colon = prop.text(":"),
    big = prop.flag(),
    spell = prop.flag(true),
    align = prop.choice("left", "center", "right"),
  },
}

---@param self vfd.Instance
---@param time vfd.Time
---@return string
local function text_of(self, time)
  local format = self.format or "%H:%M"
  if self.hours == 12 then format = format:gsub("%%.", TWELVE_HOURS) end
  -- A box learns the time late in its boot, and until then we show dashes in the shape of a date. Setting the system's
  -- clock draws a new frame by itself, so this asks with a period that is too long to cause any wake-up.
  local is_set = time:seconds(YEAR_2020) >= YEAR_2020
  if is_set then return time:date(format) end
  local sample = vfd.normalize(time:date(format, SAMPLE_DATE))
  local dashes = sample:gsub(LETTER_OR_DIGIT, "-")
  return dashes
end

---As much of " AM" or " PM" as there is room for. The C library's %p is empty in many languages.
---@param self vfd.Instance
---@param time vfd.Time
---@param room integer
---@return string
local function suffix_of(self, time, room)
  if room < 1 or not self.am_pm or self.hours ~= 12 or time:seconds(YEAR_2020) < YEAR_2020 then return "" end
  local suffix = time:date "%H" < "12" and "AM" or "PM"
  return room > #suffix and " " .. suffix or suffix:sub(1, room)
end

---Most clocks are small, so the module for big digits is loaded only when it is wanted.
---@param self vfd.Instance
---@param text string
---@param cols integer
---@param rows integer
---@return vfd.digits? digits that module, if the text is to be drawn with it
local function big_digits(self, text, cols, rows)
  if not self.big or self.panel.kind ~= "dots" then return nil end
  local digits = require "vfd.digits"
  if rows < digits.ROWS_MIN or digits.width(text) > cols then return nil end
  return digits
end

---@param text string
---@param colon string
---@return string
local function with_colon(text, colon)
  local replaced = text:gsub(":", { [":"] = colon }) -- by a table, so that a '%' in it means nothing special
  return replaced
end

---@param colon string
---@param digits vfd.digits?
---@return string spaces that are as wide as the colon
local function blank_for(colon, digits)
  if not digits then return (" "):rep(vfd.width(colon)) end
  -- Among big digits a space takes two cells, with its gap.
  return (" "):rep((digits.width(colon) + 1) // 2)
end

function clock:fit(cols, rows, time)
  local text = with_colon(text_of(self, time), self.colon)
  local digits = big_digits(self, text, cols, rows)
  if digits then return digits.width(text), digits.ROWS_MIN end
  local width = vfd.width(self.spell and vfd.spell(text) or text)
  if self.grow then return width, 1 end
  return width + #suffix_of(self, time, cols - width), 1
end

function clock:draw(canvas, time)
  local formatted = text_of(self, time)
  formatted = self.spell and canvas:spell(formatted) or vfd.normalize(formatted)
  local colon = self.colon
  local text = with_colon(formatted, colon)
  local digits = big_digits(self, text, canvas.cols, canvas.rows)
  local is_colon_off = self.blink and formatted:find ":" and time:seconds() % 2 == 1
  if is_colon_off then text = with_colon(formatted, blank_for(colon, digits)) end
  if digits then
    local is_plain = self.panel.slots < digits.slots_needed(canvas.rows)
    digits.draw(canvas, 1 + line.offset(self.align, digits.width(text), canvas.cols), text, is_plain)
  else
    text = text .. suffix_of(self, time, canvas.cols - vfd.width(text))
    canvas:text(1 + line.offset(self.align, vfd.width(text), canvas.cols), 1, text)
  end
end

return clock
