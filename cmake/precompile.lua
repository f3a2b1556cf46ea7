-- Compiles the built-in Lua files to bytecode, while vfdd is built. See precompile.cmake.
--   lua precompile.lua ROOT OUTPUT_ROOT PATH...
local root, output_root = ...

-- The format is that of ldump.c, which is the same in every Lua 5.4.
local HEADER_SIZE = 15 + ("j"):packsize() + ("n"):packsize()
local INSTRUCTION_SIZE, UPVALUE_SIZE = 4, 3
local NUMBER_SIZES = { [3] = ("j"):packsize(), [19] = ("n"):packsize() } -- by the tag of a constant
local STRING_TAGS = { [4] = true, [20] = true }

---Takes out the names of local variables, which would cost `stb` 60 kB of memory. Lua's own stripping would also
---take what errors need: the lines, and the names of files, parameters and upvalues.
---@param bytecode string
---@return string
local function without_local_names(bytecode)
  local at = HEADER_SIZE + 2 -- past the count of the main function's upvalues
  local kept, kept_from = {}, 1

  local function skip(size) at = at + size end

  local function read_byte()
    skip(1)
    return bytecode:byte(at - 1)
  end

  ---It has seven bits in each byte, and the eighth marks the last.
  local function read_count()
    local count = 0
    repeat
      local byte = read_byte()
      count = count << 7 | byte & 0x7F
    until byte >= 0x80
    return count
  end

  local function skip_string() skip(math.max(read_count() - 1, 0)) end

  local function skip_constant()
    local tag = read_byte()
    if STRING_TAGS[tag] then skip_string() else skip(NUMBER_SIZES[tag] or 0) end
  end

  local function skip_locals(count)
    for _ = 1, count do
      skip_string()
      read_count() -- its first instruction
      read_count() -- and its last
    end
  end

  ---The parameters come first among a function's locals.
  local function cut_locals(parameters)
    assert(parameters < 0x80, "a count of parameters that does not fit in one byte")
    kept[#kept + 1] = bytecode:sub(kept_from, at - 1) .. string.char(0x80 | parameters)
    local count = read_count()
    local first = at
    skip_locals(parameters)
    kept[#kept + 1] = bytecode:sub(first, at - 1)
    skip_locals(count - parameters)
    kept_from = at
  end

  local function read_function()
    skip_string() -- its file
    read_count() -- its first line
    read_count() -- and its last
    local parameters = read_byte()
    skip(2) -- whether it takes ..., and the size of its stack
    skip(read_count() * INSTRUCTION_SIZE)
    for _ = 1, read_count() do skip_constant() end
    skip(read_count() * UPVALUE_SIZE)
    for _ = 1, read_count() do read_function() end
    skip(read_count()) -- the lines, as differences
    for _ = 1, 2 * read_count() do read_count() end -- some instructions, with their lines in full
    cut_locals(parameters)
    for _ = 1, read_count() do skip_string() end -- the names of its upvalues
  end

  read_function()
  assert(at == #bytecode + 1, "this Lua's bytecode has an unknown format; configure with -DVFD_PRECOMPILE=OFF")
  return table.concat(kept) .. bytecode:sub(kept_from)
end

---bindings/builtin.c gives the same names to the same files, when it compiles their source.
---@param path string
---@return string
local function chunk_name(path)
  return (path:find "^bindings/lua/" and "=" or "@") .. path
end

for _, path in ipairs { select(3, ...) } do
  local source <close> = assert(io.open(root .. "/" .. path, "rb"))
  local chunk = assert(load(source:read "a", chunk_name(path), "t"))
  local bytecode = without_local_names(string.dump(chunk))
  local code_kept = string.dump(assert(load(bytecode, path, "b")), true)
  assert(code_kept == string.dump(chunk, true), "taking out names has changed the code of " .. path)
  local output = assert(io.open(output_root .. "/" .. path, "wb"))
  assert(output:write(bytecode))
  assert(output:close())
end
