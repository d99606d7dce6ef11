"""How closely audio backing keeps to the pulse and to its pitch, under real drummers."""
import argparse
import subprocess
import tempfile
import wave
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import mido
import numpy as np
from feeder import parse_options, print_table
from gig import write_midi
from takes import Performance, listed, perform

# The drummer's tempo against the recording's, and the set of takes that is played at it.
SPEEDS = {0.8: 0, 0.9: 1, 0.98: 2, 1.0: 2, 1.02: 2, 1.1: 3, 1.25: 4}
SETS, TAKES_A_SET, LONG_S = 5, 8, 600
FILE_HZ, HOST_HZ, TONE_HZ, HIGH_HZ = 44100, 48000, 440.0, 3000
CLOCK, START, CONTINUE, STOP = 0xF8, 0xFA, 0xFB, 0xFC


def compose(bpm: float, beats: int) -> np.ndarray:
    """Stereo: a held chord, a bass in eighths, and a burst of noise like a hi-hat on each beat."""
    t = np.arange(round(beats * 60 / bpm * FILE_HZ)) / FILE_HZ
    in_beat, in_eighth = t % (60 / bpm), t % (30 / bpm)
    bass = sum(np.sin(2 * np.pi * 55 * n * in_eighth) / n for n in (1, 2, 3, 4))
    middle = 0.12 * np.sin(2 * np.pi * TONE_HZ * t) + 0.2 * bass * np.exp(-12 * in_eighth)
    noise = np.diff(np.random.default_rng(1).normal(0, 0.08, len(t) + 1))
    middle += noise * np.exp(-in_beat / 0.015)
    sides = [0.08 * np.sin(2 * np.pi * hz * t) for hz in (659.3, 1108.7)]
    return np.stack([middle + side for side in sides], 1)


def write_wav(path: Path, sound: np.ndarray) -> None:
    with wave.open(str(path), "wb") as file:
        file.setparams((2, 2, FILE_HZ, 0, "NONE", ""))
        file.writeframes((sound * 32767).astype("<i2").tobytes())


def band(sound: np.ndarray, rate_hz: int, low_hz: float, high_hz: float) -> np.ndarray:
    """The analytic signal of a band."""
    hz = np.fft.fftfreq(len(sound), 1 / rate_hz)
    spectrum = np.fft.fft(sound * np.hanning(len(sound)))
    return np.fft.ifft(spectrum * ((hz > low_hz) & (hz < high_hz)))


def attack_ms(sound: np.ndarray, rate_hz: int, near_s: float) -> float:
    """When the high band first reaches half of its peak, from a time. A miss counts as 50 ms."""
    middle, reach = round(near_s * rate_hz), rate_hz // 10
    level = np.abs(band(sound[middle - reach : middle + reach], rate_hz, HIGH_HZ, 16000))
    level = np.convolve(level, np.ones(rate_hz // 1000), "same")[reach // 2 : -reach // 2]
    return float(np.argmax(level > level.max() / 2)) / rate_hz * 1000 - 50


def cents(sound: np.ndarray, from_s: float) -> float:
    """The tone's median frequency in half a second, which sees past jumps of phase at attacks."""
    piece = sound[round(from_s * HOST_HZ) :][: HOST_HZ // 2]
    tone = band(piece, HOST_HZ, TONE_HZ - 100, TONE_HZ + 100)[:: HOST_HZ // 1000]
    hz = np.median(np.angle(tone[1:] * tone[:-1].conj())) * 1000 / (2 * np.pi)
    return float(1200 * np.log2(max(hz, 1) / TONE_HZ))


def pulse_beats(events: str) -> list[float]:
    """By the clock, while its followers would play."""
    beats, ticks = [], None
    for time_s, _, port, data in (line.split("\t") for line in events.splitlines()[1:]):
        status = int(data.split()[0]) if port == "out" else 0
        if status in (START, CONTINUE, STOP):
            ticks = None if status == STOP else 0
        elif status == CLOCK and ticks is not None:
            beats += [float(time_s)] * (ticks % 24 == 0)
            ticks += 1
    return beats


def render(
    program: Path, p: Performance, recording: np.ndarray, bpm: float, *settings: str
) -> tuple[np.ndarray, list[float], list[float]]:
    """The sound, the times of its beats, and those at which the song jumped or ended."""
    with tempfile.TemporaryDirectory() as scratch:
        source, clip, out = (Path(scratch, name) for name in ("in.mid", "clip.wav", "out.wav"))
        played = [(round(t * 10000), mido.Message.from_bytes(m)) for t, m in p.messages]
        write_midi(source, played, 5000)
        write_wav(clip, recording)
        command = [program, "render", source, "--audio", out, "--events", "-", "--clip", clip]
        command += ["-p", "backing", "-s", "clock=on", "-s", f"clip_bpm={bpm}", "--tail", "1"]
        command += [word for setting in ("loop=on", *settings) for word in ("-s", setting)]
        done = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True)
        with wave.open(str(out)) as file:
            sound = np.frombuffer(file.readframes(file.getnframes()), "<i2").reshape(-1, 2) / 32768
    beats = [beat for beat in pulse_beats(done.stdout) if beat < p.end - 0.5]
    rows = (line.split("\t") for line in done.stdout.splitlines())
    return sound, beats, [float(row[0]) for row in rows if row[2:] == ["out", str(STOP)]]


def measure(
    options: argparse.Namespace, row: dict[str, str], speed: float, seconds: float
) -> np.ndarray:
    """Rows of (ms from the pulse, cents), one a beat. A short recording loops."""
    p = perform(options.data, row, "counted", seconds)
    bpm = round(float(row["bpm"]) / speed, 2)
    recording = compose(bpm, 32 if seconds < LONG_S else len(p.beats) + 32)
    written = np.median([attack_ms(recording[:, 0], FILE_HZ, n * 60 / bpm) for n in range(1, 9)])
    sound, beats, _ = render(options.builds.program("forebeat"), p, recording, bpm)
    left = sound[:, 0]
    return np.array([(attack_ms(left, HOST_HZ, t) - written, cents(left, t)) for t in beats])


def summary(beats: np.ndarray) -> list[str]:
    off_ms, off_cents = np.abs(beats).T
    figures = np.median(beats[:, 0]), *np.percentile(off_ms, (50, 95)), np.percentile(off_cents, 95)
    return [str(len(beats)), *(f"{figure:.1f}" for figure in figures)]


def takes_at(rows: list[dict[str, str]], speed: float) -> list[dict[str, str]]:
    return rows[:: max(len(rows) // (SETS * TAKES_A_SET), 1)][SPEEDS[speed] :: SETS]


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    rows = listed(options.data)
    longest = max(rows, key=lambda row: float(row["duration"]))
    with Pool() as pool:
        at = partial(measure, options)
        ten_minutes = pool.apply_async(at, (longest, 1.1, LONG_S))
        table = {}
        for speed in SPEEDS:
            takes = pool.starmap(at, [(row, speed, 60) for row in takes_at(rows, speed)], 1)
            table[f"{speed} times"] = summary(np.concatenate(takes))
        long = ten_minutes.get()
    minute = len(long) // 10
    table |= {"Minute 1 of 10": summary(long[:minute]), "Minute 10": summary(long[-minute:])}
    columns = ["Beats", "Median lateness, ms", "Median distance, ms", "95 %, ms", "95 %, cents"]
    print_table("Audio backing", columns, table)


if __name__ == "__main__":
    main()
