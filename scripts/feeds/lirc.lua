-- The keys of a remote, from lircd. They become the same events as those of an input device. Setting: lirc.socket.
local publisher = require "vfd.publisher"
local vfd = require "vfd"

-- lircd repeats a key from the start, so that even a short press would count twice. Its first repeats are left out.
local REPEAT_DELAY = 500 -- ms
local LONG_PRESS = 800 -- ms
local NAME_MAX = 100 -- bytes in the name of a key

local feed = publisher.new(...)

---Older files of remotes have names like "ok" and "Up" in place of the kernel's.
---@param name string
---@return string
local function event_of(name)
  if name:find "^KEY_" then return vfd.key_event(name) end
  local event = vfd.key_event("KEY_" .. name:upper())
  return event:find "^KEY_" and name or event
end

---@param socket string
---@return vfd.Handle
local function connect(socket)
  ---@type { name: string, since: integer, repeats: integer, is_long: boolean? }? the key that was pressed last
  local held
  local is_in_reply = false

  ---@param name string
  local function on_repeat(name)
    if not held or held.name ~= name then return end -- It was pressed before we listened.
    local held_for = vfd.now() - held.since
    if held_for < REPEAT_DELAY then return end
    held.repeats = held.repeats + 1
    vfd.emit(event_of(name), held.repeats)
    if held_for < LONG_PRESS or held.is_long then return end
    held.is_long = true
    vfd.emit(event_of(name) .. ".long")
  end

  ---@param name string
  local function on_press(name)
    local is_release = held and (name == held.name .. "_UP" or name == held.name .. "_EVUP") -- with lircd --release
    if is_release then return end
    held = { name = name, since = vfd.now(), repeats = 0 }
    vfd.emit(event_of(name))
  end

  ---A key's line has its code, its count of repeats, its name and the remote's name.
  ---@param line string
  local function on_line(line)
    if line == "BEGIN" or line == "END" then is_in_reply = line == "BEGIN" end
    local count, name = line:match "^%x+ (%x+) ([^%s%c=]+) %S"
    if is_in_reply or not name or #name > NAME_MAX or not utf8.len(name) then return end
    if count:find "^0+$" then
      on_press(name)
    else
      on_repeat(name)
    end
  end

  local function on_open()
    held = nil
    is_in_reply = false
    feed:found("found lircd at " .. socket)
  end

  local function on_close(cause)
    feed:lost("No lircd", ("no lircd at %s (will keep trying)"):format(cause))
  end

  return vfd.connect(socket, { open = on_open, line = on_line, close = on_close })
end

feed:follow({ "lirc.socket" }, function(socket)
  socket = socket or "/var/run/lirc/lircd"
  local is_bare_file = not socket:find "[/:@]" and not tonumber(socket)
  return connect(is_bare_file and "./" .. socket or socket)
end)
