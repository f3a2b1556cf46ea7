---@meta vfd.menu_entries
-- For the Lua language server. The module itself is widgets/lib/menu_entries.lua.

---An entry as a scene writes it.
---@class vfd.MenuEntryFields
---@field label string
---@field short? string for where the label does not fit
---@field type "submenu"|"switch"|"choice"|"number"|"time"|"action"
---@field key? string
---@field event? string
---@field get? function
---@field set? fun(value: any)
---@field default? any
---@field live? boolean
---@field choices? (string|number|vfd.MenuChoice)[]
---@field min? number
---@field max? number
---@field step? number
---@field unit? string
---@field value? vfd.Value
---@field stay? boolean
---@field [integer] vfd.MenuEntryFields|false

---@alias vfd.MenuChoice { value: string|number|boolean, label: string }
---@alias vfd.MenuWords { on: string?, off: string?, back: string?, exit: string? }
---@alias vfd.MenuSpelling string[] what comes before the part of a value that keys change, that part, and the rest

---An entry that has been checked. It has the fields that the scene gave, and the defaults of the others.
---@class vfd.MenuEntry
---@field id string tells it from the others of its list
---@field type string also "back"
---@field entries vfd.MenuEntry[]? of a submenu
---@field [string] any

---@class vfd.menu_entries
---@field read fun(fields: table, words: vfd.MenuWords, depth?: integer): vfd.MenuEntry[] raises an error for a bad one
---@field keep fun(list: vfd.MenuEntry[]) has their keys kept
---@field is_edited fun(entry: vfd.MenuEntry): boolean whether choosing it lets the keys change its value
---@field value fun(entry: vfd.MenuEntry): any nil if it has none
---@field first_value fun(entry: vfd.MenuEntry): any where one that has none starts from
---@field store fun(entry: vfd.MenuEntry, value: any) sets its key, and emits its event
---@field change fun(entry: vfd.MenuEntry, value: any, steps: integer, field: integer): any
---@field spell fun(entry: vfd.MenuEntry, value: any, field: integer?, hours: integer, words: vfd.MenuWords): string[][]
local entries = {}

return entries
