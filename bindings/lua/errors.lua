-- Errors that name the user's file and line, and the name that was probably meant.
local native = require "native"

local TRACEBACK_LINES = 12
local STACK_LEVELS_MAX = 200
local REPORTS_MAX = 200

local errors = {}

---A file that an error can be blamed on. The runtime's own files are not among them.
---@class runtime.KnownFile
---@field path string
---@field user_text string? its text, if it is a user's; nil for a stock file

---@class runtime.Place
---@field file runtime.KnownFile
---@field line integer

---@type table<string, runtime.KnownFile> by chunk name
local known_files = {}
errors.known_files = known_files

---Makes a file known, and returns the chunk name to load it under.
---@param path string
---@param user_text string? nil for a stock file, whose errors are blamed on the user's code that called it
---@return string
function errors.register(path, user_text)
  local chunk_name = "@" .. path
  known_files[chunk_name] = { path = path, user_text = user_text }
  return chunk_name
end

---@param function_or_level function|integer a level counts from the caller of this
---@return boolean
function errors.is_stock(function_or_level)
  if type(function_or_level) == "number" then function_or_level = function_or_level + 1 end
  local info = debug.getinfo(function_or_level, "S")
  local file = info and known_files[info.source]
  return file ~= nil and not file.user_text
end

---The innermost call in a user's file, or else the innermost in a stock one.
---@return runtime.Place?
function errors.caller()
  local file, line = native.caller(known_files, STACK_LEVELS_MAX)
  return file and { file = file, line = line }
end

---@param place runtime.Place?
---@return string
local function prefix(place)
  return place and ("%s:%d: "):format(place.file.path, place.line) or ""
end

---Finds the line on which a table's field is set. Lua itself knows only the line on which the table starts.
---@param text string
---@param field string
---@param from integer the line to start at, which is also the answer if the field is not found
---@return integer
function errors.line_of_field(text, field, from)
  -- This matches `field =` and `["field"] =`, but not `field ==`.
  local pattern = "%f[%w_]" .. field:gsub("%p", "%%%0") .. "[\"'%]%s]*=%f[^=]"
  local number = 0
  for line in text:gmatch "[^\n]*" do
    number = number + 1
    if number >= from then
      local without_comment = line:gsub("%-%-.*", "")
      if without_comment:find(pattern) then return number end
    end
  end
  return from
end

---Raises an error at the user's line that led here, or at that of a field of the table that it passed.
---@param message string
---@param field string?
function errors.raise(message, field)
  local place = errors.caller()
  if place and place.file.user_text then
    if field then place.line = errors.line_of_field(place.file.user_text, field, place.line) end
    message = prefix(place) .. message
  end
  error(message, 0)
end

