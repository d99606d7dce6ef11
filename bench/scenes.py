"""Splices things that happen at gigs into real drumming, and counts how often the plugin copes."""
import argparse
from collections.abc import Callable
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from feeder import parse_options, print_table
from gig import EARLY_BEATS, Gig, take_hits
from takes import listed

KICK, SNARE, CRASH, RIDE, CONGA, CLAVES = 36, 38, 49, 51, 63, 75
FILL = [(i / 4, (38, 48, 45, 43)[i // 4], 100) for i in range(16)]
MOST_TAKES = 24
Scene = Callable[[Gig], bool]


def plain(gig: Gig) -> bool:
    return gig.count().real(0, 16).in_place(1)


def eight_clicks(gig: Gig) -> bool:
    return gig.count(8).real(0, 16).in_place(2)


def three_four(gig: Gig) -> bool:
    return gig.count(2).real(0, 16).in_place(3)


def count_into_fill(gig: Gig) -> bool:
    return gig.count(2).aside(FILL, 2).real(0, 16).in_place(3)


def next_song(gig: Gig) -> bool:
    bpm, gig.bpm = gig.bpm, gig.bpm * 1.17
    gig.count().real(8, 8).aside([(0, KICK, 120), (0, CRASH, 120)], 1.5 * gig.bpm / 60)
    gig.bpm, gig.bars = bpm, []
    return gig.count().real(0, 12).in_place(2)


def half_bar(gig: Gig) -> bool:
    return gig.count().real(0, 8).bar(FILL, 2).real(8, 16).in_time(18)


def dropped_beat(gig: Gig) -> bool:
    return gig.count().real(0, 7).real(7, 1, 3).real(8, 16).in_time(13)


def tempo_jump(gig: Gig) -> bool:
    gig.count().real(0, 8).bpm *= 1.25
    return gig.real(8, 16).in_place(13)


def buzz_roll(gig: Gig) -> bool:
    return gig.count().real(0, 8).roll(SNARE, 0.04, 2).real(8, 12).in_place(11)


def long_break(gig: Gig) -> bool:
    gig.count().real(0, 8).bar([(0, KICK, 115), (0, CRASH, 115)]).bar([]).bar([]).bar([])
    return gig.real(8, 12).in_place(14)


def noodling(gig: Gig) -> bool:
    while gig.now < 30:
        note = int(gig.rng.choice([36, 38, 38, 42, 45, 48, 43, 49]))
        gig.hit(gig.now, note, int(gig.rng.integers(40, 110)))
        gig.now += gig.rng.choice([0.12, 0.25, 0.5, 1.5]) * gig.rng.uniform(0.7, 1.4)
    return not gig.notes("backing")


def off_beat_percussion(gig: Gig) -> bool:
    """The low drum is never on the beat, as in a tumbao."""
    pattern = [(beat, KICK, 100) for beat in (0.75, 1.5, 2.75, 3.5)]
    pattern += [(beat, CLAVES, 90) for beat in (0, 0.75, 1.5, 2.5, 3)]
    gig.count()
    for _ in range(24):
        congas = [(i / 4, CONGA, 80) for i in range(16) if gig.rng.random() < 0.4]
        gig.bar(pattern + congas, jitter_s=0.014)
    return gig.in_time(1)


def very_fast(gig: Gig) -> bool:
    pattern = [(float(beat), RIDE, 95) for beat in range(4)]
    pattern += [(0, KICK, 110), (1, SNARE, 110), (2, KICK, 105), (2.5, KICK, 95), (3, SNARE, 110)]
    gig.bpm = gig.rng.uniform(250, 300)
    gig.count()
    for _ in range(24):
        gig.bar(pattern)
    return gig.in_time(1)


SCENES: list[Scene] = [plain, eight_clicks, three_four, count_into_fill, next_song, half_bar]
SCENES += [dropped_beat, tempo_jump, buzz_roll, long_break, noodling, off_beat_percussion]
SCENES += [very_fast]


def is_backbeat(folder: Path, row: dict[str, str]) -> bool:
    """Rock, pop, funk or soul of 26 bars or more, that begins with a kick on one."""
    bpm, style = float(row["bpm"]), row["style"].split("/")[0]
    if style not in ("rock", "pop", "funk", "soul") or not 80 <= bpm <= 150:
        return False
    if float(row["duration"]) * bpm / 240 < 26:
        return False
    opening = take_hits(folder / row["midi_filename"])[:6]
    return any(beat < EARLY_BEATS and note == KICK for beat, note, _ in opening)


def act(options: argparse.Namespace, row: dict[str, str], seed: int) -> list[bool]:
    program = options.builds.program("forebeat", row["drummer"])
    take = options.data / row["midi_filename"]
    return [scene(Gig(program, take, float(row["bpm"]), seed)) for scene in SCENES]


def backbeat_takes(folder: Path, most: int = MOST_TAKES) -> list[dict[str, str]]:
    rows = [row for row in listed(folder) if is_backbeat(folder, row)]
    return rows[:: max(-(-len(rows) // most), 1)]


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    rows = backbeat_takes(options.data)
    with Pool() as pool:
        coped = np.array(pool.starmap(act, [(options, row, n) for n, row in enumerate(rows)], 1))
    shares = {f"`{scene.__name__}`": share for scene, share in zip(SCENES, coped.mean(0))}
    shares["Mean"] = coped.mean()
    print_table(f"{len(rows)} takes", ["Copes"], {name: [f"{x:.2f}"] for name, x in shares.items()})


if __name__ == "__main__":
    main()
