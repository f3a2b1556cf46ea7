-- The menu of the stock scenes' settings, over its child.
-- Picture: --panel 16-SD-13GINK --set show.settings=on --emit Menu
local ui = require "vfd.ui"

return ui.settings_menu { ui.clock {} }
