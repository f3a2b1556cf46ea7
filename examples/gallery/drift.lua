-- Moves its child now and then, so that the phosphor wears evenly.
-- Picture: --panel 16-SD-13GINK --for 8s --animate
local ui = require "vfd.ui"

return ui.drift { every = 1000, ui.clock {} }
