-- Font CT0, from table 11.1 of the 20S401DA1 datasheet: ASCII, some Greek and maths, and most of Latin-1.
-- Left out as doubtful: 86 (gamma), AE (registered sign) and F0 (eth). 7F, 80, 93 and 94 repeat other codes.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x82] = "ƒŀĿα",
  [0x87] = "δεηθλπτφωΣΩ≡",
  [0x98] = "≤≥≠√∂∫",
  [0x9F] = "▒",
  [0xA1] = "¡¢£¤¥¦§¨©ª«¬",
  [0xAF] = "¯°±²³´µ¶·¸¹º»¼½█¿",
  [0xC0] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß",
  [0xE0] = "àáâãäåæçèéêëìíîï",
  [0xF1] = "ñòóôõö÷øùúûüýþÿ",
}
