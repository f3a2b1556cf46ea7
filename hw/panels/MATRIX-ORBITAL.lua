-- Matrix Orbital's character modules, such as the VK202-25 and the LK204-25. No command here writes their flash memory.
---@type vfd.PanelDescription
return {
  name = "MATRIX-ORBITAL",
  summary = "Matrix Orbital VFDs and LCDs with their keys, up to 40x4",
  checked = "Manuals, and the output of LCDd's driver MtxOrb and of lcd4linux",
  controller = "dialect",
  link = "serial",
  baud = 19200,
  cols = 20,
  rows = 2,
  max_size = "40x4",
  rom = "a00",
  timing = { command_wait = "3ms", enable_wait = "500ms" },
  -- The wiring of a keypad is its owner's. The first six are those of the example in LCDd.conf.
  keys = "A:Left B:Right C:Up D:Down E:Enter F:Escape G H I J K L M N O P Q R S T U V W X Y",
  dialect = {
    filler = "FE 54", -- No single byte does nothing, and spaces would blank some cells at every refresh.
    clear = "FE 58",
    setup = { "FE 52", "FE 4B", "FE 54" }, -- no scrolling, and neither kind of cursor
    position = "FE 47 col+1 row+1",
    levels = { "FE 59 03", "FE 59 02", "FE 59 01", "FE 59 00" },
    on = "FE 42 00",
    off = "FE 46",
    glyph = "FE 4E slot dots any", -- The eighth row is an LCD's cursor line.
    packing = "rows-msb",
    codes = "00 01 02 03 04 05 06 07",
  },
  variants = {
    -- The manuals disagree on which end is the bright one. This is how LCDd sends it.
    reversed = { dialect = { levels = { "FE 59 00", "FE 59 01", "FE 59 02", "FE 59 03" } } },
    lcd = {
      look = "lcd",
      dialect = {
        levels = { "FE 99 20", "FE 99 40", "FE 99 60", "FE 99 80", "FE 99 A0", "FE 99 C0", "FE 99 E0", "FE 99 FF" },
      },
    },
  },
}
