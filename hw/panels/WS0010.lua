-- Winstar's character OLEDs. Their start, their dim step and their time to clear each have only one source.
---@type vfd.PanelDescription
return {
  extends = "HD44780",
  name = "WS0010",
  summary = "Winstar OLED in place of a character LCD, on an I2C backpack or on GPIO",
  checked = "Only the source of public drivers",
  controller = "WS0010",
  rom = "a00-ascii",
  look = "vfd",
  -- Level 0 switches the chip's own supply for the glass off, which may leave it dark and not dim.
  brightness = { 1, 1 },
  variants = { dimming = { brightness = { 0, 1 } } },
  timing = { command_wait = "6200us" },
}
