-- The hobby modules that are sold as 16-SD-13GINK. They differ from Futaba's drawing: every public driver for them has
-- address 0 on the left. Their ROM is not map 07 either, and only its ASCII and Latin-1 are known to agree with that.
---@type vfd.PanelDescription
return {
  extends = "16-SD-13GINK",
  name = "16-SD-13GINK-MODULE",
  summary = "The hobby module sold as 16-SD-13GINK, 16 characters of 5x7 dots",
  checked = "The datasheet of the glass, and the source of public drivers for the module",
  order = "ltr",
  rom = "latin1",
}
