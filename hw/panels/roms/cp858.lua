-- Code page 858, which is 850 with the euro sign.
-- Its box drawing is left out, as are a few signs that the font cannot draw for a preview.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x80] = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒ",
  [0xA0] = "áíóúñÑªº¿®¬½¼¡«»",
  [0xB1] = "▒",
  [0xB5] = "ÁÂÀ©",
  [0xBD] = "¢¥",
  [0xC6] = "ãÃ",
  [0xCF] = "¤ðÐÊËÈ€ÍÎÏ",
  [0xDB] = "█▄¦Ì▀",
  [0xE0] = "ÓßÔÒõÕµþÞÚÛÙýÝ¯´",
  [0xF1] = "±",
  [0xF3] = "¾¶§÷¸°¨·¹³²■",
}
