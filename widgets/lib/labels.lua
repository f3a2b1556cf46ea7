-- What stands for an icon on a panel that has no glyph slots. One letter would be taken for a part of the text beside
-- it, so an icon is a sign that everyone knows, or else a word in brackets.
local labels = {}

local COLS_MIN = 16 -- A narrower panel has no room for words.

-- Any other icon is its name in capitals.
local LABELS = {
  play = ">", pause = "||", stop = "[]", ff = ">>", rew = "<<", alert = "[!]", timeshift = "[TS]", standby = "[OFF]",
  ["repeat"] = "[RPT]", scrambled = "[$]", bluetooth = "[BT]", dolby = "[DD]", eth = "[LAN]", shuffle = "[RND]",
  single = "[1]", timer = "[TMR]", radio = "[RAD]",
}

---@param panel vfd.Panel
---@param name string of a built-in icon
---@return string? label nil if the icon is to take one cell, as on other panels
function labels.of(panel, name)
  if panel.slots > 0 or panel.cols < COLS_MIN or name == "spinner" then return nil end
  return LABELS[name] or ("[%s]"):format(name:upper())
end

---Shares out the labels of some icons into turns, each of which fits in a width.
---@param panel vfd.Panel
---@param names string[]
---@param cols integer
---@return string[][]? turns the names in each; nil if the icons are to take one cell each
---@return integer width of the widest turn
function labels.turns(panel, names, cols)
  if not labels.of(panel, "play") then return nil, 0 end
  local turns, widest, width = {}, 0, 0
  for _, name in ipairs(names) do
    local size = #(labels.of(panel, name) or " ")
    if size > cols then return nil, 0 end
    local turn = turns[#turns]
    if not turn or width + size > cols then
      turn, width = {}, 0
      turns[#turns + 1] = turn
    end
    turn[#turn + 1] = name
    width = width + size
    widest = math.max(widest, width)
  end
  return turns, widest
end

return labels
