"""Usage: checks.py WORK [WORD]. Boots the guest that run.sh made in WORK, and runs the checks whose names hold WORD.

The expected bytes are typed from the datasheets. Each check starts a vfdd of its own and ends it with SIGTERM.
"""
import re
import sys
from functools import partial
from pathlib import Path
from typing import Callable

import keys
from guest import Failure, expect, run_checks, wait_until
from hd44780 import GPIO_CHECKS, I2C_CHECKS, I2cMachine
from machine import Machine
from pins import ENABLE, RESET

SPI = "/dev/spidev0.0"
BY_ID = "/dev/serial/by-id/usb-FTDI_FT232R-if00-port0"

# Dark, digits, full brightness, characters, annunciators, normal display. The PT6394 also leaves standby (EC).
HELLO = {
    "HCS-12SS59T": ["71", "6C", "5F", "10" + " 30" * 7 + " 1F 1C 1C 15 18", "30" + " 00" * 12, "70"],
    "12SS42DA1": ["71", "64", "57", "10 48 65 6C 6C 6F" + " 20" * 7, "70"],
    "HCA-06S101T": ["EA", "EC", "E0 05", "E4 F0", "20 48 65 6C 6C 6F 20", "60" + " 00" * 6, "E8"],
    "16-SD-13GINK": ["EA", "EC", "E0 0F", "E4 F0", "20" + " 20" * 11 + " 6F 6C 6C 65 48", "60" + " 00" * 16, "E8"],
    "8-MD-06INKM": ["EA", "EC", "E0 07", "E4 F0", "20 48 65 6C 6C 6F 20 20 20", "60" + " 00" * 8, "E8"],
}
# These write nothing. One goes first after any long rest, so where they come depends on the machine's speed.
NO_OPERATIONS = ("10", "20")
DARK = {model: commands[:1] for model, commands in HELLO.items()}

# Six fillers, reset, font CT0, full brightness, home, the text.
SERIAL_HELLO = bytes.fromhex("00 00 00 00 00 00  1B 49  18  1B 4C C0  0C  48 65 6C 6C 6F")
SERIAL_CLEAR = bytes.fromhex("0E")

LOST = rf"20S401DA1: lost {BY_ID}: .*\(will keep trying\)"
BACK = rf"20S401DA1: {BY_ID} is working now"


def commands(guest: Machine) -> list[str]:
    return [event.text for event in guest.pins() if event.text not in NO_OPERATIONS]


class Vfdd:
    """A vfdd in the guest, and what has come out of the machine since it started."""

    def __init__(self, guest: Machine, panel: str, arguments: str = "hello.lua", environment: str = "") -> None:
        self.guest = guest
        self.pins_seen, self.serial_seen = len(commands(guest)), len(guest.serial())
        guest.run(": >/tmp/log")
        guest.run(f"{environment} /bin/vfdd {arguments} --panel {panel},refresh=off >/dev/null 2>/tmp/log &")

    def stop(self) -> None:
        self.guest.run("kill -TERM $! && wait $!")

    def log(self) -> list[str]:
        return self.guest.run("cat /tmp/log").splitlines()

    def pins(self) -> list[str]:
        return commands(self.guest)[self.pins_seen:]

    def expect_pins(self, expected: list[str]) -> None:
        """What comes next on the pins is this, and no more."""
        wait_until(f"{expected} on the pins", lambda: len(self.pins()) >= len(expected))
        expect("on the pins", self.pins(), expected)
        self.pins_seen += len(expected)

    def expect_serial(self, expected: bytes) -> None:
        wait_until(f"{expected!r} on the line", lambda: len(self.guest.serial()) >= self.serial_seen + len(expected))
        expect("on the line", self.guest.serial()[self.serial_seen:].hex(" "), expected.hex(" "))
        self.serial_seen += len(expected)

    def expect_log(self, *patterns: str) -> None:
        """The whole log is one line for each pattern."""
        wait_until(f"{patterns} in the log", lambda: len(self.log()) >= len(patterns))
        log = self.log()
        if len(log) != len(patterns) or not all(map(re.search, patterns, log)):
            expect("in the log", log, patterns)

    def wait_for_retries(self) -> None:
        """An idle vfdd wakes only to try its device again. It also goes to sleep once after its last message."""
        def sleeps() -> int:
            return int(self.guest.run("grep ^voluntary_ctxt /proc/$!/status").split()[1])
        before = sleeps()
        wait_until("vfdd to try again", lambda: sleeps() >= before + 3)


def text_command(text: str) -> str:
    """The command that fills a 12SS42DA1."""
    return "10 " + text.ljust(12).encode().hex(" ").upper()


