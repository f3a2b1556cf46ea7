-- Text that moves if it does not fit: in a loop, to and fro, by pages, or from the start again.
-- Picture: --panel 20S401DA1 --for 12s --animate
local ui = require "vfd.ui"

local lines = {}
for i, mode in ipairs { "loop", "bounce", "page", "restart" } do
  lines[i] = ui.scroller { text = "National Geographic Wild HD", mode = mode, height = 1 }
end

return ui.column(lines)
