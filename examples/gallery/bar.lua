-- A bar, to the dot.
-- Picture: --panel 16-SD-13GINK --panel HCS-12SS59T --for 4200ms --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.every(200, function() vfd.set("level", ((vfd.get "level" or 0) + 5) % 105) end)

return ui.row { gap = 1, ui.text { text = "Vol" }, ui.bar { value = ui.bind "level" } }
