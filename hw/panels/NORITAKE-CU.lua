-- Noritake's CU-T series, such as the CU20025-T and the CU40026-T, and Futaba's NA204SD01. They have the commands of
-- the 20S401DA1, and are taken to have its two font tables too.
---@type vfd.PanelDescription
return {
  name = "NORITAKE-CU",
  summary = "Noritake CU-T modules and Futaba NA204SD01, up to 40x4",
  checked = "Datasheets, and the output of LCDd's drivers NoritakeVFD and serialVFD",
  controller = "dialect",
  link = "serial",
  baud = 19200,
  parity = "even",
  cols = 20,
  rows = 2,
  max_size = "40x4",
  rom = "ct0",
  -- It needs 900 us to clear and 1.4 ms to reset. A USB adapter can send late, and the 20S401DA1 resets more slowly.
  timing = { command_wait = "3ms", reset_wait = "110ms", enable_wait = "500ms" },
  dialect = {
    filler = "16", -- 14, 15 and 17 each show a cursor here
    reset = "1B 49",
    clear = "0E",
    setup = { "11", "16" }, -- no scrolling, and no cursor
    pages = { ct0 = "18", ct1 = "19" },
    position = "1B 48 cell",
    levels = { "1B 4C 00", "1B 4C 40", "1B 4C 80", "1B 4C C0" },
    glyph = "1B 43 code dots",
    packing = "stream-lsb",
    codes = "00 01 02 03 04 05 06 07 0B 10 1C 1D 1E 1F", -- those that are neither controls nor characters
    tab = "09",
    wraps = true,
  },
}
