"""Usage: checks.py WORK [WORD]. Boots the guest that run.sh made in WORK, and runs the checks whose names hold WORD.

The expected bytes are typed from the 20S401DA1's datasheet. Each check begins with the service stopped.
"""
import re
import shlex
import sys
from functools import partial
from pathlib import Path

from guest import PATIENCE, Failure, Guest, expect, run_checks, wait_until

SCENE = "scene = /etc/vfdd/scene.lua"
PANEL = "panel = 20S401DA1:/dev/ttyUSB0,refresh=off"
LINK = "/etc/systemd/system/multi-user.target.wants/vfdd.service"
STORE = "/var/lib/vfdd/store.json"

# Six fillers, reset, font CT0, full brightness, home, the text.
HELLO = bytes.fromhex("00 00 00 00 00 00  1B 49  18  1B 4C C0  0C") + b"Hello"
# Home, then the new text, with blanks over the rest of the old.
FAREWELL = bytes.fromhex("0C") + b"Bye  "


class Debian(Guest):
    """Also leaves boot.log in `work`. The disk itself is not changed."""

    def __init__(self, work: Path) -> None:
        super().__init__(work, [
            "qemu-system-x86_64", "-m", "512", "-kernel", work / "vmlinuz", "-initrd", work / "initramfs",
            "-append", "console=ttyS0 rw quiet panic=-1", "-serial", f"file:{work}/boot.log",
            "-drive", f"file={work}/disk.img,format=raw,if=virtio,snapshot=on",
            "-drive", f"file={work}/files.tar,format=raw,if=virtio,readonly=on"])
        self.cursor = ""

    def wait_for_boot(self) -> None:
        super().wait_for_boot()
        self.run("systemctl is-system-running --wait")
        self.run("mkdir /files /etc/vfdd && tar -x -f /dev/vdb -C /files")

    def cut_power(self) -> None:
        """Resets the machine at once, so that it loses all that it has not written to its disk, and boots it again."""
        self.ask_qemu("set-action", {"reboot": "reset"})
        self.ask_qemu("system_reset")
        self.read_until("@ready")
        self.ask_qemu("set-action", {"reboot": "shutdown"})
        self.run("systemctl is-system-running --wait")

    def begin_check(self) -> None:
        if self.plugged:
            self.unplug()
        self.run("systemctl stop vfdd; systemctl reset-failed; cp /files/hello.lua /etc/vfdd/scene.lua")
        self.cursor = self.run("journalctl --sync; journalctl -n 1 --show-cursor").partition("-- cursor: ")[2]

    def clean_up_failure(self) -> str:
        log = self.log()
        self.run("systemctl kill -s KILL vfdd; true")
        return log

    def log(self) -> str:
        """What the service, and systemd about it, have logged since the check began."""
        return self.run(f"journalctl --sync; journalctl -o cat -u vfdd --after-cursor '{self.cursor}'")

    def wait_for_log(self, text: str) -> None:
        """Follows the journal, since polling it would take the guest's one processor from the service."""
        follow = f"timeout {PATIENCE} journalctl -f -n all -o cat -u vfdd --after-cursor '{self.cursor}'"
        self.run(f"{follow} | grep -q -F {shlex.quote(text)}")

    def unit(self, name: str) -> str:
        return self.run(f"systemctl show --value -p {name} vfdd")

    def succeeds(self, command: str) -> bool:
        return self.run(f"if {command} >/dev/null 2>&1; then echo yes; fi") == "yes"

    def configure(self, *lines: str) -> None:
        self.run(f"printf '%s\\n' {shlex.join(lines)} >/etc/vfdd.conf")

    def start(self, *lines: str) -> str:
        """Starts the service with this config file, and returns the id of its process."""
        self.configure(*lines)
        self.run("systemctl start vfdd")
        return self.unit("MainPID")

    def wait_for_restart(self, old_process: str) -> None:
        wait_until("a restart", lambda: self.unit("MainPID") not in ("0", old_process))
        wait_until("the service to be ready", lambda: self.unit("ActiveState") == "active")
        self.run("vfdctl status")

    def seconds_between(self, first: str, second: str) -> float:
        """By the guest's clock, between the first lines of this check's log that hold these texts."""
        lines = self.run(f"journalctl -o short-unix -u vfdd --after-cursor '{self.cursor}'").splitlines()
        began, ended = (next(float(line.split()[0]) for line in lines if text in line) for text in (first, second))
        return ended - began


def expect_in(what: str, text: str, part: str) -> None:
    if part not in text:
        raise Failure(f"{what} lacks '{part}':\n{text}")


