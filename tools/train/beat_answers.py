"""What the beat network is told and should say, as bytes."""
from dataclasses import dataclass

import numpy as np

# These match the program's.
FRAMES_A_SECOND, INPUTS = 50, 84
BEAT, DOWNBEAT, COMPOUND = range(OUTPUTS := 3)

SPREAD_FRAMES = 2.0
INPUT_UNIT, ANSWER_UNIT, UNKNOWN = 30, 100, -1


@dataclass
class Example:
    inputs: np.ndarray  # a row a frame
    wanted: np.ndarray


def answers(beats: np.ndarray, frames: int, is_compound: bool | None) -> np.ndarray:
    """`beats` has rows of (seconds, place in the bar from 0)."""
    wanted = np.zeros((frames, OUTPUTS))
    for time_s, place in beats:
        centre = time_s * FRAMES_A_SECOND
        near = np.arange(max(int(centre) - 2, 0), min(int(centre) + 4, frames))
        heights = np.maximum(1 - abs(near - centre) / SPREAD_FRAMES, 0)
        wanted[near, :COMPOUND] += np.outer(heights, (1, place == 0))
    wanted = (wanted * ANSWER_UNIT).round()
    wanted[:, COMPOUND] = UNKNOWN if is_compound is None else ANSWER_UNIT * is_compound
    return wanted.astype("i1")
