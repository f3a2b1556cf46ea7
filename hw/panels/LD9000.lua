-- Logic Controls LD9000, and any pole display whose switches are set to its command set. Neither its code page nor the
-- form of its glyphs is known.
---@type vfd.PanelDescription
return {
  name = "LD9000",
  summary = "Pole displays with Logic Controls' commands",
  checked = "Its manual, and LCDd's output for Futaba's modules, which share its commands",
  controller = "dialect",
  link = "serial",
  baud = 9600,
  cols = 20,
  rows = 2,
  rom = "ascii",
  timing = { command_wait = "10ms", reset_wait = "200ms", enable_wait = "500ms" }, -- guessed, on the long side
  cell_mm = { width = 5.2, height = 9, pitch = 7.4, row_pitch = 15 }, -- those of a typical pole display
  dialect = {
    filler = "11",
    reset = "1F",
    setup = { "11", "14" }, -- no scrolling, and no cursor
    position = "10 cell",
    levels = { "04 20", "04 40", "04 60", "04 FF" },
  },
}
