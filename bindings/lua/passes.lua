-- A pass is one go at drawing a frame: with every widget, or from a recording. This chooses which, and makes another
-- pass if the first turns out wrong.
local canvases = require "canvas"
local clock = require "clock"
local native = require "native"
local tracker = require "tracker"
local widget = require "widget"

---What must stay true for the widgets that stand still to draw just what they drew in a view's last whole frame.
---@class runtime.Calm
---@field node runtime.Node? nil if no frame has been finished
---@field disturbances integer?
---@field slow_wake integer?
---@field slow_wake_wall integer?

local PAUSE_MAX = 32 -- frames between two tries at recording
local REDRAWS_MAX = 3 -- A plainer spelling can move other widgets, and so can call for another.

local passes = {}

local function end_frame()
  tracker.end_frame()
  canvases.recorder = nil
end

-- As a to-be-closed variable, this ends the frame even when an error cuts the drawing short.
passes.FRAME_CLOSER = setmetatable({}, { __close = end_frame })

---Begins a frame, or begins it again. Its time stays the same.
---@param view runtime.View
local function begin_pass(view)
  tracker.begin_frame(view)
  clock.forget_wakes()
  widget.begin_frame(view)
end
passes.begin = begin_pass

---@param view runtime.View
local function begin_whole_pass(view)
  begin_pass(view)
  view.reads, view.needs_redraw = {}, false
  if view.claims[1] or view.reserved[1] then view.claims, view.reserved = {}, {} end
  tracker.whole_frames = tracker.whole_frames + 1
end

---@param view runtime.View
---@return boolean whether a spelling has changed, so that the frame must be drawn again
local function settle_spellings(view)
  return view.claims[1] and require("rationing").settle(view) or view.needs_redraw or false
end

---@param view runtime.View
---@param node runtime.Node
local function draw_root(view, node)
  local panel = view.panel
  canvases.draw_widget(node, 1, 1, panel.cols, panel.rows, false, 0)
end

---Runs every widget, and again until the spellings of the texts fit the slots that the rest of the frame leaves them.
---@param view runtime.View
---@param node runtime.Node
---@param moving table<runtime.Node, true>? with these, the others are recorded
local function draw_whole(view, node, moving)
  local calm = view.calm
  calm.node, view.recording = nil, nil
  begin_whole_pass(view)
  if moving then
    view.recording = require("replay").record(view, moving, function() draw_root(view, node) end)
  else
    draw_root(view, node)
  end
  for _ = 1, REDRAWS_MAX do
    if not settle_spellings(view) then break end
    view.recording = nil
    native.restart_frame()
    begin_whole_pass(view)
    draw_root(view, node)
  end
  local claims = view.claims
  for i = 1, #claims do claims[i].spelling.has_shown = true end
  widget.end_frame(view)
  calm.node, calm.disturbances = node, tracker.disturbances
  calm.slow_wake, calm.slow_wake_wall = clock.slow_wake, clock.slow_wake_wall
end

---@param view runtime.View
---@return boolean whether that has given the right frame
local function draw_from_recording(view)
  local replay = require "replay"
  local recording = view.recording --[[@as runtime.Recording]]
  view.recording = nil
  begin_pass(view)
  if not replay.play(view, recording) then return false end
  for _, claim in ipairs(view.claims) do
    if not claim.spelling.has_shown then return false end
  end
  if settle_spellings(view) then return false end
  if replay.is_worth_keeping(view, recording) then view.recording = recording end
  view.frames_played = view.frames_played + 1
  if view.frames_played > 1 then view.pause, view.pause_left = 0, 0 end
  return true
end

---Recording a frame costs more than drawing it, so a scene whose recordings do not last is recorded ever more seldom.
---@param view runtime.View
---@return boolean
local function is_time_to_record(view)
  if view.pause_left > 0 then
    view.pause_left = view.pause_left - 1
    return false
  end
  view.frames_played, view.pause_left = 0, view.pause
  view.pause = math.min(2 * view.pause + 1, PAUSE_MAX)
  return true
end

---Any widget that runs for a new reason may change a variable that one before it reads. So the frame after a
---disturbance is drawn whole, the next is recorded, and only those after it are played.
---@param view runtime.View
---@param node runtime.Node
---@param is_only_due boolean?
function passes.draw(view, node, is_only_due)
  local calm = view.calm
  -- A client can change its screen thousands of times a second, and running a widget would double the cost of that.
  if node.is_built_in_cover and calm.node == node and not next(view.panel.symbols) then
    begin_pass(view)
    native.draw_client_screen(node --[[@as any]]) -- Any table stands for the canvas.
    return
  end
  local is_due_in_part = is_only_due and not clock.has_reached(calm.slow_wake, calm.slow_wake_wall)
  if not is_due_in_part then tracker.disturb() end
  if calm.node ~= node or calm.disturbances ~= tracker.disturbances then
    draw_whole(view, node)
  elseif not view.recording then
    draw_whole(view, node, is_time_to_record(view) and view.moving or nil)
  elseif not draw_from_recording(view) then
    native.restart_frame()
    draw_whole(view, node)
  end
end

return passes
