-- Font CT1, from table 11.2 of the 20S401DA1 datasheet: ASCII, Cyrillic capitals, katakana, a few kanji and signs.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~¥",
  [0x80] = "БГДЖЗИЙЛПУФЦЧШЩЪЫЭЮЯ",
  [0x98] = "▼▶▲◀⏸",
  [0x9E] = "千万",
  [0xA1] = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ",
  [0xC0] = "タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜",
  [0xE0] = "日月火水木金土年分円℃",
  [0xEC] = "●○◆◇▏▍▋▊",
  [0xF8] = "█〒↓→↑←▒♪",
}
