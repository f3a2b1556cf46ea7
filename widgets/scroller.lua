-- Text that moves if it does not fit. Where it stands is computed from the time, so dropped frames do not slow it.
local line = require "vfd.line"
local prop = require "vfd.prop"
local texts = require "vfd.text"
local vfd = require "vfd"

local PITCH = 6 -- dots from one cell to the next, with the gap
local COLS_MIN = 4 -- the least room in which moving text can be read
local SPACE = (" "):byte()

---@type vfd.WidgetClass
local scroller = {
  leaf = true,
  props = {
    text = "",
    mode = prop.choice("loop", "bounce", "page", "restart"),
    step = prop.duration(150, 10, 3600000),
    rest = prop.duration(1000, 0, 3600000),
    passes = prop.integer(0, 0),
    gap = prop.integer(3, 0, 1000),
    smooth = prop.flag(),
    align = prop.choice("left", "center", "right"),
    grow = true,
    final = prop.text(),
    restart = prop.text(),
    spell = prop.flag(true),
    breaks = prop.flag(),
  },
  memory = { text = "", since = 0 },
}

function scroller:fit()
  if self.grow then return COLS_MIN, 1 end
  return vfd.width(self.spell and vfd.spell(self.text) or self.text), 1
end

---When the present pass through the text began, or nil once the last pass is over.
---@param self vfd.Instance
---@param time vfd.Time
---@param length number of a pass, in ms
---@return number?
local function pass_start(self, time, length)
  local pass = (time.now - self.memory.since) // length
  if self.passes == 0 or pass < self.passes then return self.memory.since + pass * length end
end

---How many steps the text has moved. A run is the way from one end to the other: the text rests, takes its first step
---when the rest is over, and then one after each `step`.
---@param self vfd.Instance
---@param time vfd.Time
---@param distance integer in steps
---@param step number ms
---@return integer? nil once the last pass is over
local function steps_moved(self, time, distance, step)
  local mode = self.mode
  local rest = math.max(self.rest, step)
  local run = rest + (distance - 1) * step
  local pass_length = run
  if mode == "bounce" then pass_length = 2 * run end
  if mode == "restart" then pass_length = run + rest end
  local start = pass_start(self, time, pass_length)
  if not start then return nil end
  if time:before(start + rest) then return 0 end -- resting at the start
  if time.now < start + run then return 1 + time:step(step, start + rest) end -- on the way
  if time:before(start + run + rest) then return distance end -- resting at the end
  return distance - 1 - time:step(step, start + run + rest) -- bouncing back
end

