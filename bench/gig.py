"""A performance that is spliced together bar by bar, and whether the plugin coped with it."""
import subprocess
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import mido
import numpy as np
from feeder import DOWNBEAT_NOTE
from takes import STICKS, Events, is_hit, read

WINDOW_S, EARLY_BEATS, FIRST_KEY = 0.07, 0.12, 21
Hits = Iterable[tuple[float, int, int]]  # (beat, note, velocity)
Track = list[tuple[int, mido.Message]]

# A clip whose key tells its bar, in 480ths of a beat.
BAR_CLIP: Track = [
    (1920 * bar + at, mido.Message("note_on", channel=1, note=FIRST_KEY + bar, velocity=velocity))
    for bar in range(64)
    for at, velocity in ((0, 90), (1700, 0))
]


@cache
def take_hits(path: Path) -> list[tuple[float, int, int]]:
    messages, period = read(path, 90)
    return [(t / period, data[1], data[2]) for t, data in messages if is_hit(data)]


def write_midi(path: Path, events: Track, ticks_per_beat: int) -> None:
    track, last = mido.MidiTrack(), 0
    for tick, message in sorted(events, key=lambda event: event[0]):
        track.append(message.copy(time=tick - last))
        last = tick
    mido.MidiFile(ticks_per_beat=ticks_per_beat, tracks=[track]).save(path)


def render(program: Path, source: Path, *flags: object) -> list[tuple[float, int]]:
    """The times and keys that `forebeat render` plays."""
    command = [program, "render", source, "-o/dev/null", "--events=-", *flags]
    events = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True)
    rows = [line.split("\t") for line in events.stdout.splitlines()[1:]]
    sent = [(float(row[0]), [*map(int, row[3].split())]) for row in rows if row[2] == "out"]
    return [(t, data[1]) for t, data in sent if is_hit(data)]


class Gig:
    def __init__(self, program: Path, take: Path, bpm: float, seed: int):
        self.program, self.take, self.bpm = program, take, bpm
        self.rng = np.random.default_rng(seed)
        self.now = 1.0
        self.messages: Events = []
        self.bars: list[list[float]] = []  # the times of each bar's beats

    def hit(self, time_s: float, note: int, velocity: int, jitter_s: float = 0.008) -> None:
        time_s += self.rng.normal(0, jitter_s)
        self.messages += [(time_s, [0x99, note, velocity]), (time_s + 0.02, [0x89, note, 0])]

    def aside(self, hits: Hits, beats: float, jitter_s: float = 0.008) -> "Gig":
        """Playing that is no bar of the song."""
        for beat, note, velocity in hits:
            if beat < beats:
                self.hit(self.now + beat * 60 / self.bpm, note, velocity, jitter_s)
        self.now += beats * 60 / self.bpm
        return self

    def count(self, clicks: int = 4) -> "Gig":
        return self.aside([(beat, STICKS, 90) for beat in range(clicks)], clicks)

    def bar(self, hits: Hits, beats: int = 4, jitter_s: float = 0.008) -> "Gig":
        self.bars.append([self.now + beat * 60 / self.bpm for beat in range(beats)])
        return self.aside(hits, beats, jitter_s)

    def real(self, first: int, bars: int, beats: int = 4) -> "Gig":
        """Bars of the take, each cut to `beats`."""
        for bar in range(first, first + bars):
            hits = [(b - 4 * bar, note, velocity) for b, note, velocity in take_hits(self.take)]
            self.bar([hit for hit in hits if 0 <= hit[0] + EARLY_BEATS < beats], beats, 0)
        return self

    def roll(self, note: int, step_s: float, bars: int) -> "Gig":
        """A crescendo whose strokes are in no meter."""
        start = time_s = self.now
        for _ in range(bars):
            self.bar([])
        while time_s < self.now - 0.05:
            self.hit(time_s, note, int(25 + 80 * (time_s - start) / (self.now - start)), 0.002)
            time_s += step_s * self.rng.uniform(0.75, 1.25)
        return self

    def rest(self, bars: int, listens: bool) -> "Gig":
        """Silent bars. A drummer who listens comes out of them where the backing then is."""
        for _ in range(bars):
            self.bar([])
        if not listens:
            return self
        heard = {key - FIRST_KEY: t for t, key in self.notes("backing", tail_s=bars * 8 + 8)}
        coming = len(self.bars)
        if coming in heard and coming - 1 in heard:
            self.now = heard[coming] + self.rng.normal(0, 0.015)
            self.bpm = 240 / (heard[coming] - heard[coming - 1]) * self.rng.normal(1, 0.01)
        return self

    def write(self, path: Path) -> None:
        played = [(round(t * 10000), mido.Message.from_bytes(m)) for t, m in self.messages]
        write_midi(path, played, 5000)

    def notes(self, preset: str, tail_s: float = 2) -> list[tuple[float, int]]:
        """The times and keys that `forebeat render` plays, with BAR_CLIP as the clip."""
        with tempfile.TemporaryDirectory() as scratch:
            source, clip = Path(scratch, "in"), Path(scratch, "c.mid")
            self.write(source)
            write_midi(clip, BAR_CLIP, 480)
            flags = "--preset", preset, "--clip", clip, "--tail", tail_s
            return render(self.program, source, *flags)

    def in_place(self, from_bar: int) -> bool:
        """From this bar on (the first is 1), the backing is in the drummer's bar, but for one."""
        notes = self.notes("backing")
        missed = [
            not any(abs(t - beats[0]) < WINDOW_S and key == FIRST_KEY + bar for t, key in notes)
            for bar, beats in enumerate(self.bars)
        ]
        return sum(missed[from_bar - 1 :]) <= 1

    def in_time(self, from_bar: int) -> bool:
        """From this bar on, the click has each beat, and accents each downbeat, but for one."""
        clicks = [(t, key == DOWNBEAT_NOTE) for t, key in self.notes("click")]
        missed = [
            not any(abs(t - beat) < WINDOW_S and one == (beat == beats[0]) for t, one in clicks)
            for beats in self.bars[from_bar - 1 :]
            for beat in beats
        ]
        return sum(missed) <= 1
