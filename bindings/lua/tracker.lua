-- Tracks which state keys a frame reads. A panel is drawn again when one of those changes, so reading a key while
-- drawing is what subscribes to it. clock.lua does the same for the time.
local errors = require "errors"
local native = require "native"

local tracker = {
  ---@type runtime.View? the one that is being drawn; nil between frames
  view = nil,
  ---@type runtime.Parent the widget whose code is running, which becomes the parent of any node that it makes and uses
  running = nil,
  ---Counts the frames of all panels, so that a result can be kept for the length of one frame.
  frame_number = 0,
  ---Counts those of them in which every widget was run.
  whole_frames = 0,
  ---Counts every reading of a key, so that keys_read_since can tell which came after some moment.
  read_count = 0,
  ---Whether the widget that is being drawn has itself done something that can differ from one frame to the next.
  moves = false,
  ---Counts the moments at which a scene's variables may have changed. What was recorded before one no longer holds.
  disturbances = 0,
  ---Counts those of them at which a timer, a listener or a source ran.
  callback_count = 0,
  ---@type runtime.Watch? is told of what runs, while replay.lua draws a widget that moves
  watch = nil,
  ---Whether the frame has met with something that replay.lua cannot follow.
  is_spoilt = false,
}

-- An event is tracked like a key, under its name with this before it. No real key has a '=' in it. The prefix by
-- itself stands for any event.
tracker.EVENT_PREFIX = "="

---@param view runtime.View
function tracker.begin_frame(view)
  tracker.view = view
  tracker.frame_number = tracker.frame_number + 1
  tracker.is_spoilt = false
  view.moving = {}
  if view.moving_sizes[1] then view.moving_sizes = {} end
  view.stale = false
end

function tracker.end_frame()
  tracker.view = nil
  tracker.watch = nil
end

function tracker.disturb()
  tracker.disturbances = tracker.disturbances + 1
end

function tracker.note_callback()
  tracker.callback_count = tracker.callback_count + 1
  tracker.disturb()
end

---Makes the frame that is being drawn, if there is one, depend on a key.
---@param key string
function tracker.subscribe(key)
  if tracker.view then
    tracker.read_count = tracker.read_count + 1
    tracker.view.reads[key] = tracker.read_count
  end
end

---@param read_count integer what tracker.read_count was, earlier in this frame
---@return table<string, true>
function tracker.keys_read_since(read_count)
  local keys = {}
  for key, count in pairs(tracker.view.reads) do
    if count > read_count then keys[key] = true end
  end
  return keys
end

---@param key string
---@return any
function tracker.get(key)
  if type(key) ~= "string" then errors.raise("a state key is a text, not a " .. type(key)) end
  tracker.subscribe(key)
  return native.get(key)
end

---@type vfd.State what widgets and bound properties get as `state`
tracker.state = setmetatable({}, {
  __index = function(_, key) return tracker.get(key) end,
  __newindex = function() errors.raise "the state is only read here; use vfd.set, from a timer or a source" end,
})

---@param what string the function that was called
function tracker.refuse_while_drawing(what)
  if tracker.view then errors.raise(what .. " cannot be called while drawing; do it in a timer or a listener") end
end

return tracker