def first_message(guest: Machine) -> None:
    """The clock idles low until the kernel's first message in mode 3. Its rise must not count as a command's bit."""
    vfdd = Vfdd(guest, f"12SS42DA1:{SPI}")
    wait_until("the last command", lambda: "70" in vfdd.pins())
    vfdd.stop()
    vfdd.expect_pins(["CS changed with the clock low", "1 bits"] + HELLO["12SS42DA1"] + DARK["12SS42DA1"])
    everything = [event.text for event in guest.pins()]
    first = everything.index("1 bits") + 1
    expect("the first two commands", everything[first:first + 2], ["10", "71"])


def hello(model: str, options: str, guest: Machine) -> None:
    vfdd = Vfdd(guest, f"{model}:{SPI}{options}")
    vfdd.expect_pins(HELLO[model])
    vfdd.stop()
    vfdd.expect_pins(DARK[model])
    vfdd.expect_log()


def highest_bit_first(guest: Machine) -> None:
    """The pins are read with the lowest bit first, so each expected byte is turned round."""
    def turned(command: str) -> str:
        return " ".join(f"{int(f'{byte:08b}'[::-1], 2):02X}" for byte in bytes.fromhex(command))
    vfdd = Vfdd(guest, f"20T202DA2JA:{SPI}")
    start = "F838 F838 F808 F801 F806 F838 F880 FA48 FA65 FA6C FA6C FA6F F80C"
    vfdd.expect_pins([turned(command) for command in start.split()])
    vfdd.stop()
    vfdd.expect_log()


def long_command(options: str, guest: Machine) -> None:
    vfdd = Vfdd(guest, f"long_startup.lua:{SPI}{options}")
    start = HELLO["HCA-06S101T"]
    vfdd.expect_pins(start[:3] + ["40 " + bytes(range(1, 41)).hex(" ").upper()] + start[3:])
    vfdd.stop()
    vfdd.expect_log()


def standby(guest: Machine) -> None:
    vfdd = Vfdd(guest, f"HCA-06S101T:{SPI}", "hello.lua --set panel.brightness=0")
    vfdd.expect_pins(["EA", "ED"])
    vfdd.stop()
    vfdd.expect_pins(["EA", "EC"])


def sysfs_line(guest: Machine, line: int) -> int:
    return int(guest.run("cat /sys/class/gpio/gpiochip*/base")) + line


def preset(guest: Machine, line: int, level: int) -> None:
    """Leaves a line at a level, as a board's resistor would. The PL061 keeps it."""
    number = sysfs_line(guest, line)
    guest.run(f"(cd /sys/class/gpio && echo {number} >export && echo {('low', 'high')[level]} >gpio{number}/direction"
              f" && echo {number} >unexport)")


def expect_rest(guest: Machine, after: str, seconds: float) -> None:
    """QEMU can only stretch a wait, so this shows that it is long enough."""
    events = guest.pins()
    at = max(i for i, event in enumerate(events[:-1]) if event.text == after)
    rest = events[at + 1].seconds - events[at].seconds
    if rest < seconds:
        raise Failure(f"{events[at + 1].text} came {rest:.6f} s after {after}, and must wait {seconds} s")


def power(model: str, options: str, reset: int, enable: int, settle: float, guest: Machine,
          environment: str = "") -> None:
    """`reset` and `enable` are the active levels. The supply starts out on, so that every step is an edge."""
    preset(guest, RESET, 1 - reset)
    preset(guest, ENABLE, enable)
    vfdd = Vfdd(guest, f"{model}:{SPI},{options}", environment=environment)
    vfdd.expect_pins([f"enable={1 - enable}", f"reset={reset}", f"enable={enable}", f"reset={1 - reset}"]
                     + HELLO[model])
    expect_rest(guest, f"enable={enable}", settle)
    vfdd.stop()
    vfdd.expect_pins(DARK[model] + [f"enable={1 - enable}"])
    vfdd.expect_log()


def power_by_v1(options: str, guest: Machine) -> None:
    power("16-SD-13GINK", options, 0, 1, 0.1, guest, "LD_PRELOAD=/lib/only_gpio_v1.so")
    guest.run("rm /tmp/v2-refused")


def power_by_sysfs(guest: Machine) -> None:
    chip = guest.run("cd /sys/class/gpio && echo gpiochip* && cd /")
    guest.run("mv /dev/gpiochip0 /dev/hidden")
    try:
        power("HCS-12SS59T", f"reset={chip}:{RESET},enable={chip}:{ENABLE}", 0, 0, 0.001, guest)
    finally:
        guest.run("mv /dev/hidden /dev/gpiochip0")
    for line in RESET, ENABLE:
        guest.run(f"echo {sysfs_line(guest, line)} >/sys/class/gpio/unexport")


