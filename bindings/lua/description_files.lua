-- Finds and runs the files of panel descriptions and of ROM maps.
local native = require "native"
local sandbox = require "sandbox"

local PANELS, ROMS = "hw/panels/", "hw/panels/roms/"

local files = {}

---@param folder string
---@return string[] the names of the built-in files in it, sorted
local function builtin_names(folder)
  local names = {}
  for path in pairs(native.builtin_paths()) do names[#names + 1] = path:match("^" .. folder .. "([^/]+)%.lua$") end
  table.sort(names)
  return names
end

---@param name string
---@return string the name in lower case, with no dashes, spaces or underscores
local function bare(name)
  return (name:lower():gsub("[-_%s]", ""))
end

---@param folder string
---@param name string
---@param fold fun(name: string): string takes out the differences that do not count
---@return runtime.File?
local function find_builtin(folder, name, fold)
  -- A name that is spelt as its file is needs no list of all the others.
  local exact_path = folder .. name .. ".lua"
  local text = not name:find "[/\0]" and native.builtin_text(exact_path)
  if text then return { path = exact_path, text = text } end
  for _, known in ipairs(builtin_names(folder)) do
    local path = folder .. known .. ".lua"
    if fold(known) == fold(name) then return { path = path, text = native.builtin_text(path) } end
  end
end

---@return string[]
function files.models()
  return builtin_names(PANELS)
end

---@param model string a built-in model, or a path
---@param folder string where a relative path starts: empty, or with its slash
---@return runtime.File? file
---@return string? problem
---@return boolean? is_unknown_model it is no path, and so the problem is not that of a file
function files.find_description(model, folder)
  local builtin = find_builtin(PANELS, model, string.lower)
  if builtin then return builtin end
  local path = model:find "^/" and model or folder .. model
  local text, cause, missing = native.read_file(path)
  if text then return { path = path, text = text } end
  if missing and not model:find "[/.]" then
    -- A looser spelling counts only now, so that it never hides a file of that name.
    builtin = find_builtin(PANELS, model, bare)
    if builtin then return builtin end
    return nil, ("unknown panel '%s'; the known ones are %s"):format(model, table.concat(files.models(), ", ")), true
  end
  return nil, ("cannot read the panel description %s: %s"):format(path, cause)
end

---@param name string
---@return runtime.File? file
---@return string? problem
function files.find_rom(name)
  local file = find_builtin(ROMS, name, bare)
  if file then return file end
  return nil, ("unknown ROM map '%s'; the known ones are %s"):format(name, table.concat(builtin_names(ROMS), ", "))
end

---@param file runtime.File
---@return any what it returns
function files.run(file)
  return sandbox.compile(file, sandbox.globals())()
end

return files
