"""Reads QEMU's trace of the PL061's outputs as a panel would: SPI mode 3, LSB first, one command while CS is low."""
import re
from typing import NamedTuple

SCK, MOSI, CS, RESET, ENABLE = 0, 1, 2, 4, 5

CHANGE = re.compile(r"@([\d.]+):pl061_set_output \S+ setting output (\d) to (\d)\n")


class Event(NamedTuple):
    """A command in hex ("E4 F0"), a change of a control line ("reset=1"), or a description of what was wrong."""
    text: str
    seconds: float


def command(bits: list[int]) -> str:
    if len(bits) % 8:
        return f"{len(bits)} bits"
    return " ".join(f"{sum(bits[at + i] << i for i in range(8)):02X}" for at in range(0, len(bits), 8))


def decode(trace: str) -> list[Event]:
    """Takes the trace from the machine's start, when every line is low. CS periods without a clock are left out."""
    levels = [0] * 8
    bits: list[int] = []
    events = []
    for change in CHANGE.finditer(trace):
        line, level = int(change[2]), int(change[3])
        if levels[line] == level:
            continue
        levels[line] = level
        text = ""
        if line in (RESET, ENABLE):
            text = f"{'reset' if line == RESET else 'enable'}={level}"
        elif line == SCK and levels[CS]:
            text = "clock edge with CS high"
        elif line == SCK and level:
            bits.append(levels[MOSI])
        elif line == MOSI and levels[SCK] and len(bits) % 8:  # between bytes, spi-gpio parks it high
            text = "data changed with the clock high"
        elif line == CS and not levels[SCK]:
            text, bits = "CS changed with the clock low", []
        elif line == CS and level:
            text, bits = command(bits), []
        if text:
            events.append(Event(text, float(change[1])))
    return events
