-- Code page 866, for Cyrillic.
-- Its box drawing is left out, as are a few signs that the font cannot draw for a preview.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x80] = "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ",
  [0xA0] = "абвгдежзийклмноп",
  [0xB1] = "▒",
  [0xDB] = "█▄▌",
  [0xDF] = "▀",
  [0xE0] = "рстуфхцчшщъыьэюяЁёЄєЇїЎў°∙·√№¤■",
}
