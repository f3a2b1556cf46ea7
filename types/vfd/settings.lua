---@meta vfd.settings
-- For the Lua language server. The module itself is widgets/lib/settings.lua.

---@class vfd.settings
---@field menu fun(): vfd.Widget makes the ui.menu of the stock scenes' settings
local settings = {}

return settings
