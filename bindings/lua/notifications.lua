-- The queue of notifications, which all panels share. The first in the queue is the one that is showing.
local native = require "native"
local views = require "views"

local QUEUE_MAX = 64

---@class runtime.Notification
---@field text string
---@field id string?
---@field priority number
---@field duration number? in ms; nil to stay until it has been read
---@field started_at integer? when it began to show
---@field ends_at integer?

local notifications = {}

---@type runtime.Notification[] highest priority first, then oldest
local queue = {}
---@type vfd.Handle? for the end of the one that is showing
local timer
local has_warned_of_overflow = false

---@return runtime.Notification?
function notifications.showing()
  return queue[1]
end

---@return runtime.Notification[]
function notifications.queue()
  return queue
end

---Like api.lua, this loads the timers only when one is needed.
---@param ms number
---@param fn fun()
---@return vfd.Handle
local function start_timer(ms, fn)
  return require("timers").after_internal(ms, fn)
end

---Drops the notifications whose time is up, and starts the next.
local function advance()
  local now = native.now()
  while queue[1] and queue[1].ends_at and queue[1].ends_at <= now do table.remove(queue, 1) end
  if timer then timer.cancel() end
  timer = nil
  local first = queue[1]
  if first and not first.started_at then
    first.started_at = now
    first.ends_at = first.duration and now + math.ceil(first.duration)
  end
  if first and first.ends_at then timer = start_timer(first.ends_at - now, advance) end
  views.redraw_all()
end

---If the notification that is showing came with no duration, this makes it end when it has been read.
---@param reading_time fun(): number in ms
function notifications.ensure_end(reading_time)
  local first = queue[1]
  if not first or first.ends_at then return end
  first.ends_at = first.started_at + math.ceil(reading_time())
  timer = start_timer(math.max(first.ends_at - native.now(), 0), advance)
end

---@param id string?
---@return integer? index in the queue
local function index_of(id)
  if not id then return nil end
  for i, notification in ipairs(queue) do
    if notification.id == id then return i end
  end
end

---@param id string? nil for the one that is showing
local function dismiss(id)
  local index = index_of(id)
  if index then
    table.remove(queue, index)
  elseif not id then
    table.remove(queue, 1)
  end
end

---Puts a notification after all that have its priority or a higher one. It replaces one with the same id, and takes
---that one's place if their priorities are equal.
---@param notification runtime.Notification
local function insert(notification)
  local replaced = index_of(notification.id)
  if replaced and queue[replaced].priority == notification.priority then
    queue[replaced] = notification
    return
  end
  if replaced then table.remove(queue, replaced) end
  local index = 1
  while queue[index] and queue[index].priority >= notification.priority do index = index + 1 end
  table.insert(queue, index, notification)
end

---A notification that was interrupted starts again when its turn comes back. It becomes a new table, so that it also
---gets a new widget, whose text is back at its start.
local function reset_interrupted()
  for i = 2, #queue do
    local old = queue[i]
    if old.started_at then
      queue[i] = { text = old.text, id = old.id, duration = old.duration, priority = old.priority }
    end
  end
end

local function drop_overflow()
  if #queue <= QUEUE_MAX then return end
  table.remove(queue)
  if has_warned_of_overflow then return end
  native.log("warning", ("more than the limit of %d notifications wait: the last are dropped"):format(QUEUE_MAX))
  has_warned_of_overflow = true
end

---@param request table to show a notification or to dismiss one, which C has checked
function notifications.submit(request)
  if request.dismiss then
    dismiss(request.id)
  else
    local text = type(request.text) == "string" and request.text or native.normalize(request.text)
    insert { text = text, id = request.id, duration = request.duration, priority = request.priority or 0 }
  end
  reset_interrupted()
  drop_overflow()
  advance()
end

---@param saved_queue runtime.Notification[] of the scene that this one replaces
function notifications.restore(saved_queue)
  queue = saved_queue
  if queue[1] then advance() end
end

return notifications
