-- The keys and settings of docs/scenes.md and docs/feeds.md, each with the kind of value that it takes.
local prop = require "vfd.prop"
local vfd = require "vfd"

local TEXT = prop.text()
local PERCENT = prop.percent()
local SECONDS = prop.seconds(nil, nil, 359999) -- up to 99:59:59

local NOT_ON = prop.choice({ "boot", "booting" }, "standby")

local NEVER = prop.choice { "never", "off", "no", "false" }
local to_seconds = prop.seconds().convert

---@param value any
---@return number? seconds 0 for never
local function read_idle_time(value)
  if NEVER.convert(value) then return 0 end
  local seconds = to_seconds(value)
  return seconds and seconds >= 0 and math.min(seconds, 1e9) or nil
end

---@type table<string, vfd.PropKind>
local KINDS = {
  ["power.state"] = prop.custom("on", "anything", function(value) return NOT_ON.convert(value) or "on" end),
  ["menu.entry"] = TEXT,
  ["menu.title"] = TEXT,
  ["playback.state"] = prop.choice(
    { "idle", "off" },
    { "stop", "stopped" },
    { "play", "playing" },
    { "pause", "paused" },
    { "buffering", "loading", "connecting" },
    { "ff", "forward", "fast forward", "forwarding", "ffwd" },
    { "rew", "rewind", "rewinding" }
  ),
  ["playback.position"] = SECONDS,
  ["playback.duration"] = SECONDS,
  ["playback.title"] = TEXT,
  ["playback.artist"] = TEXT,
  ["playback.album"] = TEXT,
  ["playback.error"] = TEXT,
  ["channel.name"] = TEXT,
  ["channel.number"] = TEXT,
  ["programme.title"] = TEXT,
  ["programme.progress"] = PERCENT,
  ["volume.level"] = PERCENT,
  ["volume.muted"] = prop.flag(),
  ["clock.hours"] = prop.choice(
    { 24, "24.0", "24h", "24 h", "24-hour", "24 hours" },
    { 12, "12.0", "12h", "12 h", "12-hour", "12 hours" }
  ),
  ["clock.am_pm"] = prop.flag(true),
  ["clock.date_order"] = prop.choice({ "dmy", "day first" }, { "mdy", "month first" }, { "ymd", "year first", "iso" }),
  ["scroll.step"] = prop.duration(150, 10, 10000),
  ["scroll.rest"] = prop.duration(1000, 0, 3600000),
  ["scroll.passes"] = prop.integer(3, 0),
  ["idle.after"] = prop.custom(600, "seconds, a time like 10min, or never", read_idle_time),
  ["idle.brightness"] = prop.percent(25),
  ["standby.brightness"] = prop.percent(25),
  ["night.period"] = prop.period(),
  ["night.brightness"] = prop.percent(10),
  ["show.time"] = prop.choice("elapsed", { "remaining", "left" }),
  ["show.channel"] = prop.choice("both", "name", "number"),
  ["show.icons"] = prop.flag(true),
  ["show.menus"] = prop.flag(true),
  ["show.spectrum"] = prop.flag(false),
  ["show.settings"] = prop.flag(false),
  ["kodi.host"] = TEXT,
  ["kodi.port"] = prop.integer(9090, 1, 65535),
  ["enigma2.url"] = TEXT,
  ["enigma2.user"] = TEXT,
  ["enigma2.password_file"] = TEXT,
  ["mpd.host"] = TEXT,
  ["mpd.port"] = prop.integer(nil, 1, 65535),
  ["lirc.socket"] = TEXT,
  ["mpris.player"] = TEXT,
  ["cava.source"] = TEXT,
  ["cava.method"] = TEXT,
  ["cava.bands"] = prop.integer(20, 2, 200),
  ["cava.sample_rate"] = prop.integer(44100, 8000, 384000),
  ["sysmon.sensor"] = prop.text "/sys/class/thermal/thermal_zone0/temp",
  ["sysmon.interface"] = TEXT,
  ["sysmon.proc"] = prop.text "/proc",
}

local keys = { kinds = KINDS }

---@param key string
---@return any
function keys.get(key)
  return vfd.get(key, KINDS[key])
end

---@param key string
---@return vfd.Bound
function keys.bind(key)
  local kind = KINDS[key]
  return function() return vfd.get(key, kind) end
end

---Reads the keys of some groups now and at each change, so that a bad value is warned of even while nothing shows it.
---@param ... string the part of a key before its dot, such as "night"
function keys.check(...)
  local is_wanted = {}
  for _, group in ipairs { ... } do is_wanted[group] = true end
  local names = {}
  for key in pairs(KINDS) do
    if is_wanted[key:match "^[^.]*"] then names[#names + 1] = key end
  end
  table.sort(names)
  for _, key in ipairs(names) do
    keys.get(key)
    vfd.watch(key, function() keys.get(key) end)
  end
end

return keys
