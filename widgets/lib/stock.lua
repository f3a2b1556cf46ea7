-- What the widgets of the stock scenes share: the facts that they show, and their choice of a layout.
local chooser = require "vfd.chooser"
local keys = require "vfd.keys"
local vfd = require "vfd"

local READING_TIME_MIN = 2000 -- ms

local stock = {}

-- A change of one of these is someone's doing, and so brightens the panel even at night.
stock.wake_keys = { "power.state", "channel.name", "channel.number", "menu.entry", "playback.state", "volume.level" }

-- These end an idle spell too.
local NEWS_KEYS = { "playback.title", "playback.position", "playback.error", "lcdproc.screen" }

---Warns of bad values of the settings, even while nothing shows them. Call it while the scene loads.
function stock.check_settings()
  keys.check("clock", "idle", "night", "scroll", "show", "standby")
end

---@param key string
---@return string? nil if there is nothing to show. Padding is left out.
function stock.text(key)
  local text = vfd.get(key, keys.kinds["channel.name"])
  local first = text and text:find "%S"
  if not first then return nil end
  local single_spaced = text:match("^.*%S", first):gsub("%s%s+", " ")
  return single_spaced
end

---@return string? the best that there is to call the channel by
function stock.channel()
  return stock.text "channel.name" or stock.text "channel.number" or stock.text "programme.title"
end

---@return boolean
function stock.has_position()
  return (keys.get "playback.position" or -1) >= 0
end

---@return boolean whether the spectrum is wanted, and there is one
function stock.has_spectrum()
  if not keys.get "show.spectrum" or not vfd.get "audio.spectrum" then return false end
  local transport = keys.get "playback.state"
  return transport == "play" or (transport == "idle" and not stock.channel())
end

---@return string? why a feed cannot reach its source, or why the player has stopped
function stock.problem()
  for _, name in ipairs(vfd.feeds()) do
    local problem = stock.text(name .. ".problem")
    if problem then return problem end
  end
  return stock.text "playback.error"
end

---@param time vfd.Time
---@return integer ms of the last event, or of the last change that is worth a look; 0 is the server's start
function stock.last_activity(time)
  local last = time:emitted() or 0
  for _, key in ipairs(stock.wake_keys) do last = math.max(last, time:changed(key) or 0) end
  for _, key in ipairs(NEWS_KEYS) do last = math.max(last, time:changed(key) or 0) end
  for _, name in ipairs(vfd.feeds()) do last = math.max(last, time:changed(name .. ".problem") or 0) end
  return last
end

---@return boolean whether a playback_screen has something that moves by itself
function stock.is_moving()
  return (keys.get "playback.state" == "play" and stock.has_position()) or stock.has_spectrum()
end

---Whether nothing has happened for the time `idle.after`. A client's screen is the client's to rest.
---@param time vfd.Time
---@param seconds number? a shorter time, or 0 for never
---@return boolean
function stock.is_idle(time, seconds)
  local after = math.min(keys.get "idle.after", seconds or math.huge)
  if after == 0 or vfd.get "lcdproc.screen" then return false end
  return not time:before(stock.last_activity(time) + after * 1000)
end

---@param time vfd.Time
---@param idle_after number? as for stock.is_idle
---@return number percent by day
function stock.brightness(time, idle_after)
  if keys.get "power.state" == "standby" and not vfd.get "ui.menu" then return keys.get "standby.brightness" end
  return stock.is_idle(time, idle_after) and keys.get "idle.brightness" or 100
end

---@param text string?
---@param cols integer
---@return number ms for one pass of a stock_title
function stock.reading_time(text, cols)
  local overflow = math.max(vfd.width((vfd.spell(text or "", { cells = cols }))) - cols, 0)
  return math.max(2 * keys.get "scroll.rest", READING_TIME_MIN) + overflow * keys.get "scroll.step"
end

---@param defaults table
---@param given table?
---@return table properties in which the given ones win
function stock.with_defaults(defaults, given)
  for name, value in pairs(given or {}) do defaults[name] = value end
  return defaults
end

---Makes a widget that has several layouts. Each is built when it is first shown, so a panel pays only for its own.
---@param layouts table<string, fun(): vfd.Widget>
---@param choose fun(self: vfd.Instance, cols: integer, rows: integer, time: vfd.Time): string the name of one
---@param props table?
---@return vfd.WidgetClass
function stock.screen(layouts, choose, props)
  local built = {}
  return chooser({ leaf = true, props = props }, function(self, cols, rows, time)
    local name = choose(self, cols, rows, time)
    built[name] = built[name] or layouts[name]()
    return built[name]
  end)
end

---@param rows integer
---@return "four_rows"|"two_rows"|"one_row"
function stock.by_rows(rows)
  if rows >= 4 then return "four_rows" end
  return rows >= 2 and "two_rows" or "one_row"
end

return stock
