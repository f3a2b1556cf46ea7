---@meta vfd.labels
-- For the Lua language server. The module itself is widgets/lib/labels.lua.

---What stands for an icon on a panel that has no glyph slots.
---@class vfd.labels
---@field of fun(panel: vfd.Panel, name: string): string?
---@field turns fun(panel: vfd.Panel, names: string[], cols: integer): string[][]?, integer
local labels = {}

return labels
