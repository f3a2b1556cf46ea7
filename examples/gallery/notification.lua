-- How a notification looks. The server draws it in place of any scene.
-- Picture: --panel 16-SD-13GINK --for 5s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

vfd.after(1500, function() vfd.notify "Timer set" end)

return ui.text { text = "BBC One" }
