-- A VFD module that takes the place of a character LCD, with a PT6314 or a uPD16314. Its ROM varies with its suffix.
---@type vfd.PanelDescription
return {
  name = "PT6314",
  summary = "VFD in place of a character LCD, on an I2C backpack, GPIO or SPI",
  checked = "Its datasheet, and the source of public drivers",
  controller = "PT6314",
  link = { "i2c", "gpio", "spi" },
  cols = 16,
  rows = 2,
  max_size = { "40x2", "20x4" },
  rom = "a00-ascii",
  -- The speed and the first four times are those of the serial input. The chip is never busy, but the wait after a
  -- slow command costs little, and suits the modules that only imitate it.
  max_speed = 2000000,
  timing = {
    byte_gap = "1us", cs_setup = "100ns", cs_hold = "500ns", cs_high = "500ns",
    command_wait = "2200us", reset_wait = "50ms", enable_wait = "100ms",
  },
}
