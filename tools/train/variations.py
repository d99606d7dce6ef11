"""Plays a score's parts against the beat, as pop does far more often than the scores do."""
import numpy as np
from scores import DRUMS, LENGTH, PART, START, VELOCITY

NEAR_BEATS = 0.06
PUSHES = (1 / 2, 1 / 3, 1 / 4)  # in beats


def near(beats: np.ndarray, cycle: int, place: float) -> np.ndarray:
    return np.asarray(abs((beats - place + cycle / 2) % cycle - cycle / 2) < NEAR_BEATS)


def push(notes: np.ndarray, cycle: int, places: np.ndarray, by: float) -> np.ndarray:
    """The notes on some beats of each cycle come early, and take the place of those there."""
    notes = notes.copy()
    for place in places:
        early = (place - NEAR_BEATS - notes[:, START]) % cycle < by
        notes = notes[~early]
        notes[near(notes[:, START], cycle, place), START : LENGTH + 1] += -by, by
    return notes


def syncopate(notes: np.ndarray, beats_per_bar: int, rng: np.random.Generator) -> np.ndarray:
    """Some parts or all, by a part of a beat that the music has already."""
    odds = np.array([near(notes[:, START], 1, -by).sum() for by in PUSHES]) + (1, 0, 0)
    by, cycle = rng.choice(PUSHES, p=odds / odds.sum()), beats_per_bar * int(rng.choice([1, 1, 2]))
    chances = np.resize([0.35, 0.25, 0.7, 0.4][:beats_per_bar], cycle)
    chances[0] = 0.12
    places = np.flatnonzero(rng.random(cycle) < chances)
    is_pushed = (rng.random(16) < rng.choice([0.4, 0.7, 1]))[notes[:, PART].astype(int)]
    is_pushed &= notes[:, PART] != DRUMS
    return np.concatenate([notes[~is_pushed], push(notes[is_pushed], cycle, places, by)])


def echo(notes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """One part goes through a delay that is set to the tempo, mostly to a dotted eighth."""
    part = notes[notes[:, PART] == rng.choice(notes[:, PART])]
    delay, feedback = rng.choice([0.75, 0.75, 0.75, 0.5, 1.5]), rng.uniform(0.6, 0.85)
    repeats = [part + (n * delay, 0, 0, 0, 0) for n in (1, 2)]
    for n, repeat in enumerate(repeats, 1):
        repeat[:, VELOCITY] *= feedback**n
    return np.concatenate([notes, *repeats])


def vary(notes: np.ndarray, beats_per_bar: int, rng: np.random.Generator) -> np.ndarray:
    if rng.random() < 0.25:
        notes = syncopate(notes, beats_per_bar, rng)
    return echo(notes, rng) if rng.random() < 0.08 else notes
