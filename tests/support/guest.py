"""A machine under QEMU: a shell on one of its serial ports, the monitor, and an FTDI adapter that can be plugged in.

The guest prints "@ready". It then runs each line that it reads, and answers with the output and "@status N".
"""
import json
import socket
import subprocess
import time
from pathlib import Path
from typing import Callable

PATIENCE = 90  # seconds; only a failing check waits this long


class Failure(Exception):
    pass


def expect(what: str, got: object, expected: object) -> None:
    if got != expected:
        raise Failure(f"{what}:\n  expected {expected}\n  got      {got}")


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise Failure(f"waited {PATIENCE} s for {what}")
        time.sleep(0.02)


class Guest:
    """Leaves console.log and serial.bin in `work`. The shell's port follows any that QEMU's `command` has."""

    def __init__(self, work: Path, command: list[str | Path], has_usb: bool = True) -> None:
        self.serial_file = work / "serial.bin"
        self.serial_file.write_text("")
        self.transcript = (work / "console.log").open("w", buffering=1)
        self.plugged, self.plugs = False, 0
        (console, far_console), (monitor, far_monitor) = socket.socketpair(), socket.socketpair()
        usb = ["-device", "qemu-xhci"] if has_usb else []
        with far_console, far_monitor:
            self.qemu = subprocess.Popen(
                [*command, "-nic", "none", "-display", "none", "-no-reboot", *usb,
                 "-chardev", f"socket,id=console,fd={far_console.fileno()}", "-serial", "chardev:console",
                 "-chardev", f"socket,id=monitor,fd={far_monitor.fileno()}", "-mon", "monitor,mode=control"],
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
        return self.run("ls /sys/bus/usb-serial/devices 2>/dev/null || true")  # the driver may not be loaded yet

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

    def serial(self) -> bytes:
        return self.serial_file.read_bytes()

    def begin_check(self) -> None:
        """Undoes what the last check may have left."""

    def clean_up_failure(self) -> str:
        """Ends what a failed check has left running, and returns the log that may explain the failure."""
        raise NotImplementedError


def passes(guest: Guest, name: str, check: Callable) -> bool:
    try:
        guest.begin_check()
        check(guest)
    except Failure as failure:
        print(f"FAIL  {name}\n{failure}\n{guest.clean_up_failure()}", flush=True)
        return False
    print(f"ok    {name}", flush=True)
    return True


def run_checks(guest: Guest, checks: dict[str, Callable]) -> int:
    """Runs each check on a guest that has just been started, ends the guest, and returns the exit status."""
    passed, began = 0, time.monotonic()
    try:
        guest.wait_for_boot()
        print(f"{guest.run('uname -srm')} booted in {time.monotonic() - began:.0f} s", flush=True)
        for name, check in checks.items():
            passed += passes(guest, name, check)
    except (Failure, OSError) as error:
        print(f"FAIL  the guest is lost, and the other checks with it: {error}; see {guest.transcript.name}")
    finally:
        guest.close()
    print(f"{passed} passed, {len(checks) - passed} failed")
    return int(passed < len(checks))
