-- Live TV or radio: the channel, and as much of its programme as there is room for.
local keys = require "vfd.keys"
local prop = require "vfd.prop"
local stock = require "vfd.stock"
local texts = require "vfd.text"
local ui = require "vfd.ui"
local vfd = require "vfd"

local TAIL = 6 -- cells at the end of a long name, where "Sport 1 HD" differs from "Sport 10 HD"

local function progress() return keys.get "programme.progress" end
local function programme() return stock.text "programme.title" end
local function has_programme() return programme() ~= nil and programme() ~= stock.channel() end

---@return string? number nil unless it is to stand beside a name
---@return string? name
local function number_and_name()
  local wanted = keys.get "show.channel"
  local number, name = stock.text "channel.number", stock.text "channel.name"
  if wanted == "number" and number then return nil, number end
  if wanted == "both" and name then return number, name end
  return nil, stock.channel()
end

---The number is left out only where that saves the name from scrolling. A name that is cut off anyway needs it, and so
---does one that is romanised or has lost characters.
---@param number string?
---@param name string as it is spelt
---@param is_altered boolean
---@param room integer
---@return string
local function label(number, name, is_altered, room)
  if not number then return name end
  local both = number .. " " .. name
  local fits_only_alone = utf8.len(name) <= room and utf8.len(both) > room
  return fits_only_alone and not is_altered and name or both
end

---With no number, a long name that ends in one rests with its middle left out.
---@param number string?
---@param name string as it is spelt
---@param room integer
---@return string?
local function resting_label(number, name, room)
  local length = utf8.len(name)
  if number or room < 2 * TAIL - 1 or length <= room then return nil end
  local tail = texts.sub(name, length - TAIL + 1, TAIL)
  return tail:find "%d" and texts.sub(name, 1, room - TAIL - 1) .. "…" .. tail or nil
end

---The channel, in whatever room its row leaves. The label depends on how the name is spelt, so that is done here and
---not in the scroller.
local function channel()
  ---@type table<vfd.Panel, string?>, table<vfd.Panel, string?>
  local labels, resting_labels = {}, {}
  local title = ui.stock_title {
    text = function(_, _, panel) return labels[panel] end,
    final = function(_, _, panel) return resting_labels[panel] end,
    spell = false,
  }
  local function draw(self, canvas)
    local room = canvas.cols
    local number, name = number_and_name()
    number = number and vfd.spell(number)
    local function parts(spelt, is_altered)
      return { label(number, spelt, is_altered, room), resting_label(number, spelt, room) }
    end
    local shown = parts(canvas:spell(name or "", { cells = room, parts = parts }))
    labels[self.panel], resting_labels[self.panel] = shown[1], shown[2]
    -- The programme's bar often comes a moment after the name. A panel with few slots cannot spare one for that.
    if self.panel.rows > 1 and self.panel.slots >= 8 then canvas:reserve "█" end
    canvas:draw(title)
  end
  return vfd.widget("channel", { leaf = true, draw = draw }) {}
end

local function progress_bar(props)
  return ui.bar(stock.with_defaults({ value = progress, empty = "·" }, props))
end

local function progress_line()
  return ui.canvas {
    visible = function(_, _, panel) return panel.underline end,
    draw = function(canvas) canvas:underline(1, 1, (progress() or 0) * canvas.cols / 100 + 0.5) end,
  }
end

local layouts = {}

function layouts.one_row()
  return ui.stack { ui.row { channel(), ui.stock_icons {} }, progress_line() }
end

function layouts.numbered()
  local number = ui.text { text = function() return stock.text "channel.number" end }
  local name = ui.stock_title { text = function() return stock.text "channel.name" end }
  return ui.stack { ui.row { gap = 1, number, name }, progress_line() }
end

function layouts.two_rows()
  local function has_progress() return progress() ~= nil end
  local function is_long(_, _, panel) return panel.cols >= 32 end
  local second_row = ui.first_fit {
    height = 1,
    ui.row {
      visible = function() return has_programme() and has_progress() end,
      gap = 1,
      ui.text { text = programme },
      ui.stack { ui.spacer { width = 4 }, progress_bar(), grow = true }, -- The spacer asks for its least room.
    },
    ui.stock_title { visible = has_programme, text = programme },
    progress_bar { visible = has_progress },
    ui.when {
      test = is_long,
      ui.stock_clock { format = "%A %-d %B", align = "right" },
      ui.stock_clock { align = "right" },
    },
  }
  return ui.column {
    ui.row { gap = 1, channel(), ui.stock_icons {}, ui.stock_clock { visible = is_long }, height = 1 },
    second_row,
  }
end

function layouts.four_rows()
  return ui.column {
    ui.row { channel(), height = 1 },
    ui.stock_title { text = function() return has_programme() and programme() or nil end, height = 1 },
    progress_bar(),
    ui.stock_footer {},
  }
end

---@param self vfd.Instance
---@param rows integer
---@return string
local function choose(self, _, rows)
  if rows == 1 and self.number == "always" then return "numbered" end
  return stock.by_rows(rows)
end

return stock.screen(layouts, choose, { number = prop.choice("auto", "always") })
