"""The checks of --keys, on the kernel's own input drivers. The guest is a 32-bit one, whose events have 16 bytes."""
import re
from typing import Callable

from guest import expect, wait_until
from machine import Machine

EV_KEY, EV_REL = 1, 2
KEY_ENTER, KEY_UP, REL_X = 28, 103, 0
KEYBOARD = "QEMU Virtio Keyboard"


class Listener:
    """A vfdd in the guest that logs each event."""

    def __init__(self, guest: Machine, *devices: str) -> None:
        self.guest = guest
        flags = " ".join(f"--keys '{device}'" for device in devices)
        guest.run(": >/tmp/log")
        guest.run(f"/bin/vfdd events.lua --no-socket {flags} >/tmp/frames 2>/tmp/log &")
        self.wait_for("listening")
        wait_until("the first frame", lambda: guest.run("cat /tmp/frames"))

    def log(self) -> str:
        return self.guest.run("cat /tmp/log")

    def wait_for(self, text: str, count: int = 1) -> None:
        wait_until(f"'{text}' in the log", lambda: self.log().count(text) >= count)

    def events(self) -> list[str]:
        return re.findall(r"<(.*)>", self.log())

    def presses(self) -> list[str]:
        """A slow guest may find a short press long enough to repeat."""
        return [event for event in self.events() if re.fullmatch(r"[A-Za-z]+|Turn.*", event)]

    def stop(self) -> None:
        self.guest.run("kill -TERM $! && wait $! && rm /tmp/frames")


def plug_knob(guest: Machine) -> None:
    """Its events then go to the shell's descriptor 5. The subshell keeps $! for vfdd."""
    guest.run("rm -f /tmp/knob; mkfifo /tmp/knob; exec 5<>/tmp/knob; (input_tool device rotary@11 </tmp/knob &)")
    wait_until("the knob", lambda: "rotary@11" in guest.run("cat /proc/bus/input/devices"))


def unplug_knob(guest: Machine) -> None:
    guest.run("echo unplug >&5")
    wait_until("the knob to go", lambda: "rotary@11" not in guest.run("cat /proc/bus/input/devices"))


def send(guest: Machine, kind: int, code: int, value: int) -> None:
    guest.run(f"echo {kind} {code} {value} >&5")


def move_key(guest: Machine, key: str, is_down: bool) -> None:
    event = {"type": "key", "data": {"down": is_down, "key": {"type": "qcode", "data": key}}}
    guest.ask_qemu("input-send-event", {"events": [event]})


def tap(guest: Machine, key: str) -> None:
    move_key(guest, key, True)
    move_key(guest, key, False)


def gpio_button(guest: Machine) -> None:
    vfdd = Listener(guest, "gpio-keys")
    guest.ask_qemu("system_powerdown")
    vfdd.wait_for("<Power>")
    expect("the presses", vfdd.presses(), ["Power"])
    vfdd.stop()


def keyboard(guest: Machine) -> None:
    vfdd = Listener(guest, KEYBOARD)
    for key in ("a", "1", "esc"):
        tap(guest, key)
    move_key(guest, "down", True)
    vfdd.wait_for("<Down.long>")
    vfdd.wait_for("<Down2>")
    move_key(guest, "down", False)
    expect("the presses", vfdd.presses(), ["Escape", "Down"])
    vfdd.stop()


def grab(guest: Machine) -> None:
    vfdd = Listener(guest, f"{KEYBOARD},grab")
    expect("a second grab is refused", "busy" in guest.run(f"vfdd keys '{KEYBOARD},grab' --for 1ms 2>&1"), True)
    vfdd.stop()
    vfdd = Listener(guest, KEYBOARD)
    expect("a grab is refused", "busy" in guest.run(f"vfdd keys '{KEYBOARD},grab' --for 1ms 2>&1"), False)
    vfdd.stop()


def hot_plug(guest: Machine) -> None:
    vfdd = Listener(guest, "rotary@*")
    vfdd.wait_for("no input device is named")
    for round_number in (1, 2):
        plug_knob(guest)
        vfdd.wait_for("is working now", round_number)
        send(guest, EV_REL, REL_X, -1)
        send(guest, EV_KEY, KEY_UP, 1)
        vfdd.wait_for("<Up2>", round_number)
        unplug_knob(guest)
        vfdd.wait_for("lost rotary@11: No such device", round_number)
    expect("the presses", vfdd.presses(), ["Turn-1", "Up"] * 2)
    away = vfdd.log().partition("lost rotary@11")[2].partition("is working now")[0]
    expect("the events while it was away", re.findall("<.*>", away), [])
    vfdd.stop()


def dropped_events(guest: Machine) -> None:
    """While vfdd is stopped, a flood of turns pushes the press out of the kernel's queue."""
    plug_knob(guest)
    vfdd = Listener(guest, "rotary@11")
    guest.run("kill -STOP $!")
    send(guest, EV_KEY, KEY_ENTER, 1)
    guest.run(f"yes {EV_REL} {REL_X} 1 | head -n 20000 >&5")  # more than a pipe holds, so most have been sent
    guest.run("kill -CONT $!")
    vfdd.wait_for("<Enter>")
    expect("turns were lost", vfdd.events().count("Turn1") < 20000, True)
    vfdd.stop()
    unplug_knob(guest)


def infrared(guest: Machine) -> None:
    guest.run("echo rc-6 >/sys/class/rc/rc0/protocols")
    vfdd = Listener(guest, "rc-core loopback device")
    guest.run("input_tool remote /dev/input/$(basename /sys/class/rc/rc0/input*/event*)")
    vfdd.wait_for("<Enter>")
    expect("the presses", vfdd.presses(), ["Enter"])
    vfdd.stop()


def listing(guest: Machine) -> None:
    rows = [re.split(r"\s{2,}", line)[1:] for line in guest.run("vfdd keys --for 1ms").splitlines()]
    for row in (["keys", "gpio-keys"], ["keyboard", KEYBOARD]):
        expect(f"{row} is among {rows}", row in rows, True)


CHECKS: dict[str, Callable[[Machine], None]] = {
    "keys: vfdd keys lists the devices": listing,
    "keys: a button of gpio-keys": gpio_button,
    "keys: a keyboard repeats, and its letters and digits are kept back": keyboard,
    "keys: a device is grabbed only if that is asked for": grab,
    "keys: a knob is plugged in and out, and leaves no key held": hot_plug,
    "keys: a press that the kernel has dropped is found": dropped_events,
    "keys: an infrared remote, through rc-core": infrared,
}
