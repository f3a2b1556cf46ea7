-- A set-top box's front panel. docs/scenes.md lists the keys that it shows and the settings that it takes.
local prop = require "vfd.prop"
local ui = require "vfd.ui"
local vfd = require "vfd"

local bind = ui.bind
local to_text, to_number, is_on = prop.text().convert, prop.number().convert, prop.flag().convert

---@param state vfd.State
---@param key string
---@return string? nil if there is nothing to show
local function text(state, key)
  local value = to_text(state[key])
  return value and value:find "%S" and value or nil
end

---@param key string
---@return fun(state: vfd.State): boolean
local function has(key)
  return function(state) return text(state, key) ~= nil end
end

---@param key string
---@return fun(state: vfd.State): integer? nil for a word, or for the -1 of a host that does not know
local function percent(key)
  return function(state)
    local value = to_number(state[key])
    return value and value >= 0 and math.floor(math.min(value, 100) + 0.5) or nil
  end
end

---One layout for three rows or more, one for a row of at least `wide` cells, and one for less.
---@param layouts {tall: vfd.Widget?, wide: vfd.Widget, narrow: vfd.Widget?, from: integer?}
---@return vfd.Widget
local function by_size(layouts)
  local one_row = not layouts.narrow and layouts.wide or ui.when {
    test = function(_, _, panel) return panel.cols >= (layouts.from or 12) end,
    layouts.wide,
    layouts.narrow,
  }
  if not layouts.tall then return one_row end
  return ui.when { test = function(_, _, panel) return panel.rows >= 4 end, layouts.tall, one_row }
end

---@param format string?
---@param align string?
local function clock(format, align)
  return ui.clock { format = format, hours = bind "clock.hours", align = align }
end

---@param source string|function a key, or a function of the state
local function title(source)
  return ui.scroller { text = type(source) == "string" and bind(source) or source, mode = "restart", passes = 3 }
end

---@param key string
---@return fun(state: vfd.State, time: vfd.Time, panel: vfd.Panel): number ms for one pass of its text
local function reading_time(key)
  return function(state, _, panel) return 2000 + 150 * math.max(vfd.width(text(state, key) or "") - panel.cols, 0) end
end

local function muted(state) return is_on(state["volume.muted"]) and { "mute" } or nil end

-- On one row the icons take turns in the last cell or two.
local strip = ui.icons {
  also = muted,
  cells = function(_, _, panel) return panel.rows >= 4 and panel.cols - 6 or panel.cols >= 16 and 2 or 1 end,
}
local footer = ui.row { strip, ui.spacer {}, clock() }

local number, name, programme = has "channel.number", has "channel.name", has "programme.title"
local progress, volume = percent "programme.progress", percent "volume.level"

local function channel(state)
  return text(state, "channel.name") or text(state, "channel.number") or text(state, "programme.title")
end

---The number goes before the name only where both fit, beside the icons.
local function number_and_channel(state, _, panel)
  local both = number(state) and name(state) and text(state, "channel.number") .. " " .. text(state, "channel.name")
  return both and vfd.width(both) <= panel.cols - 2 and both or channel(state)
end

local progress_line = ui.canvas {
  visible = function(_, _, panel) return panel.underline end,
  draw = function(canvas, _, state) canvas:underline(1, 1, (progress(state) or 0) * canvas.cols / 100 + 0.5) end,
}

local live = by_size {
  tall = ui.column {
    ui.row {
      gap = 1,
      ui.text { text = bind "channel.number", visible = function(state) return number(state) and name(state) end },
      title(function(state) return text(state, "channel.name") or text(state, "channel.number") end),
      height = 1,
    },
    ui.row { title "programme.title", height = 1 },
    ui.bar { value = progress, empty = "·" },
    footer,
  },
  wide = ui.stack { ui.row { title(number_and_channel), strip }, progress_line },
}

local TRANSPORT = { play = true, pause = true, ff = true, rew = true, stop = true }
local function transport(state) return TRANSPORT[state["playback.state"]] and state["playback.state"] or "stop" end
local transport_icon = ui.icon { name = transport }

