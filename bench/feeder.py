"""Runs the built plugin through feed.c, and what the benchmarks' commands share."""
import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from takes import Events, Performance, is_hit

DOWNBEAT_NOTE = 76


@dataclass(frozen=True)
class Builds:
    folder: Path
    held_out: bool  # it has a build for each drummer, and one called "all"

    def program(self, name: str, drummer: str = "all") -> Path:
        return self.folder / (drummer if self.held_out else "") / name


def parse_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    parser.add_argument("data", type=Path, help="the dataset's folder, with info.csv")
    parser.add_argument("build", type=Path, help="the folder with the programs")
    parser.add_argument("--held-out", action="store_true", help="it has a build for each drummer")
    options = parser.parse_args()
    options.builds = Builds(options.build, options.held_out)
    return options


def play(feed: Path, p: Performance, lead_ms: int, preset: str, *settings: str) -> Events:
    """What the plugin emits for a performance, at the times when it is heard."""
    lines = [f"{t:.6f} {' '.join(map(str, data))}" for t, data in p.messages if t < p.end]
    output = subprocess.run(
        [str(feed), preset, f"lead_ms={lead_ms}", *settings],
        input="\n".join([*lines, f"{p.end:.6f}\n"]),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    return [
        (float(words[0]) + lead_ms / 1000, [int(byte) for byte in words[1:]])
        for words in map(str.split, output.strip().splitlines())
    ]


def notes(events: Events) -> np.ndarray:
    """Rows of (seconds, note)."""
    return np.array([(t, data[1]) for t, data in events if is_hit(data)]).reshape(-1, 2)


def print_table(heading: str, columns: list[str], rows: dict[str, list[str]]) -> None:
    for name, cells in {heading: columns, "---": ["---"] * len(columns), **rows}.items():
        print("|", " | ".join([name, *cells]), "|")
    print(flush=True)
