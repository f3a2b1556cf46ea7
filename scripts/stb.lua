-- A set-top box's front panel. docs/scenes.md lists the keys that it shows and the settings that it takes.
local keys = require "vfd.keys"
local stock = require "vfd.stock"
local ui = require "vfd.ui"

keys.check("power", "menu", "playback", "channel", "programme", "volume")
stock.check_settings()

local function is_in_menu() return stock.text "menu.entry" ~= nil and keys.get "show.menus" end

---A player that has stopped gives way to live TV, and to any problem.
local function is_playing()
  local transport = keys.get "playback.state"
  if transport == "stop" then return not stock.channel() and not stock.problem() end
  return transport ~= "idle" or stock.has_spectrum()
end

-- The first screen that is visible shows.
local screens = ui.pages {
  ui.menu_screen { visible = is_in_menu },
  ui.playback_screen { visible = is_playing },
  ui.channel_screen { visible = function() return stock.channel() ~= nil end },
  ui.idle_screen {},
}

-- One row cannot always show the channel's number or the programme, so there they pop up.
local function number() return stock.text "channel.number" end
local function programme() return stock.text "programme.title" end
local function is_wide(_, _, panel) return panel.cols >= 12 end

local zap = ui.popup {
  key = "channel.number",
  duration = function(...) return is_wide(...) and 2000 or 1000 end,
  visible = function(_, _, panel)
    return panel.rows == 1 and number() ~= nil and keys.get "show.channel" == "both" and not is_in_menu()
  end,
  ui.when { test = is_wide, ui.channel_screen { number = "always" }, ui.text { text = number, align = "center" } },
}

local info = ui.popup {
  event = { "info", "Info" }, -- The second is a remote's key.
  duration = function(_, _, panel) return stock.reading_time(programme(), panel.cols) end,
  visible = function(_, _, panel) return panel.rows == 1 and programme() ~= nil end,
  ui.stock_title {
    text = programme,
    restart = function(_, time) return math.max(time:emitted "info" or 0, time:emitted "Info" or 0) end,
  },
}

local volume = ui.popup { event = "volume", ui.volume_screen {} }

---A picture that moves by itself is never idle.
local function idle_time() return stock.is_moving() and not is_in_menu() and 0 or nil end

local by_power = ui.pages {
  page = keys.bind "power.state",
  -- Of the popups, the last wins. The strip with no cells keeps the symbols of the glass lit under a menu or a popup.
  ui.stack { id = "on", ui.overlay { screens, zap, info, volume }, ui.stock_icons { cells = 0 } },
  ui.boot_screen { id = "boot" },
  ui.standby_screen { id = "standby" },
}

-- The glass's symbols stay as they are under the settings too.
local function symbols_shown() return keys.get "power.state" ~= "on" and { "rec" } or nil end

return ui.stock_dim {
  level = function(_, time) return stock.brightness(time, idle_time()) end,
  ui.settings_menu { by_power, ui.stock_icons { cells = 0, names = symbols_shown } },
}
