-- Code page 852, for central Europe.
-- Its box drawing is left out, as are a few signs that the font cannot draw for a preview.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x80] = "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×č",
  [0xA0] = "áíóúĄąŽžĘę¬źČş«»",
  [0xB1] = "▒",
  [0xB5] = "ÁÂĚŞ",
  [0xBD] = "Żż",
  [0xC6] = "Ăă",
  [0xCF] = "¤đĐĎËďŇÍÎě",
  [0xDB] = "█▄ŢŮ▀",
  [0xE0] = "ÓßÔŃńňŠšŔÚŕŰýÝţ´",
  [0xF5] = "§÷¸°¨",
  [0xFB] = "űŘř■",
}
