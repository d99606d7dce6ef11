"""What amplifiers, rooms and mixing desks do to a sound."""
import numpy as np
from records import RATE
from scipy import fft, signal

BLOCK = 32  # samples that share one gain in a compressor


def decibels(db: float) -> float:
    return float(10 ** (db / 20))


def levelled(audio: np.ndarray) -> np.ndarray:
    """To a root mean square of 1, over the time that it sounds."""
    powers = np.square(audio[: len(audio) // 4096 * 4096]).reshape(-1, 4096).mean(1)
    return audio / np.float32(np.sqrt(powers[powers >= 0.03 * powers.max()].mean()) + 1e-9)


def filtered(audio: np.ndarray, hz: float, kind: str, order: int = 2) -> np.ndarray:
    sections = signal.butter(order, hz, kind, fs=RATE, output="sos")
    return np.asarray(signal.sosfilt(sections.astype("f4"), audio))


def amplified(guitar: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """From a little crunch, to so much gain that a stroke is no louder than what rings on."""
    driven = filtered(levelled(guitar), rng.uniform(100, 700), "high", 1)
    bias = np.float32(rng.uniform(0, 0.4))
    clipped = np.tanh(driven * decibels(rng.uniform(3, 38)) + bias) - np.tanh(bias)
    cabinet = filtered(clipped, rng.uniform(2800, 5500), "low", 4)
    return filtered(cabinet, rng.uniform(60, 120), "high")


def equalised(response: np.ndarray, db: np.ndarray) -> np.ndarray:
    """By the filter that delays least, as real ones do. `db` is its curve, as an rfft's bins."""
    cepstrum = fft.irfft(db * np.log(10) / 20)
    size = len(cepstrum)
    cepstrum[1 : size // 2] *= 2
    cepstrum[size // 2 + 1 :] = 0
    return np.asarray(fft.irfft(fft.rfft(response, size) * np.exp(fft.rfft(cepstrum))), "f4")


def room(rng: np.random.Generator) -> np.ndarray:
    """Its response, with that of an equaliser."""
    t = np.arange(int(rng.uniform(0.3, 2) * RATE)) / RATE
    tail = rng.normal(size=len(t)) * 10 ** (-3 * t / t[-1]) * (t > rng.uniform(0.005, 0.04))
    tail = signal.lfilter([1], [1, -rng.uniform(0, 0.7)], tail)
    tail *= decibels(rng.uniform(-26, -2)) / np.linalg.norm(tail)
    tail[0] = 1
    hz = np.maximum(fft.rfftfreq(1 << 16, 1 / RATE), 1)
    db = np.interp(np.log(hz), np.log(np.geomspace(40, 11000, 12)), rng.normal(0, 4, 12))
    return equalised(tail, db)[: len(t)]


def compressed(audio: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    blocks = audio[: len(audio) // BLOCK * BLOCK].reshape(-1, BLOCK)
    levels = np.log(np.abs(blocks).max(1) + 1e-6)
    fall = np.arange(len(levels)) * BLOCK / (rng.uniform(0.04, 0.3) * RATE)
    held = np.maximum.accumulate(levels + fall) - fall
    over = np.maximum(held - np.percentile(held, 90) + rng.uniform(0.3, 1.8), 0)
    attack = 1 / rng.uniform(1, 15)
    gains = np.exp(-rng.uniform(0.4, 0.9) * signal.lfilter([attack], [1, attack - 1], over))
    return np.resize(blocks * gains.astype("f4")[:, None], len(audio))


def produce(audio: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A room, a tone control, a compressor, a limiter and hiss, each on some tracks."""
    if rng.random() < 0.75:
        audio = signal.oaconvolve(audio, room(rng))[: len(audio)]
    if rng.random() < 0.2:
        audio = filtered(audio, rng.uniform(60, 400), "high")
    if rng.random() < 0.2:
        audio = filtered(audio, rng.uniform(2500, 8000), "low", int(rng.choice([2, 6])))
    if rng.random() < 0.5:
        audio = compressed(audio, rng)
    audio = levelled(audio)
    if rng.random() < 0.3:
        audio = np.tanh(audio * np.float32(rng.uniform(0.3, 1.2)))
    return audio + decibels(rng.uniform(-90, -32)) * rng.standard_normal(len(audio), "f4")
