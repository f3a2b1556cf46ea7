-- A strip of icons that follows the setting show.icons, and has the mute icon while volume.muted is on.
local keys = require "vfd.keys"
local stock = require "vfd.stock"
local ui = require "vfd.ui"

local MUTE = { "mute" }
local LABEL_CELLS = 6 -- With no slots an icon is a label, and the longest are like [MUTE].

---@param props vfd.props.icons?
---@return vfd.Widget
return function(props)
  return ui.icons(stock.with_defaults({
    visible = keys.bind "show.icons",
    also = function() return keys.get "volume.muted" and MUTE or nil end,
    cells = function(_, _, panel)
      if panel.slots == 0 and panel.cols >= 20 then return LABEL_CELLS end
      if panel.rows >= 4 or panel.cols >= 32 then return 4 end
      return panel.cols >= 16 and 2 or 1
    end,
  }, props))
end
