-- The time or the date, in text or in large digits.
-- Picture: --panel 20S401DA1 --for 2s --animate
local ui = require "vfd.ui"

return ui.column {
  ui.clock { big = true, blink = true, align = "center", height = 3 },
  ui.clock { format = "%A %-d %B", align = "center" },
}
