-- Futaba M204SD01A and its relatives. Jumpers set the rate. Text after the last cell clears the screen.
---@type vfd.PanelDescription
return {
  name = "M204SD01A",
  summary = "Futaba M204SD01A and M202SD01HA, and Samsung 20S207DA4",
  checked = "Datasheets, and the output of LCDd's driver serialVFD",
  controller = "dialect",
  link = "serial",
  baud = 9600,
  cols = 20,
  rows = 4,
  max_size = { "40x2", "20x4" },
  rom = "m204sd01a",
  timing = { command_wait = "3ms", reset_wait = "110ms", enable_wait = "500ms" }, -- those of the 20S401DA1
  dialect = {
    filler = "11",
    reset = "1F",
    setup = { "11" }, -- no scrolling
    position = "10 cell",
    levels = { "04 20", "04 40", "04 60", "04 FF" },
    glyph = "03 code dots",
    packing = "stream-msb",
    codes = "CD CE CF",
    tab = "09",
    wraps = true,
  },
  variants = {
    M202SD01HA = {
      rows = 2,
      dialect = {
        clear = "0D",
        setup = { "11", "17 00" }, -- no scrolling, and no cursor
        levels = { "04 20", "04 40", "04 60", "04 80", "04 FF" },
        glyph = false,
      },
    },
    ["20S207DA4"] = {
      rows = 2,
      dialect = { setup = { "11", "14" }, glyph = "1B code dots" },
    },
  },
}
