-- Plain data: booleans, numbers, text and tables of them.
local plain = {}

local DEPTH_MAX = 32

---@generic T
---@param value T
---@param copies table? those made so far
---@return T
function plain.copy(value, copies)
  if type(value) ~= "table" then return value end
  copies = copies or {}
  if not copies[value] then
    copies[value] = {}
    for key, member in next, value do copies[value][key] = plain.copy(member, copies) end
  end
  return copies[value]
end

local SCALAR = { boolean = true, number = true, string = true }

---Lua text for a table. What is not plain data is left out, and so is a table within itself.
---@param value table
---@return string
function plain.serialise(value)
  local parts, open = {}, {}
  local function write(from, depth)
    open[from] = true
    parts[#parts + 1] = "{"
    for key, member in next, from do
      if SCALAR[type(key)] and SCALAR[type(member)] then
        parts[#parts + 1] = ("[%q]=%q,"):format(key, member)
      elseif SCALAR[type(key)] and type(member) == "table" and not open[member] and not getmetatable(member)
        and depth < DEPTH_MAX then
        parts[#parts + 1] = ("[%q]="):format(key)
        write(member, depth + 1)
        parts[#parts + 1] = ","
      end
    end
    parts[#parts + 1] = "}"
    open[from] = nil
  end
  write(value, 0)
  return table.concat(parts)
end

---@param text string
---@return table?
function plain.deserialise(text)
  return assert(load("return " .. text, "=memory", "t", {}))()
end

return plain
