"""The guest under QEMU: a shell on its console, the monitor, and what came out of its pins and its FTDI adapter."""
import json
import socket
import subprocess
import time
from pathlib import Path
from typing import Callable

import pins

PATIENCE = 20  # seconds; only a failing check waits this long
QEMU = ["qemu-system-arm", "-M", "virt,highmem=off", "-m", "256", "-nic", "none", "-display", "none", "-no-reboot"]


class Failure(Exception):
    pass


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise Failure(f"waited {PATIENCE} s for {what}")
        time.sleep(0.02)


def make_device_tree(work: Path) -> Path:
    tree = work / "board.dtb"
    subprocess.run([*QEMU, "-M", f"dumpdtb={tree}"], check=True, capture_output=True)
    source = subprocess.check_output(["dtc", "-q", "-O", "dts", tree])
    source += Path(__file__).with_name("board.dtsi").read_bytes()
    subprocess.run(["dtc", "-q", "-I", "dts", "-O", "dtb", "-o", tree], input=source, check=True)
    return tree


class Machine:
    """Leaves console.log, trace.log and serial.bin in `work`."""

    def __init__(self, work: Path) -> None:
        self.trace_file, self.serial_file = work / "trace.log", work / "serial.bin"
        self.trace_file.write_text("")
        self.serial_file.write_text("")
        self.transcript = (work / "console.log").open("w", buffering=1)
        self.plugged, self.plugs = False, 0
        (console, far_console), (monitor, far_monitor) = socket.socketpair(), socket.socketpair()
        with far_console, far_monitor:
            self.qemu = subprocess.Popen(
                [*QEMU, "-kernel", next(work.glob("sysroot/boot/vmlinuz-*")), "-initrd", work / "initramfs",
                 "-dtb", make_device_tree(work), "-append", "console=ttyAMA0 loglevel=1 panic=-1",
                 "-chardev", f"socket,id=console,fd={far_console.fileno()}", "-serial", "chardev:console",
                 "-chardev", f"socket,id=monitor,fd={far_monitor.fileno()}", "-mon", "monitor,mode=control",
                 "-device", "qemu-xhci", "-msg", "timestamp=on",
                 "-trace", "pl061_set_output", "-trace", "usb_serial_*", "-D", self.trace_file],
                stdin=subprocess.DEVNULL, pass_fds=(far_console.fileno(), far_monitor.fileno()))
        console.settimeout(4 * PATIENCE)
        monitor.settimeout(PATIENCE)
        self.console, self.monitor = console.makefile("rw", errors="replace"), monitor.makefile("rw")

    def wait_for_boot(self) -> None:
        self.ask_qemu("qmp_capabilities")
        self.read_until("@ready")

    def close(self) -> None:
        self.qemu.kill()
        self.qemu.wait()

    def read_until(self, mark: str) -> tuple[str, str]:
        """Returns what the console printed before the mark, and the rest of the mark's line."""
        text = ""
        for line in self.console:
            self.transcript.write(line)
            before, found, after = line.partition(mark)
            text += before
            if found:
                return text.strip(), after.strip()
        raise Failure(f"the guest stopped: {text}")

    def run(self, command: str) -> str:
        """Runs a shell command in the guest, which must succeed, and returns its output."""
        self.transcript.write(f"$ {command}\n")
        self.console.write(f"{command}\n")
        self.console.flush()
        output, status = self.read_until("@status")
        if status != "0":
            raise Failure(f"`{command}` gave status {status}: {output}")
        return output

    def ask_qemu(self, command: str, arguments: dict[str, object] | None = None) -> object:
        self.monitor.write(json.dumps({"execute": command, "arguments": arguments or {}}) + "\n")
        self.monitor.flush()
        for reply in map(json.loads, self.monitor):
            if "error" in reply:
                raise Failure(f"QEMU refused {command}: {reply['error']['desc']}")
            if "return" in reply:
                return reply["return"]
        raise Failure("QEMU stopped")

    def adapter(self) -> str:
        """The name of the FTDI adapter's tty, or nothing."""
        return self.run("ls /sys/bus/usb-serial/devices")

    def plug(self) -> None:
        self.plugs += 1
        name = f"ftdi{self.plugs}"  # QEMU frees the last one's name in its own time
        backend = {"type": "file", "data": {"out": str(self.serial_file), "append": True}}
        self.ask_qemu("chardev-add", {"id": name, "backend": backend})
        self.ask_qemu("device_add", {"driver": "usb-serial", "id": name, "chardev": name, "always-plugged": True})
        self.plugged = True
        wait_until("the adapter's tty", lambda: self.adapter() and self.adapter() in self.run("ls /dev").split())

    def unplug(self) -> None:
        self.ask_qemu("device_del", {"id": f"ftdi{self.plugs}"})
        self.plugged = False
        wait_until("the adapter to go", lambda: not self.adapter())

    def trace(self) -> str:
        return self.trace_file.read_text()

    def pins(self) -> list[pins.Event]:
        return pins.decode(self.trace())

    def serial(self) -> bytes:
        return self.serial_file.read_bytes()
