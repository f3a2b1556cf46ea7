-- Finds and runs the files of a scene or a feed: itself, its widgets and its modules. A stock file is one that comes
-- with vfdd.
local errors = require "errors"
local native = require "native"
local overrides = require "overrides"
local sandbox = require "sandbox"
local tracker = require "tracker"

local NAME_PATTERN = "^[%w_-]+$" -- of a scene, a feed or a widget
local FEEDS_FOLDER = "scripts/feeds/"

local loader = {}

local globals = sandbox.globals()
---@type string? with its slash, or empty for the working directory; nil for a stock scene
local scene_folder
---@type string[] from --widgets
local extra_widget_dirs = {}
---@type table<string, any> what the scene's `require` has loaded, by name
local modules = {}

---@param widget_dirs string[]
---@param runtime_modules table<string, any> what a scene can require that is in no file
function loader.configure(widget_dirs, runtime_modules)
  extra_widget_dirs = widget_dirs
  modules = runtime_modules
  for _, module in pairs(runtime_modules) do table.insert(loader.libraries, module) end
end

---@param path string that a scene gave
---@return string path in which a relative one starts at the scene's folder
function loader.resolve(path)
  if path:find "^/" or not scene_folder then return path end
  return scene_folder .. path
end

---@class runtime.File
---@field path string
---@field text string? nil for a stock file that is compiled in, perhaps as bytecode
---@field is_stock boolean?

---Raises an error if the file is there and cannot be read.
---@param path string
---@return runtime.File? file nil if there is none
function loader.read(path)
  local text, cause, is_missing = native.read_file(path)
  if text then return { path = path, text = text } end
  if not is_missing then error(("cannot read %s: %s"):format(path, cause), 0) end
  return nil
end

---A file in the stock folder, if the host has named one, wins over the copy that is compiled in.
---@param path string from the top of the checkout
---@return runtime.File?
local function read_stock(path)
  local stock_dir = native.stock_dir()
  local file = stock_dir and loader.read(stock_dir .. "/" .. path)
  if file then
    file.is_stock = true
    return file
  end
  return native.is_builtin(path) and { path = path, is_stock = true } or nil
end

---Reads NAME.lua from the first of the folders that has it.
---@param dirs string[]
---@param name string
---@return runtime.File?
local function find_in(dirs, name)
  for _, dir in ipairs(dirs) do
    local with_slash = dir:gsub("[^/]$", "%0/")
    local file = loader.read(with_slash .. name .. ".lua")
    if file then return file end
  end
end

---The NAME of every NAME.lua in some folders.
---@param dirs string[]
---@param stock_folder string? such as "widgets/"
---@return table<string, true>
local function names_in(dirs, stock_folder)
  local names = {}
  local function add(paths, folder)
    for path in pairs(paths) do
      local name = path:match("^" .. folder .. "([^/.]+)%.lua$")
      if name then names[name] = true end
    end
  end
  if stock_folder then add(native.builtin_paths(), stock_folder) end
  for _, dir in ipairs(dirs) do add(native.list_folder(dir == "" and "." or dir), "") end
  return names
end

---@param file runtime.File
---@return any result the first that the file returns
function loader.run(file, ...)
  local chunk = sandbox.compile(file, globals)
  local result = chunk(...)
  return result
end

---@return string[] in the order of searching
local function widget_dirs()
  local dirs = { table.unpack(extra_widget_dirs) }
  if scene_folder then table.insert(dirs, 1, scene_folder .. "widgets") end
  return dirs
end

---@param name string
---@return runtime.File?
function loader.find_widget(name)
  if not name:find(NAME_PATTERN) then return nil end
  return find_in(widget_dirs(), name) or read_stock("widgets/" .. name .. ".lua")
end

---@return table<string, true>
function loader.widget_names()
  return names_in(widget_dirs(), "widgets/")
end

