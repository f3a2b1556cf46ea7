-- Its child, or the menu of the stock scenes' settings while that is open. A second child is drawn over the menu. None
-- of the menu's code is loaded until the setting show.settings turns it on.
local chooser = require "vfd.chooser"
local keys = require "vfd.keys"
local vfd = require "vfd"

---@type vfd.Widget?
local menu

local function make_if_wanted()
  if not menu and keys.get "show.settings" then menu = require("vfd.settings").menu() end
end

make_if_wanted()
vfd.watch("show.settings", make_if_wanted)

---@param self vfd.Instance
---@param cols integer
---@param rows integer
---@return vfd.Widget?
local function choose(self, cols, rows)
  local is_open = vfd.get "ui.menu" and menu and vfd.measure(menu, cols, rows) > 0
  return is_open and menu or self.children[1]
end

local settings_menu = chooser({}, choose)

function settings_menu:draw(canvas)
  local child = choose(self, canvas.cols, canvas.rows)
  if not child then return end
  canvas:draw(child)
  if child == menu and self.children[2] then canvas:draw(self.children[2]) end
end

return settings_menu
