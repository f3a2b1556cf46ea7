-- Text that stands still. What the ROM lacks is drawn from glyph slots.
-- Picture: --panel 16-SD-13GINK --panel 12SS42DA1 --panel HCS-12SS59T
local ui = require "vfd.ui"

return ui.text { text = "Größe: 5 €", align = "center", underline = true }
