-- The characters that every relative of the HD44780 has at the same codes: ASCII without \ and ~.
return {
  [0x20] = " !\"#$%&'()*+,-./0123456789:;<=>?",
  [0x40] = "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[",
  [0x5D] = "]^_",
  [0x60] = "`abcdefghijklmnopqrstuvwxyz{|}",
}
