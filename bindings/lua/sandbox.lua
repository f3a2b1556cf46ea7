-- The globals of users' code: Lua's own, less what would block the loop, end the process or get round the limits.
local errors = require "errors"
local native = require "native"
local tracker = require "tracker"

local ELEMENTS_MAX = 1 << 22

local sandbox = {}

---@param from table
---@param names string with spaces between them
---@return table
local function pick(from, names)
  local picked = {}
  for name in names:gmatch "%S+" do picked[name] = from[name] end
  return picked
end

-- The limit of time is checked by a hook, which runs only between Lua's instructions. string.rep and some of the table
-- functions loop in C, where nothing could stop them, so they get a limit on their count instead.
local rep, move = string.rep, table.move

-- Every string reaches the real string library through its metatable, so that library is changed and not copied.
-- luacheck: push ignore 122
string.dump = nil
string.rep = native.keep_caller(function(text, count, separator)
  local size = math.max(1, #tostring(text) + #tostring(separator or ""))
  if (tonumber(count) or 0) > native.memory_limit() / size then
    errors.raise "string.rep: the count is past the limit of memory (--lua-memory raises it)"
  end
  return rep(text, count, separator)
end)
-- luacheck: pop

---@param name string
---@param count number
local function check_count(name, count)
  if count > ELEMENTS_MAX then
    errors.raise(("table.%s: more than the limit of %d elements"):format(name, ELEMENTS_MAX))
  end
end

---@param name string
---@param fn function
---@return function
local function capped(name, fn)
  return function(list, ...)
    if type(list) == "table" then check_count(name, #list) end -- __len can claim any length
    return fn(list, ...)
  end
end

local safe_table = pick(table, "pack unpack")
for _, name in ipairs { "insert", "remove", "sort", "concat" } do safe_table[name] = capped(name, table[name]) end
function safe_table.move(from, first, last, ...)
  check_count("move", (tonumber(last) or 0) + 1.0 - (tonumber(first) or 0)) -- a float cannot wrap round
  return move(from, first, last, ...)
end

-- When the hook has stopped a coroutine, Lua runs no more hooks in it, so closing it would run its __close methods with
-- no limit. That is why there is no coroutine.close, and why this `wrap`, unlike Lua's, leaves a failed one unclosed.
local safe_coroutine = pick(coroutine, "create isyieldable resume running status yield")
function safe_coroutine.wrap(fn)
  local thread = coroutine.create(fn)
  local function finish(ok, ...)
    if not ok then error(..., 0) end
    return ...
  end
  return function(...)
    tracker.is_spoilt = true -- Nobody can see which variables a coroutine reaches.
    return finish(coroutine.resume(thread, ...))
  end
end

local USE_RUN = "would block the panel: use vfd.run, which takes a list of arguments"
local USE_READ = "would block the panel: use vfd.read or vfd.watch_file"

local REFUSED_GLOBALS = {
  debug = "scenes have no debug library",
  package = "scenes load no C modules; require finds Lua modules beside the scene",
  dofile = "dofile is not there: use require",
  loadfile = "loadfile is not there: use require",
}

---@param name string
---@return string
local function why_no_io(name)
  if name == "popen" then return USE_RUN end
  if name == "write" or name == "stdout" or name == "stderr" then return "is not there: use print" end
  return USE_READ
end

---@return table globals
local function standard_globals()
  local globals = pick(_G, [[_VERSION assert error getmetatable ipairs math next pairs pcall rawequal rawget rawlen
                             rawset select string tonumber tostring type utf8]])
  globals._G = globals
  globals.table = safe_table
  globals.coroutine = errors.strict(safe_coroutine, "coroutine has no", { close = "scenes have no coroutine.close" })
  globals.os = errors.strict(pick(os, "clock date difftime getenv time"), "os has no", {
    execute = "os.execute " .. USE_RUN,
    exit = "a scene cannot end the server, so there is no os.exit",
  })
  globals.io = setmetatable({}, {
    __index = function(_, name) errors.raise(("io.%s %s"):format(name, why_no_io(name))) end,
  })
  function globals.xpcall(fn, handler, ...) return xpcall(fn, native.unless_over(handler), ...) end
  function globals.load(chunk, name, _, environment) return load(chunk, name, "t", environment or globals) end
  function globals.collectgarbage(option) return collectgarbage(option == "count" and "count" or "collect") end
  globals.setmetatable = native.keep_caller(function(value, metatable)
    if type(metatable) == "table" and rawget(metatable, "__gc") ~= nil then
      errors.raise "scenes cannot use __gc, which runs outside the limits"
    end
    return setmetatable(value, metatable)
  end)
  return globals
end

---The names that a function could have meant by an unknown global.
---@param globals table
---@param level integer of that function on the stack, as the caller would give it to debug.getinfo
---@return table<string, true>
local function visible_names(globals, level)
  local names = {}
  for name in pairs(globals) do names[name] = true end
  for index = 1, 200 do
    local variable = debug.getlocal(level + 1, index)
    local upvalue = debug.getupvalue(debug.getinfo(level + 1, "f").func, index)
    if variable and variable:find "^[%a_]" then names[variable] = true end
    if upvalue then names[upvalue] = true end
  end
  -- An outer local is an upvalue only if the function spells it rightly somewhere, so the file's text is searched too.
  local place = errors.caller()
  local text = place and place.file.user_text or ""
  for list in text:gmatch "local%s+([%w_, ]+)" do
    for name in list:gmatch "[%a_][%w_]*" do names[name] = true end
  end
  for _, not_a_variable in ipairs { "function", "_ENV", "" } do names[not_a_variable] = nil end
  return names
end

-- The modules that scenes usually keep in locals of these names.
local USUAL_LOCALS = { vfd = "vfd", ui = "vfd.ui" }

---New globals. Reading one that was never set is an error, and only the top level of a file can make one.
---@return table
function sandbox.globals()
  local globals = standard_globals()
  local declared = {}
  local function raise_unknown(name)
    if REFUSED_GLOBALS[name] then errors.raise(REFUSED_GLOBALS[name]) end
    if USUAL_LOCALS[name] then
      errors.raise(("unknown global '%s'; add: local %s = require \"%s\""):format(name, name, USUAL_LOCALS[name]))
    end
    -- Level 1 is this function, 2 is the metamethod, and 3 is the user's code.
    errors.raise(errors.misspelt("unknown global", name, visible_names(globals, 3)))
  end
  return setmetatable(globals, {
    __index = function(_, name)
      if not declared[name] then raise_unknown(name) end
    end,
    __newindex = function(_, name, value)
      if not declared[name] and debug.getinfo(2, "S").what ~= "main" then raise_unknown(name) end
      declared[name] = true
      rawset(globals, name, value)
    end,
  })
end

---Compiles a file. Raises its syntax errors.
---@param file runtime.File
---@param globals table
---@return function
function sandbox.compile(file, globals)
  local path, text = file.path, file.text
  if not text then
    errors.register(path)
    return native.load_builtin(path, globals)
  end
  text = text:gsub("^#[^\n]*", "", 1) -- a #! line
  local user_text = not file.is_stock and text or nil
  local chunk_name = errors.register(path, user_text)
  if text:find "^\27Lua" then error(path .. ":1: this is compiled Lua, and only source is loaded", 0) end
  if text:find "^\27" then error(path .. ":1: it starts with a terminal's escape code, which is not Lua", 0) end
  -- Without this pcall, a stack overflow in Lua's parser would go to the caller's message handler, and we would get
  -- that handler's table in place of the message.
  local _, chunk, message = pcall(native.compile, text, chunk_name, globals)
  if chunk then return chunk end
  ---@cast message string
  if message:find "^C stack overflow" then error(path .. ":1: nested deeper than Lua's limit of 200 levels", 0) end
  local stray = "near a character outside ASCII, such as a pasted curly quote or no-break space"
  message = message:gsub("near '<\\[12]%d%d>'$", stray)
  error(message, 0)
end

return sandbox
