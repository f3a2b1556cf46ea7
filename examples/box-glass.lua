-- A set-top box's own glass on a PT6394: twelve cells of text, and symbols. It needs no C:
--   vfdd --panel examples/box-glass.lua --set icon.rec=true --set icon.hd=true
---@type vfd.PanelDescription
return {
  extends = "HCA-06S101T", -- the controller, its timing and its ROM
  name = "BOX-12",
  summary = "12 characters of 5x7 dots, and 8 symbols",
  cols = 12,
  grids = 13, -- the thirteenth is a spare cell, whose dots are wired to symbols
  annunciators = {
    play = { grid = 1, output = 1 },
    pause = { grid = 2, output = 1 },
    rec = { grid = 3, output = 2 },
    hd = { grid = 13, dot = 1 },
    dolby = { grid = 13, dot = 2 },
    scrambled = { grid = 13, dot = 3 },
    mute = { grid = 13, dot = 6 },
    timer = { grid = 13, dot = 7 },
  },
}
