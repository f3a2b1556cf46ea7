-- Samsung HCS-12SS59T. Its unlisted commands are a factory test mode.
---@type vfd.PanelDescription
return {
  name = "HCS-12SS59T",
  summary = "Samsung, 12 characters of 14 segments",
  checked = "Its datasheet",
  controller = "ML9289",
  link = "spi",
  cols = 12,
  order = "rtl", -- "Anode connection": COM1 is on the right
  rom = "hcs-12ss59t",
  brightness = { 1, 15 },
  forbidden = { { 0x00, 0x0F }, { 0x40, 0x4F }, { 0x80, 0xFF } },
  -- "AC Electrical Characteristics"; the supply switch is that of the common boards
  max_speed = 2000000,
  timing = {
    byte_gap = "8us", cs_setup = "250ns", cs_hold = "16us", cs_high = "250ns",
    reset_pulse = "250ns", reset_wait = "250ns", enable_wait = "1ms",
  },
  enable_active = "low",
}
