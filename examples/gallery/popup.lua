-- Its child, for a while after an event or a change of a key.
-- Picture: --panel 16-SD-13GINK --for 4s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.after(1500, function() vfd.set("volume.level", 60) end)

return ui.overlay {
  ui.text { text = "Radio 3" },
  ui.popup { key = "volume.level", ui.bar { value = ui.bind "volume.level", empty = "·" } },
}
