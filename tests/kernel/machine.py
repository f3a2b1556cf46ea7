"""The ARM guest, and what came out of its pins."""
import subprocess
from pathlib import Path

import pins
from guest import Guest

QEMU = ["qemu-system-arm", "-M", "virt,highmem=off", "-m", "256"]


def make_device_tree(work: Path) -> Path:
    tree = work / "board.dtb"
    subprocess.run([*QEMU, "-nic", "none", "-display", "none", "-M", f"dumpdtb={tree}"], check=True,
                   capture_output=True)
    source = subprocess.check_output(["dtc", "-q", "-O", "dts", tree])
    source += Path(__file__).with_name("board.dtsi").read_bytes()
    subprocess.run(["dtc", "-q", "-I", "dts", "-O", "dtb", "-o", tree], input=source, check=True)
    return tree


class Machine(Guest):
    """Also leaves trace.log in `work`."""

    def __init__(self, work: Path) -> None:
        self.trace_file = work / "trace.log"
        self.trace_file.write_text("")
        super().__init__(work, [
            *QEMU, "-kernel", next(work.glob("guest/boot/vmlinuz-*")), "-initrd", work / "initramfs",
            "-dtb", make_device_tree(work), "-append", "console=ttyAMA0 loglevel=1 panic=-1", "-msg", "timestamp=on",
            "-global", "virtio-mmio.force-legacy=false", "-device", "virtio-keyboard-device",
            "-trace", "pl061_set_output", "-trace", "usb_serial_*", "-D", self.trace_file])

    def trace(self) -> str:
        return self.trace_file.read_text()

    def pins(self) -> list[pins.Event]:
        return pins.decode(self.trace())

    def begin_check(self) -> None:
        if self.plugged:
            self.unplug()
        self.run("rm -f /dev/serial/by-id/*")

    def clean_up_failure(self) -> str:
        return self.run("kill -KILL $! 2>/dev/null; wait; cat /tmp/log")
