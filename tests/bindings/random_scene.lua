-- A scene of random widgets, timers and changes of the state, all from the key `seed`. With the key `whole`, a
-- coroutine runs in every frame, so that the runtime replays none. It prints a line for each frame that is drawn whole.
local ui = require "vfd.ui"
local vfd = require "vfd"

local seed = vfd.get "seed"
local function random(count)
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed // 65536 % count + 1
end
local function one_of(...) return (select(random(select("#", ...)), ...)) end
local function maybe() return random(2) == 1 end

local TEXTS = { "", "News", "A programme with a title", "Вечерний выпуск для любителей джаза", "Ψηφιακή ζωή", "湖南卫视" }
local function text() return TEXTS[random(#TEXTS)] end
local function period() return one_of(70, 130, 400, 1000, 1700) end

-- luacheck: globals global
-- What timers and widgets change, and other widgets read, without telling the runtime.
local variable = "v"
local shared = { deep = { count = 0 } }
local written, scoped = 0, 0
global = 0

local function some_text()
  local key, step = "text" .. random(2), period()
  return one_of(
    text(),
    ui.bind(key),
    function() return variable end,
    function(state) return shared.deep.count .. (state[key] or "") end,
    function() return "g" .. global end,
    function() return "w" .. written .. "s" .. scoped end,
    function(_, time) return TEXTS[time:step(step * 4) % #TEXTS + 1] end,
    function(_, time) return time.now // 300 end,
    function() return vfd.now() // 700 end,
    function(_, time) return time:seconds(60) % 60 end,
    function() return os.date "%M:%S" end,
    function(_, time) return time:changed(key) end
  )
end

local function some_flag()
  local step = period() * 2
  return one_of(true, ui.bind "flag", function(_, time) return time:step(step) % 3 > 0 end, function()
    return shared.deep.count % 2 == 0
  end)
end

local function some_number()
  local step = period()
  return one_of(40, ui.bind "number", function(_, time) return time:step(step) * 13 % 100 end)
end

local growing = vfd.widget("growing", {
  fit = function(_, _, _, time) return 1 + time:step(400) % 3, 1 end,
  draw = function(_, canvas) canvas:fill "g" end,
})

local scope = vfd.widget("scope", {
  props = { step = 0 },
  draw = function(self, canvas, time)
    scoped = self.step == 0 and 7 or time:step(self.step) % 3
    canvas:draw(self.children[1])
    scoped = 0
  end,
})

local leaves = {
  function() return ui.text { text = some_text(), blink = random(4) == 1, underline = maybe() } end,
  function() return ui.text { text = some_text() } end,
  function()
    local mode = one_of("loop", "bounce", "page", "restart")
    return ui.scroller { text = some_text(), mode = mode, step = period(), rest = period(), passes = random(3) - 1 }
  end,
  function() return ui.scroller { text = TEXTS[2 + random(2)], step = one_of(50, 150), rest = 100 } end,
  function() return ui.clock { format = one_of("%H:%M", "%S"), blink = maybe() } end,
  function() return ui.icon { name = one_of("rec", "hd", "spinner"), on = some_flag(), blink = maybe() } end,
  function() return ui.icons { cells = 1, also = { "usb", "rec" } } end,
  function() return ui.bar { value = some_number() } end,
  function() return ui.meter { value = some_number() } end,
  function() return ui.sparkline { value = some_number(), every = 500 } end,
  function() return ui.position {} end,
  function() return growing {} end,
  function()
    local step = period()
    return ui.canvas { draw = function(canvas, time) canvas:text(1, 1, ("#"):rep(time:step(step) % 4 * 7)) end }
  end,
  function()
    return ui.canvas { draw = function(canvas, time) canvas:text(1, 1, time:step(100) % 2 .. variable .. scoped) end }
  end,
}

local function tree(depth)
  if depth == 0 or random(5) == 1 then return leaves[random(#leaves)]() end
  local a, b, c = tree(depth - 1), tree(depth - 1), tree(depth - 1)
  local kind = random(12)
  if kind <= 3 then return ui.row { a, b, c, gap = random(2) - 1 } end
  if kind == 4 then return ui.column { a, b, c } end
  if kind == 5 then return ui.stack { a, b } end
  if kind == 6 then return ui.pages { a, b, every = period() * 2 } end
  if kind == 7 then return ui.when { a, b, test = some_flag() } end
  if kind == 8 then return ui.first_fit { a, b } end
  if kind == 9 then return ui.overlay { a, ui.popup { b, event = "event" }, ui.popup { c, on = some_flag() } } end
  if kind == 10 then return ui.dim { a, level = some_number(), fade = one_of(0, 300) } end
  if kind == 11 then return scope { a, step = one_of(0, 400) } end
  return ui.drift { a, every = 2000 }
end

local root = tree(random(3))

for _ = 1, 10 do
  local value, number = text(), random(100)
  vfd.after(random(12000), one_of(
    function() variable = value end,
    function() shared.deep.count = number end,
    function() global = number end,
    function() vfd.set("text" .. number % 2 + 1, value) end,
    function() vfd.set("flag", number > 50) end,
    function() vfd.set("number", number) end,
    function() vfd.emit "event" end,
    function() vfd.notify { text = value, duration = 20 * number } end,
    function()
      vfd.set("playback.state", "play")
      vfd.set("playback.position", number)
    end
  ))
end
vfd.on("from outside", function() variable = "heard" end)

local is_whole = vfd.get "whole"
local spoil = coroutine.wrap(function()
  while true do coroutine.yield() end
end)

local witness = ui.canvas {
  draw = function()
    print "whole"
    if is_whole then spoil() end
  end,
}

-- It is drawn before its readers. One that came first would get each value a frame late, except in a redrawn frame.
local step, rarity = period(), one_of(1, 9)
local writer = random(3) == 1 and ui.canvas { draw = function(_, time) written = time:step(step) // rarity end }

return ui.stack { root, writer, witness }
