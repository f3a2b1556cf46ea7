-- Children side by side.
return require("vfd.line").widget(true)
