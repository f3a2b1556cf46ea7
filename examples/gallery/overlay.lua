-- The first child, unless a popup is up: then the one of highest priority.
-- Picture: --panel 16-SD-13GINK --for 6s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.after(1000, function() vfd.emit "info" end)
vfd.after(2500, function() vfd.emit "mute" end)

return ui.overlay {
  ui.text { text = "BBC One" },
  ui.popup { event = "mute", priority = 1, duration = 1000, ui.text { text = "Mute" } },
  ui.popup { event = "info", duration = 4000, ui.text { text = "Next: Weather" } },
}
