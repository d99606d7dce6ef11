"""Makes the tables in plugin/*/tables from the Groove MIDI Dataset."""
import argparse
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import examples
import networks
import numpy as np
import probe
from arguments import read_arguments
from excerpts import Take, read_takes, shares
from heard_takes import heard_takes
from tables import Tables, write

UNPROVEN = -6  # VERDICT_UNPROVEN: a judge that always says this favours no reading
PRIORS = "track/tables/priors.c"


@dataclass
class Stage:
    """A network. Each is trained on a follower that has those before it."""

    path: str
    neutral: Tables  # what stands in for it until then
    excerpts: int
    heard_excerpts: int  # on top, of takes by microphone
    label: Callable[[Path, Take, int], tuple[np.ndarray, np.ndarray]]
    fit: Callable[[np.ndarray, np.ndarray], Tables]


STAGES = [
    Stage(
        "track/tables/judge_weights.c",
        networks.blank(networks.JUDGE_SHAPES)
        | {"JUDGE_OUTPUT_BIAS": np.full(probe.MOST_BEATS, UNPROVEN)},
        22000,
        7000,
        examples.judge_examples,
        networks.fit_judge,
    ),
    Stage(
        "groove/tables/phrase_weights.c",
        networks.blank(networks.PHRASE_SHAPES),
        8500,
        2500,
        examples.phrase_examples,
        networks.fit_phrasing,
    ),
    Stage(
        "groove/tables/forecast_weights.c",
        networks.blank(networks.FORECAST_SHAPES),
        1500,
        200,
        examples.forecast_examples,
        networks.fit_forecast,
    ),
]


@dataclass(frozen=True)
class Fold:
    """A set of tables to make."""

    folder: Path
    without: str = ""  # a drummer


def fit_fold(path: str, fit: Callable[..., Tables], saved_examples: Path, fold: Fold) -> None:
    with np.load(saved_examples) as saved:
        drummers, *columns = saved.values()
    write(fold.folder / path, fit(*(column[drummers != fold.without] for column in columns)))


def draw(stage: Stage, takes: list[Take], heard: list[Take]) -> list[Take]:
    rng = np.random.default_rng(0)
    drawn = [takes[i] for i in rng.choice(len(takes), stage.excerpts, p=shares(takes))]
    return drawn + [heard[i] for i in rng.choice(len(heard), stage.heard_excerpts)]


def learn(stage: Stage, drawn: list[Take], tables: Path, folds: list[Fold]) -> None:
    """Plays excerpts through a follower that has `tables`, and fits a network for each fold."""
    library, saved_examples = tables / f"{stage.label.__name__}.so", tables / "examples.npz"
    probe.build(tables, library)
    with Pool() as pool:
        found = pool.starmap(stage.label, [(library, take, n) for n, take in enumerate(drawn)])
        drummers = np.repeat([take.drummer for take in drawn], [len(rows) for rows, _ in found])
        np.savez(saved_examples, drummers, *(np.concatenate(column) for column in zip(*found)))
        pool.map(partial(fit_fold, stage.path, stage.fit, saved_examples), folds, 1)


def train(takes: list[Take], out: Path, held_out: Path | None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tables = Path(scratch)
        drummers = sorted({take.drummer for take in takes})
        folds = [Fold(tables)]
        if held_out:
            folds += [Fold(held_out / drummer / "tables", drummer) for drummer in drummers]
        for fold in folds:
            kept = [take for take in takes if take.drummer != fold.without]
            write(fold.folder / PRIORS, examples.priors(kept))
        for stage in STAGES:
            write(tables / stage.path, stage.neutral)
        heard = heard_takes(takes)
        for stage in STAGES:
            learn(stage, draw(stage, takes, heard), tables, folds)
        leftovers = shutil.ignore_patterns("*.so", "*.npz")
        shutil.copytree(tables, out, ignore=leftovers, dirs_exist_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--held-out", type=Path, help="a folder for tables that lack each drummer")
    options = read_arguments(parser)
    train(read_takes(options.data), options.out, options.held_out)


if __name__ == "__main__":
    main()
