"""What a microphone hears besides the drums: the band, talk, applause, hum and our own click."""
import io
import subprocess
from dataclasses import dataclass

import numpy as np
import soundfile
from kits import (
    GENERAL_MIDI_FONTS,
    RATE,
    SOUNDFONTS,
    Instrument,
    between,
    from_attack,
    hiss,
    loudness,
    strike,
)
from scipy import signal

# General MIDI's keys, guitars, basses, strings, voices, winds and leads, but no percussion.
BASSES = range(32, 40)
PROGRAMS = (*range(8), 11, *range(16, 22), *range(24, 32), 42, 48, 50, *range(52, 67), 73, 80, 81)
APPLAUSE, CLAP = 126, 39
VOICES = ("en", "en-us", "de", "fr", "es", "it", "nl", "pl", "sv", "pt")
VARIANTS = ("m1", "m3", "m5", "m7", "f1", "f2", "f4", "klatt", "klatt3", "croak", "whisper")
SYLLABLES = "ta ke pi to tsu check one two ba do gu sha fi ma no la ri stop kit pack tick so chu"


@dataclass
class Sounds:
    basses: list[Instrument]  # each has a note a sample, rising
    others: list[Instrument]
    sentences: list[np.ndarray]
    claps: list[np.ndarray]
    ovations: list[np.ndarray]


def sentence(rng: np.random.Generator) -> np.ndarray:
    words = ["".join(rng.choice(SYLLABLES.split(), rng.integers(1, 4))) for _ in range(9)]
    text = " ".join(word + rng.choice(["", "", "", ",", "!"]) for word in words)
    voice = f"-v{rng.choice(VOICES)}+{rng.choice(VARIANTS)}"
    manner = [voice, f"-s{rng.integers(110, 230)}", f"-p{rng.integers(10, 90)}"]
    said = subprocess.run(["espeak-ng", "--stdout", *manner, text], capture_output=True, check=True)
    audio, rate = soundfile.read(io.BytesIO(said.stdout), dtype="float32")
    return signal.resample_poly(audio, RATE, rate)