---@param what string "scene" or "feed"
---@param name string
---@param dirs string[]
---@param stock_folder string
---@return string
local function why_unknown(what, name, dirs, stock_folder)
  local known = {}
  for known_name in pairs(names_in(dirs, stock_folder)) do known[#known + 1] = known_name end
  table.sort(known)
  return ("unknown %s '%s'; the known ones are %s"):format(what, name, table.concat(known, ", "))
end

---Finds a scene or a feed, and remembers its folder as the place of its widgets, modules and data.
---@param what string "scene" or "feed"
---@param name string
---@param may_be_path boolean
---@param dirs string[]
---@param stock_folder string
---@return runtime.File? file
---@return string? why_not
local function find_main_file(what, name, may_be_path, dirs, stock_folder)
  local is_name = name:find(NAME_PATTERN)
  local file
  if is_name then file = find_in(dirs, name) or read_stock(stock_folder .. name .. ".lua") end
  if not file and may_be_path then file = loader.read(name) end
  if file then
    if not file.is_stock then scene_folder = file.path:match "^.*/" or "" end
    return file
  end
  if may_be_path and not is_name then return nil, ("cannot read %s: No such file or directory"):format(name) end
  return nil, why_unknown(what, name, dirs, stock_folder)
end

---@param name string
---@param may_be_path boolean
---@param scene_dirs string[]
---@return runtime.File? file
---@return string? why_not
function loader.find_scene(name, may_be_path, scene_dirs)
  return find_main_file("scene", name, may_be_path, scene_dirs, "scripts/")
end

---@param source string a stock feed's name, or a path
---@return runtime.File? file
---@return string? why_not
function loader.find_feed(source)
  return find_main_file("feed", source, true, {}, FEEDS_FOLDER)
end

---This reads no file, or the scene that asks would be reloaded whenever the feed is saved.
---@param source string a stock feed's name, or a path
---@return string? why_not nil for any path
function loader.why_no_feed(source)
  if source:find "[./]" or native.is_builtin(FEEDS_FOLDER .. source .. ".lua") then return nil end
  return why_unknown("feed", source, {}, FEEDS_FOLDER)
end

---@param name string
---@return runtime.File?
local function find_module(name)
  if not name:find "^[%w_-][%w_./-]*$" then return nil end
  local scene = name:match "^vfd%.scenes%.([%w_-]+)$"
  if scene then return read_stock("scripts/" .. scene .. ".lua") end
  local library = name:match "^vfd%.([%w_]+)$"
  if library then
    return read_stock("widgets/lib/" .. library .. ".lua") or read_stock(FEEDS_FOLDER .. "lib/" .. library .. ".lua")
  end
  local dirs = widget_dirs()
  if scene_folder then table.insert(dirs, 1, scene_folder) end
  local path = name:gsub("%.", "/")
  return find_in(dirs, path) or find_in(dirs, path .. "/init")
end

-- This stands in `modules` while a module's file runs, and stays there if the file fails.
local LOADING = {}

---@param name any
---@return any
local function require_module(name)
  if type(name) ~= "string" then errors.raise "require takes the name of a module" end
  if not name:find "^vfd" then tracker.is_spoilt = true end -- replay.lua cannot see what a widget gets in this way.
  if modules[name] == LOADING then errors.raise(("the module '%s' failed, or requires itself"):format(name)) end
  if modules[name] ~= nil then return modules[name] end
  local file = find_module(name)
  if not file then
    local names = names_in { scene_folder }
    for known in pairs(modules) do names[known] = true end
    errors.raise(errors.misspelt("no Lua file beside the scene for the module", name, names))
  end
  modules[name] = LOADING
  local result = loader.run(file --[[@as runtime.File]], name)
  if result == nil then result = true end
  modules[name] = result
  return result
end

globals.require = native.keep_caller(require_module)
globals.print = overrides.print
globals.os.time = overrides.time
globals.os.date = overrides.date
globals.os.clock = overrides.moving(os.clock)
globals.math.random = overrides.moving(math.random)

---What scenes share and have no reason to change, and so what replay.lua need not watch.
loader.libraries = { globals.coroutine, globals.io, globals.math, globals.os, globals.string, globals.table, utf8 }

return loader
