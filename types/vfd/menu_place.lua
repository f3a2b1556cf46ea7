---@meta vfd.menu_place
-- For the Lua language server. The module itself is widgets/lib/menu_place.lua.

---@class vfd.Menu
---@field name string its id, or else its number
---@field number integer in the order of making
---@field props table
---@field words vfd.MenuWords
---@field entries vfd.MenuEntry[]

---@class vfd.MenuEdit
---@field type string of the entry
---@field field integer 2 for a time's minutes, and else 1
---@field before any what Escape goes back to
---@field value any what has been chosen and not stored yet

---@class vfd.MenuPlace
---@field menu vfd.Menu
---@field levels { list: vfd.MenuEntry[], index: integer }[] from the top menu down
---@field entry vfd.MenuEntry at the cursor
---@field edit vfd.MenuEdit? while its value is being changed
---@field shows_value boolean? the last press has set its value
---@field presses integer

---@class vfd.menu_place
---@field key string of the state, which holds the place
---@field find fun(menu: vfd.Menu): vfd.MenuPlace? nil unless that menu is open
---@field edited_value fun(place: vfd.MenuPlace): any
---@field open fun(menu: vfd.Menu)
---@field close fun(place: vfd.MenuPlace) keeps a value that is being changed
---@field press fun(place: vfd.MenuPlace, key: string, steps: integer)
local places = {}

return places
