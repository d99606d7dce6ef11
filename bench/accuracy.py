"""Scores the built plugin on real drummers. docs/accuracy.md has the method."""
import argparse
import sys
from collections import defaultdict
from functools import partial
from multiprocessing import Pool

import numpy as np
from feeder import DOWNBEAT_NOTE, notes, parse_options, play, print_table
from metrics import beat_scores, hit_scores
from takes import CONDITIONS, Events, listed, perform

LEAD_MS, CLOCK, TICKS_A_BEAT = 50, 0xF8, 24
FIGURES = ("beat_f", "any_level", "downbeat_f", "sync_ms", "hit_f")
Scores = dict[str, float]


def clock_counts(events: Events) -> Scores:
    """Steps between tick intervals and gaps between clicks, and how many of each are right."""
    smooth, steps, whole, beats = 0, 0, 0, 0
    stops = [t for t, data in events if data == [0xFC]]
    ticks = np.array([t for t, data in events if data == [CLOCK]])
    if len(ticks) > 2:
        intervals = np.diff(ticks)
        smooth, steps = np.sum(np.abs(intervals[1:] / intervals[:-1] - 1) <= 0.03), len(ticks) - 2
    clicks = notes(events)[:, 0]
    for begin, end in zip(clicks, clicks[1:]):
        if not any(begin < stop < end for stop in stops):  # the song ended, and a new one began
            beats += 1
            whole += np.sum((ticks >= begin) & (ticks < end)) == TICKS_A_BEAT
    return {"smooth": smooth, "steps": steps, "whole": whole, "beats": beats}


def score(options: argparse.Namespace, row: dict[str, str], condition: str) -> Scores:
    p = perform(options.data, row, condition)
    feed = options.builds.program("feed", row["drummer"])
    clocked = play(feed, p, LEAD_MS, "click", "clock=1")
    clicks = notes(clocked)
    return (
        beat_scores(p, clicks[:, 0], clicks[clicks[:, 1] == DOWNBEAT_NOTE, 0])
        | hit_scores(p, notes(play(feed, p, LEAD_MS, "shadow")))
        | clock_counts(clocked)
    )


def score_take(options: argparse.Namespace, row: dict[str, str]) -> dict[str, Scores]:
    return {condition: score(options, row, condition) for condition in CONDITIONS}


def mean(results: list[Scores], figure: str) -> str:
    return f"{np.nanmean([s[figure] for s in results]):.{1 if figure == 'sync_ms' else 3}f}"


def print_groups(heading: str, names: list[str], results: dict[str, list[Scores]]) -> None:
    """beat_f for each style or drummer, weakest first."""
    groups = defaultdict(list)
    for index, name in enumerate(names):
        groups[name].append(index)
    rows = {
        f"{name} ({len(members)})": [
            mean([results[c][i] for i in members], "beat_f") for c in CONDITIONS
        ]
        for name, members in groups.items()
    }
    print_table(heading, list(CONDITIONS), dict(sorted(rows.items(), key=lambda row: row[1])))


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    rows = listed(options.data)
    if not rows:
        sys.exit("accuracy: the dataset has no 4/4 groove of 25 s or more")
    with Pool() as pool:
        takes = pool.map(partial(score_take, options), rows)
    results = {c: [take[c] for take in takes] for c in CONDITIONS}
    print_table(
        f"{len(rows)} takes",
        list(CONDITIONS),
        {f"`{f}`": [mean(results[c], f) for c in CONDITIONS] for f in FIGURES},
    )
    print_groups("`beat_f` by style", [row["style"].split("/")[0] for row in rows], results)
    print_groups("`beat_f` by drummer", [row["drummer"] for row in rows], results)
    total = {
        name: sum(s[name] for s in results["counted"])
        for name in ("smooth", "steps", "whole", "beats")
    }
    print(
        f"Clock, counted: {100 * total['smooth'] / total['steps']:.3f} % of tick intervals are "
        f"within 3 % of the one before; {total['whole']} of {total['beats']} beats have 24 ticks."
    )


if __name__ == "__main__":
    main()
