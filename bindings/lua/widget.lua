-- Runs widgets' code. A node of the tree has one instance on each panel, which is the `self` of its methods. An error
-- in a widget is logged and goes no further, so the rest of the frame is still drawn.
local clock = require "clock"
local errors = require "errors"
local keys = require "keys"
local plain = require "plain"
local props = require "prop"
local tracker = require "tracker"
local tree = require "tree"

local SIZE_MAX = 1000000
local WEIGHT_MAX = 1000

local time = clock.time

local widget = {}

---What the runtime knows of an instance. It is kept apart, because every field of an instance is the widget's to use.
---@class runtime.Status
---@field hidden_at integer? when it was first left out of a frame; nil while it shows
---@field failed_in integer? the number of the last frame in which its code failed
---@field measured_in integer? the number of the frame for which the fields below hold
---@field room_cols integer? the room that it was offered
---@field room_rows integer?
---@field cols integer? the size that it asked for
---@field rows integer?
---@field weight number? its share of the room that is left

---@type table<vfd.Instance, runtime.Status>
local statuses = setmetatable({}, { __mode = "k" })

---A widget that passed a limit would hold up every frame, so it is suspended until one of the keys that it had read
---changes. These are those keys.
---@type table<runtime.Node, table<string, true>>
local suspended = setmetatable({}, { __mode = "k" })

---@type runtime.Parent
local NO_WIDGET = { identity = "" }

---Makes the metatable through which a node's instances get their methods and properties. A bound property is computed
---each time it is read, so a widget subscribes only to what it uses. A constant is a plain field, which costs no call.
---@param node runtime.Node
---@return table
local function make_instance_metatable(node)
  local methods = node.class.methods
  local kinds = node.class.props
  local fields = {}
  local bound = {}
  for name, member in pairs(methods) do fields[name] = member end
  for name, kind in pairs(kinds) do
    local value = node.values[name]
    if type(value) == "function" and not kind.is_callback then
      bound[name] = value
      fields[name] = nil
    elseif value == nil then
      fields[name] = kind.default
    else
      fields[name] = value
    end
  end

  local function compute(name, kind)
    local view = tracker.view
    local read_count = tracker.read_count
    local computed = bound[name](tracker.state, time, view and view.panel)
    local value, fault = kind.unset, nil
    if computed ~= nil then value, fault = kind.read(computed) end
    if fault and view and props.deserves_warning(kind, fault) then
      keys.warnings().of_computed(node, name, computed, tracker.keys_read_since(read_count))
    end
    if value == nil then return kind.default end
    return value
  end

  local function look_up(_, name)
    local kind = kinds[name]
    if not kind then return methods[name] or nil end -- the widget's table may inherit from another
    if not bound[name] then return nil end
    -- Between the frames of a recording only the time changes, so a value that did not ask about it stays the same.
    local known = tracker.watch and tracker.watch.computed[node]
    if not known then return compute(name, kind) end
    if known[name] then return known[name][1] end
    local moves, questions = tracker.moves, clock.question_count
    tracker.moves = false
    local value = compute(name, kind)
    local is_timeless = not tracker.moves and clock.question_count == questions
    if is_timeless and type(value) ~= "table" then known[name] = { value } end -- A widget may change a table.
    tracker.moves = tracker.moves or moves
    return value
  end

  if next(bound) or getmetatable(methods) then setmetatable(fields, { __index = look_up }) end
  return { __index = fields }
end

---The node's instance on the panel that is being drawn. A new one gets the memory that it had before a reload.
---@param node runtime.Node
---@return vfd.Instance
local function instance_of(node)
  local view = tracker.view --[[@as runtime.View]]
  local instance = view.instances[node]
  if instance then return instance end
  tree.assign_identity(node, tracker.running)
  local memory = plain.copy(node.class.methods.memory or {})
  for name, value in pairs(view.saved_memories[node.identity] or {}) do memory[name] = value end
  node.instance_metatable = node.instance_metatable or make_instance_metatable(node)
  instance = setmetatable({ memory = memory, children = node.children, panel = view.panel }, node.instance_metatable)
  statuses[instance] = {}
  view.instances[node] = instance
  view.saved_memories[node.identity] = nil
  return instance
end

---Calls `fn(instance, ...)` as the node's code. A widget that is suspended, or has already failed in this frame, is
---not run.
---@param node runtime.Node
---@param fn function
---@return boolean ok
---@return any result of `fn`; nil unless it is ok
local function run(node, fn, ...)
  local instance = instance_of(node)
  local status = statuses[instance]
  if suspended[node] then
    for key in pairs(suspended[node]) do tracker.subscribe(key) end
    return false
  end
  if status.failed_in == tracker.frame_number then return false end

  local parent = tracker.running
  local parent_away = clock.away
  local read_count = tracker.read_count
  tracker.running = node
  clock.away = status.hidden_at and clock.now - status.hidden_at or 0
  if tracker.watch then tracker.watch:meet(node) end
  local failure, result = errors.protect(node.place, fn, instance, ...)
  tracker.running = parent
  clock.away = parent_away
  if not failure then return true, result end

  errors.report(failure)
  tracker.is_spoilt = true
  status.failed_in = tracker.frame_number
  if failure.over_limit then suspended[node] = tracker.keys_read_since(read_count) end
  return false
