-- The first child, unless one of the popups after it is up: then the highest in priority, and of equals the last.
-- Only what shows is drawn, so what lies beneath costs no wake-up and goes on from where it was.
local vfd = require "vfd"

return require "vfd.chooser"({}, function(self, cols, rows)
  local popups, ranks = {}, {}
  for i = 2, #self.children do popups[i - 1], ranks[i] = i, vfd.property(self.children[i], "priority") or 0 end
  table.sort(popups, function(a, b) return ranks[a] > ranks[b] or ranks[a] == ranks[b] and a > b end)
  for _, i in ipairs(popups) do
    if vfd.measure(self.children[i], cols, rows) > 0 then return self.children[i] end
  end
  return self.children[1]
end)