def busy_line(guest: Machine) -> None:
    number = sysfs_line(guest, RESET)
    busy = r"cannot use GPIO line VFD_RESET: Device or resource busy; gpioinfo shows who has it \(will keep trying\)"
    preset(guest, RESET, 1)
    guest.run(f"echo {number} >/sys/class/gpio/export")
    try:
        vfdd = Vfdd(guest, f"HCA-06S101T:{SPI},reset=VFD_RESET")
        vfdd.expect_log(busy)
        vfdd.wait_for_retries()
        vfdd.wait_for_retries()
        vfdd.expect_pins([])
    finally:
        guest.run(f"echo {number} >/sys/class/gpio/unexport")
    vfdd.expect_pins(["reset=0", "reset=1"] + HELLO["HCA-06S101T"])
    vfdd.expect_log(busy, "is working now")
    vfdd.stop()


def plug(guest: Machine) -> None:
    """Plugs the adapter in, and links to it as udev would."""
    guest.plug()
    guest.run(f"mkdir -p /dev/serial/by-id && ln -s ../../{guest.adapter()} {BY_ID}")


def unplug(guest: Machine) -> None:
    guest.unplug()
    guest.run(f"rm -f {BY_ID}")


def serial_hello(options: str, baud: int, frame: str, guest: Machine) -> None:
    plug(guest)
    vfdd = Vfdd(guest, f"20S401DA1:{BY_ID}{options}")
    vfdd.expect_serial(SERIAL_HELLO)
    trace = guest.trace()
    # The adapter divides 3 MHz, so a rate comes out a little off.
    expect("baud", round(int(re.findall(r"baud rate (\d+)", trace)[-1]), -2), baud)
    parity, bits, stop = re.findall(r"parity (.), data bits (\d), stop bits (\d)", trace)[-1]
    expect("frame", bits + parity + stop, frame)
    expect("flow control", re.findall(r"flow control (\d+)|xon", trace)[-1], "0")
    vfdd.stop()
    vfdd.expect_serial(SERIAL_CLEAR)
    vfdd.expect_log()
    # FTDI's request 4 sets the frame, and bit 14 of its value starts a BREAK.
    values = {int(value, 16) for value in re.findall(r"control 0x4004, value 0x(\w+)", guest.trace())}
    expect("BREAK in the adapter's requests", {bool(value & 1 << 14) for value in values}, {False})


def through_library(guest: Machine) -> None:
    plug(guest)
    vfdd = Vfdd(guest, f"20S401DA1:{BY_ID}", environment="LIBSERIALPORT_DEBUG=1")
    vfdd.expect_serial(SERIAL_HELLO)
    vfdd.stop()
    written = re.findall(r"sp_nonblocking_write returning (\d+)", "\n".join(vfdd.log()))
    expect("bytes that libserialport says it wrote", sum(map(int, written)), len(SERIAL_HELLO + SERIAL_CLEAR))


def replug(guest: Machine) -> None:
    plug(guest)
    vfdd = Vfdd(guest, f"20S401DA1:{BY_ID}")
    vfdd.expect_serial(SERIAL_HELLO)
    guest.run("exec 3</dev/ttyUSB0")  # keeps the name taken
    unplug(guest)
    vfdd.expect_log(LOST)
    vfdd.wait_for_retries()
    plug(guest)
    guest.run("exec 3<&-")
    expect("the adapter's new name", guest.adapter(), "ttyUSB1")
    vfdd.expect_serial(SERIAL_HELLO)
    vfdd.expect_log(LOST, BACK)
    vfdd.stop()


def absent(guest: Machine) -> None:
    vfdd = Vfdd(guest, f"20S401DA1:{BY_ID}")
    missing = f"cannot open {BY_ID}: No such file or directory; plug it in"
    vfdd.expect_log(missing)
    vfdd.wait_for_retries()
    plug(guest)
    vfdd.expect_serial(SERIAL_HELLO)
    vfdd.expect_log(missing, BACK)
    vfdd.stop()


def suspend(guest: Machine) -> None:
    """This kernel has no cpuidle, so its clocks run on through `freeze`. A rehearsal of hibernation stops them."""
    preset(guest, ENABLE, 0)
    vfdd = Vfdd(guest, f"12SS42DA1:{SPI},enable=VFD_ENABLE")
    vfdd.expect_pins(["enable=1"] + HELLO["12SS42DA1"])
    guest.run("echo core >/sys/power/pm_test && echo disk >/sys/power/state")
    vfdd.expect_pins(["enable=0", "enable=1"] + HELLO["12SS42DA1"])
    vfdd.stop()