def expect_hang_to_end(guest: Debian, result: str, limit: str) -> None:
    """`limit` is what the log says of the limit that ended the hang. The time is only printed, as the host sways it."""
    ending = f"Failed with result '{result}'"
    guest.wait_for_log(ending)
    expect_in("the journal", guest.log(), limit)
    print(f"      (the hang below lasted {guest.seconds_between('hanging', ending):.0f} s)")


def install(guest: Debian) -> None:
    guest.run("dpkg -i /files/vfdd.deb")
    expect("the unit", (guest.unit("UnitFileState"), guest.unit("ActiveState")), ("disabled", "inactive"))
    expect("the user's groups", sorted(guest.run("id -nG vfdd").split()), ["dialout", "gpio", "i2c", "spi", "vfdd"])
    expect_in("the linker's cache", guest.run("ldconfig -p"), "libvfd.so.0")


def enable(guest: Debian) -> None:
    status = guest.run("systemctl enable --now vfdd && vfdctl status")
    expect_in("the status", status, "stb")
    expect("the unit", (guest.unit("UnitFileState"), guest.unit("ActiveState")), ("enabled", "active"))
    expect("the process's user", guest.run(f"stat -c %U /proc/{guest.unit('MainPID')}"), "vfdd")


def socket_group(guest: Debian) -> None:
    guest.start(SCENE)
    expect("the socket", guest.run("stat -c '%A %U:%G' /run/vfdd/vfdd.sock"), "srw-rw---- vfdd:vfdd")
    guest.run("useradd -G vfdd member && useradd stranger")
    guest.run("setpriv --reuid member --regid member --init-groups vfdctl set answer=42")
    expect("the key", guest.run("vfdctl get answer"), "42")
    refusal = guest.run("! setpriv --reuid stranger --regid stranger --init-groups vfdctl get answer")
    expect_in("the refusal", refusal, "join the socket's group")


def late_panel(guest: Debian) -> None:
    def expect_on_the_line(expected: bytes) -> None:
        wait_until(f"{expected!r} on the line", lambda: len(guest.serial()) >= len(expected))
        expect("on the line", guest.serial().hex(" "), expected.hex(" "))

    guest.start(SCENE, PANEL)
    guest.wait_for_log("cannot open /dev/ttyUSB0")
    guest.plug()
    expect_on_the_line(HELLO)
    guest.run("systemctl stop vfdd")
    expect_on_the_line(HELLO + FAREWELL)
    expect("the result", guest.unit("Result"), "success")
    expect("the socket's folder is there", guest.succeeds("test -e /run/vfdd"), False)


def i2c_bus(guest: Debian) -> None:
    """The emulated PC's adapter has only SMBus, and no backpack. So at best the log says that none answers."""
    guest.run("modprobe i2c_piix4 && modprobe i2c_dev && udevadm settle")
    expect("the bus", guest.run("stat -c '%A %G' /dev/i2c-0"), "crw-rw---- i2c")
    guest.start(SCENE, "panel = HD44780:/dev/i2c-0")
    guest.wait_for_log("nothing answers at 0x27 or 0x3F on /dev/i2c-0")


def keys(guest: Debian) -> None:
    def readable(name: str) -> bool:
        node = guest.run(f"cd $(dirname $(grep -lx '{name}' /sys/class/input/input*/name)) && echo event*")
        expect(f"the group of {name}", guest.run(f"stat -c %G /dev/input/{node}"), "input")
        as_vfdd = "setpriv --reuid vfdd --regid vfdd --init-groups test"
        expect(f"{name} is writable", guest.succeeds(f"{as_vfdd} -w /dev/input/{node}"), False)
        return guest.succeeds(f"{as_vfdd} -r /dev/input/{node}")

    def opens_menu() -> bool:
        guest.ask_qemu("send-key", {"keys": [{"type": "qcode", "data": "up"}]})
        return "ui.menu=" in guest.run("vfdctl get")

    built_in, usb = "AT Translated Set 2 keyboard", "QEMU QEMU USB Keyboard"
    settings = ("scene = clock", "set = show.settings=on", "set = settings.open=Up")
    guest.start(*settings, "keys = /dev/input/by-path/platform-i8042-serio-0-event-kbd")
    wait_until("a key of the keyboard that was there", opens_menu)
    expect("the keyboard that is named is readable", readable(built_in), True)
    guest.run("systemctl stop vfdd")

    guest.start(*settings, "keys = *USB Keyboard")
    expect("the keyboard that is no longer named is readable", readable(built_in), False)
    guest.ask_qemu("device_add", {"driver": "usb-kbd", "id": "keyboard"})
    guest.wait_for_log("is working now")
    wait_until("a key of the keyboard that was plugged in", opens_menu)
    guest.run("systemctl stop vfdd")

    guest.start(*settings)
    expect("a keyboard is readable with no line for it", readable(usb), False)
    guest.ask_qemu("device_del", {"id": "keyboard"})


