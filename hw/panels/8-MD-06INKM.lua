-- Futaba 8-MD-06INKM, the glass of the common hobby module. Commands and timing are taken from the 16-SD-13GINK.
---@type vfd.PanelDescription
return {
  extends = "16-SD-13GINK",
  name = "8-MD-06INKM",
  summary = "Futaba, 8 characters of 5x7 dots",
  cols = 8,
  order = "ltr",
  rom = "02",
  underline = false,
}
