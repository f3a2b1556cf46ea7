-- The first child while a test holds, and otherwise the second, if there is one.
local prop = require "vfd.prop"

return require "vfd.chooser"({ props = { test = prop.flag() } }, function(self)
  return self.children[self.test and 1 or 2]
end)
