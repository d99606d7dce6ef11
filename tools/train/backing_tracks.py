"""Records half a minute of a score, as many bands and studios might have."""
import ctypes
from dataclasses import dataclass

import composer
import numpy as np
from excerpts import SPLICES
from kits import GENERAL_MIDI_FONTS, SOUNDFONTS
from scipy import signal
from scores import DRUMS, EARLY_BEATS, LENGTH, PART, PITCH, START, VELOCITY, Score
from variations import vary

RATE, SECONDS = 22050, 30  # the first matches app/analysis/frames.h
BLOCK = 64  # FluidSynth starts notes only at multiples of this
SAMPLES = RATE * SECONDS // BLOCK * BLOCK + 2 * BLOCK
KITS, DRUM_BANK = (0, 0, 8, 16, 24, 25, 32, 40), 128
FAMILIES = (composer.KEYS + composer.GUITARS + composer.MALLETS, composer.LEADS, composer.PADS)


@dataclass
class Track:
    audio: np.ndarray
    beats: np.ndarray  # rows of (seconds, place in the bar from 0)


class Synthesiser:
    """libfluidsynth with all the fonts loaded, which its command would do again for each track."""

    def __init__(self) -> None:
        self.library = ctypes.CDLL("libfluidsynth.so.3")
        self.library.new_fluid_settings.restype = ctypes.c_void_p
        self.library.new_fluid_synth.restype = ctypes.c_void_p
        for level in range(2, 5):  # all but errors
            self.library.fluid_set_log_function(level, None, None)
        settings = ctypes.c_void_p(self.library.new_fluid_settings())
        self.library.fluid_settings_setnum(settings, b"synth.sample-rate", ctypes.c_double(RATE))
        for name in ("reverb.active", "chorus.active", "lock-memory"):
            self.library.fluid_settings_setint(settings, f"synth.{name}".encode(), 0)
        self.library.fluid_settings_setint(settings, b"synth.polyphony", 64)
        self.synth = ctypes.c_void_p(self.library.new_fluid_synth(settings))
        self.fonts = [self.call("sfload", bytes(SOUNDFONTS / f), 0) for f in GENERAL_MIDI_FONTS]

    def call(self, name: str, *arguments: object) -> int:
        return int(getattr(self.library, f"fluid_synth_{name}")(self.synth, *arguments))

    def set_up(self, programs: dict[int, int], rng: np.random.Generator) -> None:
        self.call("system_reset")
        self.call("set_interp_method", -1, 1)
        bend = int(8192 + rng.normal(0, 500))
        for part, program in programs.items():
            font = int(rng.choice(self.fonts))
            self.call("program_select", part, font, DRUM_BANK * (part == DRUMS), program)
            self.call("cc", part, 7, int(np.clip(rng.normal(95, 16), 40, 127)))
            self.call("pitch_bend", part, bend)

    def play(self, notes: np.ndarray) -> np.ndarray:
        """Here their times are in seconds."""
        begins = np.round(notes[:, START] * RATE / BLOCK)
        ends = begins + np.maximum(notes[:, LENGTH] * RATE // BLOCK - 1, 8)
        events = np.r_[np.c_[ends, notes[:, PART:] * (1, 1, 0)], np.c_[begins, notes[:, PART:]]]
        events = events[np.argsort(events[:, 0], kind="stable")]
        left, right, done = np.zeros(SAMPLES, "f4"), np.zeros(SAMPLES, "f4"), 0
        sides = [ctypes.c_void_p(side.ctypes.data) for side in (left, right)]
        for block, part, pitch, velocity in [*events.astype(int).tolist(), [SAMPLES, 0, 0, 0]]:
            if (until := min(block * BLOCK, SAMPLES)) > done:
                self.call("write_float", until - done, sides[0], done, 1, sides[1], done, 1)
                done = until
            self.call("noteon", part, pitch, velocity)
        return left + right


def bars_to_play(score: Score, bpm: float, rng: np.random.Generator) -> np.ndarray:
    """Rows of (the score's beat, place in the bar). Some songs get another meter, or an odd bar."""
    length, order = score.beats_per_bar, np.arange(score.beats_per_bar)
    if length == 4 and rng.random() < 0.07:
        order = np.array(SPLICES[int(rng.choice([3, 3, 5, 5, 7]))])
    wanted = int(SECONDS * bpm / 60 / len(order)) + 3
    first, odd_bar = rng.integers(max(score.bars - wanted, 0) + 1), rng.integers(12 * wanted)
    rows = []
    for bar in range(wanted):
        beats = (first + bar) % score.bars * length + order[: 2 if bar == odd_bar else None]
        rows.append(np.c_[beats, np.arange(len(beats))])
    return np.concatenate(rows)


def rearrange(notes: np.ndarray, beats: np.ndarray) -> np.ndarray:
    sources = np.floor(notes[:, START] + EARLY_BEATS)
    moved = [notes[sources == beat] + (i - beat, 0, 0, 0, 0) for i, beat in enumerate(beats)]
    return np.concatenate(moved)


def beat_times(count: int, bpm: float, rng: np.random.Generator) -> np.ndarray:
    wander = np.cumsum(rng.normal(0, rng.choice([0, 0, 0.002, 0.006]), count))
    unsteady = rng.normal(0, rng.choice([0, 0, 0.005, 0.015]), count)
    start_s = rng.uniform(0, 3) if rng.random() < 0.25 else rng.uniform(-3, -1)
    return start_s + np.r_[0, np.cumsum(60 / bpm * np.exp(wander + unsteady))]


def perform(notes: np.ndarray, times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """From beats to seconds, with some swing, looseness and dynamics, in any key."""
    swing = rng.uniform(0.54, 0.68) if rng.random() < 0.12 else 0.5
    unit, looseness_s = rng.choice([1, 1, 0.5]), rng.choice([0, 0.003, 0.007, 0.013])
    edges = np.c_[notes[:, START], notes[:, START] + notes[:, LENGTH]] / unit
    edges = unit * (edges // 1 + np.interp(edges % 1, (0, 0.5, 1), (0, swing, 1)))
    begins, ends = np.interp(edges, np.arange(len(times)), times).T
    played = notes.copy()
    played[:, START] = begins + rng.normal(0, looseness_s, len(notes))
    played[:, LENGTH] = ends - begins
    played[:, PITCH] += rng.integers(-4, 5) * (notes[:, PART] != DRUMS)
    swell = np.interp(begins, np.linspace(0, SECONDS, 4), rng.uniform(0.7, 1.15, 4))
    velocities = notes[:, VELOCITY] * swell + rng.normal(0, rng.choice([0, 4, 9]), len(notes))
    if rng.random() < 0.25:
        velocities[notes[:, PART] != DRUMS] = 95
    played[:, VELOCITY] = np.clip(velocities, 15, 127)
    end_s = rng.uniform(22, SECONDS) if rng.random() < 0.12 else SECONDS
    return played[(played[:, START] >= 0) & (played[:, START] < end_s)]


def choose_parts(score: Score, rng: np.random.Generator) -> np.ndarray:
    """Most backing has no drums, and the band plays some of the other parts too."""
    parts = np.unique(score.notes[:, PART])
    kept = rng.random(len(parts)) < np.where(parts == DRUMS, 0.2, rng.choice([1, 1, 0.8, 0.55]))
    chosen = score.notes[np.isin(score.notes[:, PART], parts[kept])]
    return chosen if len(chosen) > 4 * score.bars else score.notes


def orchestrate(score: Score, rng: np.random.Generator) -> dict[int, int]:
    programs = {DRUMS: int(rng.choice(KITS))}
    for part, program in score.programs.items():
        family = next((each for each in (composer.BASSES, *FAMILIES) if program in each), None)
        if family and rng.random() < 0.5:
            program = int(rng.choice(family))
        programs.setdefault(part, program)
    return programs


def produce(audio: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A room, a tone control, a compressor, overdrive and hiss, each on some tracks."""
    audio = audio / (audio.std() + 1e-9)
    if rng.random() < 0.7:
        t = np.arange(int(rng.uniform(0.3, 2.2) * RATE)) / RATE
        room = rng.normal(size=len(t)) * 10 ** (-3 * t / t[-1]) * (t > rng.uniform(0.005, 0.04))
        room = signal.lfilter([1], [1, -rng.uniform(0, 0.7)], room)
        room *= 10 ** (rng.uniform(-16, -2) / 20) / np.linalg.norm(room)
        audio = audio + signal.oaconvolve(audio, room.astype("f4"))[: len(audio)]
    if rng.random() < 0.5:
        hz, kind = (rng.uniform(60, 400), "high") if rng.random() < 0.5 else (3000, "low")
        audio = signal.sosfilt(signal.butter(2, hz, kind, fs=RATE, output="sos"), audio)
    if rng.random() < 0.3:
        smoothing = 1 / (rng.uniform(0.02, 0.2) * RATE)
        power = signal.lfilter([smoothing], [1, smoothing - 1], audio**2)
        audio = audio * (power + 0.05) ** -rng.uniform(0.1, 0.35)
    if rng.random() < 0.2:
        audio = np.tanh(audio * rng.uniform(0.3, 1.5))
    hiss = 10 ** (rng.uniform(-90, -35) / 20) * rng.standard_normal(len(audio), "f4")
    return np.asarray(audio + hiss * audio.std(), "f4")


def record(score: Score, synthesiser: Synthesiser, rng: np.random.Generator) -> Track:
    """The audio is dry. There are beats from the first note to the last."""
    bpm = float(np.clip(score.bpm * rng.uniform(0.88, 1.12), 56, 200))
    bars = bars_to_play(score, bpm, rng)
    times = beat_times(len(bars), bpm, rng)
    parts = vary(choose_parts(score, rng), score.beats_per_bar, rng)
    notes = perform(rearrange(parts, bars[:, 0]), times, rng)
    synthesiser.set_up(orchestrate(score, rng), rng)
    first_s, last_s = notes[:, START].min(initial=SECONDS), notes[:, START].max(initial=0)
    heard = (times[:-1] > first_s - 0.05) & (times[:-1] < last_s + 0.5)
    return Track(synthesiser.play(notes), np.c_[times[:-1], bars[:, 1]][heard])
