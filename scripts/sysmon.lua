-- Load, memory, temperature and network of this machine. It publishes what it reads as sysmon.* keys.
-- Settings: sysmon.sensor (a file in millidegrees), sysmon.interface (all but loopback), sysmon.proc (/proc).
local ui = require "vfd.ui"
local vfd = require "vfd"

local PERIOD = 2000

---@type {received: number, sent: number, uptime: number}?
local last

---@param text string /proc/net/dev
---@param uptime number seconds
local function read_network(text, uptime)
  local now, wanted = { received = 0, sent = 0, uptime = uptime }, vfd.get "sysmon.interface"
  for name, received, sent in text:gmatch("([^%s:]+):%s*(%d+)" .. ("%s+%d+"):rep(7) .. "%s+(%d+)") do
    if wanted == name or not wanted and name ~= "lo" then
      now.received, now.sent = now.received + tonumber(received), now.sent + tonumber(sent)
    end
  end
  for _, way in ipairs { "received", "sent" } do
    local passed = last and uptime - last.uptime or 0
    vfd.set("sysmon." .. way, passed > 0 and math.max(now[way] - last[way], 0) // passed or nil)
  end
  last = now
end

local function poll()
  local proc = tostring(vfd.get "sysmon.proc" or "/proc")
  vfd.read(proc .. "/loadavg", function(text) vfd.set("sysmon.load", tonumber((text or ""):match "^%S*")) end)
  vfd.read(proc .. "/meminfo", function(text)
    local total, free = (text or ""):match "MemTotal:%s*(%d+)", (text or ""):match "MemAvailable:%s*(%d+)"
    vfd.set("sysmon.memory", total and free and math.floor(100.5 - 100 * free / math.max(tonumber(total), 1)))
  end)
  vfd.read(tostring(vfd.get "sysmon.sensor" or "/sys/class/thermal/thermal_zone0/temp"), function(text)
    vfd.set("sysmon.temperature", tonumber(text or "") and (tonumber(text) + 500) // 1000)
  end)
  vfd.read(proc .. "/uptime", function(uptime)
    local seconds = tonumber((uptime or ""):match "^%S*") or 0
    vfd.read(proc .. "/net/dev", function(text) read_network(text or "", seconds) end)
  end)
end

poll()
vfd.every(PERIOD, poll)

---@param key string
---@param format string|fun(value: number): string
---@return fun(state: vfd.State): string
local function shown(key, format)
  return function(state)
    local value = tonumber(state["sysmon." .. key] or "")
    return not value and "--" or type(format) == "string" and format:format(value) or format(value)
  end
end

---@param bytes number a second
---@return string of at most four cells
local function rate(bytes)
  for _, unit in ipairs { "B", "k", "M", "G" } do
    if bytes < 999.5 then return (bytes < 9.95 and unit ~= "B" and "%.1f%s" or "%.0f%s"):format(bytes, unit) end
    bytes = bytes / 1000
  end
  return "many"
end

local load = shown("load", function(value) return (value < 9.995 and "%.2f" or "%.0f"):format(value) end)
local memory, temperature = shown("memory", "%.0f%%"), shown("temperature", "%.0f°C")
local received, sent = shown("received", rate), shown("sent", rate)
local has_sensor = function(state) return state["sysmon.temperature"] ~= nil end

---A label and a value, with a graph between them where there is room.
---@param label string
---@param short string
---@param value function
---@param graph vfd.Widget?
---@param visible function?
local function reading(label, short, value, graph, visible)
  local figure = ui.text { text = value, align = "right", width = 4 }
  return ui.first_fit {
    visible = visible,
    ui.row { gap = 1, ui.text { text = label, width = 4 }, graph or ui.spacer {}, figure },
    ui.row { ui.text { text = short }, ui.spacer {}, figure },
  }
end

local load_line = reading("Load", "L", load, ui.sparkline { value = ui.bind "sysmon.load", every = PERIOD })
local memory_line = reading("Mem", "M", memory, ui.bar { value = ui.bind "sysmon.memory" })
local heat = ui.bar { value = ui.bind "sysmon.temperature", min = 20 }

return ui.first_fit {
  ui.column {
    load_line,
    memory_line,
    reading("Temp", "T", temperature, heat),
    ui.row {
      ui.text { text = "Net" },
      ui.text { text = function(state) return "↓" .. received(state) end, align = "right", grow = true },
      ui.text { text = function(state) return "↑" .. sent(state) end, align = "right", width = 7 },
    },
  },
  ui.pages {
    every = 3000,
    load_line,
    memory_line,
    reading("Temp", "T", temperature, heat, has_sensor),
    reading("In", "↓", received),
    reading("Out", "↑", sent),
  },
}
