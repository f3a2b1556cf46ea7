require("vfd").intercept(function(name, value) print(("<%s%s>"):format(name, value or "")) end)

print "listening"

return require("vfd.ui").spacer {}
