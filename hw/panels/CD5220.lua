-- Partner Tech's CD5220, and any pole display whose switches are set to its command set. They choose the code page too.
---@type vfd.PanelDescription
return {
  name = "CD5220",
  summary = "Pole displays with the CD5220's commands",
  checked = "Its manual, and the source of LCDproc's newer driver; no program's output",
  controller = "dialect",
  link = "serial",
  baud = 9600,
  cols = 20,
  rows = 2,
  rom = "cp437",
  slots = 0, -- Some clones write every glyph to EEPROM, which wears out.
  timing = { command_wait = "10ms", reset_wait = "200ms", enable_wait = "500ms" }, -- guessed, on the long side
  cell_mm = { width = 5.2, height = 9, pitch = 7.4, row_pitch = 15 }, -- those of a typical pole display
  dialect = {
    filler = "0B",
    reset = "18 1B 40", -- Another program may have left it in string mode, which blocks all commands until 18.
    clear = "0C",
    setup = { "1B 11", "1B 5F 00" }, -- overwrite mode, and no cursor
    position = "1B 6C col+1 row+1",
    levels = { "1B 2A 01", "1B 2A 02", "1B 2A 03", "1B 2A 04" },
    glyph = "1B 26 01 code code 05 dots",
    glyph_setup = "1B 25 01",
    packing = "columns-msb",
    codes = "60 5E 7E 7B 7D 5C", -- as on the DM-D110
  },
}
