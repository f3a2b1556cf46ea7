-- A character LCD with the HD44780 or a clone. It cannot tell its size or its ROM, so these are the commonest.
---@type vfd.PanelDescription
return {
  name = "HD44780",
  summary = "Character LCD, up to 40x2 or 20x4, on an I2C backpack or on GPIO",
  checked = "Its datasheet, LCDd's output, and simavr's model of the chip",
  controller = "HD44780",
  link = { "i2c", "gpio" },
  cols = 16,
  rows = 2,
  max_size = { "40x2", "20x4" },
  rom = "a00",
  look = "lcd",
  -- Level 0 has the backlight off, and the common blue LCD cannot be read then.
  brightness = { 1, 1 },
  variants = { dimming = { brightness = { 0, 3 } } },
  -- The chip needs 40 ms after power-on, and 2.2 ms to clear with its slowest oscillator.
  timing = { command_wait = "2200us", reset_wait = "50ms", enable_wait = "100ms" },
  cell_mm = { width = 2.95, height = 4.85, pitch = 3.55, row_pitch = 5.95 },
}
