local ui = require "vfd.ui"

return ui.text { text = "Hello" }
