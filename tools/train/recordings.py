"""Plays excerpts on kits put together at random, in any room, and says what was struck when."""
from dataclasses import dataclass

import other_sounds
import numpy as np
from excerpts import Excerpt
from kits import RATE, SOUND_OF_NOTE, SOUNDS, Instrument, Kit, between, invented, loudness
from kits import training_kits
from scipy import fft, signal
from studio import decibels, equalised

SECONDS = 16
FRAMES = SECONDS * RATE
# How loud each sound usually is from above the kit, in dB.
BALANCE = {"kick": 0, "snare": 0, "low tom": -1, "high tom": -1, "crash": -6, "stick": -8}
BALANCE |= {"bell": -10, "open": -11, "hat": -13, "ride": -14, "pedal": -17}
STAND_INS = {"hat": "jingle", "pedal": "jingle", "ride": "bell", "low tom": "high tom"}
STICK, HAT = 37, 42


@dataclass
class Recording:
    audio: np.ndarray
    hits: np.ndarray  # rows of (seconds, note, velocity)


@dataclass
class Sources:
    kits: list[Kit]
    sounds: other_sounds.Sounds


def gather_sources() -> Sources:
    return Sources(training_kits(), other_sounds.gather_sounds())


def shelf(sample: np.ndarray, hz: float, gain: float) -> np.ndarray:
    """Multiplies what is below `hz` by `gain`."""
    b, a = signal.butter(1, hz, fs=RATE)
    return sample + np.float32(gain - 1) * signal.lfilter(b.astype("f4"), a.astype("f4"), sample)


