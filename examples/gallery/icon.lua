-- One icon. These are all of them, in dots and in segments.
-- Picture: --panel 12SS42DA1 --panel HCS-12SS59T --for 25s --animate
local ui = require "vfd.ui"

local pages = { every = 1000 }
for _, name in ipairs(require("vfd.icons").names) do
  pages[#pages + 1] = ui.row { gap = 1, ui.icon { name = name }, ui.text { text = name } }
end

return ui.pages(pages)
