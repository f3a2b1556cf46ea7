-- Children side by side. One that grows takes the room that is left.
-- Picture: --panel 16-SD-13GINK
local ui = require "vfd.ui"

return ui.row { gap = 1, ui.icon { name = "play" }, ui.text { text = "Arte", grow = true }, ui.clock {} }
