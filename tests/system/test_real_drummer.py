"""A song in a new order, with cues and timecode, for a real drummer who changes its form."""
import itertools
import wave

import numpy as np

import drummers
import music
from harness import FOREBEAT, RATE, SystemTest, offline

HATS, RIDES = {22, 26, 42, 46}, {51, 53, 59}
BPM, START, KEY, BARS = 112, 5, 21, 8
SONG = """[Song]
clip = song.mid
sections = Verse 1, Chorus 9, Verse 17, Chorus 25, Out 33
follow = form
cues = on
click = off
"""


def time_keeper(hits):
    """The cymbals on which a bar is played, or None."""
    hats, rides = (sum(key in kind for _, key in hits) for kind in (HATS, RIDES))
    return HATS if hats > 3 and not rides else RIDES if rides > 3 and not hats else None


@offline
class RealDrummer(SystemTest):
    def bars_on(self, cymbals):
        """Of the take that has most, round and round. Each has its hits, as (beats, key)."""
        takes = []
        for hits, bpm in self.takes:
            bars = {}
            for at_s, key, _ in hits:
                bar, beats = divmod(at_s * bpm / 60 + 0.1, 4)
                bars.setdefault(bar, []).append((beats - 0.1, key))
            takes.append([bar for bar in bars.values() if time_keeper(bar) is cymbals])
        return itertools.cycle(max(takes, key=len))

    def take(self, sections, bars):
        played = [next(bars[kind]) for kind in sections for _ in range(BARS)]
        notes = [(START + 4 * i + at, 10, key) for i, bar in enumerate(played) for at, key in bar]
        count = [(START - 4 + beat, 10, music.STICKS) for beat in range(4)]
        return music.write_midi(self.folder / "take.mid", count + notes, tempi=[(0, BPM)])

    def test_an_extra_chorus_is_followed_within_the_order_and_the_cues_and_timecode_go_along(self):
        self.takes = list(drummers.real_hits(self.folder))
        if not self.takes:
            self.skipTest("there are no real drummers")
        bars = {"V": self.bars_on(HATS), "C": self.bars_on(RIDES)}
        backing = [(4 * bar, 2, KEY + bar) for bar in range(40)]
        music.write_midi(self.folder / "song.mid", backing, tempi=[(0, 108)])
        (self.folder / "gig.txt").write_text(SONG)
        listed = "--set-list", "gig.txt"
        self.call(FOREBEAT, "rehearse", self.take("VCVCV", bars), *listed, "--song", 1)
        with open(self.folder / "gig.txt", "a") as text:
            text.write("order = Verse 2, Chorus 1, Verse 1, Out\n")

        words = "--events=-", "--audio=gig.wav", "--outputs=split", "-smtc=25", "-o/dev/null"
        events = self.call(FOREBEAT, "render", self.take("VCCV", bars), *listed, *words).stdout
        rows = [row for row in map(str.split, events.splitlines()) if row[2] == "out"]
        sent = [(float(row[0]) * BPM / 60 - START, *map(int, row[3:])) for row in rows]
        played = {round(at / 4): data[1] - KEY for at, *data in sent if data[0] == 0x91 and data[2]}
        self.assertEqual([played[bar] for bar in range(16)], [*range(16, 24), *range(8, 16)])
        self.assertEqual([played[bar] for bar in range(18, 32)], [*range(10, 16), *range(8)])

        frames = [(at, data[6:9]) for at, *data in sent if data[0] == 0xF0 and len(data) == 10]
        self.assertGreaterEqual(len(frames), 4)
        for at, (minutes, seconds, frame) in frames:
            bar = round(at / 4)
            place_s = (4 * (played[bar] - bar) + round(at)) * 60 / 108
            self.assertAlmostEqual(60 * minutes + seconds + frame / 25, place_s, delta=0.05)

        with wave.open(str(self.folder / "gig.wav")) as file:
            ears = np.frombuffer(file.readframes(file.getnframes()), "<i2")[::2]
        middles = (RATE * 60 / BPM * (START + 4 * np.arange(32) + 1)).astype(int)
        called = [np.abs(ears[at:][: RATE // 4]).max() > 1000 for at in middles]
        self.assertEqual(np.flatnonzero(called).tolist(), [7, 15, 23, 31])
