"""Labels a record that keeps one tempo, by what the network says of all of it at several speeds.

The clear passages then teach the network the unclear ones. Such labels are the model's own."""
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from beat_answers import BEAT, COMPOUND, DOWNBEAT, FRAMES_A_SECOND, UNKNOWN, Example, answers

Versions = dict[float, np.ndarray]  # the inputs of one record, by the speed that it was played at

SLOWEST_BPM, FASTEST_BPM, SPECTRUM = 45, 215, 1 << 19
PASSAGE_BEATS, PASSAGE_BARS = 16, 4
EVEN_CHANCE = 0.25  # a beat that is this likely counts neither for a tempo nor against it
FIRST_BAR_NATS = 0.5  # a bar, for the bars that begin at the first sound: the network cannot know
LEAST_LEAD_NATS = 0.4  # a bar, over any other bars


@dataclass
class Label:
    beats: np.ndarray  # rows of (seconds, place in the bar from 0)
    bars_s: tuple[float, float] | None  # between which times the places are known
    begins_on_one: bool = False


def consensus(versions: Versions, chances_of: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    frames = np.arange(len(versions[1]))
    said = [
        [np.interp(frames, speed * np.arange(len(inputs)), row) for row in chances_of(inputs).T]
        for speed, inputs in versions.items()
    ]
    return np.asarray(np.mean(said, 0).T)


def at(chance: np.ndarray, frames: np.ndarray) -> np.ndarray:
    return np.interp(frames, np.arange(len(chance)), chance)


def steady_beats(chance: np.ndarray) -> np.ndarray:
    """The frames of the one tempo that fits best."""
    heights = np.abs(np.fft.rfft(chance - chance.mean(), SPECTRUM))
    bins = np.arange(*np.array([SLOWEST_BPM, FASTEST_BPM]) * SPECTRUM // 60 // FRAMES_A_SECOND)
    sums = sum(heights[harmonic * bins] for harmonic in range(1, 5))
    grids = []
    for _ in range(6):
        period = SPECTRUM / (best := bins[np.argmax(sums)])
        sums = sums * (abs(bins / best - 1) > 0.03)
        beats = np.arange(0, len(chance) - period, period)
        grids += [beats + phase for phase in np.arange(0, period, 0.2)]
    return max(grids, key=lambda grid: np.sum(at(chance, grid) - EVEN_CHANCE))


def running_mean(values: np.ndarray, count: int) -> np.ndarray:
    return np.convolve(values, np.ones(count) / count, "valid")


def clear_stretch(is_clear: np.ndarray, count: int) -> slice | None:
    """From the first clear passage of so many to the last, if most between them are clear too."""
    clear = np.flatnonzero(is_clear)
    if len(clear) < max(2 * count, 0.4 * len(is_clear), 0.7 * (clear[-1:] - clear[:1]).sum()):
        return None
    return slice(clear[0] + count // 2 * (clear[0] > 0), clear[-1] + count * 3 // 4)


def first_sound(inputs: np.ndarray) -> int:
    levels = inputs[:, :12].astype(int).sum(1)
    return int(np.argmax(levels > 0.2 * np.median(levels))) + 1


def with_bars(beats: np.ndarray, chances: np.ndarray, begins: int) -> Label:
    shares = (at(chances[:, DOWNBEAT], beats) + 0.02) / (at(chances[:, BEAT], beats) + 0.08)
    nats = np.log(3 * shares.clip(0, 0.97) / (1 - shares.clip(0, 0.97)))
    first = (begins - beats[0]) / (beats[1] - beats[0])
    is_on_beat = abs(first - round(first)) * (beats[1] - beats[0]) < 3
    meters = (2, 4) if chances[:, COMPOUND].mean() > 0.5 else (3, 4)
    fits = {}
    for meter, one in ((meter, one) for meter in meters for one in range(meter)):
        is_first = is_on_beat and round(first) % meter == one
        fits[meter, one] = nats[one::meter].mean() + FIRST_BAR_NATS * is_first, is_first
    (meter, one), rival = sorted(fits, key=lambda bars: -fits[bars][0] / bars[0])[:2]
    places = (np.arange(len(beats)) - one) % meter
    label = Label(np.c_[beats / FRAMES_A_SECOND, places], None, bool(fits[meter, one][1]))
    bars = nats[one:][: (len(nats) - one) // meter * meter].reshape(-1, meter)
    by_place = np.array([running_mean(column, PASSAGE_BARS) for column in bars.T])
    is_clear = by_place[0] + FIRST_BAR_NATS * label.begins_on_one > by_place[1:].max(0)
    clear = clear_stretch(is_clear, PASSAGE_BARS)
    if clear and fits[meter, one][0] > max(fits[rival][0] + LEAST_LEAD_NATS, 0.5):
        downbeats_s = label.beats[one::meter, 0][clear]
        label.bars_s = downbeats_s[0] - 0.1, downbeats_s[-1] + 0.1
    return label


def label_of(versions: Versions, chances_of: Callable[[np.ndarray], np.ndarray]) -> Label | None:
    chances = consensus(versions, chances_of)
    beats = steady_beats(chances[:, BEAT])
    if len(beats) < 3 * PASSAGE_BEATS:
        return None
    shifts = np.arange(0, beats[1] - beats[0] - 2.5, 1.0)
    heard = np.array([running_mean(at(chances[:, BEAT], beats + s), PASSAGE_BEATS) for s in shifts])
    clear = clear_stretch(heard[0] > 1.3 * heard[3:].max(0) + 0.03, PASSAGE_BEATS)
    return with_bars(beats[clear], chances, first_sound(versions[1])) if clear else None


def examples_of(versions: Versions, label: Label) -> list[Example]:
    examples = []
    for speed, inputs in versions.items():
        wanted = answers(label.beats / (speed, 1), len(inputs), None)
        times_s = np.arange(len(inputs)) * speed / FRAMES_A_SECOND
        from_s, to_s = label.bars_s or (0, -1)
        wanted[(times_s < from_s) | (times_s > to_s), DOWNBEAT] = UNKNOWN
        wanted[(times_s < label.beats[0, 0] - 0.1) | (times_s > label.beats[-1, 0] + 0.1)] = UNKNOWN
        examples.append(Example(inputs, wanted))
    return examples
