"""Adds tracks to a list by the command line, and listens to how they are played."""
import re

import backing
import music
from backing import RATE
from harness import BPM, FOREBEAT, SystemTest

BEAT_S = 60 / BPM
BAR_ONE_S = 5 * BEAT_S  # of the drummer, who counts from the second beat


def hz_of(key):
    return 440 * 2 ** ((key - 69) / 12)


class Tracks(SystemTest):
    def write(self, name, *channels, gain=1):
        return backing.write(self.folder / name, *channels, gain=gain)

    def forebeat(self, *words, check=True):
        return self.call(FOREBEAT, *words, check=check)

    def add(self, *paths, check=True):
        return self.forebeat("add", "gig.txt", *paths, check=check)

    def songs(self):
        """The list's songs by title, each with its keys. Those that repeat are joined."""
        songs, keys = {}, {}
        for line in (self.folder / "gig.txt").read_text("utf-8-sig").splitlines():
            if line.startswith("["):
                keys = songs[line[1:-1]] = {}
            elif found := re.fullmatch(r"([\w-]+) = (.*)", line):
                keys[found[1]] = ", ".join(filter(None, (keys.get(found[1]), found[2])))
        return songs

    def play(self, bars):
        """The hall and the ears, as the list's first song follows a drummer at another tempo."""
        take = music.write_midi(self.folder / "take.mid", music.song(1, 4, bars, []))
        options = "--set-list", "gig.txt", "--outputs", 4, "--rate", RATE, "--audio", "out.wav"
        self.forebeat("render", take, *options, "--set", "anchor=0", "--set", "ears_db=-60")
        hall, _, ears, _ = backing.read(self.folder / "out.wav")
        return hall, ears

    def assert_in_time(self, hall, bars, first_chord=0):
        """Each bar has its own bass note, which is struck on the drummer's downbeat."""
        for bar in range(bars):
            at_s = BAR_ONE_S + 4 * bar * BEAT_S
            heights = [backing.height(hall, hz_of(key), at_s + 0.03, 0.2) for key in backing.ROOTS]
            self.assertEqual(heights.index(max(heights)), (first_chord + bar) % 4, f"bar {bar + 1}")
            before, after = (backing.level(hall, at_s + s, at_s + s + 0.03) for s in (-0.06, 0.02))
            self.assertGreater(after, 2 * before, f"bar {bar + 1}")

    def assert_beats(self, path, times, meter=4, within_s=0.02):
        done = self.forebeat("beats", path)
        self.assertRegex(done.stdout, r"\A(\d+\.\d{3}\t\d+\n)+\Z")
        found = [(float(at), int(place)) for at, place in map(str.split, done.stdout.splitlines())]
        self.assertIn(len(found), (len(times) - 1, len(times)))
        for beat, (wanted_s, (found_s, place)) in enumerate(zip(times[:-1], found)):
            self.assertAlmostEqual(found_s, wanted_s, delta=within_s)
            self.assertEqual(place, beat % meter + 1)
        return done.stderr
