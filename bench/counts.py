"""Counts real drummers in by MIDI, in several ways. docs/accuracy.md has the method."""
import argparse
import subprocess
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import mido
import numpy as np
from feeder import parse_options, print_table
from takes import STICKS, Events, is_hit, listed, perform

FIRST_NOTE, WINDOW_S, BARS, HAT = 60, 0.1, 4, 42
FORMS = {  # in beats from bar 1
    "1 2 3 4": (-4, -3, -2, -1),
    "2 4, 1 2 3 4": (-7, -5, -4, -3, -2, -1),
    "1 2 3, and a silent beat": (-4, -3, -2),
}


def write_song(folder: Path, bpm: float, lines: str = "") -> None:
    """Each bar begins with a note of its own."""
    track = mido.MidiTrack()
    for bar in range(40):
        track.append(mido.Message("note_on", note=FIRST_NOTE + bar, time=1440 * bool(bar)))
        track.append(mido.Message("note_off", note=FIRST_NOTE + bar, time=480))
    mido.MidiFile(tracks=[track]).save(folder / "bars.mid")
    (folder / "gig.txt").write_text(f"[Song]\nclip = bars.mid\ntempo = {bpm:.3f}\n{lines}")


def bars_played(options: argparse.Namespace, take: Path, *more: str) -> np.ndarray:
    """Rows of (seconds, bar from 0), of the song that is beside a take."""
    words = "render", take.name, *"--set-list gig.txt -o/dev/null --events=-".split(), *more
    program = options.builds.program("forebeat").resolve()
    run = subprocess.run([program, *words], cwd=take.parent, capture_output=True, check=True)
    rows = (line.split() for line in run.stdout.decode().splitlines()[1:])
    notes = [(row[0], row[4]) for row in rows if row[2] == "out" and is_hit([*map(int, row[3:])])]
    return np.array(notes, float).reshape(-1, 2) - (0, FIRST_NOTE)


def has_bars(played: np.ndarray, downbeats: np.ndarray, first: int = 0) -> bool:
    return all(
        (abs(played[played[:, 1] == bar, 0] - downbeats[bar]) < WINDOW_S).any()
        for bar in range(first, len(downbeats))
    )


def save(messages: Events, path: Path) -> None:
    ticks = np.diff([round(2000 * time_s) for time_s, _ in messages], prepend=0)
    track = (mido.Message.from_bytes(data, int(tick)) for (_, data), tick in zip(messages, ticks))
    mido.MidiFile(ticks_per_beat=1000, tracks=[mido.MidiTrack(track)]).save(path)


def starts(options: argparse.Namespace, beats: tuple[int, ...], note: int, row: dict) -> bool:
    """Whether bars 2 to 4 are in their places."""
    p = perform(options.data, row, "steady", (4 * BARS + 2) * 60 / float(row["bpm"]))
    rng, beat_s = np.random.default_rng(len(p.hits)), p.beats[1] - p.beats[0]
    wait_s = 9 * beat_s - min(p.beats[0], 0)
    count = [(p.beats[0] + n * beat_s + rng.normal(0, 0.012), [0x99, note, 90]) for n in beats]
    messages = sorted((time_s + wait_s, data) for time_s, data in count + p.messages)
    with tempfile.TemporaryDirectory() as scratch:
        write_song(Path(scratch), 60 / beat_s * rng.uniform(0.95, 1.05))
        save(messages, take := Path(scratch, "take.mid"))
        return has_bars(bars_played(options, take), p.downbeats[:BARS] + wait_s, 1)


def begins_on_one(data: Path, row: dict[str, str]) -> bool:
    p = perform(data, row, "steady")
    return bool(abs(p.hits[0, 0] - p.beats[0]) < 0.06)


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    rows = [row for row in listed(options.data) if begins_on_one(options.data, row)]
    table = {}
    with Pool() as pool:
        for name, beats in FORMS.items():
            jobs = (partial(starts, options, beats, note) for note in (STICKS, HAT))
            table[name] = [str(sum(pool.map(job, rows))) for job in jobs]
    print_table(f"Counts that start the song, of {len(rows)}", ["Sticks", "Hi-hat"], table)


if __name__ == "__main__":
    main()
