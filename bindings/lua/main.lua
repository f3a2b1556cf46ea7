-- The functions that scene.c calls: to load a scene, to tell it what has changed, and to draw it.

-- Nearly all that the runtime allocates while it loads is kept, so collecting meanwhile would only slow the start.
collectgarbage "stop"
local api = require "api"
local clock = require "clock"
local covers = require "covers"
local errors = require "errors"
local loader = require "loader"
local notifications = require "notifications"
local plain = require "plain"
local props = require "prop"
local scene_api = require "scene_api"
local tracker = require "tracker"
local tree = require "tree"
local views = require "views"
collectgarbage "restart"

local main = {}

---@type runtime.Node what the scene's file returned
local root

---Where a scene's name may lead: "any" to a file as well as to a known scene, and "named" only to a known scene. With
---"error" the name is the message of a scene that failed to load, and the panel shows that.
---@alias runtime.Origin "any"|"named"|"error"

---@class runtime.LoadProblem
---@field message string
---@field is_missing boolean? there is no such scene

---@param message string
---@return runtime.Node
local function error_scene(message)
  local first_line = message:match "^[^\n]*"
  local without_folder = first_line:gsub("^[^:]*/", "")
  return tree.ui.notification { text = "Error: " .. without_folder }
end

---Sets `root`.
---@param name string
---@param origin runtime.Origin
---@param scene_dirs string[]
---@return runtime.LoadProblem?
local function run_scene(name, origin, scene_dirs)
  if origin == "error" then
    root = error_scene(name)
    return nil
  end
  local file, why_not = loader.find_scene(name, origin == "any", scene_dirs)
  if not file then return { message = why_not, is_missing = true } end
  root = loader.run(file)
  if tree.is_widget(root) then return nil end
  local trimmed = (file.text or ""):match "^.*%S" or ""
  local _, line_breaks = trimmed:gsub("\n", "")
  local message = "%s:%d: a scene must return a widget, such as ui.text { text = \"Hello\" }"
  return { message = message:format(file.path, line_breaks + 1) }
end

---@param name string
---@param origin runtime.Origin
---@param panels vfd.Panel[]
---@param widget_dirs string[]
---@param scene_dirs string[]
---@param saved_text string from main.save of the scene that this one replaces, or empty
---@return string? problem
---@return boolean? is_missing
function main.load(name, origin, panels, widget_dirs, scene_dirs, saved_text)
  local saved = plain.deserialise(saved_text) or { memories = {}, notifications = {} }
  views.create(panels, saved.memories)
  loader.configure(widget_dirs, { ["vfd"] = scene_api.vfd, ["vfd.ui"] = tree.ui, ["vfd.prop"] = props.public })
  local failure, problem = errors.protect(nil, run_scene, name, origin, scene_dirs)
  scene_api.has_loaded = true
  if failure then return errors.describe_load_failure(failure) end
  if problem then return problem.message, problem.is_missing end
  tree.assign_identity(root, { identity = "scene" })
  covers.close_stray_menu()
  notifications.restore(saved.notifications)
end

---What the next scene takes over. It is text, because that scene runs in a Lua state of its own.
---@param with_memory boolean
---@return string
function main.save(with_memory)
  local memories = with_memory and views.memories() or {}
  return plain.serialise { memories = memories, notifications = notifications.queue() }
end

---An event or a notification.
---@class runtime.Message
---@field event string?
---@field value any
---@field is_taken boolean? by a client, or by a function of vfd.intercept; scene.c reads it back
---@field notification table?

---An event that has been taken still counts as activity.
---@param message runtime.Message
local function deliver_event(message)
  views.key_changed(tracker.EVENT_PREFIX)
  message.is_taken = message.is_taken or scene_api.offer_event(message.event, message.value)
  if message.is_taken then return end
  views.key_changed(tracker.EVENT_PREFIX .. message.event)
  api.call_listeners(message.event, message.value)
end

---@param keys string[] that changed
---@param messages runtime.Message[]
---@return integer stale a bit for each panel that needs a new frame
function main.deliver(keys, messages)
  for _, key in ipairs(keys) do
    views.key_changed(key)
    covers.key_changed(key)
  end
  api.call_watchers(keys)
  for _, message in ipairs(messages) do
    if message.event then
      deliver_event(message)
    else
      notifications.submit(message.notification)
    end
  end
  notifications.ensure_end(covers.reading_time)
  return views.stale_mask()
end

---@param index integer of the panel
---@param is_only_due boolean nothing but the time calls for this frame
---@return boolean drawn
---@return integer? wake when the next frame is due, in ms of the steady clock
---@return integer? wake_wall the same, in seconds of the wall clock
function main.draw(index, is_only_due)
  local cover = covers.current()
  views.draw(index, cover or root, cover and root, is_only_due)
  return true, views.schedule(index), clock.wake_wall
end

---The scene itself is drawn even if something covers it now, or its fault would show only once the cover has gone.
---@param index integer of the panel
function main.draw_trial(index)
  views.draw(index, root)
  local cover = covers.current()
  if cover then views.draw(index, cover, root) end
end

---@param index integer of the panel
---@return boolean drawn
function main.draw_farewell(index)
  if not scene_api.farewell then return false end
  views.draw(index, scene_api.farewell)
  return true
end

return main
