-- The functions that scene.c calls for a feed: to load it, and to tell it what has changed. None of the modules that
-- draw is loaded.
local api = require "api"
local errors = require "errors"
local loader = require "loader"
local native = require "native"
local props = require "prop"

local feed_main = {}

local REASONS = { feed = "only a scene can call vfd.feed", intercept = "only a scene can call vfd.intercept" }
for _, name in ipairs { "art", "farewell", "font", "glyph", "measure", "property", "widget" } do
  REASONS[name] = "a feed draws nothing, so it has no vfd." .. name
end

local own = {}

function own.withdraw(key)
  if key ~= nil and type(key) ~= "string" then errors.raise("a state key is a text, not a " .. type(key)) end
  native.withdraw(key)
end

local no_widgets = setmetatable({}, {
  __index = function() errors.raise "a feed draws nothing, so it has no widgets; set keys for a scene to show" end,
})

---@param source string
---@param name string
---@return string? why_not if there is no such feed
local function run_feed(source, name)
  local file, why_not = loader.find_feed(source)
  if file then loader.run(file, name) end
  return why_not
end

---@param source string a stock feed's name, or a path
---@param name string
---@return string? problem
---@return boolean? is_missing
function feed_main.load(source, name)
  loader.configure({}, { ["vfd"] = api.module(own, REASONS), ["vfd.ui"] = no_widgets, ["vfd.prop"] = props.public })
  local failure, why_not = errors.protect(nil, run_feed, source, name)
  if failure then return errors.describe_load_failure(failure) end
  return why_not, why_not ~= nil
end

---@param keys string[] that changed
---@param messages runtime.Message[]
function feed_main.deliver(keys, messages)
  api.call_watchers(keys)
  for _, message in ipairs(messages) do
    if message.event and not message.is_taken then api.call_listeners(message.event, message.value) end
  end
end

return feed_main
