-- Empty room. It takes what is left, unless it has a size.
-- Picture: --panel 16-SD-13GINK
local ui = require "vfd.ui"

return ui.row { ui.text { text = "101" }, ui.spacer { width = 1 }, ui.text { text = "ZDF" }, ui.spacer {}, ui.clock {} }
