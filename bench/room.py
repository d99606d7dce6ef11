"""Turns a performance into what one microphone near an acoustic kit would hear."""
import zlib

import kits
import numpy as np
from kits import RATE, SOUND_OF_NOTE, Instrument
from scipy.signal import oaconvolve
from takes import Performance, is_hit

LAYERS, BASS_DB, ROOM_DB, NOISE_DB = 6, -15, -9, -72
Kit = dict[str, Instrument]


def by_velocity(layers: Instrument) -> Instrument:
    """Hydrogen leaves most of a stroke's loudness to its velocity."""
    shares = (np.arange(LAYERS) + 1) / LAYERS
    chosen = [layers[int((share - 0.01) * len(layers))] for share in shares]
    top = kits.loudness(layers[-1])
    return [s * np.float32(share**2 * top / kits.loudness(s)) for s, share in zip(chosen, shares)]


def left_out_kits() -> dict[str, Kit]:
    zeppelin, colombo = kits.benchmark_kits().values()
    return {
        "Red Zeppelin": {sound: choices[0] for sound, choices in zeppelin.items()},
        "Colombo": {sound: by_velocity(choices[0]) for sound, choices in colombo.items()},
    }


def drums(p: Performance, kit: Kit, rng: np.random.Generator) -> np.ndarray:
    hits = [
        (int(t * RATE) - RATE // 1000, SOUND_OF_NOTE[data[1]], data[2])
        for t, data in p.messages
        if is_hit(data) and data[1] in SOUND_OF_NOTE
    ]
    closings = np.r_[[at for at, sound, _ in hits if sound in ("hat", "pedal", "open")], 2**40]
    gains = {sound: np.float32(10 ** (rng.normal(0, 3) / 20)) for sound in kit}
    track = np.zeros(int((max(p.end, p.messages[-1][0]) + kits.RING_S + 0.1) * RATE), "f4")
    for at, sound, velocity in hits:
        layer = np.clip(velocity / 128 * LAYERS + rng.normal(0, 0.4), 0, LAYERS - 1)
        sample = kit[sound][int(layer)]
        if sound == "open":  # it rings until the hi-hat is next played
            sample = sample[: closings[closings > at][0] - at + RATE // 50]
        track[at : at + len(sample)] += gains[sound] * sample
    return track


def bass(p: Performance, frames: int, rng: np.random.Generator) -> np.ndarray:
    """A bass player, a little loose, on half of the eighths."""
    track, t, partials = np.zeros(frames, "f4"), np.arange(RATE // 3) / RATE, np.arange(1, 9)
    notes = [
        1 / partials @ np.sin(2 * np.pi * np.outer(partials, hz * t)) * np.exp(-12 * t)
        for hz in 41.2 * 2 ** (np.arange(15) / 12)
    ]
    for time_s in np.interp(np.arange(0, len(p.beats) - 1, 0.5), range(len(p.beats)), p.beats):
        at = int((time_s + rng.normal(0, 0.02)) * RATE)
        if rng.random() < 0.5 and p.hits[0, 0] * RATE < at < frames - len(t):
            track[at : at + len(t)] += notes[rng.integers(len(notes))]
    return track


def reverberate(dry: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    decay_s = rng.uniform(0.3, 1.2)
    t = np.arange(int(decay_s * RATE)) / RATE
    echo = rng.normal(size=len(t)) * 10 ** (-3 * t / decay_s) * (t > 0.008)
    echo = echo * 10 ** (ROOM_DB / 20) / np.linalg.norm(echo)
    return np.asarray(dry + oaconvolve(dry, echo.astype("f4"))[: len(dry)])


def record(p: Performance, kit: Kit) -> np.ndarray:
    rng = np.random.default_rng(zlib.crc32(p.name.encode()))
    dry = drums(p, kit, rng)
    bleed = bass(p, len(dry), rng)
    dry += bleed * dry.std() / bleed.std() * 10 ** (BASS_DB / 20)
    wet = reverberate(dry, rng)
    wet *= 10 ** (rng.uniform(-30, -3) / 20) / np.abs(wet).max()
    return wet + 10 ** (NOISE_DB / 20) * rng.standard_normal(len(wet), "f4")
