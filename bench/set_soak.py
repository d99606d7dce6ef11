"""Plays a whole set in real time under JACK, with faults. docs/performance.md has the method."""
import argparse
import os
import random
import signal
import statistics
import subprocess
import sys
import tempfile
import termios
import threading
import time
import wave
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np
from gig import write_midi

SERVER, RATE = "forebeat-soak", 48000
BARS, BAR_S, TICKS = 20, 2, 480
LEAD_IN_BEATS = 4  # in which Forebeat connects a kit that has just appeared
FIRST_KEY, FIRST_HZ, HZ_APART = 30, 500, 40
KICK, STICKS, SNARE, HAT = 36, 37, 38, 42
PITCH_CYCLES = 16  # whose median is one look at the pitch
MOST_GROWTH_MB = 2

Timed = list[tuple[float, mido.Message]]


def note(beat: float, channel: int, key: int, beats: float = 0.1) -> Timed:
    return [
        (beat, mido.Message("note_on", channel=channel, note=key, velocity=100)),
        (beat + beats, mido.Message("note_off", channel=channel, note=key)),
    ]


def write_at_120(path: Path, events: Timed) -> Path:
    ticks = [(round(beat * TICKS), message) for beat, message in events]
    write_midi(path, [(0, mido.MetaMessage("set_tempo")), *ticks], TICKS)
    return path


def drums(first_beat: float, bars: int) -> Timed:
    hits = [(beat, SNARE if beat % 2 else KICK) for beat in range(4 * bars)]
    hits_and_hats = [*hits, *((eighth / 2, HAT) for eighth in range(8 * bars))]
    return [event for beat, key in hits_and_hats for event in note(first_beat + beat, 9, key)]


def write_set(folder: Path, songs: int) -> None:
    """A song's key and the pitch of its recording both tell which it is."""
    seconds = np.arange(BARS * BAR_S * 44100) / 44100
    for song in range(songs):
        tone = 8000 * np.sin(2 * np.pi * (FIRST_HZ + HZ_APART * song) * seconds)
        with wave.open(str(folder / f"{song}.wav"), "wb") as file:
            file.setparams((1, 2, 44100, 0, "NONE", ""))
            file.writeframes(tone.astype("<i2").tobytes())
        keys = [event for beat in range(4 * BARS) for event in note(beat, 1, FIRST_KEY + song, 0.9)]
        write_at_120(folder / f"{song}.mid", keys)
    entries = (f"[{n}]\nclip = {n}.wav\nthen = {('wait', 'next')[n % 2]}\n" for n in range(songs))
    (folder / "set.txt").write_text("loop = off\n" + "".join(entries))


@dataclass
class Outcome:
    notes: int  # of the song's own
    wrong: int  # notes, and looks at the pitch, that were another song's
    stuck: int
    memory_mb: float


