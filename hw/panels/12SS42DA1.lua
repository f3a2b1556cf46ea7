-- Samsung 12SS42DA1. The digit order is inferred, and the datasheet's font table cannot be read: hence ASCII alone.
---@type vfd.PanelDescription
return {
  name = "12SS42DA1",
  summary = "Samsung, 12 characters of 5x7 dots",
  checked = "Its datasheet, which leaves the digit order and the font open",
  controller = "PT6302",
  link = "spi",
  cols = 12,
  order = "ltr",
  rom = "ascii",
  brightness = { 0, 7 },
  forbidden = { { 0x1C, 0x1F }, { 0x30, 0x4F } }, -- sections 5.2.1, 5.2.3 and 5.2.4
  -- Section 4.7. The module has no reset pin, and states no time for its supply to come up.
  max_speed = 1000000,
  timing = { byte_gap = "8us", cs_setup = "300ns", cs_hold = "16us", cs_high = "300ns", enable_wait = "100ms" },
  cell_mm = { width = 4.06, height = 6.63, pitch = 6.18 }, -- section 4.2
}
