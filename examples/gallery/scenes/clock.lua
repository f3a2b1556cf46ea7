-- A clock, as large as the panel allows.
-- Picture: --panel 16-SD-13GINK --panel HCS-12SS59T --panel 20S401DA1
return require "vfd.scenes.clock"
