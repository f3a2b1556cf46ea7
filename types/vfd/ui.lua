---@meta vfd.ui
-- The built-in widgets, for the Lua language server. docs/widgets.md is the manual.

---@alias vfd.Text string|number|vfd.Bound
---@alias vfd.Number number|vfd.Bound
---@alias vfd.Duration number|string|vfd.Bound ms, or a text like "1.5s"
---@alias vfd.Flag boolean|vfd.Bound
---@alias vfd.List string|string[]|vfd.Bound
---@alias vfd.Align "left"|"center"|"right"|vfd.Bound

---@class vfd.Props
---@field id? string
---@field visible? vfd.Flag
---@field grow? boolean|vfd.Number
---@field width? vfd.Number
---@field height? vfd.Number
---@field [integer] vfd.Widget|false

---@class vfd.props.row: vfd.Props
---@field gap? vfd.Number
---@field align? vfd.Align

---@class vfd.props.column: vfd.Props
---@field gap? vfd.Number
---@field align? "top"|"center"|"bottom"|vfd.Bound

---@class vfd.props.when: vfd.Props
---@field test? vfd.Flag

---@class vfd.props.pages: vfd.Props
---@field page? vfd.Text
---@field every? vfd.Duration

---@class vfd.props.popup: vfd.Props
---@field event? vfd.List
---@field key? vfd.List
---@field on? vfd.Flag
---@field duration? vfd.Duration
---@field priority? vfd.Number

---@class vfd.props.menu: vfd.Props
---@field title? vfd.Text
---@field open? vfd.List
---@field enabled? vfd.Flag
---@field timeout? vfd.Duration
---@field keep? boolean
---@field hours? vfd.Number
---@field words? vfd.MenuWords
---@field priority? vfd.Number
---@field [integer] vfd.MenuEntryFields|false

---@class vfd.props.text: vfd.Props
---@field text? vfd.Text
---@field align? vfd.Align
---@field ellipsis? vfd.Flag
---@field spell? vfd.Flag
---@field wrap? vfd.Flag
---@field blink? vfd.Flag
---@field underline? vfd.Flag

---@class vfd.props.scroller: vfd.Props
---@field text? vfd.Text
---@field mode? "loop"|"bounce"|"restart"|"page"|vfd.Bound
---@field step? vfd.Duration
---@field rest? vfd.Duration
---@field passes? vfd.Number
---@field gap? vfd.Number
---@field smooth? vfd.Flag
---@field final? vfd.Text
---@field spell? vfd.Flag
---@field breaks? vfd.Flag
---@field restart? vfd.Text
---@field align? vfd.Align

---@class vfd.props.clock: vfd.Props
---@field format? vfd.Text
---@field hours? vfd.Number
---@field am_pm? vfd.Flag
---@field blink? vfd.Flag
---@field colon? vfd.Text
---@field big? vfd.Flag
---@field spell? vfd.Flag
---@field align? vfd.Align

---@class vfd.props.position: vfd.Props
---@field prefix? vfd.Text
---@field show? "elapsed"|"remaining"|"both"|"bar"|vfd.Bound
---@field empty? vfd.Text
---@field align? vfd.Align

---@class vfd.props.icon: vfd.Props
---@field name? vfd.Text
---@field on? vfd.Flag
---@field blink? vfd.Flag
---@field glyph? vfd.Glyph|string|vfd.Bound

---@class vfd.props.icons: vfd.Props
---@field names? vfd.List
---@field blink? vfd.List
---@field also? vfd.List
---@field cells? vfd.Number
---@field every? vfd.Duration
---@field align? vfd.Align

---@class vfd.props.bar: vfd.Props
---@field value? vfd.Number
---@field min? vfd.Number
---@field max? vfd.Number
---@field direction? "across"|"up"|vfd.Bound
---@field empty? vfd.Text

---@class vfd.props.meter: vfd.Props
---@field value? vfd.Number
---@field min? vfd.Number
---@field max? vfd.Number
---@field direction? "across"|"up"|vfd.Bound
---@field empty? vfd.Text
---@field hold? vfd.Duration

---@class vfd.props.sparkline: vfd.Props
---@field values? number[]|vfd.Bound
---@field value? vfd.Number
---@field every? vfd.Duration
---@field min? vfd.Number
---@field max? vfd.Number
---@field fine? vfd.Flag

