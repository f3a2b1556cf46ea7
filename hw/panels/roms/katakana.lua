-- ASCII, and the katakana of JIS X 0201. Makers fill the other codes as they like.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0xA1] = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ",
  [0xC0] = "タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜",
}