def pick_instrument(
    sound: str, home: Kit, kits: list[Kit], rng: np.random.Generator
) -> Instrument:
    """Most often from `home`; then tuned, damped and coloured."""
    like = STAND_INS.get(sound, sound) if rng.random() < 0.06 else sound
    having = [kit for kit in kits if like in kit]
    kit = home if like in home and rng.random() < 0.5 else having[rng.integers(len(having))]
    layers = kit[like][rng.integers(len(kit[like]))]
    layers = layers[-1 :: -max(len(layers) // 3, 1)][::-1]
    if rng.random() < (0.3 if sound == "stick" else 0.15):  # few kits have two sticks clicked
        layers = [invented(like, rng)]
    ratio = 2 ** (rng.normal(0, 2.2) / 12)
    decay_s = between(rng, 0.06, 1) if rng.random() < 0.3 and sound not in ("crash", "ride") else 9
    hz, gain = between(rng, 100, 6000), decibels(rng.normal(0, 6))
    shaped = []
    for layer in layers:
        sample = other_sounds.retuned(layer[: int(6 * decay_s * RATE)], ratio)
        fading = np.exp(np.arange(len(sample), dtype="f4") / -(decay_s * RATE))
        sample = shelf(sample * fading, hz, gain)
        shaped.append(sample / np.float32(loudness(sample)))
    return shaped


def play(hits: np.ndarray, kits: list[Kit], frames: int, rng: np.random.Generator) -> np.ndarray:
    track, home = np.zeros(frames, "f4"), kits[rng.integers(len(kits))]
    sounds = np.array([SOUND_OF_NOTE[int(note)] for note in hits[:, 1]])
    closings = np.r_[hits[np.isin(sounds, ("hat", "pedal", "open")), 0], np.inf]
    dynamics, metal_db, kick_db = rng.uniform(0.8, 2.1), rng.normal(0, 4), rng.normal(0, 3)
    for sound in (sound for sound in SOUNDS if sound in sounds):
        layers = pick_instrument(sound, home, kits, rng)
        db = BALANCE[sound] + rng.normal(0, 3) + kick_db * (sound == "kick")
        db += metal_db * (sound in ("hat", "open", "pedal", "ride", "bell", "crash"))
        for time_s, _, velocity in hits[sounds == sound]:
            layer = np.clip(velocity / 128 * len(layers) + rng.normal(0, 0.5), 0, len(layers) - 1)
            sample = layers[int(layer)]
            if sound == "open":
                open_s = min(closings[closings > time_s][0] - time_s, 2)
                sample = other_sounds.damped(sample, open_s)
            gain = decibels(db + rng.normal(0, 1)) * (velocity / 127) ** dynamics
            other_sounds.add(track, time_s - 0.001, sample, gain * rng.choice((-1, 1)))
    return track


def room(rng: np.random.Generator) -> np.ndarray:
    """The response of a room, of a microphone in it, and of an equaliser."""
    decay_s, size = between(rng, 0.15, 1.8), 1 << 16
    t = np.arange(size - 4096, dtype="f4") / RATE
    noise = rng.standard_normal(len(t), "f4") * (t > rng.uniform(0.003, 0.025))
    dull = noise - shelf(noise, between(rng, 1000, 6000), 0)
    fading = 10 ** (-3 * t / decay_s)
    tail = dull * fading + (noise - dull) * fading ** (1 / rng.uniform(0.3, 1))
    response = tail / np.linalg.norm(tail) * decibels(rng.uniform(-22, 0))
    response[0] = 1
    walls = rng.integers(RATE // 1000, RATE // 35, 5)
    response[walls] += rng.normal(0, between(rng, 0.03, 0.25), len(walls))

    hz = np.maximum(fft.rfftfreq(size, 1 / RATE), 1)
    db = np.interp(np.log(hz), np.log(np.geomspace(40, 16000, 8)), rng.normal(0, 3.5, 8))
    db += rng.normal(0, 1) * np.log2(np.maximum(hz, 40) / 1000)
    db -= 10 * np.log10(1 + (between(rng, 15, 130) / np.maximum(hz, 10)) ** 4)
    db -= np.minimum(10 * np.log10(1 + (hz / between(rng, 7000, 60000)) ** 16), 70)
    return equalised(response, db)


def compress(audio: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    block = RATE // 1000
    levels = np.log(np.abs(audio).reshape(-1, block).max(1) + 1e-9)
    fall = np.arange(len(levels)) / between(rng, 30, 250)
    held = np.maximum.accumulate(levels + fall) - fall
    over = np.maximum(held - levels.max() + rng.uniform(0.7, 3), 0)
    attack = 1 / between(rng, 1, 20)
    gains = np.exp(-rng.uniform(0.4, 0.85) * signal.lfilter([attack], [1, attack - 1], over))
    return audio * np.interp(np.arange(len(audio)) / block, range(len(gains)), gains).astype("f4")


def narrowed(audio: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """As from a microphone that hears little but the kick, or from one with no bass at all."""
    kind, hz = "lowpass", between(rng, 120, 800)
    if rng.random() < 0.45:
        kind, hz = "highpass", between(rng, 200, 1200)
    order = int(rng.choice((2, 2, 4, 4, 6, 8)))
    sections = signal.butter(order, hz, kind, fs=RATE, output="sos")
    twice = rng.random() < 0.3  # forward and back, like a linear-phase equaliser
    return (signal.sosfiltfilt if twice else signal.sosfilt)(sections, audio).astype("f4")


def sound_check(rng: np.random.Generator) -> np.ndarray:
    """Counts and single strokes, which have no groove around them to show that they are drums."""
    hits, time_s = [], rng.uniform(0.3, 2)
    while time_s < SECONDS:
        counting = rng.random() < 0.6
        note = STICK if counting else rng.choice(list(SOUND_OF_NOTE))
        period_s, velocity = between(rng, 0.3, 1), rng.uniform(60, 115)
        for _ in range(4 if counting else 1):
            hits.append((time_s, note, velocity + rng.uniform(-10, 10)))
            time_s += period_s
        time_s += rng.uniform(0, 1)
    return np.array([hit for hit in hits if hit[0] < SECONDS])


def arrange(excerpt: Excerpt, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Hits and beats, perhaps with a count-in, an ending, a sudden hush, or no drums at all."""
    hits = excerpt.hits[np.isin(excerpt.hits[:, 1], list(SOUND_OF_NOTE))]
    hits = hits[hits[:, 2] > 8]
    period, late_s = excerpt.beats[1] - excerpt.beats[0], between(rng, 0.02, 3)
    shift_s = late_s - hits[:1, 0].sum()
    if rng.random() < 0.4:
        note = rng.choice((STICK, STICK, STICK, STICK, HAT))
        count = [(-shift_s + late_s - n * period, note, rng.uniform(60, 120)) for n in (4, 3, 2, 1)]
        hits, shift_s = np.r_[count, hits], shift_s + 4 * period
    hits[:, 0] += shift_s
    if rng.random() < 0.15:
        hits[hits[:, 0] > rng.uniform(3, 10), 2] *= rng.uniform(0.4, 0.7)
    end_s = rng.choice((0, rng.uniform(3, 12), SECONDS), p=(0.13, 0.25, 0.62))
    beats = excerpt.beats[0] + shift_s - period * np.arange(20, 0, -1)
    return hits[hits[:, 0] < end_s], np.r_[beats, excerpt.beats + shift_s]


def rms(track: np.ndarray) -> float:
    """Over the time that it sounds."""
    powers = np.square(track).reshape(-1, RATE // 2).mean(1)
    return float(np.sqrt(powers[powers >= 0.02 * powers.max()].mean())) + 1e-9


def mix(
    played: Excerpt, is_groove: bool, frames: int, sources: Sources, rng: np.random.Generator
) -> np.ndarray:
    """What a microphone hears of some playing, and of all else in the room."""
    hits, beats, kits, sounds = played.hits, played.beats, sources.kits, sources.sounds
    audio = play(hits, kits, frames, rng) if len(hits) else np.zeros(frames, "f4")
    level = rms(audio) if len(hits) else 1.0
    others = (  # its chance during a groove and otherwise, and its range of levels in dB
        (lambda: other_sounds.band(sounds, beats, frames, rng), 0.55, 0.35, (-24, -4)),
        (lambda: other_sounds.talk(sounds, frames, rng), 0.16, 0.4, (-24, -3)),
        (lambda: other_sounds.applause(sounds, frames, rng), 0.1, 0.4, (-30, -10)),
        (lambda: other_sounds.hum(frames, rng), 0.12, 0.2, (-45, -12)),
        (lambda: other_sounds.click(beats, frames, rng), 0.1, 0.1, (-32, -10)),
    )
    for make, with_drums, alone, (low_db, high_db) in others:
        if rng.random() < (with_drums if is_groove else alone):
            track = make()
            audio += track * np.float32(level / rms(track) * decibels(rng.uniform(low_db, high_db)))
    sampled = rng.random() < 0.08  # as from a drum module or a gate: no room, and no noise
    if not sampled:
        audio = signal.oaconvolve(audio, room(rng))[:frames]
    narrow = rng.choice(("not", "microphone", "desk"), p=(0.78, 0.1, 0.12))
    if narrow == "microphone":
        audio = narrowed(audio, rng)
    if rng.random() < 0.35:
        audio = compress(audio, rng)
    peak = decibels(rng.uniform(-40, 0))
    audio *= np.float32(peak / (np.abs(audio).max() + 1e-9))
    if rng.random() < 0.1:
        audio = np.clip(audio * between(rng, 1, 4), -peak, peak)
    if not sampled:
        noise = shelf(rng.standard_normal(frames, "f4"), 300, between(rng, 1, 10))
        audio += noise * np.float32(peak * decibels(rng.uniform(-85, -40)))
    if narrow == "desk":  # which cuts the hiss too
        audio = narrowed(audio, rng)
    if rng.random() < 0.05:  # the gain was far higher until a moment ago
        audio[: int(rng.uniform(0.1, 2) * RATE)] *= between(rng, 2, 20)
    return audio.astype("f4")


def record(excerpt: Excerpt, sources: Sources, rng: np.random.Generator) -> Recording:
    hits, beats = arrange(excerpt, rng)
    if sparse := rng.random() < 0.15:
        hits = sound_check(rng)
    played = Excerpt(excerpt.beats_per_bar, hits, beats)
    return Recording(mix(played, len(hits) > 0 and not sparse, FRAMES, sources, rng), hits)
