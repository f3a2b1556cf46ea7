-- HCA-06S101T, a 3.3 V part. The digit order is inferred, and the datasheet's font table cannot be read.
---@type vfd.PanelDescription
return {
  name = "HCA-06S101T",
  summary = "6 characters of 5x7 dots, 3.3 V only",
  checked = "Its datasheet, which leaves the digit order and the font open",
  controller = "PT6394",
  link = "spi",
  cols = 6,
  order = "ltr",
  rom = "ascii",
  brightness = { 1, 240 },
  forbidden = { 0xEB },
  -- "Timing characteristics", at 3.3 V. It states no time for the supply to come up.
  max_speed = 900000,
  timing = {
    byte_gap = "2.5us", cs_setup = "250ns", cs_hold = "1us", cs_high = "750ns",
    reset_pulse = "15us", reset_wait = "11us", enable_wait = "100ms",
  },
}
