"""Makes up a tune for a score, and sings it, as loosely as singers do."""
import numpy as np
from scipy import signal
from scores import DRUMS, LENGTH, PART, PITCH, START
from studio import filtered
from synthesiser import RATE, SAMPLES

STEP = 64  # samples for each value of pitch and level
# The first two formants of some vowels, in Hz.
VOWELS = ((730, 1090), (530, 1840), (300, 2250), (570, 840), (330, 870), (660, 1700), (500, 1400))


def phrases(downbeats: np.ndarray, division: int, rng: np.random.Generator) -> np.ndarray:
    """Rows of (beat, length) for each syllable. A line often begins before its bar."""
    rows, bars = [], int(rng.choice([1, 2, 2, 2, 4]))
    step, density = 1 / (2 if division == 4 and rng.random() < 0.6 else division), rng.random()
    for first, last in zip(downbeats[::bars], downbeats[bars::bars]):
        begin = first + rng.choice([-1, -step, -step, 0, 0, 0, step, 1])
        steps = np.arange(begin, first + (last - first) * rng.uniform(0.45, 0.85), step)
        odds = 0.3 + 0.6 * density + 0.15 * (abs(steps - steps.round()) < 0.01)
        sung = steps[rng.random(len(steps)) < odds]
        if len(sung) and rng.random() < 0.85:
            end = sung[-1] + rng.uniform(0.3, 0.9) * max(last - 1 - sung[-1], 0.5)
            rows.append(np.c_[sung, np.diff(sung, append=end)])
    return np.concatenate(rows) if rows else np.zeros((0, 2))


def tune(times_s: np.ndarray, played: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Mostly notes that the band is playing, near the one before."""
    band, middle = played[played[:, PART] != DRUMS], rng.uniform(50, 69)
    pitches = [middle]
    for time_s in times_s:
        near = (band[:, START] < time_s + 0.3) & (band[:, START] + band[:, LENGTH] > time_s - 0.1)
        choices = band[near if near.any() and rng.random() < 0.7 else slice(None), PITCH]
        aim = (2 * pitches[-1] + middle) / 3 + rng.normal(0, 2)
        moves = (np.r_[choices, aim + 6] - aim + 6) % 12 - 6
        pitches.append(aim + moves[np.abs(moves).argmin()])
    return np.array(pitches[1:])


def glided(steps: np.ndarray, time_s: float) -> np.ndarray:
    share = STEP / (time_s * RATE)
    return np.asarray(signal.lfilter([share], [1, share - 1], steps - steps[0]) + steps[0])


def larynx(begins_s: np.ndarray, pitches: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    t = np.arange(SAMPLES // STEP) * STEP / RATE
    note = np.maximum(np.searchsorted(begins_s, t) - 1, 0)
    vibrato = np.sin(2 * np.pi * rng.uniform(4.5, 6.5) * t) * np.clip(t - begins_s[note], 0, 0.5)
    keys = glided(pitches[note], rng.uniform(0.015, 0.07)) + rng.uniform(0, 1.6) * vibrato
    keys += glided(rng.normal(0, 1.2, len(t)), 0.08)
    turns = np.cumsum(np.repeat(440 / RATE * 2 ** ((keys - 69) / 12), STEP))
    breath = np.float32(rng.uniform(0.01, 0.2)) * rng.standard_normal(SAMPLES, "f4")
    return np.asarray(turns - np.floor(turns) - 0.5, "f4") + breath


def vowel(source: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    for hz, width_hz in zip((*VOWELS[rng.integers(len(VOWELS))], 2700), (110, 140, 220)):
        radius, angle = np.exp(-np.pi * width_hz / RATE), 2 * np.pi * hz / RATE
        source = signal.lfilter([1], [1, -2 * radius * np.cos(angle), radius**2], source)
    return np.diff(source, prepend=0) / (np.diff(source).std() + 1e-9)


def sing(spans_s: np.ndarray, played: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """`spans_s` has each syllable's beginning and end. A consonant comes before its note."""
    spans_s = spans_s + rng.normal(rng.uniform(0, 0.03), rng.uniform(0.01, 0.04), (len(spans_s), 1))
    spans_s = spans_s[(spans_s[:, 0] > 0.15) & (spans_s[:, 1] < SAMPLES / RATE - 0.1)]
    audio = np.zeros(SAMPLES, "f4")
    if not len(spans_s):
        return audio
    source = larynx(np.sort(spans_s[:, 0]), tune(spans_s[:, 0], played, rng), rng)
    hisses = [filtered(rng.standard_normal(RATE // 8, "f4"), hz, "high") for hz in (1500, 5000)]
    for begin, end in (spans_s * RATE).astype(int):
        end = max(end + int(rng.uniform(-0.08, 0.03) * RATE), begin + RATE // 20)
        t = np.arange(end - begin) / RATE
        shape = np.minimum(np.minimum(t / rng.uniform(0.01, 0.08), (t[-1] - t) / 0.03), 1)
        audio[begin:end] += vowel(source[begin:end], rng) * shape * rng.lognormal(0, 0.3)
        if rng.random() < 0.5:
            hiss = hisses[rng.integers(2)][: int(rng.uniform(0.015, 0.11) * RATE)]
            audio[begin - len(hiss) : begin] += hiss * np.hanning(len(hiss)) * rng.uniform(0.1, 0.7)
    return audio
