-- The HCS-12SS59T: capitals, digits and signs, not at their ASCII codes. 50-FF are unknown.
-- The glass has no dots, so the full stop, comma, colon and semicolon are left to the font.
return {
  [0x10] = "@ABCDEFGHIJKLMNO",
  [0x20] = "PQRSTUVWXYZ[\\]^_ !\"#$%&'()*+",
  [0x3D] = "-",
  [0x3F] = "/",
  [0x40] = "0123456789",
  [0x4C] = "<=>?",
}
