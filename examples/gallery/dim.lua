-- Sets the brightness of its child, with fades and a night schedule.
-- Picture: --panel 16-SD-13GINK --for 4s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.every(2000, function() vfd.set("resting", not vfd.get "resting") end)

return ui.dim {
  level = function(state) return state.resting and 10 or 100 end,
  fade = 600,
  ui.text { text = "Good night", align = "center" },
}
