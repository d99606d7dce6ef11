"""Scores `forebeat beats` on real recordings, beside two other trackers, as docs/tracks.md says."""
import argparse
import csv
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import mir_eval
import numpy as np
import records
import soundfile
from feeder import print_table
from scipy.signal import resample_poly
from tracks import measure, trackers

LABELS = Path(__file__).parent / "records.tsv"
EXCERPT_S, RIGHT_F = 30, 0.9
FIGURES = ["Beat F", "Downbeat F", "Bars right", "Sure", "Sure, and wrong"]
Labelled = tuple[Path, np.ndarray]  # with rows of seconds, and the beat in the bar from 1


def excerpt(options: argparse.Namespace, folder: Path, row: dict[str, str]) -> Labelled:
    """From the middle, so that the beginning, which bore the label out, is no help."""
    records.fetch(row["package"], options.records)
    audio = records.decode(options.records / row["package"] / row["file"])
    first_s, last_s, meter = float(row["first_s"]), float(row["last_s"]), int(row["meter"])
    from_s = max((first_s + last_s - EXCERPT_S) / 2, first_s + 3.3)
    path = folder / f"{row['package']} {Path(row['file']).stem}.wav"
    cut = audio[round(from_s * records.RATE) :][: EXCERPT_S * records.RATE]
    doubled = resample_poly(cut, 2, 1)  # the other trackers are set for 44.1 kHz
    soundfile.write(path, 0.9 * doubled / np.abs(doubled).max(), 2 * records.RATE)
    times = np.arange(first_s, last_s, 60 / float(row["bpm"])) - from_s
    marks = np.c_[times, np.arange(len(times)) % meter + 1]
    return path, marks[(times > 0) & (times < len(cut) / records.RATE)]


def annotated(folder: Path, ending: str) -> list[Labelled]:
    paths = sorted(folder.glob(f"*{ending}"))
    return [(path, np.loadtxt(str(path).removesuffix(ending) + ".beats")) for path in paths]


def judge(command: list[str | Path], labelled: Labelled) -> list[float]:
    path, marks = labelled
    run = measure(*command, path)
    found = np.array(run.output.split(), float).reshape(-1, 2)
    found = found[(found[:, 0] > marks[0, 0] - 0.1) & (found[:, 0] < marks[-1, 0] + 0.1)]
    beat_f = mir_eval.beat.f_measure(marks[:, 0], found[:, 0])
    downbeat_f = mir_eval.beat.f_measure(marks[marks[:, 1] == 1, 0], found[found[:, 1] == 1, 0])
    is_right, is_sure = min(beat_f, downbeat_f) >= RIGHT_F, ", sure" in run.remarks
    return [beat_f, downbeat_f, is_right, is_sure, is_sure and not is_right]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--bands", type=Path, required=True, help="a folder of real bands")
    parser.add_argument("--records", type=Path, required=True, help="for Debian's music")
    options, rows = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as scratch, LABELS.open() as file, Pool() as pool:
        labels = csv.DictReader((line for line in file if line[0] != "#"), delimiter="\t")
        sets = {
            "Records": [excerpt(options, Path(scratch), row) for row in labels],
            "Bands": annotated(options.bands, ".mix.flac"),
            "Bands with no drums": annotated(options.bands, ".drumless.flac"),
        }
        for name, tracks in sets.items():
            for tracker, command in trackers(options.build).items() if tracks else ():
                scores = np.array(pool.map(partial(judge, command), tracks))
                means = [f"{mean:.2f}" for mean in scores[:, :2].mean(0)]
                counts = [f"{count:.0f}" for count in scores[:, 2:].sum(0)]
                rows[f"{name} ({len(tracks)}): {tracker}"] = means + counts
    print_table("Real recordings", FIGURES, rows)


if __name__ == "__main__":
    main()
