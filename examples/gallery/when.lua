-- The first child while a test holds, and otherwise the second.
-- Picture: --panel 16-SD-13GINK --for 3s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.every(1500, function() vfd.set("door.open", not vfd.get "door.open") end)

return ui.when {
  test = ui.bind "door.open",
  ui.row { gap = 1, ui.icon { name = "alert" }, ui.text { text = "Door open" } },
  ui.text { text = "All shut" },
}
