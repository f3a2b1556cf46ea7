#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process: loads the drivers, then runs each line that machine.py types on the console.
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
for module in usbcore xhci-hcd xhci-pci usbserial ftdi_sio i2c-dev i2c-versatile; do insmod "/modules/$module.ko"; done
for module in evdev uinput virtio_mmio virtio_input rc-core ir-rc6-decoder rc-loopback; do insmod "/modules/$module.ko"; done
if [ -d /sys/bus/spi/devices/spi0.0 ]; then
  echo spidev >/sys/bus/spi/devices/spi0.0/driver_override
  echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
fi
stty -echo -onlcr
echo "@ready"
while read -r line; do
  eval "$line"
  echo "@status $?"
done
