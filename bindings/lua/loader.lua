-- Finds and runs the files of a scene: itself, its widgets and its modules.
local errors = require "errors"
local native = require "native"
local sandbox = require "sandbox"

local loader = {
  globals = sandbox.globals(),
  ---@type string? the folder of the scene, with its slash; nil for a stock scene
  home = nil,
  ---@type string[]
  widget_dirs = {},
}

---@class vfd.File
---@field path string
---@field text string
---@field is_stock boolean?

---@param path string
---@return vfd.File? nil if there is none
function loader.read(path)
  local text, cause, missing = native.read(path)
  if not text and not missing then error(("cannot read %s: %s"):format(path, cause), 0) end
  return text and { path = path, text = text }
end

---@param path string in the source tree
---@return vfd.File?
local function read_stock(path)
  local stock_dir = native.stock_dir()
  local file = stock_dir and loader.read(stock_dir .. "/" .. path)
  local text = not file and native.builtin(path)
  file = file or text and { path = path, text = text } or nil
  if file then file.is_stock = true end
  return file
end

---@param dirs string[]
---@param name string
---@param stock_folder string?
---@return vfd.File?
local function find(dirs, name, stock_folder)
  for _, dir in ipairs(dirs) do
    local file = loader.read(dir:gsub("[^/]$", "%0/") .. name .. ".lua")
    if file then return file end
  end
  return stock_folder and read_stock(stock_folder .. name .. ".lua")
end

---@param dirs string[]
---@param stock_folder string
---@return table<string, true> the names that `find` would find
local function names_in(dirs, stock_folder)
  local names = {}
  local function add(paths, folder)
    for path in pairs(paths) do
      local name = path:sub(1, #folder) == folder and path:sub(#folder + 1):match "^([^/.]+)%.lua$"
      if name then names[name] = true end
    end
  end
  add(native.builtin(), stock_folder)
  for _, dir in ipairs(dirs) do add(native.list(dir == "" and "." or dir), "") end
  return names
end

---@param file vfd.File
---@return any
function loader.run(file, ...)
  return (sandbox.compile(file.path, file.text, loader.globals, file.is_stock)(...))
end

---@return string[]
local function widget_dirs()
  local dirs = { table.unpack(loader.widget_dirs) }
  if loader.home then table.insert(dirs, 1, loader.home .. "widgets") end
  return dirs
end

---@param name string
---@return vfd.File?
function loader.find_widget(name)
  return name:find "^[%w_-]+$" and find(widget_dirs(), name, "widgets/") or nil
end

---@return table<string, true>
function loader.widget_names()
  return names_in(widget_dirs(), "widgets/")
end

---@param name string
---@param any_file boolean
---@param scene_dirs string[]
---@return vfd.File? file
---@return string? why_not
function loader.find_scene(name, any_file, scene_dirs)
  local is_name = name:find "^[%w_-]+$"
  local file = is_name and find(scene_dirs, name, "scripts/") or any_file and loader.read(name)
  if file then
    loader.home = not file.is_stock and (file.path:match "^.*/" or "") or nil
    return file
  end
  if any_file and not is_name then return nil, ("cannot read %s: No such file or directory"):format(name) end
  local known = {}
  for scene in pairs(names_in(scene_dirs, "scripts/")) do known[#known + 1] = scene end
  table.sort(known)
  return nil, ("unknown scene '%s'; the known ones are %s"):format(name, table.concat(known, ", "))
end

---@param name string
---@return vfd.File?
local function find_module(name)
  if not name:find "^[%w_-][%w_./-]*$" then return nil end
  local scene, library = name:match "^vfd%.scenes%.([%w_-]+)$", name:match "^vfd%.([%w_]+)$"
  if scene then return read_stock("scripts/" .. scene .. ".lua") end
  if library then return read_stock("widgets/lib/" .. library .. ".lua") end
  local dirs, path = widget_dirs(), name:gsub("%.", "/")
  if loader.home then table.insert(dirs, 1, loader.home) end
  return find(dirs, path) or find(dirs, path .. "/init")
end

local LOADING = {}

---@type table<string, any> what `require` has loaded
loader.modules = {}

loader.globals.require = native.keep_caller(function(name)
  if type(name) ~= "string" then errors.raise "require takes the name of a module" end
  local modules = loader.modules
  if modules[name] == LOADING then errors.raise(("the module '%s' failed, or requires itself"):format(name)) end
  if modules[name] == nil then
    local file = find_module(name)
    if not file then
      local names = names_in({ loader.home }, "\0")
      for known in pairs(modules) do names[known] = true end
      errors.raise(errors.misspelt("no Lua file beside the scene for the module", name, names))
    end
    modules[name] = LOADING
    local result = loader.run(file, name)
    modules[name] = result == nil or result
  end
  return modules[name]
end)

return loader
