-- Code page 863, for Canadian French.
-- Its box drawing is left out, as are a few signs that the font cannot draw for a preview.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x80] = "ÇüéâÂà¶çêëèïî",
  [0x8E] = "À§ÉÈÊôËÏûù¤ÔÜ¢£ÙÛƒ",
  [0xA0] = "¦´óú¨¸³¯Î",
  [0xAA] = "¬½¼¾«»",
  [0xB1] = "▒",
  [0xDB] = "█▄▌",
  [0xDF] = "▀",
  [0xE0] = "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤",
  [0xF6] = "÷",
  [0xF8] = "°∙·√",
  [0xFD] = "²■",
}
