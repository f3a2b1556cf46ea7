-- Spares a frame the widgets that stand still. Their strokes are recorded once and then played, and only the widgets
-- that move are run. passes.lua says when that is safe; this file is loaded once something has moved for two frames.
--
-- Widgets can talk to each other through Lua variables. So a frame is recorded only if it changes none. The recording
-- holds for as long as the widgets that move find every variable that they can reach as it was, and leave it so.
local canvases = require "canvas"
local clock = require "clock"
local errors = require "errors"
local loader = require "loader"
local native = require "native"
local props = require "prop"
local tracker = require "tracker"
local widget = require "widget"

local PARTS_MAX = 64

-- How many values are looked through for a change: once for a recording, and in each frame. Past these, looking would
-- cost more than the drawing that it is to save.
local VALUES_MAX, VALUES_EACH_FRAME_MAX = 16384, 1024

local replay = {}

---The tables that no widget changes, and the metatables of such: nodes and kinds of properties.
---@type table<table, true>
local opaque = {}
for _, fixed in ipairs { clock.time, tracker.state } do opaque[fixed] = true end
for _, library in ipairs(loader.libraries) do opaque[library] = true end
opaque[getmetatable(props.public.any())] = true

---@param node runtime.Node
---@return table all through which its code can reach a variable
local function code_of(node)
  opaque[getmetatable(node)] = true
  local methods = node.class.methods
  if methods.props then opaque[methods.props] = true end
  return { methods, node.values }
end

---@param code table
---@param most_values integer?
---@return integer?
local function fingerprint_of(code, most_values)
  return native.fingerprint(opaque, errors.known_files, code, most_values or VALUES_MAX)
end

