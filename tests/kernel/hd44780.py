"""The checks of an HD44780: on a real i2c-dev, which takes another board than the other checks, and on GPIO lines.

The expected bytes are typed from the datasheet.
"""
import re
from pathlib import Path
from typing import Callable

import pins
from guest import Guest, expect, wait_until
from machine import Machine

# Four lone nibbles, function, off, clear, entry mode; then the address, the text, and on.
START = ["3", "3", "3", "2", "28", "08", "01", "06"]
HELLO = ["80", "=48", "=65", "=6C", "=6C", "=6F", "0C"]


def nibbles(commands: list[str]) -> list[tuple[int, int]]:
    """Each with its level of RS."""
    return [(int(command[0] == "="), int(digit, 16)) for command in commands for digit in command.lstrip("=")]


def backpack_bytes(commands: list[str], backlight: int) -> list[int]:
    """On the usual board, RS is bit 0, E bit 2 and the backlight bit 3."""
    return [nibble << 4 | backlight << 3 | e << 2 | rs for rs, nibble in nibbles(commands) for e in (0, 1, 0)]


class I2cMachine(Guest):
    """A Versatile Express. An EEPROM acknowledges whatever is written to it, and so stands in for each backpack."""

    def __init__(self, work: Path) -> None:
        self.trace_file = work / "i2c.log"
        self.trace_file.write_text("")
        backpacks = [word for address in (0x20, 0x3F)
                     for word in ("-device", f"at24c-eeprom,bus=i2c,address={address},rom-size=256")]
        super().__init__(work, [
            "qemu-system-arm", "-M", "vexpress-a9", "-m", "256", "-kernel", next(work.glob("guest/boot/vmlinuz-*")),
            "-audiodev", "none,id=silence", "-global", "pl041.audiodev=silence",
            "-initrd", work / "initramfs", "-dtb", next(work.glob("guest/usr/lib/*/vexpress-v2p-ca9.dtb")),
            "-append", "console=ttyAMA0 loglevel=1 panic=-1", *backpacks,
            "-trace", "i2c_send", "-D", self.trace_file], has_usb=False)

    def sent_to(self, address: int) -> list[int]:
        found = re.findall(rf"send\(addr:0x{address:02x}\) data:0x(\w\w)\n", self.trace_file.read_text())
        return [int(byte, 16) for byte in found]

    def clean_up_failure(self) -> str:
        return self.run("kill -KILL $! 2>/dev/null; wait; cat /tmp/log")


def start_vfdd(guest: Guest, panel: str) -> None:
    guest.run(": >/tmp/log")
    guest.run(f"/bin/vfdd hello.lua --panel {panel},refresh=off >/dev/null 2>/tmp/log &")


def expect_run(guest: Guest, panel: str, sent: Callable[[], list], hello: list, dark: list) -> None:
    """Runs a vfdd until it has sent `hello`. When it is ended, it must send `dark`."""
    seen = len(sent())
    start_vfdd(guest, panel)
    wait_until("the text", lambda: len(sent()) >= seen + len(hello))
    guest.run("kill -TERM $! && wait $!")
    expect("on the wires", sent()[seen:], hello + dark)
    expect("in the log", guest.run("cat /tmp/log"), "")


def expect_complaint(guest: Guest, panel: str, text: str) -> None:
    start_vfdd(guest, panel)
    wait_until(f"'{text}' in the log", lambda: text in guest.run("cat /tmp/log"))
    guest.run("kill -TERM $! && wait $!")


def pcf8574(guest: I2cMachine) -> None:
    hello = [0x00, *backpack_bytes(START, 0), 0x08, *backpack_bytes(HELLO, 1)]
    expect_run(guest, "HD44780:/dev/i2c-0", lambda: guest.sent_to(0x3F), hello, backpack_bytes(["08"], 0))


def mcp23008(guest: I2cMachine) -> None:
    def writes(commands: list[str], backlight: int) -> list[int]:
        levels = [backlight << 7 | nibble << 3 | e << 2 | rs << 1
                  for rs, nibble in nibbles(commands) for e in (0, 1, 0)]
        return [byte for level in levels for byte in (0x09, level)]
    hello = [0x00, 0x00, 0x09, 0x00, *writes(START, 0), 0x00, 0x00, 0x09, 0x80, *writes(HELLO, 1)]
    expect_run(guest, "HD44780:/dev/i2c-0,backpack=adafruit", lambda: guest.sent_to(0x20), hello, writes(["08"], 0))


def no_answer(guest: I2cMachine) -> None:
    expect_complaint(guest, "HD44780:/dev/i2c-0,address=0x27", "nothing answers at 0x27 on /dev/i2c-0")


def address_in_use(guest: I2cMachine) -> None:
    taken = "cannot use address 0x3F on /dev/i2c-0: another panel or a kernel driver has it"
    expect_complaint(guest, "HD44780:/dev/i2c-0,address=0x3F --panel HD44780:/dev/i2c-0,address=0x3F", taken)
    guest.run("echo dummy 0x3f >/sys/bus/i2c/devices/i2c-0/new_device")
    try:
        expect_complaint(guest, "HD44780:/dev/i2c-0,address=0x3F", taken)
    finally:
        guest.run("echo 0x3f >/sys/bus/i2c/devices/i2c-0/delete_device")


I2C_CHECKS: dict[str, Callable[[I2cMachine], None]] = {
    "i2c: hello on an HD44780, found at 0x3F when nothing answers at 0x27": pcf8574,
    "i2c: hello through an MCP23008": mcp23008,
    "i2c: an address at which nothing answers": no_answer,
    "i2c: an address that another panel or a driver has": address_in_use,
}

RS, E, DATA = 0, 1, (4, 5, 6, 7)


def latched(guest: Machine) -> list[tuple[int, int]]:
    """RS and the nibble at each falling edge of E."""
    levels = [0] * 8
    found = []
    for change in pins.CHANGE.finditer(guest.trace()):
        line, level = int(change[2]), int(change[3])
        if line == E and levels[E] and not level:
            found.append((levels[RS], sum(levels[data] << bit for bit, data in enumerate(DATA))))
        levels[line] = level
    return found


def on_gpio(guest: Machine) -> None:
    """The chip has only eight lines, so the SPI bus must give up its own. That takes a boot of its own."""
    guest.run("echo spi >/sys/bus/platform/drivers/spi_gpio/unbind")
    expect_run(guest, "HD44780:/dev/gpiochip0,rs=0,e=1,d4=4,d5=5,d6=6,d7=7", lambda: latched(guest),
               nibbles(START + HELLO), nibbles(["08"]))


GPIO_CHECKS: dict[str, Callable[[Machine], None]] = {"gpio: hello on an HD44780, four bits at a time": on_gpio}
