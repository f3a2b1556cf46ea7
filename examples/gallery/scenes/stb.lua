-- A set-top box: live television, a menu, then playback.
-- Picture: --panel 16-SD-13GINK --panel HCS-12SS59T --panel 20S401DA1 --for 12s --animate
local vfd = require "vfd"

local function publish(facts)
  for key, value in pairs(facts) do vfd.set(key, value) end
end

publish { ["channel.number"] = 4, ["channel.name"] = "Arte", ["icon.hd"] = true, ["icon.dolby"] = true }
publish { ["programme.title"] = "Le Dessous des cartes", ["programme.progress"] = 60 }
vfd.after(4000, function() publish { ["menu.entry"] = "Recordings" } end)
vfd.after(6000, function()
  vfd.set("menu.entry", nil)
  publish { ["playback.state"] = "play", ["playback.title"] = "Metropolis" }
  publish { ["playback.position"] = 1795, ["playback.duration"] = 3540 }
end)

return require "vfd.scenes.stb"