local playback = by_size {
  tall = ui.column {
    ui.scroller { text = bind "playback.title", mode = "restart", passes = 3, height = 1 },
    ui.row { gap = 1, transport_icon, ui.position { show = "both" }, height = 1 },
    ui.position { show = "bar", empty = "·", grow = true },
    footer,
  },
  from = 16,
  wide = ui.row { gap = 1, title "playback.title", ui.row { transport_icon, ui.position {} }, strip },
  narrow = ui.overlay {
    ui.row {
      transport_icon,
      ui.position { grow = true, align = "center" },
      ui.when { test = function(_, _, panel) return panel.cols > 6 end, strip },
    },
    ui.popup {
      key = "playback.title",
      visible = has "playback.title",
      duration = reading_time "playback.title",
      title "playback.title",
    },
  },
}

local menu = by_size {
  tall = ui.column { ui.text { text = "Menu" }, ui.spacer { height = 1 }, title "menu.entry", footer },
  wide = title "menu.entry",
}

local idle = by_size {
  tall = ui.column { ui.spacer { height = 1 }, clock(nil, "center"), clock("%a %-d %b", "center"), strip },
  wide = ui.row { ui.spacer {}, clock(), ui.spacer {}, strip },
}

local zap = by_size {
  wide = ui.stack {
    ui.row { gap = 1, ui.text { text = bind "channel.number" }, title "channel.name" },
    progress_line,
  },
  narrow = ui.text { text = bind "channel.number", align = "center" },
}

local function volume_label(prefix)
  return function(state)
    if is_on(state["volume.muted"]) then return "Mute" end
    return volume(state) and ("%s%3d"):format(prefix, volume(state)) or "Volume"
  end
end
local volume_bar = ui.bar { value = function(state) return not is_on(state["volume.muted"]) and volume(state) or 0 end }

local volume_view = by_size {
  tall = ui.column { ui.spacer { height = 1 }, ui.text { text = volume_label "Volume " }, volume_bar, footer },
  wide = ui.row { gap = 1, ui.text { text = volume_label "Vol" }, volume_bar },
  narrow = ui.text { text = volume_label "Vol" },
}

local function one_row(_, _, panel) return panel.rows < 4 end

local running = ui.overlay {
  ui.pages {
    page = function(state)
      local playing = transport(state) ~= "stop" or state["playback.state"] == "stop" and not channel(state)
      return text(state, "menu.entry") and 1 or playing and 2 or channel(state) and 3 or 4
    end,
    menu,
    playback,
    live,
    idle,
  },
  ui.popup {
    key = "channel.number",
    duration = function(_, _, panel) return panel.cols >= 12 and 2000 or 1000 end,
    visible = function(state, time, panel)
      return one_row(state, time, panel) and number(state) and not text(state, "menu.entry")
    end,
    zap,
  },
  ui.popup {
    event = "info",
    duration = reading_time "programme.title",
    visible = function(state, time, panel) return one_row(state, time, panel) and programme(state) end,
    title "programme.title",
  },
  ui.popup { event = "volume", priority = 1, volume_view },
}

local spinner = ui.icon { name = "spinner" }
local boot = ui.column {
  align = "center",
  ui.first_fit {
    ui.row { align = "center", gap = 1, ui.text { text = "Starting" }, spinner },
    ui.row { align = "center", gap = 1, ui.text { text = "Boot" }, spinner },
  },
}

local standby = ui.drift { ui.row { ui.icons { names = { "rec" } }, clock() } }

local function in_standby(state) return state["power.state"] == "standby" end

return ui.dim {
  level = function(state) return in_standby(state) and (percent "standby.brightness"(state) or 25) or 100 end,
  night = bind "night.period",
  night_level = percent "night.brightness",
  wake_on = { "power.state", "channel.name", "channel.number", "menu.entry", "playback.state", "volume.level" },
  fade = 400,
  ui.pages {
    page = function(state) return state["power.state"] == "boot" and 2 or in_standby(state) and 3 or 1 end,
    -- The strip with no cells keeps the symbols of the glass lit under a menu or a popup.
    ui.stack { running, ui.icons { also = muted, cells = 0 } },
    boot,
    standby,
  },
}
