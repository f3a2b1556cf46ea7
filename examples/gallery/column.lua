-- Children one under the other.
-- Picture: --panel 20S401DA1
local ui = require "vfd.ui"

return ui.column {
  ui.text { text = "Recording" },
  ui.text { text = "The Blue Planet" },
  ui.bar { value = 62, empty = "·" },
  ui.text { text = "23 min left", align = "right" },
}
