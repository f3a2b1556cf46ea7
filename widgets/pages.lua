-- One child at a time: the one that `page` names, by its id or number, or else each visible one in turn.
local chooser = require "vfd.chooser"
local prop = require "vfd.prop"
local vfd = require "vfd"

local TURN_MIN = 10 -- ms: frames come no faster

---@type vfd.WidgetClass
local pages = {
  props = { page = prop.text(), every = prop.duration(0, 0, 86400000) },
  memory = { index = 1 },
}

---@param self vfd.Instance
---@param page string
---@return vfd.Widget?
local function named(self, page)
  for _, child in ipairs(self.children) do
    if vfd.property(child, "id") == page then return child end
  end
  local number = tonumber(page)
  if number then return self.children[number] end
  for _, child in ipairs(self.children) do
    local id = vfd.property(child, "id")
    if id and prop.choice(id).convert(page) then return child end -- the same word, spelt another way
  end
end

---The first visible child from `index` on, going round.
---@param self vfd.Instance
---@param index integer
---@return integer?
local function next_visible(self, index)
  local count = #self.children
  for i = index, index + count - 1 do
    local wrapped = (i - 1) % count + 1
    if vfd.property(self.children[wrapped], "visible") then return wrapped end
  end
end

---Turns the page if its time is up. That time runs only while the page can be seen.
---@param self vfd.Instance
---@param time vfd.Time
---@param index integer of the page that has been showing
---@param every number
---@return integer? index of the page to draw
local function advance(self, time, index, every)
  local memory = self.memory
  if memory.ends then
    memory.ends = memory.ends + time.away
  else
    memory.ends = time.now + every
  end
  memory.index = index
  if not time:before(memory.ends) then
    memory.index = next_visible(self, index + 1)
    memory.ends = time.now + math.max(every, TURN_MIN)
    time:before(memory.ends) -- schedules the next turn
  end
  return memory.index
end

---Pages that are hidden must not ask for a frame.
---@param ends number
---@param time vfd.Time
---@return boolean
local function is_turn_over(ends, time)
  if time.away > 0 then return time.now >= ends + time.away end
  return not time:before(ends)
end

---@param self vfd.Instance
---@param time vfd.Time
---@param drawing boolean?
---@return vfd.Widget?
local function choose(self, _, _, time, drawing)
  local page = self.page
  local chosen = page and named(self, page)
  if chosen then return chosen end
  local memory = self.memory
  local every = self.every
  local index = next_visible(self, every > 0 and memory.index or 1)
  if not index or every == 0 or next_visible(self, index + 1) == index then -- there is no other page to turn to
    memory.ends = nil
    return self.children[index]
  end
  if drawing then return self.children[advance(self, time, index, every)] end
  -- Measuring must find the page that drawing will, without turning to it.
  local is_over = memory.ends ~= nil and is_turn_over(memory.ends, time)
  return self.children[is_over and next_visible(self, index + 1) or index]
end

return chooser(pages, choose)
