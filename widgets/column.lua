-- Children one under the other.
return require("vfd.line").widget(false)
