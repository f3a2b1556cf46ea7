-- The HD44780's ROM A02, the European one: ASCII, most of Latin-1, Cyrillic capitals and signs. It has no solid cell.
-- Left out as doubtful: B4 and F8.
return {
  [0x10] = "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼",
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~⌂",
  [0x80] = "БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔θΩδ∞♥ε∩",
  [0xA0] = "⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³",
  [0xB5] = "µ¶·ω¹º»¼½¾¿",
  [0xC0] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß",
  [0xE0] = "àáâãäåæçèéêëìíîïðñòóôõö÷",
  [0xF9] = "ùúûüýþÿ",
}
