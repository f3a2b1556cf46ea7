-- The first child that fits, so that one scene suits every panel.
-- Picture: --panel 16-SD-13GINK --panel 12SS42DA1 --panel HCA-06S101T
local ui = require "vfd.ui"

return ui.first_fit {
  ui.clock { format = "%a %d %b %H:%M" },
  ui.clock { format = "%a %H:%M" },
  ui.clock { format = "%H:%M" },
}