class Rig:
    def __init__(self, build: Path, folder: Path, seed: int, programs: ExitStack) -> None:
        self.build, self.folder, self.programs = build, folder, programs
        self.random = random.Random(seed)
        jackd = f"jackd --no-realtime --sync --timeout 5000 -n {SERVER} -d dummy -r {RATE} -p 1024"
        self.server = self.start(*jackd.split())
        subprocess.run(["jack_wait", "--wait", "--timeout", "10"], capture_output=True, check=True)
        self.probe = self.start(build / "jack-probe", output=subprocess.PIPE)
        self.rows: list[list[str]] = []
        threading.Thread(target=self.read_probe, daemon=True).start()
        self.ready = threading.Event()
        screen, self.terminal = os.openpty()
        threading.Thread(target=self.read_screen, args=(screen,), daemon=True).start()
        ports = "--auto", "--in=kit:midi_out", "--out=probe:in", "--out=probe:audio_in"
        self.host = self.start(
            build / "forebeat", "run", "--set-list=set.txt", *ports, output=self.terminal
        )
        if not self.ready.wait(60):
            sys.exit("set_soak: Forebeat did not start")

    def start(self, *command: Path | str, output: int = subprocess.DEVNULL) -> subprocess.Popen:
        program = subprocess.Popen(
            command, cwd=self.folder, stdin=subprocess.PIPE, stdout=output, stderr=output, text=True
        )
        self.programs.callback(program.wait)
        self.programs.callback(program.terminate)
        return program

    def read_probe(self) -> None:
        assert self.probe.stdout
        for line in self.probe.stdout:
            self.rows.append(line.split())

    def read_screen(self, screen: int) -> None:
        while shown := os.read(screen, 4096):
            if b"Listening" in shown:
                self.ready.set()

    def drum(self, events: Timed) -> None:
        take = write_at_120(self.folder / "take.mid", events)
        as_kit = "--name=kit", "--set=enabled=0", "--tail=0"
        self.kit = self.start(self.build / "forebeat", "run", *as_kit, "--play", take)

    def stall(self, program: subprocess.Popen) -> None:
        program.send_signal(signal.SIGSTOP)
        time.sleep(self.random.uniform(0.05, 1.5))
        program.send_signal(signal.SIGCONT)

    def pull_cable(self) -> None:
        self.kit.terminate()
        self.kit.wait()
        time.sleep(self.random.uniform(0.5, 3))
        self.drum(drums(LEAD_IN_BEATS, 3))

    def change_buffer(self) -> None:
        print(self.random.choice((256, 512, 1024, 2048)), file=self.probe.stdin, flush=True)

    def faults(self) -> dict[str, Callable[[], None]]:
        return {
            "stalls of the program": lambda: self.stall(self.host),
            "stalls of the server": lambda: self.stall(self.server),
            "pulled cables": self.pull_cable,
            "changes of buffer size": self.change_buffer,
        }

    def wait_for_silence(self) -> None:
        deadline, seen = time.monotonic() + BARS * BAR_S, -1
        while seen != len(self.rows) and time.monotonic() < deadline:
            seen = len(self.rows)
            time.sleep(1)

    def play(self, song: int, faults: list[str], blocked: bool) -> Outcome:
        """A program change picks it just before the count, and the faults come in its middle."""
        self.rows.clear()
        termios.tcflow(self.terminal, termios.TCOOFF if blocked else termios.TCOON)
        choice = [(LEAD_IN_BEATS - 0.5, mido.Message("program_change", program=song))]
        count = [event for beat in range(4) for event in note(LEAD_IN_BEATS + beat, 9, STICKS)]
        self.drum([*choice, *count, *drums(LEAD_IN_BEATS + 4, BARS)])
        time.sleep(3 * BAR_S)
        for fault in faults:
            time.sleep(self.random.uniform(1, 3 * BAR_S))
            self.faults()[fault]()
        self.kit.wait()
        self.wait_for_silence()
        return self.judge(song)

    def judge(self, song: int) -> Outcome:
        midi = [[int(word) for word in row[2:]] for row in self.rows if row[0] == "midi"]
        notes = [(m[1], m[0] >> 4 == 9 and m[2] > 0) for m in midi if m[0] >> 4 in (8, 9)]
        struck = Counter(key for key, on in notes if on)
        own = struck.pop(FIRST_KEY + song, 0)
        pitches = [float(row[2]) for row in self.rows if row[0] == "pitch"]
        starts = range(0, len(pitches) - PITCH_CYCLES, PITCH_CYCLES)
        looks = (statistics.median(pitches[start : start + PITCH_CYCLES]) for start in starts)
        strange = sum(round((hz - FIRST_HZ) / HZ_APART) != song for hz in looks)
        pages = int(Path(f"/proc/{self.host.pid}/statm").read_text().split()[1])
        memory_mb = pages * os.sysconf("SC_PAGE_SIZE") / 1e6
        return Outcome(own, struck.total() + strange, sum(dict(notes).values()), memory_mb)


def soak(rig: Rig, songs: int) -> bool:
    deleted = rig.random.randrange(3, songs)
    happened: Counter[str] = Counter({"clips deleted": 1})
    outcomes = []
    began = time.monotonic()
    for song in range(songs):
        if song == deleted - 2:  # before it can have been loaded ahead
            (rig.folder / f"{deleted}.wav").unlink()
        faults, blocked = rig.random.sample(sorted(rig.faults()), 2), rig.random.random() < 0.4
        happened.update([*faults, *["songs with the terminal blocked"] * blocked])
        outcomes.append(rig.play(song, faults, blocked))
        print(f"Song {song + 1}, with {' and '.join(faults)}: {outcomes[-1]}", flush=True)

    # Clips come and go, so each half counts at its most.
    halves = outcomes[: songs // 2], outcomes[songs // 2 :]
    first_mb, last_mb = (max(outcome.memory_mb for outcome in half) for half in halves)
    played = [song for song, outcome in enumerate(outcomes) if outcome.notes > 3 * BARS]
    wrong, stuck = sum(o.wrong > 0 for o in outcomes), sum(o.stuck for o in outcomes)
    print(f"\n{songs} songs in {(time.monotonic() - began) / 60:.0f} minutes, with", end=" ")
    print(", ".join(f"{count} {fault}" for fault, count in sorted(happened.items())))
    print(f"Played {len(played)}; the wrong backing in {wrong}; {stuck} stuck notes")
    print(f"Memory: {first_mb:.1f} MB in the first half, and {last_mb:.1f} MB in the second")
    all_played = played == [song for song in range(songs) if song != deleted]
    return all_played and not wrong and not stuck and last_mb < first_mb + MOST_GROWTH_MB


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--songs", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    os.environ.update(
        JACK_DEFAULT_SERVER=SERVER, JACK_NO_START_SERVER="1", JACK_NO_AUDIO_RESERVATION="1"
    )
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as programs:
        write_set(Path(scratch), options.songs)
        rig = Rig(options.build.resolve(), Path(scratch), options.seed, programs)
        sys.exit(0 if soak(rig, options.songs) else "The soak has failed")


if __name__ == "__main__":
    main()
