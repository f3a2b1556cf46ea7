"""The memory and wake-ups of vfdd with each stock feed and the scene stb, at rest and playing.

The sources are those of the feeds' tests: Debian's MPD, mpv, playerctl and cava, and stand-ins for the others. What a
feed's own programs take, such as curl and cava, is not in the figures.
"""
import pathlib
import re
import socket
import sys
import time
import unittest

import test_enigma2
import test_kodi
import test_players
from harness import FeedTest

SETTLING = 3  # seconds
WATCHING = 10


def figure(status, name):
    return int(re.search(rf"^{name}:\s*(\d+)", status.read_text(), re.MULTILINE)[1])


def wake_ups(process):
    """Those of the threads that there are now."""
    return sum(figure(status, "voluntary_ctxt_switches") for status in process.glob("task/*/status"))


def report(test, name, each_second=lambda: None):
    process = pathlib.Path(f"/proc/{test.vfdd.pid}")
    time.sleep(SETTLING)
    before = wake_ups(process)
    for _ in range(WATCHING):
        each_second()
        time.sleep(1)
    rate = (wake_ups(process) - before) / WATCHING
    status = process / "status"
    print(f"{name:32} {figure(status, 'RssAnon'):14} {figure(status, 'VmRSS'):13} {rate:18.1f}", flush=True)


class NoFeed(FeedTest):
    def measure(self):
        self.start_vfdd()
        report(self, "No feed")


class Kodi(test_kodi.Kodi):
    def measure(self):
        kodi = self.connect()
        report(self, "kodi, at rest")
        kodi.play(test_kodi.SONG, 83, 200)
        self.await_keys({"playback.state": "play"})
        report(self, "kodi, playing")


class Enigma2(test_enigma2.Enigma2):
    def measure(self):
        box = self.connect()
        box.status.update(inStandby="true")
        self.await_keys({"power.state": "standby"})
        report(self, "enigma2, at rest")
        box.status.update(inStandby="false")
        self.await_glass("101 Das Erste")
        report(self, "enigma2, playing")


class Mpd(test_players.Players):
    def measure(self):
        self.write_song("a.flac", "TITLE=Tone")
        self.start_mpd()
        self.start_vfdd("--feed", "mpd", MPD_HOST="@" + self.mpd_name)
        report(self, "mpd, at rest")
        self.play_in_mpd("a.flac")
        self.await_keys({"playback.state": "play"})
        report(self, "mpd, playing")


class Mpris(test_players.Players):
    def measure(self):
        self.write_song("a.flac", "TITLE=Tone")
        self.start_bus()
        self.start_vfdd("--feed", "mpris", **self.bus())
        report(self, "mpris, at rest")
        self.start_mpv("music/a.flac")
        self.await_keys({"playback.state": "play"})
        report(self, "mpris, playing")


class Cava(test_players.Players):
    def measure(self):
        self.write_song("a.flac", "TITLE=Tone")
        self.start_mpd()
        self.start_vfdd("--feed", "cava", settings={"cava.source": self.folder / "sound", "show.spectrum": "on"})
        report(self, "cava, at rest")
        self.play_in_mpd("a.flac")
        self.wait(lambda: "audio.spectrum" in self.keys(), "the spectrum")
        report(self, "cava, playing")


class Lirc(FeedTest):
    def measure(self):
        with socket.socket(socket.AF_UNIX) as lircd:
            lircd.bind(str(self.folder / "lircd"))
            lircd.listen()
            self.start_vfdd("--feed", "lirc", settings={"lirc.socket": self.folder / "lircd"})
            with lircd.accept()[0] as remote:
                report(self, "lirc, at rest")
                report(self, "lirc, a key a second", lambda: remote.sendall(b"0000000000000067 00 KEY_UP remote\n"))


if __name__ == "__main__":
    print(f"{'':32} {'Anonymous, kB':>14} {'Resident, kB':>13} {'Wake-ups a second':>18}", flush=True)
    parts = unittest.TestSuite(part("measure") for part in (NoFeed, Kodi, Enigma2, Mpd, Mpris, Cava, Lirc))
    sys.exit(not unittest.TextTestRunner(verbosity=0).run(parts).wasSuccessful())
