---@meta vfd
-- The module "vfd", for the Lua language server. docs/lua.md is the manual.

---@class vfd.Widget what ui.NAME { ... } returns
---@class vfd.Glyph

---@alias vfd.Value nil|boolean|number|string|table
---@alias vfd.State table<string, any> reading a key subscribes to it
---@alias vfd.Bound fun(state: vfd.State, time: vfd.Time, panel: vfd.Panel): any

---@class vfd.Panel
---@field model string
---@field cols integer
---@field rows integer
---@field kind "dots"|"segments"
---@field slots integer
---@field underline boolean
---@field symbols table<string, true> its named annunciators

---Every method schedules a new frame for the moment at which its answer will change.
---@class vfd.Time
---@field now integer ms on a clock that never steps; reading it schedules no frame
---@field away integer ms for which this widget was hidden until this frame, else 0
---@field step fun(self: vfd.Time, period: number, since?: number): integer whole periods that have passed
---@field before fun(self: vfd.Time, at: number): boolean
---@field date fun(self: vfd.Time, format: string, seconds?: integer): string
---@field seconds fun(self: vfd.Time, period?: integer): integer since 1970
---@field changed fun(self: vfd.Time, key: string): integer? when the key last changed
---@field emitted fun(self: vfd.Time, event?: string): integer? when the event, or any, last came

---@alias vfd.DrawWidget fun(self, widget: vfd.Widget, col?: number, row?: number, cols?: number, rows?: number)

---@class vfd.Canvas
---@field cols integer
---@field rows integer
---@field since number when the present showing began, as of a popup, or 0; children get what you set it to
---@field text fun(self: vfd.Canvas, col: number, row: number, text: string|number): integer
---@field glyph fun(self: vfd.Canvas, col: number, row: number, glyph: vfd.Glyph|string)
---@field fill fun(self: vfd.Canvas, glyph?: vfd.Glyph|string)
---@field annunciator fun(self: vfd.Canvas, col: number, row: number, number: integer, on?: any)
---@field underline fun(self: vfd.Canvas, col: number, row: number, count: number)
---@field symbol fun(self: vfd.Canvas, name: string, on?: any)
---@field brightness fun(self: vfd.Canvas, percent: number)
---@field draw vfd.DrawWidget
---@field draw_beneath vfd.DrawWidget
---@field spell fun(self: vfd.Canvas, text: string|number, options?: vfd.SpellOptions): string, boolean
---@field reserve fun(self: vfd.Canvas, glyph: vfd.Glyph|string)
---@field is_opaque fun(self: vfd.Canvas): boolean
---@field lcdproc fun(self: vfd.Canvas): boolean

---How much of a text shows at once.
---@class vfd.SpellOptions
---@field cells? integer any this many in a row, as it moves
---@field parts? fun(spelt: string, is_altered: boolean): string[] the texts that show one after another
---@field breaks? boolean line breaks stay in the spelling

---A widget on one panel: the `self` of its methods. Its properties are fields.
---@class vfd.Instance
---@field memory table outlives reloads
---@field children vfd.Widget[]
---@field panel vfd.Panel
---@field [string] any

---What a widget's file returns. Its `memory` is the first contents of each instance's. It extends vfd.Instance so that
---`self` has an instance's fields in the methods that the file defines.
---@class (partial) vfd.WidgetClass: vfd.Instance
---@field props? table<string, any> each a default, or a kind from vfd.prop
---@field leaf? boolean refuses children
---@field fit? fun(self: vfd.Instance, cols: integer, rows: integer, time: vfd.Time, state: vfd.State): ...
---@field draw? fun(self: vfd.Instance, canvas: vfd.Canvas, time: vfd.Time, state: vfd.State)
---@field covered_brightness? fun(self: vfd.Instance, time: vfd.Time): number?
---@field shown_child? fun(self: vfd.Instance, time: vfd.Time): vfd.Widget?
---@field [string] any

---@class vfd.Handle
---@field cancel fun(self?: vfd.Handle)

---@class vfd.Connection: vfd.Handle
---@field send fun(self: vfd.Connection, line: string): boolean
---@field write fun(self: vfd.Connection, bytes: string): boolean

---@class vfd.GlyphArt
---@field [integer] string seven rows of five marks
---@field segments? string[] five rows of five marks
---@field stand_in? string
---@field priority? integer

---@class vfd.Notification
---@field text string|number
---@field id? string
---@field priority? number
---@field duration? number ms

---Where a symbol is: on a port, or on a grid with one of output, dot and segment.
---@class vfd.Wiring
---@field grid? integer
---@field output? integer
---@field dot? integer
---@field segment? string
---@field port? integer
---@field active? "high"|"low" for a port

---The commands of a serial module, each a text of bytes in hex. docs/dialects.md has the meanings.
---@class vfd.Dialect
---@field position? string
---@field row_addresses? string|false
---@field reset? string|false
---@field clear? string|false
---@field setup? string|string[]|false
---@field filler? string|false
---@field levels? string[]|false
---@field on? string|false
---@field off? string|false
---@field pages? table<string, string>|false
---@field glyph? string|false
---@field glyph_setup? string|false
---@field packing? "rows-msb"|"rows-lsb"|"columns-msb"|"columns-lsb"|"stream-msb"|"stream-lsb"
---@field codes? string
---@field tab? string|false
---@field carriage_return? string|false
---@field line_feed? string|false
---@field wraps? boolean
---@field ignored? string|string[]|false