---Words a message about a wrong name, which suggests a right one that is near, or else lists them.
---@param what string such as "unknown widget"
---@param name any
---@param names table<string, any>
---@return string
function errors.misspelt(what, name, names)
  local list = {}
  for known in pairs(names) do
    if type(known) == "string" then list[#list + 1] = known end
  end
  table.sort(list)
  local _, hint = native.nearest(tostring(name), list)
  return ("%s '%s'%s"):format(what, tostring(name), hint)
end

---Makes reading a missing field an error.
---@generic T: table
---@param fields T
---@param what string
---@param reasons table<string, string>? why some are missing on purpose
---@return T
function errors.strict(fields, what, reasons)
  return setmetatable(fields, {
    __index = function(_, name)
      local reason = reasons and reasons[name]
      errors.raise(reason or errors.misspelt(what, name, fields))
    end,
  })
end

---Refuses a table with a field that is not among the known ones.
---@param options table
---@param known table<string, any>
---@param what string
function errors.check_fields(options, known, what)
  for name in pairs(options) do
    if type(name) == "string" and known[name] == nil then errors.raise(errors.misspelt(what, name, known), name) end
  end
end

---@param path string from a message, in which Lua has put "..." in place of the start of a long one
---@return runtime.KnownFile?
local function find_file(path)
  if known_files["@" .. path] or not path:find "^%.%.%." then return known_files["@" .. path] end
  for chunk_name, file in pairs(known_files) do
    local empty_chunk = load("", chunk_name) --[[@as function]]
    if debug.getinfo(empty_chunk, "S").short_src == path then return file end
  end
end

---@param raised any what was given to error()
---@return string message with its path in full, and without a place in the runtime
---@return runtime.KnownFile? named_file the file of the place that it starts with
local function to_message(raised)
  if type(raised) ~= "string" and type(raised) ~= "number" then
    return ("an error that is a %s, not a text"):format(type(raised)), nil
  end
  local message = tostring(raised):gsub("^bindings/lua/[%w_]+%.lua:%d+: ", "")
  local path, rest = message:match "^(..-)(:%d+: .*)"
  if not path then return message, nil end
  local file = find_file(path)
  if not file then return message, nil end
  return file.path .. rest, file
end

---@return string traceback of the calls in known files; empty if there are none
local function traceback()
  local lines = {}
  for level = 3, STACK_LEVELS_MAX do
    local call = debug.getinfo(level, "Sln")
    if not call or #lines == TRACEBACK_LINES then break end
    local file = known_files[call.source]
    if file then
      local name = call.name or "a function"
      if call.what == "main" then name = "the main chunk" end
      lines[#lines + 1] = ("\n  from %s:%d, in %s"):format(file.path, call.currentline, name)
    end
  end
  if #lines == 0 then return "" end
  return "\nstack traceback:" .. table.concat(lines)
end

-- The message handler runs where the error was raised, while the stack can still be read.
local handler = native.handler(function(raised)
  return { raised = raised, caller = errors.caller(), traceback = traceback() }
end)

---@class runtime.Failure
---@field message string
---@field traceback string
---@field over_limit boolean it was stopped by the limit of time or of memory

---@param place runtime.Place?
---@param caught any what the handler returned, or Lua's own message if there was no memory to run the handler
---@param over_limit boolean
---@return runtime.Failure
local function to_failure(place, caught, over_limit)
  if type(caught) ~= "table" then caught = { raised = caught, traceback = "" } end
  local message, named_file = to_message(caught.raised)
  local names_user_file = named_file and named_file.user_text
  if not names_user_file then
    local caller = caught.caller
    if not place or caller and caller.file.user_text then place = caller end
    local is_named_already = place and named_file and place.file.path == named_file.path
    if not is_named_already then message = prefix(place) .. message end
  end
  return { message = message, traceback = caught.traceback, over_limit = over_limit }
end

---Calls `fn(...)`, which may run users' code, and catches its error.
---@param place runtime.Place? to blame if no user's file is on the stack
---@param fn function
---@return runtime.Failure? failure
---@return any result the first that `fn` returned; nil after a failure
function errors.protect(place, fn, ...)
  local ok, value, over_limit = native.protect(handler, fn, ...)
  if ok then return nil, value end
  return to_failure(place, value, over_limit), nil
end

---@param failure runtime.Failure of a file's top level
---@return string
function errors.describe_load_failure(failure)
  -- A traceback of a single call would only repeat the place that the message starts with.
  local has_several_calls = failure.traceback:find "\n.*\n.*\n"
  return failure.message .. (has_several_calls and failure.traceback or "")
end

---@type table<string, true> by the place that a message starts with, or else by the whole message
local reported = {}
local report_count = 0

---Logs an error that the scene survives, once for each place. The status always gets it.
---@param failure runtime.Failure
function errors.report(failure)
  local where = failure.message:match "^.-:%d+: " or failure.message
  if reported[where] or report_count == REPORTS_MAX then
    native.note_error(failure.message .. failure.traceback)
    return
  end
  reported[where] = true
  report_count = report_count + 1
  native.report_error(failure.message .. failure.traceback)
end

return errors
