"""Scores the built plugin on real drummers. docs/accuracy.md has the method."""
import argparse
import subprocess
import sys
from collections import defaultdict
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from metrics import beat_scores, hit_scores
from takes import CONDITIONS, Performance, is_hit, listed, perform

LEAD_S = 0.050  # as in feed.c
DOWNBEAT_NOTE, CLOCK, TICKS_A_BEAT = 76, 0xF8, 24
FIGURES = ("beat_f", "any_level", "downbeat_f", "sync_ms", "hit_f")
Scores = dict[str, float]
Events = list[tuple[float, list[int]]]


def play(feed: Path, p: Performance, *arguments: str) -> Events:
    """What the plugin emits for a performance, at the times when it is heard."""
    lines = [f"{t:.6f} {' '.join(map(str, data))}" for t, data in p.messages if t < p.end]
    output = subprocess.run(
        [str(feed), *arguments],
        input="\n".join([*lines, f"{p.end:.6f}\n"]),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    return [
        (float(words[0]) + LEAD_S, [int(byte) for byte in words[1:]])
        for words in map(str.split, output.splitlines())
    ]


def notes(events: Events) -> np.ndarray:
    return np.array([(t, data[1]) for t, data in events if is_hit(data)]).reshape(-1, 2)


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


def score(options: argparse.Namespace, condition: str, row: dict[str, str]) -> Scores:
    p = perform(options.data, row, condition)
    feed = options.build / (row["drummer"] if options.held_out else "") / "feed"
    clocked = play(feed, p, "click", "clock")
    clicks = notes(clocked)
    return (
        beat_scores(p, clicks[:, 0], clicks[clicks[:, 1] == DOWNBEAT_NOTE, 0])
        | hit_scores(p, notes(play(feed, p, "shadow")))
        | clock_counts(clocked)
    )


def print_table(heading: str, columns: list[str], rows: dict[str, list[str]]) -> None:
    for name, cells in {heading: columns, "---": ["---"] * len(columns), **rows}.items():
        print("|", " | ".join([name, *cells]), "|")
    print()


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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the dataset's folder, with info.csv")
    parser.add_argument("build", type=Path, help="the folder with feed")
    parser.add_argument("--held-out", action="store_true", help="it has a build for each drummer")
    options = parser.parse_args()
    rows = listed(options.data)
    if not rows:
        sys.exit("accuracy: the dataset has no 4/4 groove of 25 s or more")
    with Pool() as pool:
        results = {c: pool.map(partial(score, options, c), rows) for c in CONDITIONS}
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
