"""Cuts the Groove MIDI Dataset into excerpts, and varies them as other drummers would."""
import csv
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np

# In the order of plugin/listen/kit.h, with the notes that the dataset's kit has.
KICK, SNARE, HAT, PEDAL, TOM, RIDE, CRASH, OTHER = range(8)
NOTES = (
    (35, 36),
    (37, 38, 39, 40),
    (22, 26, 42, 46),
    (44,),
    (41, 43, 45, 47, 48, 50, 58),
    (51, 53, 59),
    (49, 52, 55, 57),
)
DRUM_OF_NOTE = np.full(128, OTHER)
for _drum, _notes in enumerate(NOTES):
    DRUM_OF_NOTE[list(_notes)] = _drum

# The beats of a 4/4 bar that make a bar of another length.
SPLICES = {
    2: (0, 1, 2, 3),
    3: (0, 1, 3),
    5: (0, 1, 3, 2, 3),
    6: (0, 1, 2, 3, 2, 3),
    7: (0, 1, 2, 3, 2, 1, 3),
}


@dataclass
class Take:
    drummer: str
    beats_per_bar: int
    period: float
    hits: np.ndarray  # rows of (beats, note, velocity)


@dataclass
class Excerpt:
    beats_per_bar: int
    hits: np.ndarray  # rows of (seconds, note, velocity)
    beats: np.ndarray  # seconds; the first is a downbeat


def read_take(folder: Path, row: dict[str, str]) -> Take:
    now, period, hits = 0.0, 60 / float(row["bpm"]), []
    for message in mido.MidiFile(folder / row["midi_filename"]):
        now += message.time
        if message.type == "note_on" and message.velocity:
            hits.append((now / period, message.note, message.velocity))
    return Take(row["drummer"], int(row["time_signature"][0]), period, np.array(hits))


def read_takes(folder: Path) -> list[Take]:
    with open(folder / "info.csv") as info:
        return [
            read_take(folder, row)
            for row in csv.DictReader(info)
            if row["beat_type"] == "beat"
            and row["time_signature"].endswith("-4")
            and float(row["duration"]) > 5
        ]


def splice(hits: np.ndarray, order: tuple[int, ...]) -> np.ndarray:
    beat = np.floor(hits[:, 0] + 0.125)
    parts = []
    for place, source in enumerate(order):
        chosen = beat % 4 == source
        part = hits[chosen]
        part[:, 0] += beat[chosen] // 4 * len(order) + place - beat[chosen]
        parts.append(part)
    return np.concatenate(parts)


def vary_kit(hits: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Another drummer's choice of cymbal, use of the pedal, touch, or an unknown instrument."""
    drums = DRUM_OF_NOTE[hits[:, 1].astype(int)]
    if rng.random() < 0.25:
        hits[drums == HAT, 1], hits[drums == RIDE, 1] = NOTES[RIDE][0], NOTES[HAT][0]
    if rng.random() < 0.15:
        hits[np.isin(hits[:, 1], NOTES[HAT]), 1] = rng.choice(NOTES[HAT])
    if rng.random() < 0.03:
        hits[:, 1] += 65  # past every note that the plugin knows
    for drum in range(OTHER):
        hits[drums == drum, 2] *= rng.lognormal(0, 0.15)
    hits[:, 2] = np.clip(127 * (hits[:, 2] / 127) ** rng.lognormal(0, 0.25), 1, 127).round()
    keep = rng.random(len(hits)) > rng.choice((0, 0.05, 0.1))
    for drum, chance in ((PEDAL, 0.35), (HAT, 0.05), (KICK, 0.03), (CRASH, 0.1)):
        if rng.random() < chance:
            keep &= drums != drum
    if rng.random() < 0.2:
        keep &= (drums != SNARE) | (hits[:, 2] > 50)
    return hits[keep]


def cut(
    take: Take, seconds: float, rng: np.random.Generator, other_meters: float, tops: float = 0.25
) -> Excerpt:
    """`other_meters` and `tops` are the chances of a spliced meter, and of the take's beginning."""
    hits, beats_per_bar = take.hits.copy(), take.beats_per_bar
    if beats_per_bar == 4 and rng.random() < other_meters:
        beats_per_bar = int(rng.choice((2, 3, 3, 5, 6, 7)))
        hits = splice(hits, SPLICES[beats_per_bar])
    spread = 0.25 if rng.random() < 0.2 else 0.07
    period = float(np.clip(take.period * rng.lognormal(0, spread), 60 / 235, 60 / 42))
    length = seconds / period
    start = rng.uniform(0, max(hits[:, 0].max() - length, 4)) if rng.random() < 1 - tops else -1
    hits = vary_kit(hits[(hits[:, 0] >= start) & (hits[:, 0] < start + length)], rng)

    first = max(start, 0) // beats_per_bar * beats_per_bar
    numbers = first + np.arange(-beats_per_bar, length + 2 * beats_per_bar)
    wander = rng.uniform(0, 0.04) * np.sin(numbers * period / rng.uniform(2, 8) + rng.uniform(0, 7))
    beats = np.cumsum(period * (1 + wander))
    hits[:, 0] = np.interp(hits[:, 0], numbers, beats)
    hits[:, 0] += rng.normal(0, rng.uniform(0, 0.006), len(hits))
    return Excerpt(beats_per_bar, hits[np.argsort(hits[:, 0])], beats)


def add_break(excerpt: Excerpt, rng: np.random.Generator) -> None:
    """Silences a few beats, up to a downbeat: drummers on a click hardly ever stop."""
    bar = excerpt.beats_per_bar
    end = bar * int(rng.integers(2, max(len(excerpt.beats) // bar, 3)))
    begin = end - int(rng.integers(2, 2 * bar))
    times = excerpt.hits[:, 0] + 0.05
    excerpt.hits = excerpt.hits[(times < excerpt.beats[begin]) | (times > excerpt.beats[end])]


def shares(takes: list[Take]) -> np.ndarray:
    """How often to draw each take: a long take, or a drummer with many, counts for a bit more."""
    weights = np.array([min(take.hits[-1, 0] * take.period, 150) ** 0.6 for take in takes])
    drummers = np.array([take.drummer for take in takes])
    totals = np.array([weights[drummers == drummer].sum() for drummer in drummers])
    weights /= totals**0.3
    return weights / weights.sum()
