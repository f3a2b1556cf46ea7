-- Futaba's M204SD01A, which follows code page 437 up to AF. This has the codes on which that and LCDproc's driver
-- agree, and the solid cell that LCDproc sends.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x7F] = "█",
  [0x80] = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûù",
  [0x99] = "ÖÜ¢£¥",
  [0xA0] = "áí",
  [0xA3] = "úñÑªº¿",
  [0xAA] = "¬½¼¡«»",
}
