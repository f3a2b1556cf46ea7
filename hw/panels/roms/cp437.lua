-- Code page 437, that of the IBM PC.
-- Its box drawing is left out, as are a few signs that the font cannot draw for a preview.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x80] = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥",
  [0x9F] = "ƒ",
  [0xA0] = "áíóúñÑªº¿",
  [0xAA] = "¬½¼¡«»",
  [0xB1] = "▒",
  [0xDB] = "█▄▌",
  [0xDF] = "▀",
  [0xE0] = "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤",
  [0xF6] = "÷",
  [0xF8] = "°∙·√",
  [0xFD] = "²■",
}