end

---Lets the suspended widgets that had read this key run again.
---@param key string
function widget.resume_readers(key)
  for node, its_keys in pairs(suspended) do
    if its_keys[key] then suspended[node] = nil end
  end
end

---Checks an argument that must be a widget, of a function that works only while drawing.
---@param value any
---@param what string that function
local function check_argument(value, what)
  if not tracker.view then errors.raise(what .. " works only while drawing") end
  if not tree.is_widget(value) then errors.raise(("%s takes a widget, not a %s"):format(what, type(value))) end
end
widget.check_argument = check_argument

---@param size any
---@return integer
local function to_cells(size)
  if type(size) ~= "number" or size ~= size then error("fit must return numbers, not " .. tostring(size), 0) end
  return math.floor(math.min(math.max(size, 0), SIZE_MAX))
end

---@param grow any a boolean or a weight
---@return number
local function to_weight(grow)
  if not grow then return 0 end
  if grow == true then return 1 end
  return math.min(math.max(tonumber(grow) or 0, 0), WEIGHT_MAX)
end

---Asks a widget for its size in the given room, and writes that into its status. The properties `width`, `height` and
---`grow` win over what its `fit` says.
---@param instance vfd.Instance
---@param status runtime.Status
---@param cols integer
---@param rows integer
local function update_size(instance, status, cols, rows)
  if not instance.visible then
    status.cols, status.rows, status.weight = 0, 0, 0
    return
  end
  local width, height = instance.width, instance.height
  local grow = instance.grow
  local fit_cols, fit_rows, fit_grow = 1, 1, true -- a widget with no `fit` takes what is left
  if instance.fit then
    fit_cols, fit_rows, fit_grow = instance:fit(width or cols, height or rows, time, tracker.state)
  end
  if grow == nil then grow = fit_grow end
  status.cols, status.rows = to_cells(width or fit_cols), to_cells(height or fit_rows or 1)
  status.weight = to_weight(grow)
end

---vfd.measure. Every container above a widget asks for its size again, so the answer is kept for the frame.
---@param node runtime.Node
---@param cols integer the room that there is
---@param rows integer
---@return integer cols
---@return integer rows
---@return number weight
function widget.measure(node, cols, rows)
  check_argument(node, "vfd.measure")
  local status = statuses[instance_of(node)]
  if status.measured_in ~= tracker.frame_number or status.room_cols ~= cols or status.room_rows ~= rows then
    local asker_moves = tracker.moves
    tracker.moves = false
    local ok = run(node, update_size, status, cols, rows)
    local size_moves = tracker.moves
    tracker.moves = asker_moves
    if not ok then return 1, 1, 0 end -- room for the '!' that marks a broken widget
    status.measured_in = tracker.frame_number
    status.room_cols, status.room_rows = cols, rows
    if size_moves then table.insert(tracker.view.moving_sizes, widget.measurement(node)) end
  end
  return status.cols, status.rows, status.weight
end

---@class runtime.Measurement
---@field node runtime.Node
---@field room_cols integer
---@field room_rows integer
---@field cols integer
---@field rows integer
---@field weight number

---@param node runtime.Node
---@return runtime.Measurement? the last that was made of it in this frame
function widget.measurement(node)
  local status = statuses[instance_of(node)]
  if status.measured_in ~= tracker.frame_number then return nil end
  return {
    node = node,
    room_cols = status.room_cols,
    room_rows = status.room_rows,
    cols = status.cols,
    rows = status.rows,
    weight = status.weight,
  }
end

---@param instance vfd.Instance
---@param name string
---@return any
local function read_field(instance, name)
  return instance[name]
end

---vfd.property
---@param node runtime.Node
---@param name string
---@return any
function widget.property(node, name)
  check_argument(node, "vfd.property")
  local value = node.values[name]
  if type(value) == "function" then
    local _, computed = run(node, read_field, name)
    return computed
  end
  local kind = node.class.props[name]
  if value == nil and kind then return kind.default end
  return value
end

---@param node runtime.Node
---@param name string
---@return any result nil if the widget has no such method, or if that fails
function widget.call_method(node, name)
  local method = node.class.methods[name]
  if not method then return nil end
  local _, result = run(node, method, time)
  return result
end

---@param instance vfd.Instance
---@param draw function
---@param canvas vfd.Canvas
local function draw_if_visible(instance, draw, canvas)
  if not instance.visible then return end
  tracker.view.showing[instance] = true
  statuses[instance].hidden_at = nil
  draw(instance, canvas, time, tracker.state)
end

---@param node runtime.Node
---@param canvas vfd.Canvas
---@return boolean ok
function widget.draw(node, canvas)
  local ok = run(node, draw_if_visible, node.class.methods.draw, canvas)
  return ok
end

---@param view runtime.View
function widget.begin_frame(view)
  tracker.running = NO_WIDGET
  view.showing = {}
end

---Records which widgets have just gone out of sight. `time.away` tells them for how long, when they come back.
---@param view runtime.View
function widget.end_frame(view)
  for instance in pairs(view.shown) do
    if not view.showing[instance] then statuses[instance].hidden_at = clock.now end
  end
  view.shown = view.showing
end

return widget
