-- The icons whose keys are on. Where there are too few cells, they take turns.
-- Picture: --panel 16-SD-13GINK --for 4s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

for _, name in ipairs { "rec", "timer", "scrambled", "wifi" } do vfd.set("icon." .. name, true) end

return ui.row { ui.text { text = "Film4", grow = true }, ui.icons { cells = 2 } }
