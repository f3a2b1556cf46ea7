-- A clock, as large as the panel allows. docs/scenes.md lists the settings.
local keys = require "vfd.keys"
local stock = require "vfd.stock"
local ui = require "vfd.ui"

stock.check_settings()

---@param format string
local function clock(format)
  return ui.stock_clock { format = format, align = "center" }
end

local function has_am_pm() return keys.get "clock.hours" == 12 and keys.get "clock.am_pm" end

local long_date = ui.first_fit { clock "%A %-d %B", clock "%a %-d %b" }

-- Big digits have no letters, so AM or PM follows the date.
local date_and_am_pm = ui.stock_clock { format = "%a %-d %b", am_pm = true, align = "center" }

---AM or PM matters more than the date, so a format that leaves no cell for it is passed over.
---@param format string
---@param width integer
local function line(format, width)
  local function has_room(_, _, panel) return panel.cols > width or not has_am_pm() end
  return ui.stock_clock { format = format, visible = has_room }
end

local face = ui.drift {
  ui.first_fit {
    ui.column {
      ui.stock_clock { big = true, align = "center", height = 3 },
      ui.when { test = has_am_pm, date_and_am_pm, long_date },
    },
    ui.column { clock "%H:%M", long_date },
    line("%a %e %b %H:%M", 16),
    line("%a %H:%M", 9),
    clock "%H:%M",
  },
}

return ui.stock_dim { ui.settings_menu { face } }
