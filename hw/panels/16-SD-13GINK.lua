-- Futaba 16-SD-13GINK. Its controller takes the PT6394's commands, less the charge pump and the LED ports.
---@type vfd.PanelDescription
return {
  name = "16-SD-13GINK",
  summary = "Futaba, 16 characters of 5x7 dots with an underline",
  checked = "Its datasheet",
  controller = "PT6394",
  link = "spi",
  cols = 16,
  order = "rtl", -- "Grid assignment". The hobby modules sold under this name are 16-SD-13GINK-MODULE.
  rom = "07",
  brightness = { 1, 240 },
  underline = 1,
  forbidden = { { 0x80, 0xDF }, 0xE9, 0xEB }, -- table 1, sections 2.5 and 2.7
  -- Tables 2-1 and 4; the supply switch is that of the common modules
  max_speed = 500000,
  timing = {
    byte_gap = "2us", cs_setup = "1us", cs_hold = "1us", cs_high = "1us",
    reset_pulse = "15us", reset_wait = "2ms", enable_wait = "100ms",
  },
  cell_mm = { width = 3.3, height = 5.0, pitch = 4.7 }, -- "Pattern detail"
}
