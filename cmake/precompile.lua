-- Compiles the built-in Lua files to bytecode, while vfdd is built. See precompile.cmake.
--   lua precompile.lua ROOT OUTPUT_ROOT PATH...
local root, output_root = ...

---bindings/builtin.c gives the same names to the same files, when it compiles their source.
---@param path string
---@return string
local function chunk_name(path)
  return (path:find "^bindings/lua/" and "=" or "@") .. path
end

for _, path in ipairs { select(3, ...) } do
  local source <close> = assert(io.open(root .. "/" .. path, "rb"))
  local chunk = assert(load(source:read "a", chunk_name(path), "t"))
  local output = assert(io.open(output_root .. "/" .. path, "wb"))
  assert(output:write(string.dump(chunk)))
  assert(output:close())
end
