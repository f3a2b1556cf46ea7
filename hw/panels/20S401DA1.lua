-- Samsung 20S401DA1, on its serial input. Even parity is inferred: table 14 of the datasheet can be read two ways.
---@type vfd.PanelDescription
return {
  name = "20S401DA1",
  summary = "Samsung, 4 rows of 20 characters of 5x7 dots",
  checked = "Its datasheet, which leaves the parity and the waits open",
  controller = "20S401DA1",
  link = "serial",
  cols = 20,
  rows = 4,
  rom = "ct0",
  brightness = { 0, 3 },
  baud = 19200,
  parity = "even",
  -- The datasheet states none of these. A sister module takes 900 us to clear, and a USB adapter can send a millisecond
  -- late; a working driver waits 100 ms after a reset.
  timing = { command_wait = "3ms", reset_wait = "110ms", enable_wait = "500ms" },
  cell_mm = { width = 3.07, height = 4.87, pitch = 4.55, row_pitch = 9.4 }, -- section 4.3
}
