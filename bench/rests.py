"""Whether a song stays in its place through bars with no drums, spliced into real drumming."""
import argparse
from collections.abc import Callable
from multiprocessing import Pool

import numpy as np
from feeder import parse_options, print_table
from gig import Gig
from scenes import CRASH, FILL, KICK, RIDE, backbeat_takes
from takes import STICKS

HAT = 42
Scene = Callable[[Gig, bool], Gig]  # plays up to the drums' return


def intro_of_4(gig: Gig, listens: bool) -> Gig:
    return gig.count().rest(4, listens)


def intro_of_16(gig: Gig, listens: bool) -> Gig:
    return gig.count().rest(16, listens)


def breakdown_of_8(gig: Gig, listens: bool) -> Gig:
    return gig.count().real(0, 8).rest(8, listens)


def breakdown_of_32(gig: Gig, listens: bool) -> Gig:
    return gig.count().real(0, 8).rest(32, listens)


def back_with_a_fill(gig: Gig, listens: bool) -> Gig:
    start = gig.rng.choice([1, 2, 2.5, 3, 3.25, 3.5])
    return breakdown_of_8(gig, listens).bar([hit for hit in FILL if hit[0] >= start])


def counted_back_in(gig: Gig, listens: bool) -> Gig:
    return breakdown_of_8(gig, listens).bar([(beat, STICKS, 90) for beat in range(4)])


def time_on_the_hi_hat(gig: Gig, listens: bool) -> Gig:
    gig.count().rest(4, listens)
    for _ in range(4):
        gig.bar([(beat, HAT, 60) for beat in range(4)])
    return gig


def stray_cymbals(gig: Gig, listens: bool) -> Gig:
    gig.count().real(0, 8).bar([(0, KICK, 115), (0, CRASH, 115)]).rest(2, listens)
    gig.roll(RIDE, 0.07, 1).rest(1, listens)
    for _ in range(3):
        gig.bar([(gig.rng.uniform(0, 4), RIDE, 50)])
    return gig.rest(1, listens)


SCENES: list[Scene] = [intro_of_4, intro_of_16, breakdown_of_8, breakdown_of_32]
SCENES += [back_with_a_fill, counted_back_in, time_on_the_hi_hat, stray_cymbals]


def copes(gig: Gig) -> bool:
    back = len(gig.bars) + 1
    return gig.real(8, 12).in_place(back + 1)


def act(options: argparse.Namespace, row: dict[str, str], seed: int) -> list[list[bool]]:
    program = options.builds.program("forebeat", row["drummer"])
    take, bpm = options.data / row["midi_filename"], float(row["bpm"])
    return [
        [copes(scene(Gig(program, take, bpm, seed), listens)) for listens in (True, False)]
        for scene in SCENES
    ]


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    rows = backbeat_takes(options.data)
    with Pool() as pool:
        coped = np.array(pool.starmap(act, [(options, row, n) for n, row in enumerate(rows)], 1))
    shares = {f"`{scene.__name__}`": share for scene, share in zip(SCENES, coped.mean(0))}
    shares["Mean"] = coped.mean((0, 1))
    table = {name: [f"{share:.2f}" for share in pair] for name, pair in shares.items()}
    print_table(f"{len(rows)} takes", ["Hears the backing", "Does not"], table)


if __name__ == "__main__":
    main()
