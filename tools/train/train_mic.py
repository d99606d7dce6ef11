"""Makes plugin/mic/tables from the Groove MIDI Dataset, played through Debian's sampled kits."""
import argparse
import ctypes
import tempfile
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path

import detector
import numpy as np
import probe
import recordings
from arguments import read_arguments
from excerpts import Take, cut, read_takes, shares
from kits import RATE
from tables import write

RECORDINGS, STEPS = 7000, 40000
HOPS = recordings.FRAMES // detector.HOP
CREDIT = "// It was played through the sampled kits that docs/microphone.md credits.\n"


@dataclass
class Shared:
    takes: list[Take]
    sources: recordings.Sources
    library: Path


shared: Shared  # set before the pool forks, since it is far too large to send with each job


def example(seed: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    take = shared.takes[rng.choice(len(shared.takes), p=shares(shared.takes))]
    excerpt = cut(take, recordings.SECONDS, rng, other_meters=0)
    recording = recordings.record(excerpt, shared.sources, rng)
    rows = np.empty((HOPS, detector.INPUTS), "f4")
    samples, filled = (ctypes.c_void_p(array.ctypes.data) for array in (recording.audio, rows))
    front_end = probe.load(shared.library)
    if not front_end.probe_contrasts(samples, HOPS, ctypes.c_double(RATE), filled):
        raise MemoryError
    return (rows * detector.INPUT_UNIT).round().astype("i1"), detector.answers(recording.hits, HOPS)


def examples(data: Path) -> tuple[np.ndarray, np.ndarray]:
    global shared
    inputs = np.empty((RECORDINGS, HOPS, detector.INPUTS), "i1")
    wanted = np.empty((RECORDINGS, HOPS, detector.OUTPUTS), "i1")
    with tempfile.TemporaryDirectory() as scratch:
        library = Path(scratch, "front_end.so")
        probe.build_microphone(library)
        shared = Shared(read_takes(data), recordings.gather_sources(), library)
        with Pool() as pool:
            for i, made in enumerate(pool.imap(example, range(RECORDINGS), 20)):
                inputs[i], wanted[i] = made
    return inputs, wanted


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    options = read_arguments(parser)
    tables = detector.fit(*examples(options.data), STEPS)
    write(options.out / "mic/tables/detector_weights.c", tables, "train_mic.py", CREDIT)


if __name__ == "__main__":
    main()
