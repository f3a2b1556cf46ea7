-- One child at a time: the one that is named, or each in turn.
-- Picture: --panel 16-SD-13GINK --for 4500ms --animate
local ui = require "vfd.ui"

return ui.pages {
  every = 1500,
  ui.text { text = "Inside    21.5°C" },
  ui.text { text = "Outside    4.0°C" },
  ui.text { text = "Humidity     48%" },
}
