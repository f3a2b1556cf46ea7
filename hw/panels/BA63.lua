-- Wincor Nixdorf BA63, and with size=25x4 the BA66. They have neither glyphs nor levels of brightness.
---@type vfd.PanelDescription
return {
  name = "BA63",
  summary = "Wincor Nixdorf BA63 and BA66 pole displays",
  checked = "The output of LCDd's driver serialVFD and of lcd4linux; no manual",
  controller = "dialect",
  link = "serial",
  baud = 9600,
  parity = "odd", -- unless jumper JP3 is closed
  cols = 20,
  rows = 2,
  max_size = "25x4",
  rom = "cp437",
  timing = { command_wait = "10ms", enable_wait = "500ms" }, -- guessed, on the long side
  cell_mm = { width = 5.2, height = 9, pitch = 7.4, row_pitch = 15 }, -- those of a typical pole display
  dialect = {
    filler = "0D",
    clear = "1B 5B 32 4A",
    pages = { ascii = "1B 52 00", cp437 = "1B 52 30", cp850 = "1B 52 31" },
    position = "1B 5B decimal(row+1) 3B decimal(col+1) 48",
    carriage_return = "0D",
    line_feed = "0A",
  },
}
