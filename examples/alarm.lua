-- An alarm clock that is set with one knob: a long push opens the menu, and a short one stops the alarm.
-- docs/keys.md wires it to a Raspberry Pi. To try it in a terminal: vfdd examples/alarm.lua --store alarm.json
local prop = require "vfd.prop"
local ui = require "vfd.ui"
local vfd = require "vfd"

local menu = ui.menu {
  keep = true,
  { label = "Alarm", type = "switch", key = "alarm.on" },
  { label = "Time", type = "time", key = "alarm.time", default = "07:00" },
  { label = "Light", type = "number", key = "panel.brightness", default = 100, min = 10, step = 10, unit = "%" },
}

local alarm
local function set_alarm()
  if alarm then alarm:cancel() end
  local time = vfd.get("alarm.time", prop.time_of_day "07:00")
  alarm = vfd.daily(time, function() vfd.set("alarm.ringing", vfd.get("alarm.on", prop.flag())) end)
end
set_alarm()
vfd.watch("alarm.time", set_alarm)
vfd.on("Enter", function() vfd.set("alarm.ringing", false) end)

local function ring()
  if not vfd.get "alarm.ringing" then return end
  vfd.run { "aplay", "-q", "/usr/share/sounds/alsa/Noise.wav" }
  vfd.after(2000, ring)
end
vfd.watch("alarm.ringing", ring)

return ui.overlay {
  ui.row { align = "center", ui.clock {}, ui.icon { name = "timer", on = ui.bind "alarm.on" } },
  ui.popup { on = ui.bind "alarm.ringing", ui.text { text = "ALARM", align = "center", blink = true } },
  menu,
}
