"""Forebeat's stretcher beside Rubber Band's, on tones and on real mixes."""
import argparse
import subprocess
from collections.abc import Callable
from functools import cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from feeder import print_table
from scipy.ndimage import minimum_filter1d, uniform_filter1d
from scipy.signal import butter, find_peaks, oaconvolve, sosfilt

RATE_HZ, MS = 48000, 48
WAVER, WAVER_HZ = 0.03, 0.7  # bench/programs/stretch_file.c has the same
SPEEDS = 0.9, 0.95, 1.0, 1.05, 1.1
STRETCHERS = {"forebeat": "Forebeat", "short": "Rubber Band, short window",
              "standard": "Rubber Band, standard window"}
CHORDS_HZ = (41.2, 61.7, 82.4), (55.0, 82.4, 110.0), (82.4, 123.5, 164.8), (261.6, 329.6, 392.0)
TONE_S, MIX_S = 8, 17
STROKES = np.arange(RATE_HZ // 2, (TONE_S - 1) * RATE_HZ, 371 * MS)
FLOOR_DB = -96  # of 16 bits


class Stretched:
    """A stereo sound, and what a stretcher made of it."""

    def __init__(self, program: Path, stretcher: str, speed: float, sides: list[np.ndarray]):
        sound = np.round(np.stack(sides, 1) * 32767) / 32767
        done = subprocess.run([program, stretcher, str(speed)], input=sound.astype("f4").tobytes(),
                              capture_output=True, check=True)
        self.source, self.heard = sound.T, np.frombuffer(done.stdout, "f4").reshape(-1, 2).T
        self.core_share = float(done.stderr)
        frames, w = np.arange(self.heard.shape[1]), 2 * np.pi * WAVER_HZ / RATE_HZ
        self.playhead = speed * (frames + WAVER * (1 - np.cos(w * frames)) / w)

    def due(self, frames: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.playhead, frames)


Stretch = Callable[[list[np.ndarray]], Stretched]


def db(power: float) -> float:
    return max(float(10 * np.log10(power + 1e-30)), FLOOR_DB)


def chord(partials_hz: tuple[float, ...]) -> np.ndarray:
    t = np.arange(TONE_S * RATE_HZ) / RATE_HZ
    return np.mean([0.3 * np.sin(2 * np.pi * hz * t + hz) for hz in partials_hz], 0)


def strokes(decay_ms: float) -> np.ndarray:
    """Bursts of noise, like a snare's."""
    sound, noise = np.zeros(TONE_S * RATE_HZ), np.random.default_rng(1)
    fade = np.exp(-np.arange(300 * MS) / (decay_ms * MS))
    for at in STROKES:
        sound[at : at + len(fade)] = fade * noise.uniform(-0.6, 0.6, len(fade))
    return sound


@cache
def decoded(path: Path) -> np.ndarray:
    command = ["sox", str(path), "-t", "f32", "-c", "1", "-r", str(RATE_HZ), "-"]
    done = subprocess.run([*command, "trim", "0", str(MIX_S)], capture_output=True, check=True)
    sound = np.frombuffer(done.stdout, "f4")
    return sound * (0.9 / np.abs(sound).max())


def dip_db(stretch: Stretch, partials_hz: tuple[float, ...], over: np.ndarray | float) -> float:
    """The most by which a partial falls, in windows just long enough to tell the partials apart."""
    stretched = stretch([chord(partials_hz) + over] * 2)
    size = round(max(2.5 / min(np.diff(partials_hz)), 0.04) * RATE_HZ)
    inner = np.arange(RATE_HZ // 2, (TONE_S - 1) * RATE_HZ, 5 * MS)
    shares = []
    for hz in partials_hz:
        window = np.hanning(size) * np.exp(2j * np.pi * hz * np.arange(size) / RATE_HZ)
        source, heard = (np.abs(oaconvolve(sound[0], window, "same"))
                         for sound in (stretched.source, stretched.heard))
        shares.append(heard[stretched.due(inner)] / minimum_filter1d(source, 40 * MS)[inner])
    return db(np.min(shares) ** 2)


def cents_off(stretch: Stretch, partials_hz: tuple[float, ...]) -> float:
    """Of the worst partial, in a chord whose upper notes are softer."""
    sound = np.sum([chord((hz,)) / (1 + n) for n, hz in enumerate(partials_hz)], 0)
    heard = stretch([sound] * 2).heard[0, RATE_HZ : 5 * RATE_HZ]
    heights = np.abs(np.fft.rfft(heard * np.hanning(len(heard)), 32 * RATE_HZ))
    found = [round(32 * (hz - 7)) + heights[round(32 * (hz - 7)) :][: 32 * 14].argmax()
             for hz in partials_hz]
    return float(np.abs(1200 * np.log2(np.array(found) / 32 / partials_hz)).max())


def treble(sound: np.ndarray) -> np.ndarray:
    return sosfilt(butter(6, 1500, "highpass", fs=RATE_HZ, output="sos"), sound)


def pre_echo_db(stretch: Stretch) -> float:
    """The treble from 40 to 3 ms before a stroke over a chord, against that in the 40 after."""
    stretched = stretch([strokes(8) + chord(CHORDS_HZ[2])] * 2)
    power = treble(stretched.heard[0]) ** 2
    before = after = 0.0
    for due in stretched.due(STROKES):
        near = uniform_filter1d(power[due - 30 * MS : due + 30 * MS], MS // 2)
        at = due - 30 * MS + int(np.argmax(near > near.max() / 4))
        before += power[at - 40 * MS : at - 3 * MS].sum()
        after += power[at : at + 40 * MS].sum()
    return db(before / after)


def leak_db(stretch: Stretch) -> float:
    """What a chord gains at the pitch of a click on the other side, against that click."""
    band = butter(4, (1950, 2050), "bandpass", fs=RATE_HZ, output="sos")
    click = sosfilt(band, strokes(2))
    stretched = stretch([0.7 * click / np.abs(click).max(), chord(CHORDS_HZ[3])])
    left, right = sosfilt(band, stretched.heard)[:, RATE_HZ // 2 : -RATE_HZ]
    return db(np.sum(right**2) / np.sum(left**2))


def contrast_db(sound: np.ndarray) -> np.ndarray:
    """At each frame, the power of the next 10 ms against that from 25 to 5 ms before."""
    power = sound.astype(float) ** 2 + 1e-10
    after, before = uniform_filter1d(power, 10 * MS), uniform_filter1d(power, 20 * MS)
    return 10 * np.log10(np.roll(after, -5 * MS) / np.roll(before, 15 * MS))


def contrast_lost_db(stretched: Stretched, band: Callable[[np.ndarray], np.ndarray]) -> float:
    """At the source's attacks, each of which may have moved by 15 ms."""
    source, heard = contrast_db(band(stretched.source[0])), contrast_db(band(stretched.heard[0]))
    attacks = find_peaks(source[: -RATE_HZ // 2], 6, distance=80 * MS)[0]
    attacks = attacks[attacks > RATE_HZ // 2]
    found = [heard[due - 15 * MS : due + 15 * MS].max() for due in stretched.due(attacks)]
    return float(np.mean(source[attacks] - found))


def spectra(sound: np.ndarray, middles: np.ndarray, size: int) -> np.ndarray:
    frames = sound[middles[:, None] + np.arange(size) - size // 2]
    return np.abs(np.fft.rfft(frames * np.hanning(size)))


def spectral_error_db(stretched: Stretched, size: int = 2048) -> float:
    """Between the magnitudes of short spectra. Each half second may have moved by 8 ms."""
    error = whole = 0.0
    for first in range(RATE_HZ // 2, stretched.source.shape[1] - RATE_HZ, RATE_HZ // 2):
        middles = np.arange(first, first + RATE_HZ // 2, 1024)
        source, due = spectra(stretched.source[0], middles, size), stretched.due(middles)
        error += min(np.sum((spectra(stretched.heard[0], due + ms * MS, size) - source) ** 2)
                     for ms in range(-8, 9, 2))
        whole += np.sum(source**2)
    return db(error / whole)


def measure(program: Path, mixes: list[Path], stretcher: str, speed: float) -> list[float]:
    def stretch(sides: list[np.ndarray]) -> Stretched:
        return Stretched(program, stretcher, speed, sides)

    songs = [stretch([decoded(path), np.roll(decoded(path), MS // 4)]) for path in mixes]
    return [
        min(dip_db(stretch, partials_hz, 0) for partials_hz in CHORDS_HZ),
        min(dip_db(stretch, partials_hz, strokes(30)) for partials_hz in CHORDS_HZ),
        max(cents_off(stretch, partials_hz) for partials_hz in CHORDS_HZ),
        pre_echo_db(stretch),
        float(np.mean([contrast_lost_db(song, np.asarray) for song in songs])),
        float(np.mean([contrast_lost_db(song, treble) for song in songs])),
        float(np.mean([spectral_error_db(song) for song in songs])),
        leak_db(stretch),
        100 * min(song.core_share for song in songs),  # the rest is the machine's
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bands", type=Path, help="a folder with files named NAME.mix.flac")
    parser.add_argument("build", type=Path, help="the folder with the programs")
    options = parser.parse_args()
    mixes = sorted(options.bands.glob("*.mix.flac"))
    if not mixes:
        parser.error(f"{options.bands} has no file named NAME.mix.flac")
    cases = [(stretcher, speed) for speed in SPEEDS for stretcher in STRETCHERS]
    with Pool() as pool:
        program = options.build / "stretch-file"
        rows = pool.starmap(measure, [(program, mixes, *case) for case in cases], 1)
    columns = ["Dip in a chord", "The same, under drums", "Out of tune, cents",
               "Pre-echo", "Contrast lost",
               "The same, in the treble", "Spectral error", "Leak", "Share of a core, %"]
    print_table("Stretching, in dB", columns, {
        f"{speed} times: {STRETCHERS[stretcher]}": [f"{figure:.1f}" for figure in row]
        for (stretcher, speed), row in zip(cases, rows)})


if __name__ == "__main__":
    main()