def clock_step(guest: Machine) -> None:
    guest.run("date -s '2031-05-06 12:00:00'")
    vfdd = Vfdd(guest, f"12SS42DA1:{SPI}", "date.lua")
    vfdd.expect_pins(["71", "64", "57", text_command("2031-05-06"), "70"])
    guest.run("date -s '2031-05-07 12:00:00'")
    vfdd.expect_pins(["19 37"])
    guest.run("date -s '2030-05-07 12:00:00'")
    vfdd.expect_pins(["13 30"])
    vfdd.stop()


def year_2038(guest: Machine) -> None:
    """Busybox cannot set a date past 03:14:07, the last second of a 32-bit time_t, so the clock runs into it."""
    plug(guest)
    guest.run("date -s '2038-01-19 03:13:00'")
    vfdd = Vfdd(guest, f"16-SD-13GINK:{SPI},order=ltr", "seconds.lua")
    wait_until("the last command", lambda: "E8" in vfdd.pins())

    def shown() -> str:
        cells = bytearray(16)
        for command in (bytes.fromhex(text) for text in vfdd.pins() if text.startswith("2")):
            cells[command[0] - 0x20:command[0] - 0x20 + len(command) - 1] = command[1:]
        return cells.decode()
    guest.run("date -s '2038-01-19 03:14:06'")
    wait_until("2038 03:14:10 on the glass", lambda: shown().startswith("2038 03:14:1"))
    vfdd.stop()
    vfdd = Vfdd(guest, f"12SS42DA1:{SPI}", "date.lua")
    vfdd.expect_pins(["71", "64", "57", text_command("2038-01-19"), "70"])
    vfdd.stop()
    vfdd = Vfdd(guest, f"20S401DA1:{BY_ID}")
    vfdd.expect_serial(SERIAL_HELLO)
    vfdd.stop()
    vfdd.expect_log()


BY_OFFSET, BY_NAME = "reset=gpiochip0:4,enable=0:5", "reset=VFD_RESET,enable=VFD_ENABLE"
CHECKS: dict[str, Callable[[Machine], None]] = {
    **{f"spi: hello on the {model}": partial(hello, model, "") for model in HELLO},
    **{f"spi: hello on the {model}, slow_clock=on": partial(hello, model, ",slow_clock=on") for model in HELLO},
    "spi: CS stays low through a command of 41 bytes": partial(long_command, ""),
    "spi: CS stays low through a command of 41 bytes, slow_clock=on": partial(long_command, ",slow_clock=on"),
    "spi: hello on the 20T202DA2JA, whose highest bit goes first": highest_bit_first,
    "spi: a dark panel is not left in standby": standby,
    "gpio: by offset, reset low and enable high": partial(power, "16-SD-13GINK", BY_OFFSET, 0, 1, 0.1),
    "gpio: by name, reset low and enable low": partial(power, "HCS-12SS59T", BY_NAME, 0, 0, 0.001),
    "gpio: by offset, reset high and enable low":
        partial(power, "16-SD-13GINK", BY_OFFSET + ",reset_active=high,enable_active=low", 1, 0, 0.1),
    "gpio: by name, reset high and enable high":
        partial(power, "HCS-12SS59T", BY_NAME + ",reset_active=high,enable_active=high", 1, 1, 0.001),
    "gpio: through uAPI v1, by offset": partial(power_by_v1, BY_OFFSET),
    "gpio: through uAPI v1, by name": partial(power_by_v1, BY_NAME),
    "gpio: through sysfs": power_by_sysfs,
    "gpio: a busy line is logged once, and taken when it is free": busy_line,
    "serial: hello at 19200 8E1, with no flow control and no BREAK": partial(serial_hello, "", 19200, "8E1"),
    "serial: hello at 9600 8N2": partial(serial_hello, ",baud=9600,parity=none,stop_bits=2", 9600, "8N2"),
    "serial: every byte goes through libserialport": through_library,
    "serial: unplugged and back under another name, a line each way and a repaint": replug,
    "serial: absent at start, a line each way and a paint": absent,
    **keys.CHECKS,
    "time: a suspend starts the panel again": suspend,
    "time: a clock follows date -s, forwards and back": clock_step,
    "time: runs into January 2038, and starts after it": year_2038,  # last: busybox is unwell from then on
}


def main(work: str, word: str = "") -> int:
    checks = {"spi: the first message after boot is whole": first_message}
    checks |= {name: check for name, check in CHECKS.items() if word in name}
    status = run_checks(Machine(Path(work)), checks)
    for machine, all_checks in (Machine, GPIO_CHECKS), (I2cMachine, I2C_CHECKS):
        checks = {name: check for name, check in all_checks.items() if word in name}
        if checks:
            status |= run_checks(machine(Path(work)), checks)
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
