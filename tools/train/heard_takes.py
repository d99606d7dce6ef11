"""Takes as the microphone's detector hears them: with strokes missed, added and misnamed."""
import ctypes
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import probe
import recordings
from excerpts import Excerpt, Take, shares
from kits import RATE, SOUND_OF_NOTE

TAKES, SECONDS, SILENCE_S, PHRASE_BARS, FEWEST_HITS = 420, 40, 0.5, 4, 16

sources: recordings.Sources  # set before the pool forks, as it is far too large to send


def detect(library: Path, audio: np.ndarray) -> np.ndarray:
    rows = np.empty((probe.ROOM, 3))
    samples, hits = (ctypes.c_void_p(array.ctypes.data) for array in (audio, rows))
    detector = probe.load(library)
    filled = detector.probe_attacks(samples, len(audio), ctypes.c_double(RATE), hits, probe.ROOM)
    if filled < 0:
        raise MemoryError
    return rows[:filled].copy()


def hear(library: Path, take: Take, seed: int) -> Take:
    """From the start of one of its phrases."""
    rng, phrase = np.random.default_rng(seed), PHRASE_BARS * take.beats_per_bar
    spare = max(take.hits[-1, 0] - SECONDS / take.period, 0)
    hits = take.hits[np.isin(take.hits[:, 1], list(SOUND_OF_NOTE))]
    hits[:, 0] = (hits[:, 0] - phrase * rng.integers(spare // phrase + 1)) * take.period + SILENCE_S
    hits = hits[(hits[:, 0] > SILENCE_S - 0.05) & (hits[:, 0] < SECONDS)]
    beats = SILENCE_S + take.period * np.arange(-phrase, SECONDS / take.period + phrase)
    played = Excerpt(take.beats_per_bar, hits, beats)
    last_s = hits[:, 0].max(initial=0) + 0.05
    heard = detect(library, recordings.mix(played, True, (int(last_s) + 2) * RATE, sources, rng))
    heard = heard[(heard[:, 0] > SILENCE_S - 0.05) & (heard[:, 0] < last_s)]
    heard[:, 0] = (heard[:, 0] - SILENCE_S) / take.period
    return Take(take.drummer, take.beats_per_bar, take.period, heard)


def heard_takes(takes: list[Take]) -> list[Take]:
    global sources
    sources = recordings.gather_sources()
    drawn = np.random.default_rng(0).choice(len(takes), TAKES, p=shares(takes))
    jobs = [(takes[i], n) for n, i in enumerate(drawn)]
    with tempfile.TemporaryDirectory() as scratch:
        library = Path(scratch, "detector.so")
        probe.build_microphone(library)
        with Pool() as pool:
            heard = pool.starmap(partial(hear, library), jobs)
    del sources
    return [take for take in heard if len(take.hits) >= FEWEST_HITS]
