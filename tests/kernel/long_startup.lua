-- All eight glyphs in one start-up command: 41 bytes, which is more than one SPI message takes.
local glyphs = { 0x40 }
for column = 1, 40 do glyphs[#glyphs + 1] = column end

return { extends = "HCA-06S101T", startup = { glyphs } }
