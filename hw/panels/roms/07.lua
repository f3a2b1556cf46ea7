-- Futaba general-purpose code 07, from table 2 of the 16-SD-13GINK datasheet: Cyrillic, ASCII and Latin-1.
return {
  [0x08] = "БГДЖЗИЙЛПУФЦЧШЩЪЫЬЭЮЯбвг",
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}~",
  [0x80] = "джзийклмнпстŒфцчшщъыьэюя",
  [0x9C] = "œ",
  [0x9F] = "█",
  [0xA1] = "¡¢£¤¥¦§¨©ª«¬",
  [0xAE] = "®¯°±²³´µ¶·¸¹º»¼½¾¿",
  [0xC0] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß",
  [0xE0] = "àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ",
}
