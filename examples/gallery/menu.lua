-- A menu for keys or a knob. Here a timer presses the keys.
-- Picture: --panel 16-SD-13GINK --panel 20S401DA1 --for 9s --animate
local ui = require "vfd.ui"
local vfd = require "vfd"

for i, key in ipairs { "Menu", "Enter", "Up", "Up", "Enter", "Down", "Down", "Enter" } do
  vfd.after(1000 * (i - 1), function() vfd.emit(key) end)
end

return ui.overlay {
  ui.text { text = "Radio 3" },
  ui.menu {
    title = "Sound",
    { label = "Bass", type = "number", key = "bass", default = 0, min = -6, max = 6, unit = "dB" },
    { label = "Input", type = "choice", key = "input", default = "Tuner", choices = { "CD", "Tuner", "Phono" } },
    { label = "Loudness", type = "switch", key = "loudness" },
  },
}