def reload(guest: Debian) -> None:
    expect("/bin/kill is there", guest.succeeds("test -e /bin/kill"), False)
    process = guest.start(SCENE, "no-watch = true")
    guest.run("sed -i s/Hello/Again/ /etc/vfdd/scene.lua && systemctl reload vfdd")
    wait_until("the new text", lambda: "Again" in guest.run("vfdctl screen"))
    expect("the process", guest.unit("MainPID"), process)


def environment(guest: Debian) -> None:
    guest.start(SCENE)
    guest.run("vfdctl emit env")
    wait_until("the command's output", lambda: guest.succeeds("vfdctl get environment"))
    inherited = guest.run("vfdctl get environment")
    expect_in("the environment", inherited, "VFD_SOCKET=/run/vfdd/vfdd.sock")
    expect("systemd's variables", re.findall(r"NOTIFY_SOCKET|WATCHDOG_\w+", inherited), [])


def kept_key(guest: Debian) -> None:
    guest.start(SCENE, "set = alarm.time=07:00")
    guest.run("vfdctl set alarm.time=06:30 && systemctl restart vfdd")
    expect("the key", guest.run("vfdctl get alarm.time"), "06:30")
    expect("the store", guest.run(f"stat -c '%A %U:%G' {STORE}"), "-rw-rw---- vfdd:vfdd")


def other_store(guest: Debian) -> None:
    guest.start(SCENE, "store = /var/lib/vfdd/other.json")
    guest.run("vfdctl set alarm.time=04:00 && systemctl stop vfdd")
    expect("the stores with the value", guest.run("grep -rl 04:00 /var/lib/vfdd"), "/var/lib/vfdd/other.json")


def read_only_store(guest: Debian) -> None:
    guest.start(SCENE, "store = /etc/vfdd/store.json")
    guest.run("vfdctl set alarm.time=03:00")
    guest.wait_for_log("cannot save the store /etc/vfdd/store.json: Read-only file system")
    expect("the key", guest.run("vfdctl get alarm.time"), "03:00")


def power_cut(guest: Debian) -> None:
    guest.start(SCENE)
    # With this, ext4 writes nothing by itself for ten minutes, not even at a rename.
    guest.run("mount -o remount,commit=600,noauto_da_alloc / && sync && vfdctl set alarm.time=05:45")
    wait_until("the save", lambda: guest.succeeds(f"grep 05:45 {STORE}"))
    guest.run("flock /var/lib/vfdd true && echo lost >/var/lib/unsynced")  # a save holds this lock to its end
    guest.cut_power()
    expect("a file that was not synced is whole", guest.succeeds("grep lost /var/lib/unsynced"), False)
    guest.run("systemctl start vfdd")
    expect("the key", guest.run("vfdctl get alarm.time"), "05:45")


def endless_loop(guest: Debian) -> None:
    process = guest.start(SCENE)
    guest.run("vfdctl emit spin")
    guest.wait_for_log("stopped after")
    places = re.findall(r"^(.*)stopped after", guest.log(), re.MULTILINE)
    expect("the place", places, ["/etc/vfdd/scene.lua:15: "])
    expect("the process", guest.unit("MainPID"), process)


def fails_once(line: str, message: str, guest: Debian) -> None:
    guest.configure("# The second line is wrong.", line)
    expect("the start succeeds", guest.succeeds("systemctl start vfdd"), False)
    # A unit that is to be restarted is "activating" instead.
    expect("the unit", (guest.unit("ActiveState"), guest.unit("NRestarts")), ("failed", "0"))
    guest.wait_for_log(message)
    expect_in("the journal", guest.log(), "/etc/vfdd.conf:2: ")


def no_default_socket(guest: Debian) -> None:
    guest.configure(SCENE)
    guest.run("mkdir -p /run/vfdd/vfdd.sock")
    expect("the start succeeds", guest.succeeds("systemctl start vfdd"), False)
    guest.wait_for_log("cannot listen at /run/vfdd/vfdd.sock")


def busy_port(guest: Debian) -> None:
    guest.run("systemd-run --unit other --service-type notify vfdd --no-socket --lcdproc 13666")
    guest.configure(SCENE, "lcdproc = 13666")
    expect("the start succeeds", guest.succeeds("systemctl start vfdd"), False)
    guest.run("systemctl stop other")
    guest.wait_for_restart("0")


def crash(guest: Debian) -> None:
    process = guest.start(SCENE)
    guest.run(f"kill -SEGV {process}")
    guest.wait_for_restart(process)


def hang_while_running(guest: Debian) -> None:
    process = guest.start(SCENE)
    guest.run("vfdctl emit hang")
    expect_hang_to_end(guest, "watchdog", "Watchdog timeout (limit 10s)")
    guest.wait_for_restart(process)


