"""Scores Forebeat Stage on sound alone. docs/accuracy.md has the method."""
import argparse
import subprocess
import tempfile
from dataclasses import dataclass
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import mir_eval
import numpy as np
import room
import soundfile
from feeder import DOWNBEAT_NOTE, parse_options, print_table
from metrics import beat_scores
from scipy import signal
from takes import FAMILIES, Performance, is_hit, listed, perform

LEAD_MS, ONSET_WINDOW_S = 20, 0.025
NOTE_OF_LABEL = {"KD": 36, "SD": 38, "HH": 42, "TT": 45, "CY": 49, "OT": 0}
FIGURES = ("beat_f", "downbeat_f", "sync_ms")
FILTERS = {"": None, ", cut above 200 Hz": (200, "low"), ", cut below 500 Hz": (500, "high")}
FILTER_ORDER = 4
KITS: dict[str, room.Kit] = {}  # filled before the pool forks


@dataclass
class Result:
    scores: dict[str, float]
    counts: dict[str, np.ndarray]  # for each drum and "any": found rightly, found, and there
    errors_s: np.ndarray  # of the strokes that were found


def strokes(times: np.ndarray) -> np.ndarray:
    """Hits that follow each other within the window are one stroke, at their mean time."""
    times = np.sort(times)
    groups = np.split(times, np.flatnonzero(np.diff(times) > ONSET_WINDOW_S) + 1)
    return np.array([group.mean() for group in groups if len(group)])


def match(truth: np.ndarray, found: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    truth, found = strokes(truth), strokes(found)
    pairs = mir_eval.util.match_events(truth, found, ONSET_WINDOW_S) if len(found) else []
    errors_s = np.array([found[j] - truth[i] for i, j in pairs])
    return np.array([len(pairs), len(found), len(truth)]), errors_s


def listen(program: Path, sound: Path, p: Performance) -> Result:
    command = [program, "render", sound, "-o/dev/null", "--events=-", f"-slead_ms={LEAD_MS}"]
    run = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True)
    notes: dict[str, list[tuple[float, int]]] = {"in": [], "out": []}
    for seconds, _, port, *data in map(str.split, run.stdout.splitlines()[1:]):
        if is_hit(list(map(int, data))):
            notes[port].append((float(seconds), int(data[1])))
    heard, clicks = (np.array(notes[port]).reshape(-1, 2) for port in ("in", "out"))
    heard = heard[heard[:, 0] > p.hits[0, 0] - ONSET_WINDOW_S]  # a count-in is no part of a take
    counts = {
        drum: match(*(rows[np.isin(rows[:, 1], family), 0] for rows in (p.hits, heard)))[0]
        for drum, family in FAMILIES.items()
    }
    counts["any"], errors_s = match(p.hits[:, 0], heard[:, 0])
    beats = clicks[:, 0] + LEAD_MS / 1000
    return Result(beat_scores(p, beats, beats[clicks[:, 1] == DOWNBEAT_NOTE]), counts, errors_s)


def score_take(options: argparse.Namespace, condition: str, kit: str, row: dict) -> Result:
    p = perform(options.data, row, condition)
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        soundfile.write(file.name, room.record(p, KITS[kit]), room.RATE, "FLOAT")
        return listen(options.builds.program("forebeat"), Path(file.name), p)


def score_recording(options: argparse.Namespace, cut: tuple | None, sound: Path) -> Result:
    marks = np.loadtxt(sound.with_suffix(".beats"))
    words = sound.with_suffix(".onsets").read_text().split()
    onsets = zip(words[::2], words[1::2])
    hits = np.array([(float(time_s), NOTE_OF_LABEL[drum], 1) for time_s, drum in onsets])
    end_s = min(soundfile.info(sound).duration, hits[-1, 0] + 0.1)
    p = Performance(sound.stem, "", [], hits, marks[:, 0], marks[marks[:, 1] == 1, 0], 5, end_s)
    if not cut:
        return listen(options.builds.program("forebeat"), sound, p)
    audio, rate = soundfile.read(sound)
    audio = signal.sosfilt(signal.butter(FILTER_ORDER, *cut, fs=rate, output="sos"), audio, axis=0)
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        soundfile.write(file.name, audio, rate, "FLOAT")
        return listen(options.builds.program("forebeat"), Path(file.name), p)


def report_cost(options: argparse.Namespace, rows: list[dict], recordings: list[Path]) -> None:
    kit = next(iter(KITS.values()))
    with tempfile.TemporaryDirectory() as folder:
        sounds = [Path(folder, f"{number}.wav") for number in range(len(rows))]
        for sound, row in zip(sounds, rows):
            p = perform(options.data, row, "drift")
            soundfile.write(sound, room.record(p, kit), room.RATE, "FLOAT")
        subprocess.run([options.builds.program("mic-cost"), *sounds, *recordings], check=True)


def beat_row(results: list[Result]) -> list[str]:
    means = [np.nanmean([result.scores[figure] for result in results]) for figure in FIGURES]
    return [f"{mean:.{1 if figure == 'sync_ms' else 3}f}" for figure, mean in zip(FIGURES, means)]


def stroke_row(results: list[Result]) -> list[str]:
    totals = [np.sum([r.counts[drum] for r in results], 0) for drum in ("any", *FAMILIES)]
    errors_ms = 1000 * np.concatenate([result.errors_s for result in results])
    cells = [f"{2 * right / (found + there):.3f} ({there})" for right, found, there in totals]
    return [*cells, f"{np.median(np.abs(errors_ms)):.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--acoustic", type=Path, required=True, help="a folder of recordings")
    options = parse_options(parser)
    KITS.update(room.left_out_kits())
    rows, results = listed(options.data)[::3], {}
    with Pool() as pool:
        for kit in KITS:
            for condition in ("drift", "counted"):
                job = partial(score_take, options, condition, kit)
                results[f"{kit}, {condition}"] = pool.map(job, rows, 1)
        recordings = sorted(options.acoustic.glob("*.flac"))
        for name, cut in FILTERS.items() if recordings else ():
            job = partial(score_recording, options, cut)
            results[f"Real recordings{name}"] = pool.map(job, recordings)
    print_table("By microphone", list(FIGURES), {n: beat_row(r) for n, r in results.items()})
    strokes_found = {n: stroke_row(r) for n, r in results.items() if "counted" not in n}
    print_table("Onset F (strokes)", ["any", *FAMILIES, "error, ms"], strokes_found)
    report_cost(options, rows[::3], recordings)


if __name__ == "__main__":
    main()