---@class vfd.props.spectrum: vfd.Props
---@field values? number[]|vfd.Bound
---@field min? vfd.Number
---@field max? vfd.Number
---@field fall? vfd.Duration

---@class vfd.props.channel_screen: vfd.Props
---@field number? "auto"|"always"|vfd.Bound

---@class vfd.props.playback_screen: vfd.Props
---@field prefer? "position"|"title"|vfd.Bound

---@class vfd.props.idle_screen: vfd.Props
---@field idle_after? vfd.Number seconds

---@class vfd.props.dim: vfd.Props
---@field level? vfd.Number
---@field night? vfd.Text
---@field night_level? vfd.Number
---@field wake_on? vfd.List
---@field awake? vfd.Duration
---@field fade? vfd.Duration

---@class vfd.props.drift: vfd.Props
---@field every? vfd.Duration

---@class vfd.props.notification: vfd.Props
---@field text? vfd.Text
---@field spell? vfd.Flag

---@class vfd.props.lcdproc: vfd.Props
---@field priority? vfd.Number
---@field symbols? vfd.Flag

---@class vfd.props.canvas: vfd.Props
---@field draw? fun(canvas: vfd.Canvas, time: vfd.Time, state: vfd.State)

---@class vfd.ui
---@field bind fun(key: string, format_or_kind?: string|vfd.PropKind): vfd.Bound
---@field row fun(props?: vfd.props.row): vfd.Widget
---@field column fun(props?: vfd.props.column): vfd.Widget
---@field spacer fun(props?: vfd.Props): vfd.Widget
---@field stack fun(props?: vfd.Props): vfd.Widget
---@field first_fit fun(props?: vfd.Props): vfd.Widget
---@field when fun(props?: vfd.props.when): vfd.Widget
---@field pages fun(props?: vfd.props.pages): vfd.Widget
---@field overlay fun(props?: vfd.Props): vfd.Widget
---@field popup fun(props?: vfd.props.popup): vfd.Widget
---@field text fun(props?: vfd.props.text): vfd.Widget
---@field scroller fun(props?: vfd.props.scroller): vfd.Widget
---@field clock fun(props?: vfd.props.clock): vfd.Widget
---@field position fun(props?: vfd.props.position): vfd.Widget
---@field icon fun(props?: vfd.props.icon): vfd.Widget
---@field icons fun(props?: vfd.props.icons): vfd.Widget
---@field bar fun(props?: vfd.props.bar): vfd.Widget
---@field meter fun(props?: vfd.props.meter): vfd.Widget
---@field sparkline fun(props?: vfd.props.sparkline): vfd.Widget
---@field dim fun(props?: vfd.props.dim): vfd.Widget
---@field drift fun(props?: vfd.props.drift): vfd.Widget
---@field notification fun(props?: vfd.props.notification): vfd.Widget
---@field canvas fun(props?: vfd.props.canvas): vfd.Widget
---@field lcdproc fun(props?: vfd.props.lcdproc): vfd.Widget
---@field menu fun(props?: vfd.props.menu): vfd.Widget
---@field spectrum fun(props?: vfd.props.spectrum): vfd.Widget
---@field boot_screen fun(props?: vfd.Props): vfd.Widget
---@field channel_screen fun(props?: vfd.props.channel_screen): vfd.Widget
---@field idle_screen fun(props?: vfd.props.idle_screen): vfd.Widget
---@field menu_screen fun(props?: vfd.Props): vfd.Widget
---@field playback_screen fun(props?: vfd.props.playback_screen): vfd.Widget
---@field settings_menu fun(props?: vfd.Props): vfd.Widget
---@field standby_screen fun(props?: vfd.Props): vfd.Widget
---@field volume_screen fun(props?: vfd.Props): vfd.Widget
---@field stock_clock fun(props?: vfd.props.clock): vfd.Widget
---@field stock_dim fun(props?: vfd.props.dim): vfd.Widget
---@field stock_footer fun(props?: vfd.props.row): vfd.Widget
---@field stock_icons fun(props?: vfd.props.icons): vfd.Widget
---@field stock_title fun(props?: vfd.props.scroller): vfd.Widget
---@field [string] fun(props?: table): vfd.Widget your own
local ui = {}

return ui
