"""How evenly the backing moves under real drummers, and how near to their strokes it stays."""
import argparse
from functools import partial
from multiprocessing import Pool

import numpy as np
from feeder import notes, parse_options, play, print_table
from metrics import f_measure, sync_ms
from takes import Performance, listed, perform

NEAR_S = 0.105  # a beat that is further off has been lost, which is no matter of evenness
# A click that sends clock is on the backing's pulse. A bare one meets each stroke.
PULSES = {
    "The backing, `tightness` 0.15": ("clock=1", "tightness=0.15"),
    "The backing": ("clock=1",),
    "The backing, `tightness` 0.85": ("clock=1", "tightness=0.85"),
    "A bare click": (),
}


def changes(p: Performance, beats: np.ndarray) -> np.ndarray:
    """From each beat to the next, in percent of speed, less what the tempo curve explains."""
    if not len(beats):
        return beats
    nearest = beats[np.abs(beats - p.beats[:, None]).argmin(1)]
    is_near = np.abs(nearest - p.beats) < NEAR_S
    speeds = np.diff(nearest) / np.diff(p.beats)
    return 100 * np.abs(np.diff(speeds))[is_near[2:] & is_near[1:-1] & is_near[:-2]]


def score(
    options: argparse.Namespace, condition: str, settings: tuple[str, ...], row: dict[str, str]
) -> tuple[np.ndarray, float, float]:
    p = perform(options.data, row, condition)
    feed = options.builds.program("feed", row["drummer"])
    beats = notes(play(feed, p, 0, "click", *settings))[:, 0]
    return changes(p, beats), sync_ms(p, beats), f_measure(p, p.beats, beats)


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    table = {}
    with Pool() as pool:
        for name, settings in PULSES.items():
            row: list[str] = []
            for condition in ("counted", "rough"):
                takes = pool.map(partial(score, options, condition, settings), listed(options.data))
                steps, distances, scores = zip(*takes)
                if not row:
                    row = [f"{x:.2f}" for x in np.percentile(np.concatenate(steps), (50, 95))]
                    row.append(f"{np.nanmean(distances):.1f}")
                row.append(f"{np.mean(scores):.3f}")
            table[name] = row
    columns = ["Change of speed, median %", "95 %", "`sync_ms`", "`beat_f`", "When rough"]
    print_table("Evenness", columns, table)


if __name__ == "__main__":
    main()