def gather_sounds() -> Sounds:
    rng = np.random.default_rng(0)
    sounds = Sounds([], [], [sentence(rng) for _ in range(300)], [], [])
    for font in GENERAL_MIDI_FONTS[::2]:
        for players, programs, low in ((sounds.basses, BASSES, 28), (sounds.others, PROGRAMS, 45)):
            notes = low + np.array([0, 3, 5, 7, 10, 12, 15, 19, 22, 24, 27, 31][: low // 4 + 1])
            strikes = [(p, int(n), int(rng.integers(70, 127))) for p in programs for n in notes]
            samples = strike(SOUNDFONTS / font, 0, strikes)
            for first in range(0, len(samples), len(notes)):
                players.append([from_attack(s) for s in samples[first:][: len(notes)] if s.any()])
    for font in GENERAL_MIDI_FONTS:
        sounds.claps += map(from_attack, strike(SOUNDFONTS / font, 9, [(0, CLAP, 100)]))
        crowds = strike(SOUNDFONTS / font, 0, [(APPLAUSE, note, 100) for note in (54, 60, 66)])
        sounds.ovations += [crowd[RATE // 2 : 3 * RATE // 2] for crowd in crowds]
    return sounds


def add(track: np.ndarray, at_s: float, sample: np.ndarray, gain: float = 1) -> None:
    at = int(at_s * RATE)
    if 0 <= at < len(track):
        track[at : at + len(sample)] += np.float32(gain) * sample[: len(track) - at]


def retuned(sample: np.ndarray, ratio: float) -> np.ndarray:
    places = np.arange(0, len(sample) - 1.5, ratio)
    below = places.astype(int)
    return sample[below] + (places - below).astype("f4") * (sample[below + 1] - sample[below])


def damped(sample: np.ndarray, after_s: float, release_s: float = 0.03) -> np.ndarray:
    held, released = int(after_s * RATE), int(release_s * RATE)
    sample = sample[: held + released].copy()
    sample[held:] *= np.linspace(1, 0, released, dtype="f4")[: len(sample[held:])] ** 2
    return sample


def plain_tone(rng: np.random.Generator, lowest_hz: float) -> Instrument:
    """A synthesiser with no attack at all."""
    t = np.arange(RATE // 2, dtype="f4") / RATE
    partials = np.arange(1, rng.integers(2, 13), dtype="f4")
    weights, fall = partials ** -rng.uniform(0.7, 2), np.exp(-between(rng, 1, 16) * t)
    pitches = lowest_hz * 2 ** (rng.integers(0, 18, 5) / 12)
    return [weights @ np.sin(np.outer(partials, 2 * np.pi * hz * t)) * fall for hz in pitches]


def band(sounds: Sounds, beats: np.ndarray, frames: int, rng: np.random.Generator) -> np.ndarray:
    track = np.zeros(frames, "f4")
    for player in range(rng.choice((1, 1, 2, 3, 4))):
        bass = player == 0 and rng.random() < 0.75
        players = sounds.basses if bass else sounds.others
        notes = players[rng.integers(len(players))]
        if rng.random() < 0.2:
            notes = plain_tone(rng, 38 if bass else 160)
        step, voices = rng.choice((0.25, 0.5, 0.5, 1, 2)), 1 if bass else rng.integers(1, 5)
        times = np.interp(np.arange(0, len(beats) - 1, step), range(len(beats)), beats)
        times = times[rng.random(len(times)) < rng.uniform(0.3, 1)]
        gain = between(rng, 0.4, 1) / np.mean([np.abs(note).max() for note in notes]) / voices**0.5
        legato, looseness_s = rng.uniform(0.4, 1.2), between(rng, 0.001, 0.025)
        for time_s, length_s in zip(times + rng.normal(0, looseness_s, len(times)), np.diff(times)):
            for note in rng.integers(len(notes), size=voices):
                add(track, time_s, damped(notes[note], legato * length_s), gain)
    return track


def talk(sounds: Sounds, frames: int, rng: np.random.Generator) -> np.ndarray:
    track = np.zeros(frames, "f4")
    for _ in range(rng.integers(2, 9)):
        words = sounds.sentences[rng.integers(len(sounds.sentences))]
        said = retuned(words, between(rng, 0.8, 1.5))
        add(track, rng.uniform(0, frames / RATE - 1), said, between(rng, 0.3, 1))
    return track


def applause(sounds: Sounds, frames: int, rng: np.random.Generator) -> np.ndarray:
    track, seconds = np.zeros(frames, "f4"), frames / RATE
    for _ in range(int(between(rng, 4, 60))):
        low_hz, high_hz = between(rng, 400, 1800), between(rng, 2000, 12000)
        clap = hiss(rng, low_hz, high_hz, between(rng, 0.003, 0.015))
        if rng.random() < 0.3:
            clap = retuned(sounds.claps[rng.integers(len(sounds.claps))], between(rng, 0.7, 1.4))
        gaps = between(rng, 0.18, 0.4) * rng.lognormal(0, 0.08, 90)
        gain = between(rng, 0.2, 1) / loudness(clap)
        for time_s in rng.uniform(0, 0.5) + np.cumsum(gaps):
            add(track, time_s, clap, gain * rng.lognormal(0, 0.25))
    if rng.random() < 0.3:
        track = np.resize(sounds.ovations[rng.integers(len(sounds.ovations))], frames)
    corners_s = np.sort(rng.uniform(-3, seconds + 3, 4))
    return (track * np.interp(np.arange(frames) / RATE, corners_s, (0, 1, 1, 0))).astype("f4")


def hum(frames: int, rng: np.random.Generator) -> np.ndarray:
    cycle = np.arange(RATE // rng.choice((50, 60)))
    harmonics = np.arange(1, rng.choice((2, 6, 40, 150)))
    weights = harmonics ** -rng.uniform(0, 2) * rng.uniform(0.3, 1, len(harmonics))
    wave = weights @ np.sin(2 * np.pi * np.outer(harmonics, cycle / len(cycle)))
    return np.resize(wave.astype("f4"), frames)


def click(beats: np.ndarray, frames: int, rng: np.random.Generator) -> np.ndarray:
    """A blip like plugin/sound/click_synth.c's, or another metronome's."""
    track, t = np.zeros(frames, "f4"), np.arange(RATE // 10) / RATE
    hz, decay_s = (1320.0, 0.008) if rng.random() < 0.7 else (between(rng, 700, 2000), 0.015)
    for number, time_s in enumerate(beats):
        blip = np.sin(2 * np.pi * hz * (1 if number % 4 else 1.5) * t) * np.exp(-t / decay_s)
        add(track, time_s, blip.astype("f4"))
    return track
