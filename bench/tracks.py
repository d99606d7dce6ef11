"""Scores `forebeat beats` beside two other trackers, and times `add`, as docs/tracks.md says."""
import argparse
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import mido
import numpy as np
import soundfile
from feeder import print_table
from scores import DRUMS, LENGTH, PART, START, Score, usable_scores
from songs import tempo_curves

SONGS = Path("/usr/share/games/openttd/baseset/openmsx")
SOUNDFONT = "/usr/share/sounds/sf2/FluidR3_GM.sf2"
CONDITIONS = ("steady", "drifting", "split")
RATE, LONGEST_S, WINDOW_S, COUNT_BARS = 44100, 120, 0.04, 2


@dataclass
class Run:
    output: str
    remarks: str
    cpu_s: float
    wall_s: float
    megabytes: float


@dataclass
class Verdict:
    any_level: bool
    bars: bool
    is_sure: bool
    cpu_s: float


def measure(*command: str | Path) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as remarks:
        start = time.monotonic()
        process = subprocess.Popen(command, stdout=output, stderr=remarks)
        _, process.returncode, used = os.wait4(process.pid, 0)
        spent = used.ru_utime + used.ru_stime, time.monotonic() - start, used.ru_maxrss / 1024
        output.seek(0)
        remarks.seek(0)
        return Run(output.read(), remarks.read(), *spent)


def synthesise(score: Score, notes: np.ndarray, beat_times: np.ndarray) -> np.ndarray:
    events = [(0.0, [0xC0 + part, program]) for part, program in score.programs.items()]
    for note in notes:
        part, pitch, velocity = note[PART:].astype(int).clip(0, 127)
        ends = note[START], note[START] + note[LENGTH]
        on_s, off_s = np.interp(ends, range(len(beat_times)), beat_times)
        events.append((on_s, [0x90 + part, pitch, velocity]))
        events.append((max(off_s - 0.002, on_s + 0.01), [0x80 + part, pitch, 0]))
    events.sort(key=lambda event: event[0])
    ticks = np.diff([round(2000 * time_s) for time_s, _ in events], prepend=0)
    messages = (mido.Message.from_bytes(data, int(tick)) for (_, data), tick in zip(events, ticks))
    with tempfile.TemporaryDirectory() as scratch:
        midi, wav = f"{scratch}/song.mid", f"{scratch}/song.wav"
        mido.MidiFile(ticks_per_beat=1000, tracks=[mido.MidiTrack(messages)]).save(midi)
        options = "-niq", "-r", str(RATE), "-O", "float", "-F", wav
        subprocess.run(["fluidsynth", *options, SOUNDFONT, midi], check=True)
        sound: np.ndarray = soundfile.read(wav)[0]
    return 0.7 * sound / np.abs(sound).max()