---docs/descriptions.md has the meanings.
---@class vfd.PanelDescription
---@field extends? string
---@field name? string
---@field summary? string
---@field checked? string what it was checked against
---@field controller? string as `vfdd panels` lists it, like "PT6394"
---@field link? string|string[] "spi", "serial", "i2c" or "gpio"; or several, with the default first
---@field cols? integer
---@field rows? integer
---@field size? string like "20x4", in place of cols and rows
---@field max_size? string|string[] the largest sizes that size= may give
---@field grids? integer
---@field first_grid? integer
---@field order? "ltr"|"rtl"
---@field split? boolean
---@field look? "vfd"|"lcd"
---@field slots? integer
---@field rom? string|table<integer, string>
---@field brightness? integer[]
---@field underline? integer|false
---@field annunciators? table<string, vfd.Wiring>
---@field forbidden? (integer|integer[])[]
---@field startup? (integer|integer[])[]
---@field dialect? vfd.Dialect
---@field variants? table<string, vfd.PanelDescription>
---@field variant? string
---@field keys? string
---@field max_speed? integer
---@field timing? table<string, string>
---@field baud? integer
---@field parity? "none"|"even"|"odd"
---@field stop_bits? 1|2
---@field speed? integer|string
---@field mode? 0|3
---@field slow_clock? boolean
---@field address? integer|string
---@field backpack? string
---@field rs? integer
---@field e? integer
---@field d4? integer
---@field d5? integer
---@field d6? integer
---@field d7? integer
---@field backlight? integer|"none"
---@field backlight_active? "low"|"high"
---@field refresh? string|false
---@field trace? string
---@field reset? string
---@field enable? string
---@field reset_active? "low"|"high"
---@field enable_active? "low"|"high"
---@field cell_mm? {width?: number, height?: number, pitch?: number, row_pitch?: number}

---@alias vfd.Reader fun(text: string?, problem: string?)
---@alias vfd.Done fun(output: string?, problem: string?, status: integer?)

---Give one of line, json and data.
---@class vfd.StreamHandlers
---@field line? fun(line: string)
---@field ending? string what ends a line, if not a line break
---@field json? fun(value: any)
---@field data? fun(bytes: string)

---@class vfd.CommandHandlers: vfd.StreamHandlers
---@field input? string what the program reads
---@field stderr? fun(line: string)
---@field done? vfd.Done

---@class vfd.ConnectionHandlers: vfd.StreamHandlers
---@field open? fun(connection: vfd.Connection)
---@field close? fun(cause: string)

---@class vfd.HttpRequest
---@field url string
---@field query? table<string, string|number|boolean>
---@field method? string
---@field headers? table<string, string|number>
---@field body? string
---@field user? string
---@field password? string
---@field timeout? number ms
---@field limit? integer bytes

---@alias vfd.HttpDone fun(body: string?, problem: string?, status: integer?, headers: table<string, string>)

---@class vfd
---@field get fun(key: string, kind?: vfd.PropKind): any
---@field number fun(key: string, default?: number): number?
---@field set fun(key: string, value: vfd.Value)
---@field keep fun(key: string)
---@field watch fun(key: string, fn: fun(value: any)): vfd.Handle
---@field emit fun(event: string, value?: vfd.Value)
---@field on fun(event: string, fn: fun(value: any)): vfd.Handle
---@field intercept fun(fn: fun(event: string, value: any): boolean?): vfd.Handle true takes the event
---@field key_event fun(kernel_name: string): string
---@field notify fun(notification: string|vfd.Notification)
---@field dismiss fun(id?: string)
---@field farewell fun(widget: vfd.Widget)
---@field every fun(ms: number, fn: fun()): vfd.Handle
---@field after fun(ms: number, fn: fun()): vfd.Handle
---@field daily fun(time_of_day: string, fn: fun()): vfd.Handle
---@field now fun(): integer ms on a clock that never steps
---@field iso_time fun(text: string): seconds: number?, problem: string?
---@field read fun(path: string, fn: vfd.Reader): vfd.Handle
---@field watch_file fun(path: string, fn: vfd.Reader): vfd.Handle
---@field run fun(command: string[], handlers?: vfd.Done|vfd.CommandHandlers): vfd.Handle
---@field connect fun(address: string, handlers: vfd.ConnectionHandlers): vfd.Connection
---@field http fun(request: string|vfd.HttpRequest, fn: vfd.HttpDone): vfd.Handle
---@field json fun(text: string): any, string?
---@field to_json fun(value: vfd.Value): string
---@field feed fun(name_or_file: string) only in a scene
---@field feeds fun(): string[]
---@field withdraw fun(key?: string) only in a feed
---@field glyph fun(art: vfd.GlyphArt): vfd.Glyph
---@field font fun(file_or_art: string)
---@field art fun(character: string): string[]?
---@field width fun(text: string|number): integer
---@field normalize fun(text: string|number): string
---@field spell fun(text: string|number, options?: vfd.SpellOptions): spelt: string, is_altered: boolean
---@field decode fun(bytes: string, charset: string): text: string?, problem: string?
---@field dvb fun(bytes: string, charset?: string): text: string?, short_name_or_problem: string
---@field measure fun(widget: vfd.Widget, cols: integer, rows: integer): integer, integer, number
---@field property fun(widget: vfd.Widget, name: string): any
---@field widget fun(name: string, class: vfd.WidgetClass): fun(props?: table): vfd.Widget
---@field nearest fun(wrong: string, names: string[]): string?
---@field suggest fun(wrong: string, names: string[]): string
local vfd = {}

return vfd
