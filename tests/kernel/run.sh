# shellcheck shell=bash disable=SC2154 # dev sets $top
# ./dev test-kernel [WORD]: runs a cross-built vfdd on Debian's ARM kernel under QEMU. WORD picks checks by name.
# Sourced by dev. Remove build/kernel to download the guest's packages afresh.

work=$top/build/kernel
guest=$work/guest

# shellcheck source=/dev/null
source "$top/tests/cross/sysroot.sh"
choose_architecture armhf

# Unpacks busybox and the kernel. The kernel's dependencies are for installing it, and are not wanted.
download_guest() (
  begin_download busybox-static linux-image-armmp
  cd "$apt_state/archives" || exit
  foreign_apt download busybox-static linux-image-armmp
  kernel=$(dpkg-deb -f linux-image-armmp_*.deb Depends)
  foreign_apt download "${kernel%% *}"
  unpack_download "$guest"
)

make_initramfs() {
  local root=$work/root module
  rm -rf "$root"
  mkdir -p "$root"/{bin,dev,lib,modules,proc,run,sys,tmp}
  cp "$guest/bin/busybox" "$top/build/cross/armhf-dynamic/bin/vfdd" "$root/bin"
  cp -P "$sysroot"{,/usr}/lib/"$triplet"/*.so.* "$root/lib"
  for module in usbcore xhci-hcd xhci-pci usbserial ftdi_sio i2c-dev i2c-versatile \
    evdev uinput virtio_mmio virtio_input rc-core ir-rc6-decoder rc-loopback; do
    find "$guest/lib/modules" -name "$module.ko" -exec cp {} "$root/modules" \;
  done
  "$triplet-gcc" --sysroot="$sysroot" -o "$root/bin/input_tool" "$top/tests/kernel/input_tool.c"
  cp "$top/examples/hello.lua" "$top"/tests/kernel/*.lua "$root"
  "$triplet-gcc" --sysroot="$sysroot" -shared -fPIC -o "$root/lib/only_gpio_v1.so" "$top/tests/kernel/only_gpio_v1.c"
  install "$top/tests/kernel/init.sh" "$root/init"
  (cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"
}

need qemu-system-arm device-tree-compiler cpio python3
[ -d "$guest/lib/modules" ] || download_guest
cross_build armhf-dynamic # one check preloads a library
make_initramfs
PYTHONPATH=$top/tests/support python3 -B "$top/tests/kernel/checks.py" "$work" "$@"