---@param self vfd.Instance
---@param canvas vfd.Canvas
---@param time vfd.Time
---@param text string
local function draw_pages(self, canvas, time, text)
  local lines = texts.wrap(text, canvas.cols)
  local pages = math.ceil(#lines / canvas.rows)
  local page_time = math.max(self.rest, self.step * canvas.cols * canvas.rows / 2)
  local page = 0
  if pages > 1 then
    local start = pass_start(self, time, pages * page_time)
    if start then page = time:step(page_time, start) end
  end
  for row = 1, canvas.rows do
    local shown = lines[page * canvas.rows + row] or ""
    canvas:text(1 + line.offset(self.align, vfd.width(shown), canvas.cols), row, shown)
  end
end

---@param self vfd.Instance
---@param text string
---@param cols integer
---@return string text with its own start after it
local function looped(self, text, cols)
  return text .. (" "):rep(self.gap) .. texts.sub(text, 1, cols + 1)
end

local BLANK = { ".....", ".....", ".....", ".....", ".....", ".....", "....." }

---Draws `window`, which is one character longer than the canvas, moved left by some dots.
---@param canvas vfd.Canvas
---@param window string
---@param dots integer
local function draw_shifted(canvas, window, dots)
  for col = 1, canvas.cols do
    local here, after = texts.sub(window, col, 1), texts.sub(window, col + 1, 1)
    local left, right = vfd.art(here) or BLANK, vfd.art(after) or BLANK
    local art = {}
    for row = 1, 7 do art[row] = (left[row] .. "." .. right[row]):sub(dots + 1, dots + 5) end
    art.stand_in = dots < PITCH / 2 and here or after
    canvas:glyph(col, 1, vfd.glyph(art))
  end
end

---@param self vfd.Instance
---@param canvas vfd.Canvas
---@param time vfd.Time
---@param text string
---@param final string?
local function draw_moving(self, canvas, time, text, final)
  local cols = canvas.cols
  local width = utf8.len(text) --[[@as integer]]
  -- To move dot by dot, every cell needs a glyph of its own, and so a slot.
  local is_smooth = self.smooth and self.panel.kind == "dots" and cols <= self.panel.slots
  local steps_per_cell = is_smooth and PITCH or 1
  local distance = width - cols
  if self.mode == "loop" then
    distance = width + self.gap
    text = looped(self, text, cols)
  end
  local moved = steps_moved(self, time, distance * steps_per_cell, self.step / steps_per_cell)
  if not moved then
    canvas:text(1, 1, final or texts.sub(text, 1, cols))
    return
  end
  local window = texts.sub(text, 1 + moved // steps_per_cell, cols + 1)
  local dots = moved % steps_per_cell
  if dots == 0 then
    canvas:text(1, 1, window)
  else
    draw_shifted(canvas, window, dots)
  end
end

---RDS and DVB pad their names with spaces, which are no reason to scroll.
---@param text string
---@param cols integer
---@return string
local function without_padding(text, cols)
  if text:byte(-1) == SPACE and utf8.len(text) > cols then text = text:match "^.*[^ ]" or "" end
  if text:byte(1) == SPACE and utf8.len(text) > cols then text = text:match "[^ ].*" end
  return text
end

---@param text string
---@param canvas vfd.Canvas
---@return string[] the letters of each page
local function pages_of(text, canvas)
  local lines = texts.wrap(text, canvas.cols)
  local pages = {}
  for first = 1, #lines, canvas.rows do
    pages[#pages + 1] = table.concat(lines, "", first, math.min(first + canvas.rows - 1, #lines))
  end
  return pages
end

---@param self vfd.Instance
---@param canvas vfd.Canvas
---@param text string
---@return string
local function spell_pages(self, canvas, text)
  if self.spell then
    return (canvas:spell(text, { breaks = self.breaks, parts = function(spelt) return pages_of(spelt, canvas) end }))
  end
  if not self.breaks then return vfd.normalize(text) end
  local by_lines = text:gsub("[^\n]+", vfd.normalize)
  return by_lines
end

---The text and its `final` are spelt as two lines of one text, so that a letter looks the same in both.
---@param self vfd.Instance
---@param canvas vfd.Canvas
---@param text string
---@return string text
---@return string? final
local function spell_moving(self, canvas, text)
  local final, cols = self.final, canvas.cols
  if not self.spell then return vfd.normalize(text), final end
  local function parts(spelt)
    local moving, resting = spelt:match "^([^\n]*)\n?(.*)$"
    moving = without_padding(moving, cols)
    if utf8.len(moving) <= cols then return { moving } end
    return { self.mode == "loop" and looped(self, moving, cols) or moving, resting }
  end
  if not final then return (canvas:spell(text, { cells = cols, parts = parts })) end
  local both = text:gsub("[\r\n]+", " ") .. "\n" .. final
  return canvas:spell(both, { cells = cols, parts = parts, breaks = true }):match "^([^\n]*)\n(.*)$"
end

function scroller:draw(canvas, time)
  local memory = self.memory
  local text = self.text
  local cols = canvas.cols
  local restart = self.restart
  if text ~= memory.text or restart ~= memory.restart or canvas.since ~= memory.showing then
    memory.text = text
    memory.restart = restart
    memory.showing = canvas.since
    memory.since = time.now
  else
    memory.since = memory.since + time.away -- it stands still while it is hidden
  end
  if cols == 0 then return end
  local is_paged = self.mode == "page"
  local final
  if is_paged then
    text = spell_pages(self, canvas, text)
  else
    text, final = spell_moving(self, canvas, text)
  end
  text = without_padding(text, cols)
  local width = utf8.len(text) --[[@as integer]]
  if width <= cols and not (is_paged and text:find "\n") then
    canvas:text(1 + line.offset(self.align, width, cols), 1, text)
  elseif is_paged then
    draw_pages(self, canvas, time, text)
  else
    draw_moving(self, canvas, time, text, final)
  end
end

return scroller
