"""Counts the whole songs in which the plugin never loses its place."""
import argparse
import zlib
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from feeder import DOWNBEAT_NOTE, notes, parse_options, play, print_table
from metrics import f_measure, sync_ms
from takes import STICKS, Performance, listed, perform

SHORTEST, LONGEST, LEAD_MS = 60, 420, 20
Result = tuple[float, float, float]  # held, beat_f, sync_ms


def tempo_curves(folder: Path) -> list[np.ndarray]:
    """Each song's speed at each beat, there and back. Songs that change tempo are left out."""
    curves = []
    for path in sorted(folder.glob("*.beats")):
        beats = np.loadtxt(path, ndmin=2)[:, 0]
        speed = 1 / (beats[4:] - beats[:-4])
        speed /= speed[0]
        if len(speed) > 100 and np.abs(speed - 1).max() < 0.2:
            curves.append(np.tile(np.concatenate([speed, speed[::-1]]), 8))
    return curves


def score(feed: Path, p: Performance, meter: int = 4) -> Result:
    clicks = notes(play(feed, p, LEAD_MS, "click", f"beats_per_bar={meter}"))
    heard = clicks[(clicks[:, 1] == DOWNBEAT_NOTE) & (clicks[:, 0] > p.scored_from), 0]
    meant = p.downbeats[:-1]
    half_beat = np.interp(meant, p.beats, np.gradient(p.beats)) / 2
    held = len(heard) >= len(meant) and all(np.abs(heard[: len(meant)] - meant) <= half_beat)
    return held, f_measure(p, p.beats, clicks[:, 0]), sync_ms(p, clicks[:, 0])


def score_take(
    options: argparse.Namespace, curves: list[np.ndarray], row: dict[str, str]
) -> dict[str, Result]:
    performances = {c: perform(options.data, row, c, LONGEST) for c in ("counted", "rough")}
    if curves:
        curve = curves[zlib.crc32(row["midi_filename"].encode()) % len(curves)]
        performances["band"] = perform(options.data, row, "counted", LONGEST, curve)
    feed = options.builds.program("feed", row["drummer"])
    return {condition: score(feed, p) for condition, p in performances.items()}


def score_recording(feed: Path, path: Path) -> Result:
    """Plays a recording from its first downbeat, after a count-in at its opening tempo."""
    marks, hits = np.loadtxt(path), np.loadtxt(path.with_suffix(".hits"))
    meter = int(marks[:, 1].max())
    marks = marks[list(marks[:, 1]).index(1) :]
    period = float(np.median(np.diff(marks[:9, 0])))
    shift = 2 + meter * period - marks[0, 0]
    beats = marks[:, 0] + shift
    hits = np.array([(t + shift, note, 90) for t, note in hits])
    hits = hits[(hits[:, 0] > beats[0] - 0.08) & (hits[:, 0] < beats[-1])]
    count = [(beats[0] - k * period, STICKS, 90) for k in range(meter, 0, -1)]
    messages = [(t, [0x99, int(note), int(velocity)]) for t, note, velocity in [*count, *hits]]
    downbeats, first, last = beats[marks[:, 1] == 1], beats[0] - 0.1, beats[-1] + 0.1
    p = Performance(path.stem, path.parent.name, messages, hits, beats, downbeats, first, last)
    return score(feed, p, meter)


def summary(results: list[Result]) -> list[str]:
    held, beat_f, sync = np.nanmean(results, 0)
    return [str(len(results)), f"{held:.3f}", f"{beat_f:.3f}", f"{sync:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-click", type=Path, required=True, help="has jazz, son and tempo")
    options = parse_options(parser)
    rows = [row for row in listed(options.data) if float(row["duration"]) >= SHORTEST]
    curves = tempo_curves(options.no_click / "tempo")
    if not curves:
        print(f"{options.no_click} has no tempo curves, so `band` is left out.\n")
    with Pool() as pool:
        takes = pool.map(partial(score_take, options, curves), rows, 1)
        results = {c: [take[c] for take in takes] for c in (takes[0] if takes else ())}
        for style in ("jazz", "son"):
            paths = sorted((options.no_click / style).glob("*.beats"))
            feed = options.builds.program("feed")
            results[style] = pool.map(partial(score_recording, feed), paths)
    print_table(
        "Whole songs",
        ["Songs", "`held`", "`beat_f`", "`sync_ms`"],
        {f"`{condition}`": summary(found) for condition, found in results.items() if found},
    )


if __name__ == "__main__":
    main()
