---@meta vfd.digits
-- For the Lua language server. The module itself is widgets/lib/digits.lua.

---Digits that are three cells wide and three or more rows high.
---@class vfd.digits
---@field ROWS_MIN integer
---@field width fun(text: string): integer
---@field slots_needed fun(rows: integer): integer
---@field draw fun(canvas: vfd.Canvas, col: integer, text: string, is_plain?: boolean)
local digits = {}

return digits
