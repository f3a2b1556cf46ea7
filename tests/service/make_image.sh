#!/usr/bin/env bash
# Usage: make_image.sh WORK [PACKAGE]...
# Makes vmlinuz, initramfs and disk.img in WORK: this machine's release of Debian, with systemd and these packages.
# It must run as root. The disk has no procps, as a small Debian has none, and so no /bin/kill.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$1
shift
scratch=$work/scratch
root=$scratch/root
rm -rf "$scratch"
mkdir -p "$scratch"
trap 'rm -rf --one-file-system "$scratch"' EXIT
cd "$scratch"

release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
mmdebstrap --quiet --variant=apt --skip=chroot/mount --include="systemd systemd-sysv udev kmod dbus busybox-static $*" \
  "$release" "$root"

# The kernel is unpacked, not installed: its dependencies would build an initramfs for real hardware.
apt-get -qq update || echo "apt-get update failed; trying with the lists as they are" >&2
apt-get -qq -o APT::Sandbox::User=root download linux-image-amd64
package=$(dpkg-deb -f linux-image-amd64_*.deb Depends | cut -d ' ' -f 1)
version=${package#linux-image-}
apt-get -qq -o APT::Sandbox::User=root download "$package"
dpkg -x "$package"_*.deb kernel
[ -e kernel/lib ] || ln -s usr/lib kernel/lib
depmod -b kernel "$version"
cp "kernel/boot/vmlinuz-$version" "$work/vmlinuz"

# Prints the files of these modules and of those that they need, in the order to load them.
modules() {
  modprobe -d "$scratch/kernel" -S "$version" --show-depends -a "$@" | awk '$1 == "insmod" && !seen[$2]++ { print $2 }'
}

mkdir -p initramfs/{bin,dev,modules,root}
cp "$root/bin/busybox" initramfs/bin
install "$here/init.sh" initramfs/init
modules virtio_pci virtio_blk crc32c_generic ext4 | while read -r file; do
  cp "$file" initramfs/modules
  basename "$file" >>initramfs/modules/order
done
(cd initramfs && find . | cpio --quiet -o -H newc) >"$work/initramfs"

# udev loads these when their devices appear.
mkdir -p "$root/lib/modules/$version"
modules xhci_pci ftdi_sio evdev usbhid hid_generic i2c_dev i2c_piix4 |
  xargs -d '\n' cp -t "$root/lib/modules/$version" "kernel/lib/modules/$version"/modules.{order,builtin*}
depmod -b "$root" "$version"

install "$here/shell.sh" "$root/usr/local/bin/test-shell"
cp "$here/shell.service" "$root/etc/systemd/system/test-shell.service"
mkdir -p "$root/etc/systemd/system/multi-user.target.wants"
ln -s ../test-shell.service "$root/etc/systemd/system/multi-user.target.wants"
echo guest >"$root/etc/hostname"

rm -f "$work/disk.img"
mke2fs -q -t ext4 -d "$root" "$work/disk.img" 600M >/dev/null
chown --reference="$work" "$work"/{vmlinuz,initramfs,disk.img}
