-- One child at a time: the one that `page` names, by its id or number, or else each visible one in turn.
local prop = require "vfd.prop"
local vfd = require "vfd"

---@type vfd.WidgetClass
local pages = {
  props = { page = prop.text(), every = prop.number(0, 0, 86400000) },
  memory = { index = 1 },
}

---@param self vfd.Instance
---@param page string
---@return vfd.Widget?
local function named(self, page)
  for _, child in ipairs(self.children) do
    if vfd.property(child, "id") == page then return child end
  end
  return self.children[tonumber(page)]
end

---The first visible child from `index` on, going round.
---@param self vfd.Instance
---@param index integer
---@return integer?
local function next_visible(self, index)
  local count = #self.children
  for i = index, index + count - 1 do
    if vfd.property(self.children[(i - 1) % count + 1], "visible") then return (i - 1) % count + 1 end
  end
end

return require "vfd.chooser"(pages, function(self, _, _, time, drawing)
  local chosen = self.page and named(self, self.page)
  if chosen then return chosen end
  local memory, every = self.memory, self.every
  local index = next_visible(self, every > 0 and memory.index or 1)
  if not index or every == 0 or next_visible(self, index + 1) == index then
    memory.ends = nil
    return self.children[index]
  end
  -- A page's time runs only while it can be seen.
  if drawing then memory.ends = memory.ends and memory.ends + time.away or time.now + every end
  if memory.ends and time.now >= memory.ends + (drawing and 0 or time.away) then
    index = next_visible(self, index + 1)
    if drawing then memory.ends = time.now + math.max(every, 10) end
  end
  if drawing then
    memory.index = index
    time:before(memory.ends)
  end
  return self.children[index]
end)
