"""Makes the tables in plugin/*/tables from the Groove MIDI Dataset."""
import argparse
import shutil
import sys
import tempfile
import textwrap
from collections.abc import Callable
from multiprocessing import Pool
from pathlib import Path

import examples
import networks
import numpy as np
import probe
from excerpts import Take, read_takes, shares
from networks import Tables

JUDGE_EXCERPTS, JUDGE_STEPS = 10000, 30000
FORECAST_EXCERPTS, FORECAST_STEPS = 1500, 30000
UNPROVEN = -6  # VERDICT_UNPROVEN: a judge that always says this favours no reading
PRIORS, JUDGE = "track/tables/priors.c", "track/tables/judge_weights.c"
FORECAST = "groove/tables/forecast_weights.c"

PREAMBLE = """\
// Made by tools/train/train.py: do not edit.
// Learned from the Groove MIDI Dataset v1.0.0 (CC BY 4.0), by Jon Gillick, Adam Roberts,
// Jesse Engel, Douglas Eck and David Bamman.
#include "{layer}/tables/tables.h"

// clang-format off
"""


def initialiser(values: np.ndarray) -> str:
    if values.ndim > 1:
        return "{\n" + ",\n".join(initialiser(row) for row in values) + "}"
    return "{" + textwrap.fill(", ".join(f"{value:.3f}F" for value in values), 97) + "}"


def write(path: Path, tables: Tables) -> None:
    definitions = (
        f"const float {name}{''.join(f'[{n}]' for n in values.shape)} = "
        f"{initialiser(values)};\n"
        for name, values in tables.items()
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(PREAMBLE.format(layer=path.parts[-3]) + "\n".join(definitions))


def collect(label: Callable, tables: Path, takes: list[Take], count: int) -> list[np.ndarray]:
    """Inputs and labels from `count` excerpts, played through a follower that has `tables`."""
    library = tables / f"{label.__name__}.so"
    probe.build(tables, library)
    drawn = np.random.default_rng(0).choice(len(takes), count, p=shares(takes))
    with Pool() as pool:
        results = pool.starmap(label, [(library, takes[i], seed) for seed, i in enumerate(drawn)])
    return [np.concatenate(column) for column in zip(*results)]


def train(takes: list[Take], out: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tables = Path(scratch)
        neutral = networks.blank(networks.JUDGE_SHAPES)
        neutral["JUDGE_OUTPUT_BIAS"] += UNPROVEN
        write(tables / PRIORS, examples.priors(takes))
        write(tables / JUDGE, neutral)
        write(tables / FORECAST, networks.blank(networks.FORECAST_SHAPES))

        rows, labels = collect(examples.judge_examples, tables, takes, JUDGE_EXCERPTS)
        write(tables / JUDGE, networks.fit_judge(rows, labels, JUDGE_STEPS))
        rows, labels = collect(examples.forecast_examples, tables, takes, FORECAST_EXCERPTS)
        write(tables / FORECAST, networks.fit_forecast(rows, labels, FORECAST_STEPS))

        shutil.copytree(tables, out, ignore=shutil.ignore_patterns("*.so"), dirs_exist_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the dataset's folder, with info.csv")
    parser.add_argument("out", type=Path, help="the folder for the tables")
    parser.add_argument("--without", action="append", default=[], help="a drummer to leave out")
    options = parser.parse_args()
    if not (options.data / "info.csv").is_file():
        sys.exit(f"train: {options.data} has no info.csv")
    train([t for t in read_takes(options.data) if t.drummer not in options.without], options.out)


if __name__ == "__main__":
    main()
