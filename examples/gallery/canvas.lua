-- One-off drawing, by a function.
-- Picture: --panel 16-SD-13GINK --for 3200ms --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

local ghost = vfd.glyph { ".###.", "#####", "#.#.#", "#####", "#####", "#####", "#.#.#" }

return ui.canvas {
  draw = function(canvas, time)
    local col = time:step(200, 0) % canvas.cols + 1
    canvas:text(col, 1, ("·"):rep(canvas.cols))
    canvas:glyph(col, 1, ghost)
  end,
}
