---@meta vfd.prop

---@class vfd.PropKind
---@field convert fun(value: any): any nil if the value will not do

---@class vfd.prop
---@field text fun(default?: string): vfd.PropKind
---@field number fun(default?: number, low?: number, high?: number): vfd.PropKind
---@field integer fun(default?: integer, low?: integer, high?: integer): vfd.PropKind
---@field flag fun(default?: boolean): vfd.PropKind
---@field choice fun(...: string): vfd.PropKind
---@field list fun(default?: any[]): vfd.PropKind
---@field callback fun(): vfd.PropKind
---@field any fun(default?: any): vfd.PropKind
---@field custom fun(default: any, expects: string, convert: fun(value: any): any): vfd.PropKind
local prop = {}

return prop
