-- The PT6302-001, from the font table of the PT6302 datasheet: katakana, ASCII and most of Latin-1.
return {
  [0x08] = "ィゥェォャュョッーアイウエオカキクケコサシスセソ",
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~█",
  [0x80] = "タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜",
  [0xA1] = "¡¢£¤¥¦§♪©ª«¬",
  [0xAE] = "®¯°±²³´µ¶·†¹º»¼½¾¿",
  [0xC0] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß",
  [0xE0] = "àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ",
}