def hang_at_start(guest: Debian) -> None:
    guest.configure(SCENE)
    guest.run("cp /files/hang.lua /etc/vfdd/scene.lua && systemctl start --no-block vfdd")
    guest.wait_for_log("hanging")
    process = guest.unit("MainPID")
    guest.run("cp /files/hello.lua /etc/vfdd/scene.lua")
    expect_hang_to_end(guest, "signal", "the scene hangs while it loads")
    guest.wait_for_restart(process)


def hang_at_reload(guest: Debian) -> None:
    process = guest.start(SCENE, "no-watch = true")
    guest.run("cp /files/hang.lua /etc/vfdd/scene.lua && systemctl reload vfdd")
    guest.wait_for_log("hanging")
    guest.run("cp /files/hello.lua /etc/vfdd/scene.lua")
    expect_hang_to_end(guest, "watchdog", "Watchdog timeout (limit 10s)")
    guest.wait_for_restart(process)


def hang_at_stop(guest: Debian) -> None:
    guest.start(SCENE)
    guest.run("vfdctl emit hang && systemctl stop vfdd")
    expect_hang_to_end(guest, "timeout", "State 'stop-sigterm' timed out")
    expect("the limit", guest.unit("TimeoutStopUSec"), "20s")
    expect("the unit", guest.unit("ActiveState"), "failed")


def upgrade(guest: Debian) -> None:
    process = guest.start(SCENE, "set = kept=yes")
    guest.run("dpkg -i /files/newer.deb")
    guest.wait_for_restart(process)
    expect("the key from the config file", guest.run("vfdctl get kept"), "yes")
    guest.run("systemctl stop vfdd && dpkg -i /files/newer.deb")
    expect("the unit", guest.unit("ActiveState"), "inactive")


def purge(guest: Debian) -> None:
    process = guest.start(SCENE)
    guest.run("vfdctl set alarm.time=02:00")
    guest.run(f"systemctl enable vfdd && test -L {LINK} && dpkg --remove vfdd")
    expect("the process is there", guest.succeeds(f"test -e /proc/{process}"), False)
    expect("the config file", guest.run("cat /etc/vfdd.conf"), SCENE)
    expect("the store is there", guest.succeeds(f"test -s {STORE}"), True)
    guest.run("dpkg --purge vfdd")
    left = guest.run("find /etc /usr /run/vfdd /var/lib/vfdd /var/lib/systemd -name '*vfd*' 2>/dev/null; true")
    expect("what is left", left.split(), ["/etc/vfdd"])  # the checks made this folder


CHECKS = {
    "unit: enabled with the packaged config file, it is ready and answers at once": enable,
    "unit: the socket is open to the group vfdd alone": socket_group,
    "unit: a panel plugged in after the start is painted, and keeps the farewell": late_panel,
    "unit: it may write to an I2C bus": i2c_bus,
    "keys: it may read the devices that the config file names, and no others": keys,
    "unit: reloads with no /bin/kill": reload,
    "scene: a command inherits none of systemd's variables": environment,
    "scene: an endless loop is stopped, and its place named once": endless_loop,
    "store: a kept key outlives a restart": kept_key,
    "store: a line of the config file names another": other_store,
    "store: one that the service may not write gets a warning": read_only_store,
    "store: a kept key outlives a power cut": power_cut,
    "config: an unknown name fails once": partial(fails_once, "panl = x", "unknown name 'panl'"),
    "config: a bad value fails once": partial(fails_once, "lua-time = soon", "lua-time"),
    "config: an unknown panel fails once": partial(fails_once, "panel = 20S401", "20S401"),
    "config: a missing scene fails once": partial(fails_once, "scene = absent.lua", "absent.lua"),
    "config: a missing folder fails once": partial(fails_once, "widgets = absent", "/etc/absent"),
    "config: a socket in a missing folder fails once": partial(fails_once, "socket = /absent/s", "cannot listen"),
    "start: fails if the default socket cannot be made": no_default_socket,
    "restart: until LCDproc's port is free": busy_port,
    "restart: after a crash": crash,
    "hang: while running, the watchdog ends it, and it is restarted": hang_while_running,
    "hang: at the start, vfdd ends itself, and is restarted": hang_at_start,
    "hang: at a reload, the watchdog ends it, and it is restarted": hang_at_reload,
    "hang: at a stop, the stop's timeout ends it": hang_at_stop,
    "package: an upgrade keeps the config file, and restarts only a running service": upgrade,
    "package: removal stops the service, and a purge leaves no file": purge,  # last: vfdd is gone from then on
}


def main(work: str, word: str = "") -> int:
    checks = {"package: installs its user, and leaves the service off": install}
    checks |= {name: check for name, check in CHECKS.items() if word in name}
    return run_checks(Debian(Path(work)), checks)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
