vfd_layer(hw
  driver.c image.c loop.c options.c panel.c
  controllers/batch.c controllers/clocked.c controllers/encoder.c controllers/samsung.c
  emulator/clocked.c emulator/emulator.c emulator/samsung.c
  links/device.c links/gpio.c links/power.c links/serial.c links/spidev.c links/trace.c links/tty.c links/wire.c)
vfd_embed(vfd_hw hw_panels hw/panels/*.lua hw/panels/roms/*.lua)
target_link_libraries(vfd_hw PUBLIC vfd_core PRIVATE PkgConfig::UV PkgConfig::SERIALPORT Threads::Threads)
