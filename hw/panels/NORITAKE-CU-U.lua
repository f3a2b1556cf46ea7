-- Noritake's CU-U modules, which take the place of a character LCD. The serial input needs its jumper.
---@type vfd.PanelDescription
return {
  extends = "PT6314",
  name = "NORITAKE-CU-U",
  summary = "Noritake VFD in place of a character LCD, on an I2C backpack, GPIO or SPI",
  checked = "Its datasheet, and the source of public drivers",
  controller = "CU-U",
  timing = { reset_wait = "260ms" }, -- after power-on; only one source gives this
}
