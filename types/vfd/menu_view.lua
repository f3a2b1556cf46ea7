---@meta vfd.menu_view
-- For the Lua language server. The module itself is widgets/lib/menu_view.lua.

---@class vfd.menu_view
---@field draw fun(instance: vfd.Instance, canvas: vfd.Canvas, time: vfd.Time, place: vfd.MenuPlace)
local menu_view = {}

return menu_view
