-- Futaba 8-MD-06INKM, the glass of the common hobby module. It has the 16-SD-13GINK's commands and timing, but not its
-- voltages: it is a 3.3 V part.
---@type vfd.PanelDescription
return {
  extends = "16-SD-13GINK",
  name = "8-MD-06INKM",
  summary = "Futaba, 8 characters of 5x7 dots, 3.3 V only",
  checked = "Its datasheet",
  cols = 8,
  order = "ltr",
  rom = "02",
  underline = false,
  cell_mm = { width = 4.1, height = 8.0, pitch = 6.8 },
}
