-- Samsung 20T202DA2JA, which has the PT6314's instructions on a clocked serial input.
---@type vfd.PanelDescription
return {
  extends = "PT6314",
  name = "20T202DA2JA",
  summary = "Samsung, 2 rows of 20 characters of 5x7 dots",
  checked = "Its datasheet, and the source of public drivers",
  link = { "spi", "i2c", "gpio" },
  cols = 20,
}
