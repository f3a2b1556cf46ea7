-- What the Music Player Daemon is playing.
-- Picture: --panel 16-SD-13GINK --panel HCS-12SS59T --panel 20S401DA1 --for 10s --animate
local vfd = require "vfd"

local ANSWERS = {
  "OK MPD 0.23.5", "state: play", "repeat: 1", "elapsed: 124", "duration: 302", "Artist: Claude Debussy",
  "Title: Clair de lune", "OK",
}

-- In place of a real MPD, so that the picture is the same everywhere.
function vfd.connect(_, handlers)
  vfd.after(0, function()
    for _, line in ipairs(ANSWERS) do handlers.line(line) end
  end)
  return { send = function() end }
end

return require "vfd.scenes.mpd"
