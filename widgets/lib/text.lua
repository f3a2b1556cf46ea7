-- Cutting text by cells. All of it takes text with one code point for each cell, as from vfd.spell or vfd.normalize.
local text = {}

---Up to `count` cells of a text, from the cell `first` on.
---@param s string
---@param first integer from 1
---@param count integer
---@return string
function text.sub(s, first, count)
  local from = utf8.offset(s, first)
  if not from then return "" end
  local past = utf8.offset(s, count + 1, from) or #s + 1
  return s:sub(from, past - 1)
end

---Adds the lines of a text that has no line break.
---@param lines string[]
---@param s string
---@param cols integer
---@param most integer?
local function wrap_paragraph(lines, s, cols, most)
  local at = s:find "[^ ]"
  while at and cols > 0 and #lines ~= most do
    local past = utf8.offset(s, cols + 1, at) or #s + 1
    local line = s:sub(at, past - 1)
    local cuts_a_word = past <= #s and s:sub(past, past) ~= " "
    if cuts_a_word then line = line:match "^.* " or line end
    lines[#lines + 1] = line:match "^(.-) *$" -- without the spaces at its end
    at = s:find("[^ ]", at + #line)
  end
end

---Breaks at line breaks and spaces, and within a word only if it is longer than a line. Empty lines are left out.
---@param s string
---@param cols integer
---@param most integer? stop after this many lines
---@return string[]
function text.wrap(s, cols, most)
  local lines = {}
  for paragraph in s:gmatch "[^\n]+" do wrap_paragraph(lines, paragraph, cols, most) end
  return lines
end

return text