---@param view runtime.View
---@param moving table<runtime.Node, true>
---@return table all that a frame must leave as it is, if its still widgets are to draw the same in the next
local function scene_data(view, moving)
  local data = {}
  for node, instance in pairs(view.instances) do
    data[#data + 1] = code_of(node)
    if not moving[node] and not errors.is_stock(node.class.methods.draw) then data[#data + 1] = instance end
  end
  return data
end

---A widget that moves, with all inside it, and the strokes that came before it.
---@class runtime.Part
---@field strokes string
---@field node runtime.Node
---@field place table the arguments of canvases.draw_widget

---@class runtime.Watch
---@field meet fun(self: runtime.Watch, node: runtime.Node)
---@field computed table<runtime.Node, table<string, any[]>> the bound properties of each part that time has no part in
---@field is_replay boolean?

---@class runtime.Recording: runtime.Watch
---@field parts runtime.Part[]
---@field last_strokes string
---@field sizes runtime.Measurement[] by which the still widgets were laid out, and which can change
---@field is_measuring boolean?
---@field code table<runtime.Node, table> of each widget that ran within the parts
---@field fingerprint integer of all that
---@field shown table<vfd.Instance, true> within the parts
---@field claims runtime.Claim[] of the widgets that stand still
---@field slow_wake integer?
---@field slow_wake_wall integer?
---@field checked_after integer the number of whole frames that had been drawn when the fingerprint last held

---@class runtime.Recorder: runtime.Watch
---@field view runtime.View
---@field moving table<runtime.Node, true> in the frame before
---@field parts runtime.Part[]
---@field sizes runtime.Measurement[] of the parts
---@field code table<runtime.Node, table>
---@field fingerprints table<runtime.Node, integer> of each one's code, when it began to run
---@field shown table<vfd.Instance, true>
---@field is_in_part table<runtime.Claim, true>
local Recorder = {}
Recorder.__index = Recorder

---@param node runtime.Node
function Recorder:meet(node)
  if self.code[node] then return end
  self.code[node] = code_of(node)
  self.fingerprints[node] = fingerprint_of(self.code[node])
end

---Draws a widget as a part, if it moves.
---@param node runtime.Node
---@param ... any the other arguments of canvases.draw_widget
---@return boolean whether it has been drawn
function Recorder:takes_over(node, ...)
  if not self.moving[node] or tracker.is_spoilt then return false end
  local view = self.view
  local strokes = native.take_strokes()
  self.parts[#self.parts + 1] = { strokes = strokes or "", node = node, place = { ... } }
  self.sizes[#self.sizes + 1] = widget.measurement(node) -- A size can follow what a widget puts into its memory.
  if self.computed[node] then tracker.is_spoilt = true end -- It is in two places, and its properties may differ.
  self.computed[node] = {}
  local showing, claim_count = view.showing, #view.claims
  view.showing = {}
  canvases.recorder, tracker.watch = nil, self
  local is_drawn, failure = pcall(canvases.draw_widget, node, ...)
  canvases.recorder, tracker.watch = self, nil
  for instance in pairs(view.showing) do self.shown[instance], showing[instance] = true, true end
  view.showing = showing
  if not is_drawn then error(failure, 0) end
  for i = claim_count + 1, #view.claims do self.is_in_part[view.claims[i]] = true end
  if not strokes or not view.moving[node] or #self.parts > PARTS_MAX then tracker.is_spoilt = true end
  native.record_strokes()
  return true
end

---@return boolean whether each widget in the parts began with the variables that there are now
function Recorder:has_left_variables_alone()
  for node, code in pairs(self.code) do
    local before = self.fingerprints[node]
    if not before or before ~= fingerprint_of(code) then return false end
  end
  return true
end

---@return table<runtime.Node, table> the code that a replay runs
function Recorder:replayed_code()
  local code = {}
  for _, size in ipairs(self.view.moving_sizes) do code[size.node] = code_of(size.node) end
  for node, all in pairs(self.code) do code[node] = all end
  for node, known in pairs(self.computed) do
    local values = {}
    for name, value in pairs(node.values) do values[name] = not known[name] and value or nil end
    code[node] = { node.class.methods, values }
  end
  return code
end

---In a replay, a widget that did not run before may do anything.
---@param self runtime.Recording
---@param node runtime.Node
local function meet_again(self, node)
  if not self.code[node] and not self.is_measuring then tracker.is_spoilt = true end
end

---Draws a whole frame.
---@param view runtime.View
---@param moving table<runtime.Node, true> the widgets that moved in the frame before
---@param draw fun()
---@return runtime.Recording? nil if it cannot be played again
function replay.record(view, moving, draw)
  local recorder = {
    view = view,
    moving = moving,
    parts = {},
    sizes = {},
    code = {},
    computed = {},
    fingerprints = {},
    shown = {},
    is_in_part = {},
  }
  local data = scene_data(view, moving)
  local before = fingerprint_of(data)
  canvases.recorder = setmetatable(recorder, Recorder)
  native.record_strokes()
  draw()
  canvases.recorder = nil
  local last_strokes = native.take_strokes()
  if tracker.is_spoilt or not last_strokes then return nil end
  if not before or fingerprint_of(data) ~= before or not recorder:has_left_variables_alone() then
    tracker.disturb()
    return nil
  end
  local code = recorder:replayed_code()
  local fingerprint = fingerprint_of(code, VALUES_EACH_FRAME_MAX)
  if not fingerprint then return nil end
  local claims = {}
  for _, claim in ipairs(view.claims) do
    if not recorder.is_in_part[claim] then claims[#claims + 1] = claim end
  end
  return {
    parts = recorder.parts,
    last_strokes = last_strokes,
    sizes = table.move(view.moving_sizes, 1, #view.moving_sizes, #recorder.sizes + 1, recorder.sizes),
    code = code,
    computed = recorder.computed,
    is_replay = true,
    fingerprint = fingerprint,
    shown = recorder.shown,
    claims = claims,
    slow_wake = clock.slow_wake,
    slow_wake_wall = clock.slow_wake_wall,
    checked_after = tracker.whole_frames,
    meet = meet_again,
  }
end

---@param recording runtime.Recording
---@return boolean
local function has_same_sizes(recording)
  recording.is_measuring = true
  for _, old in ipairs(recording.sizes) do
    local cols, rows, weight = widget.measure(old.node, old.room_cols, old.room_rows)
    if cols ~= old.cols or rows ~= old.rows or weight ~= old.weight then return false end
  end
  recording.is_measuring = false
  return true
end

---@param recording runtime.Recording
---@return boolean whether the strokes still hold
local function draw_parts(recording)
  for _, part in ipairs(recording.parts) do
    if not native.play_strokes(part.strokes) then return false end
    canvases.draw_widget(part.node, table.unpack(part.place))
  end
  return native.play_strokes(recording.last_strokes)
end

---@param a table<any, true>
---@param b table<any, true>
---@return boolean
local function is_same_set(a, b)
  for member in pairs(a) do
    if not b[member] then return false end
  end
  for member in pairs(b) do
    if not a[member] then return false end
  end
  return true
end

---@param recording runtime.Recording
---@return boolean
local function has_same_variables(recording)
  recording.checked_after = tracker.whole_frames
  return fingerprint_of(recording.code, VALUES_EACH_FRAME_MAX) == recording.fingerprint
end

---@param view runtime.View
---@param recording runtime.Recording
---@return boolean is_right false if the frame must be drawn anew, as a whole
function replay.play(view, recording)
  if recording.checked_after ~= tracker.whole_frames and not has_same_variables(recording) then return false end
  clock.wake, clock.wake_wall = recording.slow_wake, recording.slow_wake_wall
  view.claims = { table.unpack(recording.claims) }
  view.reserved = {}
  tracker.watch = recording
  local is_drawn = has_same_sizes(recording) and draw_parts(recording)
  tracker.watch = nil
  if not has_same_variables(recording) then
    tracker.disturb()
    return false
  end
  return is_drawn and not tracker.is_spoilt and is_same_set(view.showing, recording.shown)
end

---@param view runtime.View
---@param recording runtime.Recording
---@return boolean whether each part has moved in the frame that was just played, and so is still worth running
function replay.is_worth_keeping(view, recording)
  for _, part in ipairs(recording.parts) do
    if not view.moving[part.node] then return false end
  end
  return true
end

return replay
