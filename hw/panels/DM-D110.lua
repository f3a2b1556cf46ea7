-- Epson DM-D110, and any pole display whose switches are set to Epson's command set, ESC/POS.
---@type vfd.PanelDescription
return {
  name = "DM-D110",
  summary = "Pole displays with Epson's ESC/POS commands",
  checked = "Its manual, and the source of LCDproc's newer driver; no program's output",
  controller = "dialect",
  link = "serial",
  baud = 9600,
  cols = 20,
  rows = 2,
  max_size = "20x4",
  rom = "cp437",
  slots = 0, -- Some clones write every glyph to EEPROM, which wears out.
  timing = { command_wait = "10ms", reset_wait = "200ms", enable_wait = "500ms" }, -- guessed, on the long side
  cell_mm = { width = 5.2, height = 9, pitch = 7.4, row_pitch = 15 }, -- those of a typical pole display
  dialect = {
    filler = "0B",
    reset = "1B 40",
    clear = "0C",
    -- Select the display and not a printer behind it; overwrite mode; no cursor; ASCII with no national characters.
    setup = { "1B 3D 02", "1F 01", "1F 43 00", "1B 52 00" },
    pages = {
      cp437 = "1B 74 00", katakana = "1B 74 01", cp850 = "1B 74 02", cp860 = "1B 74 03", cp863 = "1B 74 04",
      cp865 = "1B 74 05", cp1252 = "1B 74 10", cp866 = "1B 74 11", cp852 = "1B 74 12", cp858 = "1B 74 13",
    },
    position = "1F 24 col+1 row+1",
    levels = { "1F 58 01", "1F 58 02", "1F 58 03", "1F 58 04" },
    glyph = "1B 26 01 code code 05 dots",
    glyph_setup = "1B 25 01",
    packing = "columns-msb",
    codes = "60 5E 7E 7B 7D 5C", -- Epson takes glyphs only in place of ASCII, so these are its rarest characters.
  },
}
