"""Leads a second Link peer in real time. docs/performance.md has the method."""
import argparse
import os
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import mido
import numpy as np
from feeder import DOWNBEAT_NOTE, parse_options, print_table
from takes import Performance, listed, perform

RATE, PERIOD, TAKES = 48000, 512, 4
LEAST_STEP_MS = 0.2  # Link's own measuring of the peers' clocks moves a timeline by less
SERVER = "forebeat-bench"


def write_midi(p: Performance, path: Path) -> None:
    ticks = np.diff([round(1000 * time_s) for time_s, _ in p.messages], prepend=-1000)
    events = (mido.Message.from_bytes(data, int(gap)) for (_, data), gap in zip(p.messages, ticks))
    mido.MidiFile(ticks_per_beat=500, tracks=[mido.MidiTrack(events)]).save(path)


def rows(log: Path, kind: str) -> np.ndarray:
    lines = (line.split() for line in log.read_text().splitlines())
    return np.array([words[1:] for words in lines if words[0] == kind], float)


def play(options: argparse.Namespace, p: Performance, folder: Path) -> tuple[np.ndarray, ...]:
    """Returns the clicks that we sent, and the peer's view of the session."""
    program = options.builds.program
    write_midi(p, folder / "take.mid")
    with ExitStack() as watchers:
        for name, *words in (["jack-probe"], ["link-peer", "97"]):
            log = watchers.enter_context((folder / name).open("w"))
            watcher = subprocess.Popen([program(name), *words], stdin=subprocess.PIPE, stdout=log)
            watchers.enter_context(watcher)
        subprocess.run(["sleep", "2"], check=True)
        run = [program("forebeat"), "run", "--link", "--out=probe:in", "--tail=0"]
        subprocess.run([*run, "--play", folder / "take.mid"], stdout=subprocess.DEVNULL, check=True)
    midi = rows(folder / "jack-probe", "midi")
    clicks = midi[midi[:, 1] == 0x99]
    return clicks, rows(folder / "link-peer", "link")


def steps_back_ms(session: np.ndarray) -> np.ndarray:
    """Where the peer, while playing, went less far between two looks than either tempo allows."""
    _, phases, bpm, playing, _, clock_us = session.T
    went_ms = np.diff(np.unwrap(phases, period=4)) * 60000 / np.minimum(bpm[:-1], bpm[1:])
    short_ms = (np.diff(clock_us) / 1000 - went_ms)[playing[:-1] * playing[1:] > 0]
    return np.asarray(short_ms[short_ms > LEAST_STEP_MS])


def score(clicks: np.ndarray, session: np.ndarray) -> tuple[np.ndarray, int, int]:
    """Each click's distance from the peer's beat in ms, wrong downbeats, and steps back."""
    frames, phases, bpm, *_ = session.T
    beats = np.unwrap(phases, period=4)
    at_clicks = np.interp(clicks[:, 0], frames, beats)
    errors_ms = (at_clicks - at_clicks.round()) * 60000 / np.interp(clicks[:, 0], frames, bpm)
    wrong = (at_clicks.round() % 4 == 0) != (clicks[:, 2] == DOWNBEAT_NOTE)
    return np.abs(errors_ms), int(wrong.sum()), len(steps_back_ms(session))


def summary(errors_ms: np.ndarray, wrong: int, back: int) -> list[str]:
    spread = (f"{ms:.2f}" for ms in np.percentile(errors_ms, (50, 95, 100)))
    return [str(len(errors_ms)), *spread, str(wrong), str(back)]


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        sys.exit("link: Link multicasts on every interface, so run this in tools/private-network")
    os.environ.update(JACK_DEFAULT_SERVER=SERVER, JACK_NO_AUDIO_RESERVATION="1")
    jackd = f"jackd --sync --name {SERVER} -d dummy -r {RATE} -p {PERIOD}".split()
    takes, scores = listed(options.data), {}
    server = subprocess.Popen(jackd, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        subprocess.run(["jack_wait", "--wait", "--timeout=10"], capture_output=True, check=True)
        for row in takes[:: len(takes) // TAKES][:TAKES]:
            with tempfile.TemporaryDirectory() as folder:
                p = perform(options.data, row, "counted")
                scores[p.name] = score(*play(options, p, Path(folder)))
    finally:
        server.terminate()
        server.wait()
    errors_ms, wrong, back = zip(*scores.values())
    scores["All"] = np.concatenate(errors_ms), sum(wrong), sum(back)
    columns = ["beats", "median, ms", "95 %", "most", "in the wrong place", "steps back"]
    print_table("Link", columns, {name: summary(*each) for name, each in scores.items()})


if __name__ == "__main__":
    main()
