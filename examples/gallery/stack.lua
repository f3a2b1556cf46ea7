-- Children on top of each other. What the upper ones leave undrawn shows through.
-- Picture: --panel 16-SD-13GINK
local ui = require "vfd.ui"

return ui.stack {
  ui.bar { value = 30, empty = "·" },
  ui.text { text = "30%", align = "right" },
}
