-- The position of playback, which runs on between the updates of the host.
-- Picture: --panel 20S401DA1 --for 8s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.set("playback.state", "play")
vfd.set("playback.position", 56)
vfd.set("playback.duration", 100)

return ui.column {
  ui.position {},
  ui.position { show = "remaining" },
  ui.position { show = "both" },
  ui.position { show = "bar", empty = "·" },
}
