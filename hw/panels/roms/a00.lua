-- The HD44780's ROM A00, the usual one: ASCII without \ and ~, katakana, and some Greek.
-- A5 and DF are Japanese marks, which everyone uses as a middle dot and a degree sign.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[¥]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}→←",
  [0xA1] = "。「」、·ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ",
  [0xC0] = "タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛°",
  [0xE0] = "αäβεμσρ",
  [0xE8] = "√",
  [0xEC] = "¢",
  [0xEE] = "ñö",
  [0xF2] = "θ∞ΩüΣπ",
  [0xFA] = "千万円÷",
  [0xFF] = "█",
}
