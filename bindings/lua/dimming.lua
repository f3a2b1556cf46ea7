-- Finds how bright a scene would be, while a cover is drawn in its place. Drawing the scene to find out would keep its
-- animations running unseen, so only the widgets that set the brightness are asked, and those above them.
local clock = require "clock"
local native = require "native"
local tracker = require "tracker"
local widget = require "widget"

local dimming = {}

---@param node runtime.Node
---@return boolean whether it, or a widget that it holds, can be asked
local function can_tell(node)
  if node.can_tell_brightness == nil then
    local can = node.class.methods.covered_brightness ~= nil
    for _, child in ipairs(node.children) do can = can or can_tell(child) end
    node.can_tell_brightness = can
  end
  return node.can_tell_brightness
end

---@param node runtime.Node
---@return runtime.Node[]
local function shown_children(node)
  if node.class.methods.shown_child then return { widget.call_method(node, "shown_child") } end
  return node.children
end

---As in drawing, a child wins over its parent, and a later child over an earlier one.
---@param node runtime.Node
---@return number? percent nil if nothing that shows sets it
local function brightness_of(node)
  if not can_tell(node) or not widget.property(node, "visible") then return nil end
  local percent = widget.call_method(node, "covered_brightness")
  if type(percent) ~= "number" or percent ~= percent then percent = nil end
  for _, child in ipairs(shown_children(node)) do percent = brightness_of(child) or percent end
  return percent
end

---The scene's last answer, and all that it depended on. Asking costs twice as much as drawing a client's screen, and a
---client can change its screen thousands of times a second.
---@class runtime.Dimming
---@field percent number
---@field reads table<string, true> views.lua forgets the answer when one of these keys changes
---@field moves boolean
---@field wake integer?
---@field wake_wall integer?
---@field callback_count integer
---@field clock_changes integer

---@param root runtime.Node
---@return runtime.Dimming
local function ask(root)
  local read_count, cover_wake, cover_wake_wall = tracker.read_count, clock.wake, clock.wake_wall
  clock.wake, clock.wake_wall, tracker.moves = nil, nil, false
  local percent = brightness_of(root) or 100
  local answer = {
    percent = percent,
    reads = tracker.keys_read_since(read_count),
    moves = tracker.moves,
    wake = clock.wake,
    wake_wall = clock.wake_wall,
    callback_count = tracker.callback_count,
    clock_changes = native.clock_changes(),
  }
  clock.wake, clock.wake_wall = cover_wake, cover_wake_wall
  return answer
end

---@param answer runtime.Dimming
---@return boolean
local function still_holds(answer)
  if answer.moves or clock.has_reached(answer.wake, answer.wake_wall) then return false end
  return answer.callback_count == tracker.callback_count and answer.clock_changes == native.clock_changes()
end

---@param a integer?
---@param b integer?
---@return integer?
local function earlier(a, b)
  return a and b and math.min(a, b) or a or b
end

---@param root runtime.Node of the scene
---@param view runtime.View the brightness of its last frame is all there is to go by if the scene cannot be asked
---@return number percent
function dimming.of_scene(root, view)
  if not can_tell(root) then return view.brightness or 100 end
  local answer = view.dimming
  if not answer or not still_holds(answer) then answer = ask(root) end
  view.dimming = answer
  clock.wake, clock.wake_wall = earlier(clock.wake, answer.wake), earlier(clock.wake_wall, answer.wake_wall)
  return answer.percent
end

return dimming
