-- The menu of the stock scenes' settings.
local keys = require "vfd.keys"
local prop = require "vfd.prop"
local ui = require "vfd.ui"
local vfd = require "vfd"

local DAY = 24 * 60 -- minutes
local PERCENT = prop.percent(100)

-- This has the night's times while the night is switched off.
local LAST_PERIOD_KEY = "night.last_period"
local LAST_PERIOD = prop.period "22:00-07:00"

local settings = {}

---@return { from: string, to: string }
local function night_times()
  local period = keys.get "night.period" or vfd.get(LAST_PERIOD_KEY, LAST_PERIOD)
  local function spell(minute) return ("%02d:%02d"):format(minute % DAY // 60, minute % 60) end
  return { from = spell(period.from), to = spell(period.to) }
end

---@param times { from: string, to: string }
---@param is_on boolean
local function set_night(times, is_on)
  local period = times.from .. "-" .. times.to
  vfd.set(LAST_PERIOD_KEY, period)
  vfd.set("night.period", is_on and period or "off")
end

local function has_night() return keys.get "night.period" ~= nil end

---@param label string
---@param edge "from"|"to"
---@return vfd.MenuEntryFields
local function night_edge(label, edge)
  local function set(time)
    local times = night_times()
    times[edge] = time
    set_night(times, has_night())
  end
  return { label = label, type = "time", step = 5, get = function() return night_times()[edge] end, set = set }
end

---@return vfd.MenuEntryFields
local function night_submenu()
  local function switch(is_on) set_night(night_times(), is_on) end
  return {
    label = "Night",
    type = "submenu",
    { label = "Dim at night", short = "Dim", type = "switch", key = "night.period", get = has_night, set = switch },
    night_edge("From", "from"),
    night_edge("Until", "to"),
    {
      label = "Level",
      type = "number",
      key = "night.brightness",
      get = keys.bind "night.brightness",
      step = 5,
      unit = "%",
    },
  }
end

function settings.menu()
  vfd.keep(LAST_PERIOD_KEY)
  return ui.menu {
    id = "settings",
    title = "Settings",
    enabled = keys.bind "show.settings",
    open = ui.bind "settings.open",
    hours = keys.bind "clock.hours",
    keep = true,
    {
      label = "Brightness",
      short = "Bright",
      type = "number",
      key = "panel.brightness",
      get = ui.bind("panel.brightness", PERCENT),
      min = 10, -- On a dark panel, nobody could find the way back.
      step = 10,
      unit = "%",
    },
    night_submenu(),
    {
      label = "Clock",
      type = "choice",
      key = "clock.hours",
      get = keys.bind "clock.hours",
      choices = { { value = 24, label = "24h" }, { value = 12, label = "12h" } },
    },
    {
      label = "Scrolling",
      short = "Scroll",
      type = "choice",
      key = "scroll.step",
      get = keys.bind "scroll.step",
      choices = { { value = 300, label = "Slow" }, { value = 150, label = "Mid" }, { value = 80, label = "Fast" } },
    },
  }
end

return settings
