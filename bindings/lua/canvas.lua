-- The canvas that a widget draws on. Each widget gets a layer of the compositor, which clips what it draws; the
-- drawing itself is done in C.
local clock = require "clock"
local errors = require "errors"
local native = require "native"
local spelling = require "spelling"
local tracker = require "tracker"
local widget = require "widget"

local methods = {
  text = native.text,
  glyph = native.glyph,
  fill = native.fill,
  annunciator = native.annunciator,
  underline = native.underline,
  symbol = native.symbol,
  brightness = native.brightness,
  is_opaque = native.is_opaque,
  spell = spelling.spell_on,
  reserve = spelling.reserve,
}

-- The engine says what the method that draws a client's screen is called.
local client_screen_name = native.client_screen_name()
if client_screen_name then
  methods[client_screen_name] = function(canvas)
    tracker.moves = true -- The screen is no strokes, and so cannot be played back.
    return native.draw_client_screen(canvas)
  end
end

local metatable = { __index = methods }

local canvases = {
  ---@type runtime.Recorder? while replay.lua records the widgets that stand still
  recorder = nil,
}

---Draws a widget on a new canvas, whose place is given within the present one. A widget that fails is filled with '!'.
---@param node runtime.Node
---@param col number
---@param row number
---@param cols number
---@param rows number
---@param beneath boolean under what has been drawn so far
---@param since number for the canvas's field
local function draw_widget(node, col, row, cols, rows, beneath, since)
  local recorder = canvases.recorder
  if recorder and recorder:takes_over(node, col, row, cols, rows, beneath, since) then return end
  cols, rows = math.floor(cols), math.floor(rows)
  if cols < 1 or rows < 1 then cols, rows = 0, 0 end
  local canvas = setmetatable({ cols = cols, rows = rows, since = since }, metatable)
  local depth = native.open_layer(col, row, cols, rows)
  local parent_moves, slow_wake, slow_wake_wall = tracker.moves, clock.slow_wake, clock.slow_wake_wall
  tracker.moves = false
  local ok = widget.draw(node, canvas)
  if tracker.moves then
    tracker.view.moving[node] = true
    clock.slow_wake, clock.slow_wake_wall = slow_wake, slow_wake_wall -- It will be asked again in every frame.
    if recorder then tracker.is_spoilt = true end -- It has been recorded as if it stood still.
  end
  tracker.moves = parent_moves
  if not ok then
    native.rewind_layers(depth)
    canvas:fill "!"
  end
  native.close_layer(beneath)
end
canvases.draw_widget = draw_widget

---@param beneath boolean
---@return vfd.DrawWidget
local function make_draw_method(beneath)
  return function(canvas, node, col, row, cols, rows)
    widget.check_argument(node, "canvas:draw")
    col, row = col or 1, row or 1
    cols = cols or canvas.cols - col + 1
    rows = rows or canvas.rows - row + 1
    draw_widget(node --[[@as runtime.Node]], col, row, cols, rows, beneath, canvas.since)
  end
end

methods.draw = make_draw_method(false)
methods.draw_beneath = make_draw_method(true)

local known_names = { cols = true, rows = true, since = true }
for name in pairs(methods) do known_names[name] = true end
setmetatable(methods, {
  __index = function(_, name) errors.raise(errors.misspelt("a canvas has no", name, known_names)) end,
})

return canvases