def metronome(times: np.ndarray, meter: int, frames: int) -> np.ndarray:
    """Wood blocks, the accent louder and higher."""
    sound, t = np.zeros(frames + RATE), np.arange(RATE // 10) / RATE
    for beat, time_s in enumerate(times[times < frames / RATE]):
        hz, peak = (820, 0.35) if beat % meter else (1170, 0.6)
        block = np.sin(2 * np.pi * hz * t) + 0.4 * np.sin(2 * np.pi * 2.7 * hz * t)
        sound[round(time_s * RATE) :][: len(t)] += peak * block * np.exp(-70 * t)
    return sound[:frames]


def record(path: Path, score: Score, condition: str, speed: np.ndarray) -> None:
    """Leaves an MP3 with no drums, and the true beats from its first note to its last."""
    meter, notes = score.beats_per_bar, score.notes[score.notes[:, PART] != DRUMS]
    notes = notes[notes[:, START] < LONGEST_S * score.bpm / 60]
    count, beats = COUNT_BARS * meter * (condition == "split"), int(notes[:, START].max()) + 5
    periods = 60 / score.bpm / (np.ones(count + beats) if condition == "steady" else speed)
    times = 0.3 + np.cumsum(periods[: count + beats])
    sound = synthesise(score, notes, times[count:])
    if condition == "split":
        sound = np.c_[sound.mean(1), metronome(times, meter, len(sound))]
    heard = np.arange(np.ceil(notes[:, START].min()), beats - 4).astype(int)
    np.savetxt(path.with_suffix(".beats"), np.c_[times[count + heard], heard % meter + 1], "%.4f")
    encode = f"ffmpeg -v error -f f32le -ar {RATE} -ac 2 -i - -b:a 128k".split()
    subprocess.run([*encode, str(path)], input=sound.astype("<f4").tobytes(), check=True)


def recordings(options: argparse.Namespace, condition: str) -> list[Path]:
    scores = usable_scores(path.read_bytes() for path in sorted(options.songs.rglob("*.mid")))
    curves, folder = tempo_curves(options.no_click / "tempo"), options.build / "tracks" / condition
    if condition != "steady" and not curves:
        return []
    folder.mkdir(parents=True, exist_ok=True)
    jobs = [
        (folder / f"{n}.mp3", score, condition, curves[n % len(curves)] if curves else None)
        for n, score in enumerate(scores)
    ]
    with Pool() as pool:
        pool.starmap(record, [job for job in jobs if not job[0].exists()], 1)
    return [job[0] for job in jobs]


def coincide(truth: np.ndarray, found: np.ndarray) -> bool:
    """Nine in ten of each are near one of the other."""
    found = found[(found > truth[0] - WINDOW_S) & (found < truth[-1] + WINDOW_S)]
    near = np.abs(np.subtract.outer(truth, found)) < WINDOW_S
    return bool(len(found) and near.any(0).mean() >= 0.9 and near.any(1).mean() >= 0.9)


def judge(command: list[str | Path], track: Path) -> Verdict:
    run = measure(*command, track)
    times, places = np.array(run.output.split(), float).reshape(-1, 2).T
    beats, true_places = np.loadtxt(track.with_suffix(".beats")).T
    halves = np.sort(np.r_[beats, (beats[1:] + beats[:-1]) / 2])
    any_level = any(coincide(level, times) for level in (beats, halves, beats[::2], beats[1::2]))
    bars = coincide(beats, times) and coincide(beats[true_places == 1], times[places == 1])
    return Verdict(any_level, bars, ", sure" in run.remarks, run.cpu_s)


def trackers(build: Path) -> dict[str, list[str | Path]]:
    return {
        "Forebeat": [build / "forebeat", "beats"],
        "Queen Mary": [build / "rival-beats", "qm"],
        "aubio": [build / "rival-beats", "aubio"],
    }


def score_trackers(build: Path, sets: dict[str, list[Path]]) -> None:
    minutes = sum(soundfile.info(path).duration for paths in sets.values() for path in paths) / 60
    rows, sure = {}, []
    for name, command in trackers(build).items():
        with Pool() as pool:
            verdicts = [pool.map(partial(judge, command), paths, 1) for paths in sets.values()]
        rows[name] = [
            f"{sum(v.any_level for v in each)}, {sum(v.bars for v in each)}" for each in verdicts
        ] + [f"{sum(v.cpu_s for each in verdicts for v in each) / minutes:.2f} s"]
        sure += [verdict for each in verdicts for verdict in each if verdict.is_sure]
    columns = [f"{name} ({len(paths)})" for name, paths in sets.items()]
    print_table("Beats at some level, and bars", [*columns, "CPU a minute"], rows)
    print(f"Of {len(sure)} sure grids, {sum(v.any_level for v in sure)} are right at some level")


def time_add(build: Path, tracks: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for track in tracks:
            Path(scratch, track.name).symlink_to(track.resolve())
        run = measure(build / "forebeat", "add", f"{scratch}/gig.txt", scratch)
        cores = f"{run.cpu_s / run.wall_s:.1f} of {len(os.sched_getaffinity(0))} cores"
        print(f"add: {len(tracks)} songs in {run.wall_s:.1f} s, on {cores}")
        loop = "-stream_loop", "-1", "-i", tracks[0], "-t", "3600", "-c", "copy"
        measure("ffmpeg", *loop, f"{scratch}/hour.mp3")
        run = measure(build / "forebeat", "add", f"{scratch}/hour.txt", f"{scratch}/hour.mp3")
        print(f"add: an hour in {run.wall_s:.1f} s and {run.megabytes:.0f} MB\n{run.output}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--songs", type=Path, default=SONGS, help="a folder of MIDI files")
    parser.add_argument("--no-click", type=Path, default=Path("no-click"), help="for tempo curves")
    parser.add_argument("--acoustic", type=Path, default=Path("acoustic"), help="real recordings")
    options = parser.parse_args()
    sets = {condition: recordings(options, condition) for condition in CONDITIONS}
    sets["real drums"] = sorted(options.acoustic.glob("*.flac"))
    score_trackers(options.build, {name: paths for name, paths in sets.items() if paths})
    time_add(options.build, sets["steady"])


if __name__ == "__main__":
    main()
