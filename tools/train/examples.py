"""Labels what the probe saw, from the click that the drummer played to."""
from pathlib import Path

import numpy as np
import probe
from excerpts import DRUM_OF_NOTE, OTHER, SNARE, TOM, Take, add_break, cut

SLOT_PHASES = np.array([0, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 5 / 6, 1])
GHOST, GHOST_VELOCITY = 7, 55
RIGHT_ROWS, WRONG_ROWS = 30, 70  # of an excerpt
PASSAGE_BEATS, FEWEST_BEATS = 96, 8
HIT_WINDOW_S = 0.03  # two hits this close are heard as one


def priors(takes: list[Take]) -> dict[str, np.ndarray]:
    """How often each slot is struck, and by which voices: the mean over takes."""
    struck, voiced = np.zeros(probe.SLOTS), np.zeros((probe.SLOTS, probe.VOICES))
    for take in takes:
        position, drums = np.maximum(take.hits[:, 0], 0), DRUM_OF_NOTE[take.hits[:, 1].astype(int)]
        slots = np.abs(position[:, None] % 1 - SLOT_PHASES).argmin(1)
        voices = np.where(drums == OTHER, TOM, drums)
        voices[(drums == SNARE) & (take.hits[:, 2] < GHOST_VELOCITY)] = GHOST
        grid = np.zeros(((int(position.max()) + 2) * probe.SLOTS, probe.VOICES), bool)
        grid[position.astype(int) * probe.SLOTS + slots, voices] = True
        grid = grid.reshape(-1, probe.SLOTS, probe.VOICES)
        struck += grid.any(2).mean(0)
        voiced += grid.mean(0)
    return {
        "SLOT_PRIOR": struck / len(takes),
        "VOICE_PRIORS": np.clip(voiced / struck[:, None], 0.02, 0.98),
    }


def draw(
    chosen: np.ndarray, weights: np.ndarray, most: int, rng: np.random.Generator
) -> np.ndarray:
    """Up to `most` of the chosen rows' indices, by weight and without repeats."""
    indices = np.flatnonzero(chosen)
    return indices[np.argsort(rng.exponential(size=len(indices)) / weights[indices])[:most]]


def judge_examples(library: Path, take: Take, seed: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    excerpt = cut(take, 14, rng, other_meters=0.2)
    if rng.random() < 0.1:
        add_break(excerpt, rng)
    rows = probe.judge_rows(library, excerpt)
    position = np.interp(rows["beat_ends_s"], excerpt.beats, np.arange(len(excerpt.beats)))
    period = np.interp(rows["beat_ends_s"], excerpt.beats[1:], np.diff(excerpt.beats))
    off_beat, off_tempo = np.abs(position - position.round()), np.abs(np.log(rows["w"] * period))
    right = (off_beat < 0.11) & (off_tempo < 0.04)
    wrong = (off_beat > 0.16) | (off_tempo > 0.1)
    labels = np.where(right, (position.round() - 1) % excerpt.beats_per_bar, probe.MOST_BEATS)

    # The readings that matter are the ones that fit the strokes well enough to be chosen.
    weights = np.exp(np.maximum(rows["score"], -60) / 20)
    picked = np.r_[draw(right, weights, RIGHT_ROWS, rng), draw(wrong, weights, WRONG_ROWS, rng)]
    return rows[picked], labels[picked].astype(int)


def phrase_examples(library: Path, take: Take, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """One passage, padded to PASSAGE_BEATS; each beat's place in the bar, or -1 for padding."""
    rng = np.random.default_rng(seed)
    excerpt = cut(take, 50, rng, other_meters=0.15, tops=0.35)
    if rng.random() < 0.1:
        add_break(excerpt, rng)
    passage, labels = np.zeros(PASSAGE_BEATS, probe.PHRASE_ROW), np.full(PASSAGE_BEATS, -1)
    if len(excerpt.hits):
        rows = probe.phrase_rows(library, excerpt)[:PASSAGE_BEATS]
        ends = np.interp(rows["ends_s"], excerpt.beats, np.arange(len(excerpt.beats)))
        places = np.round(ends[:1]) - 1 + np.arange(len(rows))
        followed = np.cumprod(np.abs(ends - 1 - places) < 0.4).sum()
        passage[:followed] = rows[:followed]
        labels[:followed] = places[:followed] % excerpt.beats_per_bar
    kept = int(labels[FEWEST_BEATS] >= 0)
    return passage[None][:kept], labels[None][:kept]


def forecast_examples(library: Path, take: Take, seed: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    excerpt = cut(take, 40, rng, other_meters=0.1)
    if rng.random() < 0.3:
        add_break(excerpt, rng)
    rows = probe.forecast_rows(library, excerpt, rng.uniform(0, 100))
    rows = rows[rng.random(len(rows)) < 0.5]
    drums = rows["inputs"][:, : probe.DRUMS].argmax(1)
    near = np.abs(rows["heard_s"][:, None] - excerpt.hits[:, 0]) < HIT_WINDOW_S
    was_hit = (near & (drums[:, None] == DRUM_OF_NOTE[excerpt.hits[:, 1].astype(int)])).any(1)
    return rows["inputs"], was_hit.astype("f4")
