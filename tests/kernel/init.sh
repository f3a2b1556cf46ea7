#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process: loads the drivers, then runs each line that machine.py types on the console.
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
for module in usbcore xhci-hcd xhci-pci usbserial ftdi_sio; do insmod "/modules/$module.ko"; done
for module in evdev uinput virtio_mmio virtio_input rc-core ir-rc6-decoder rc-loopback; do insmod "/modules/$module.ko"; done
echo spidev >/sys/bus/spi/devices/spi0.0/driver_override
echo spi0.0 >/sys/bus/spi/drivers/spidev/bind
stty -echo -onlcr
echo "@ready"
while read -r line; do
  eval "$line"
  echo "@status $?"
done
