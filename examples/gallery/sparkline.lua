-- A small graph of a list of values, or of one value as time goes by.
-- Picture: --panel 16-SD-13GINK
local ui = require "vfd.ui"

return ui.row {
  gap = 1,
  ui.text { text = "Rain" },
  ui.sparkline { values = { 1, 2, 4, 7, 6, 4, 3, 5, 3, 2, 1 } },
}
