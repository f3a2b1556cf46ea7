-- A cover is a widget that the runtime draws in place of the scene: a notification, or else a client's screen,
-- which is one that another program has laid out.
local errors = require "errors"
local native = require "native"
local notifications = require "notifications"
local tree = require "tree"
local views = require "views"
local widget = require "widget"

local READING_TIME_DEFAULT = 3000 -- ms
local MENU_KEY = "ui.menu" -- set while a menu of the scene is open

local covers = {}

---Users can replace the widgets that covers are made of, so making one can fail.
---@param make fun(): any
---@return runtime.Node?
local function make_cover(make)
  local failure, node = errors.protect(nil, make)
  if failure then errors.report(failure) end
  return tree.is_widget(node) and node or nil
end

---@type table<runtime.Notification, runtime.Node>
local notification_covers = setmetatable({}, { __mode = "k" })

---@return runtime.Node? cover of the notification that is showing
local function notification_cover()
  local notification = notifications.showing()
  if not notification then return nil end
  if notification_covers[notification] then return notification_covers[notification] end
  local node = make_cover(function() return tree.ui.notification { text = notification.text } end)
  if node then
    notification_covers[notification] = node
    tree.assign_identity(node, { identity = "notification at " .. notification.started_at })
  end
  return node
end

---@type runtime.Node?
local client_screen
local has_tried_client_screen = false

---@return runtime.Node? cover nil if no client has a screen up, or if the scene shows that screen itself
local function client_screen_cover()
  local is_up = native.draw_client_screen() -- with no canvas, this only asks
  if not is_up then return nil end
  if tree.is_in_use "menu" and native.get(MENU_KEY) then return nil end -- It has the keys, so it must be seen.
  local name = native.client_screen_name() -- of the widget that draws it
  if not name or tree.is_in_use(name) then return nil end
  if not has_tried_client_screen then
    -- Going through tree.ui would count as the scene using this widget.
    client_screen = make_cover(function() return tree.load_constructor(name) { symbols = true } end)
    has_tried_client_screen = true
    if client_screen then
      tree.assign_identity(client_screen, { identity = "cover" })
      client_screen.is_built_in_cover = errors.is_stock(client_screen.class.methods.draw) and not native.stock_dir()
    end
  end
  return client_screen
end

---@return runtime.Node? cover nil if the scene itself is to be drawn
function covers.current()
  return notification_cover() or client_screen_cover()
end

---A cover is chosen before the frame begins, so what decides on it is not among the keys that the frame has read.
---@param key string
function covers.key_changed(key)
  if key == MENU_KEY and native.draw_client_screen() then views.redraw_all() end
end

---The scene before this one may have ended with its menu open.
function covers.close_stray_menu()
  if not tree.is_in_use "menu" then native.set(MENU_KEY, nil) end
end

---@return number ms that the slowest panel needs for the notification that is showing
function covers.reading_time()
  local node = notification_cover()
  local longest = 0
  views.try_on_each_panel(function()
    local answer = node and widget.call_method(node, "reading_time")
    longest = math.max(longest, tonumber(answer) or READING_TIME_DEFAULT)
  end)
  return longest
end

return covers
