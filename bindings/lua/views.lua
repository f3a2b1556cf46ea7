-- The scene runs once, however many panels there are. A view is what each panel has of its own: the widgets'
-- instances, and the keys that its last frame depended on.
local clock = require "clock"
local errors = require "errors"
local native = require "native"
local passes = require "passes"
local tree = require "tree"
local widget = require "widget"

---@alias runtime.Memories table<string, table> the `memory` of each widget, by its identity

---@class runtime.View
---@field index integer of its panel
---@field panel vfd.Panel
---@field reads table<string, integer> the keys that its last frame read, each with tracker.read_count at that moment
---@field stale boolean? it needs a new frame
---@field wake integer? when its next frame is due
---@field earliest_wake integer? that is allowed, given the last frame that time caused
---@field brightness integer? of the last frame that no cover was in
---@field instances table<runtime.Node, vfd.Instance>
---@field shown table<vfd.Instance, true> the instances in its last whole frame
---@field showing table<vfd.Instance, true> the instances drawn so far in the present frame
---@field saved_memories runtime.Memories from before the reload, for the widgets that have no instance yet
---@field spellings table<runtime.Parent, runtime.Spellings>
---@field claims runtime.Claim[] the texts of the present frame that need slots
---@field reserved (vfd.Glyph|string)[] what its widgets will soon show besides
---@field needs_redraw boolean? a spelling has changed since a widget was measured by it
---@field moving table<runtime.Node, true> the widgets of its last frame that can differ in the next
---@field moving_sizes runtime.Measurement[] and the sizes that can
---@field dimming runtime.Dimming? while a cover is up
---@field frames_played integer from its last recording
---@field pause integer the whole frames that follow a recording that did not pay
---@field pause_left integer
---@field calm runtime.Calm
---@field recording runtime.Recording?

local FRAME_TIME_MIN = 10 -- ms: time alone causes at most a hundred frames a second

local views = {}

---@type runtime.View[] in the order of the panels
local all = {}

---@param index integer
---@param panel vfd.Panel
---@param saved_memories runtime.Memories?
---@return runtime.View
local function new_view(index, panel, saved_memories)
  return {
    index = index,
    panel = errors.strict(panel, "a panel has no"),
    reads = {},
    instances = setmetatable({}, { __mode = "k" }),
    shown = {},
    showing = {},
    saved_memories = saved_memories or {},
    spellings = setmetatable({}, { __mode = "k" }),
    calm = {},
    moving = {},
    moving_sizes = {},
    frames_played = 0,
    pause = 0,
    pause_left = 0,
    claims = {},
    reserved = {},
  }
end

---@param panels vfd.Panel[]
---@param memories runtime.Memories[] from views.memories, before the reload
function views.create(panels, memories)
  for i, panel in ipairs(panels) do all[i] = new_view(i, panel, memories[i]) end
end

---Draws a frame in which a widget has the whole panel.
---@param index integer of the panel
---@param node runtime.Node
---@param covered runtime.Node? the scene, if the widget is a cover. The frame is then dimmed as the scene would be.
---@param is_only_due boolean? nothing but the time calls for this frame
function views.draw(index, node, covered, is_only_due)
  local _ <close> = passes.FRAME_CLOSER
  local view = all[index]
  clock.begin_frame()
  passes.draw(view, node, is_only_due)
  if covered then
    native.dim_frame(require("dimming").of_scene(covered, view))
  else
    view.dimming = nil
    view.brightness = native.dim_frame(100)
  end
end

---When the frame after the one just drawn is due. The limit counts from when the last such frame was due, and not from
---when it was drawn, so that a busy machine keeps its beat. Frames that a change of the state causes do not count.
---@param index integer of the panel
---@return integer? ms of the steady clock
function views.schedule(index)
  local view = all[index]
  local now = clock.now
  if not view.earliest_wake then
    view.earliest_wake = now + FRAME_TIME_MIN
  elseif view.wake and now >= view.wake then
    view.earliest_wake = view.wake + FRAME_TIME_MIN
  end
  view.wake = clock.wake and math.max(clock.wake, view.earliest_wake)
  return view.wake
end

---Calls `fn` once for each panel, in a frame of a throwaway view, so that the real views are not disturbed.
---@param fn fun()
function views.try_on_each_panel(fn)
  local _ <close> = passes.FRAME_CLOSER
  clock.begin_frame()
  for _, view in ipairs(all) do
    passes.begin(new_view(view.index, view.panel))
    fn()
  end
end

---@param key string
function views.key_changed(key)
  widget.resume_readers(key)
  for _, view in ipairs(all) do
    if view.reads[key] then view.stale = true end
    if view.dimming and view.dimming.reads[key] then view.stale, view.dimming = true, nil end
  end
end

function views.redraw_all()
  for _, view in ipairs(all) do view.stale = true end
  native.ask_for_delivery()
end

function views.font_changed()
  for _, view in ipairs(all) do view.spellings = setmetatable({}, { __mode = "k" }) end
  views.redraw_all()
end

---@return integer mask of the panels that need a new frame, with the first in bit 0
function views.stale_mask()
  local mask = 0
  for i, view in ipairs(all) do
    if view.stale then mask = mask | 1 << (i - 1) end
  end
  return mask
end

---@param view runtime.View
---@return runtime.Memories
local function memories_of(view)
  local memories = {}
  -- A widget that has not been drawn since the last reload keeps what it had then, if it is still in the scene.
  for identity, memory in pairs(view.saved_memories) do
    if tree.has_identity(identity) then memories[identity] = memory end
  end
  for node, instance in pairs(view.instances) do
    local memory = rawget(instance, "memory")
    if type(memory) == "table" and next(memory) ~= nil then memories[node.identity] = memory end
  end
  return memories
end

---@return runtime.Memories[] for each panel
function views.memories()
  local memories = {}
  for i, view in ipairs(all) do memories[i] = memories_of(view) end
  return memories
end

return views
