-- A level meter: a bar that marks its recent peak.
-- Picture: --panel 16-SD-13GINK --for 3s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

local levels, beat = { 30, 90, 70, 50, 35, 20, 55, 40, 25, 15, 10, 45, 65, 40, 20 }, 0
vfd.every(200, function()
  beat = beat % #levels + 1
  vfd.set("level", levels[beat])
end)

return ui.meter { value = ui.bind "level" }
