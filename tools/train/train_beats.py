"""Makes app/analysis/tables from MMA's styles, Freedoom's music, made-up songs and drummers."""
import argparse
import ctypes
import subprocess
import tempfile
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path

import backing_tracks
import beat_network
import composer
import mma_styles
import numpy as np
import other_sounds
import probe
from arguments import read_arguments
from backing_tracks import RATE, SAMPLES, SECONDS, Synthesiser, Track
from excerpts import Take, read_takes
from kits import RATE as SPEECH_RATE
from scipy.signal import resample_poly
from scores import DRUMS, Score, game_scores
from tables import write

TRACKS, STEPS, ARRANGEMENTS_A_STYLE = 6000, 32000, 2
FRAMES = SECONDS * beat_network.FRAMES_A_SECOND
GENERAL_MIDI_NOTE = {22: 42, 26: 46, 58: 43}
CREDIT = "// Also from MMA's styles and Freedoom's music, which docs/tracks.md credits.\n"


@dataclass
class Sources:
    arrangements: list[Score]
    game_music: list[Score]
    drumming: list[Score]
    sentences: list[np.ndarray]
    synthesiser: Synthesiser
    library: Path


shared: Sources  # set before the pool forks, since it is far too large to send with each job


def build_front_end(library: Path) -> None:
    query = ["pkg-config", "--cflags", "--libs", "kissfft-float"]
    names = ("frames.c", "spectrogram.c", "beat_features.c")
    sources = [probe.PLUGIN.parent / "app/analysis" / name for name in names]
    flags = [f"-I{probe.PLUGIN.parent}", *subprocess.check_output(query, text=True).split()]
    probe.compile_library(library, probe.HERE / "beats_probe.c", *sources, *flags)


def drum_score(take: Take) -> Score:
    notes = [(t, 0.25, DRUMS, GENERAL_MIDI_NOTE.get(key, key), hard) for t, key, hard in take.hits]
    return Score(np.array(notes), {}, take.beats_per_bar, 60 / take.period)


def gather(data: Path, library: Path) -> Sources:
    rng = np.random.default_rng(0)
    styles = mma_styles.styles() * ARRANGEMENTS_A_STYLE
    with Pool() as pool:
        arranged = pool.starmap(mma_styles.arrange, zip(styles, range(len(styles))), 4)
    takes = [take for take in read_takes(data) if take.hits[-1, 0] > 32 and take.period > 0.3]
    speech = [resample_poly(other_sounds.sentence(rng), RATE, SPEECH_RATE) for _ in range(150)]
    arrangements, drumming = [each for each in arranged if each], [*map(drum_score, takes)]
    return Sources(arrangements, game_scores(), drumming, speech, Synthesiser(), library)


def talk(longest_pause_s: float, rng: np.random.Generator) -> np.ndarray:
    parts: list[np.ndarray] = []
    while sum(map(len, parts)) < SAMPLES:
        pause = np.zeros(int(rng.uniform(0, longest_pause_s) * RATE))
        parts += [pause, shared.sentences[rng.integers(len(shared.sentences))]]
    return np.concatenate(parts)[:SAMPLES].astype("f4")


def make_track(rng: np.random.Generator) -> Track:
    """Talk has no beat. Over music, it stands for whatever keeps no time with it."""
    kind = rng.choice(5, p=[0.31, 0.23, 0.12, 0.32, 0.02])
    if kind == 4:
        return Track(talk(1, rng), np.zeros((0, 2)))
    if kind == 3:
        score = composer.compose(rng)
    else:
        scores = (shared.arrangements, shared.game_music, shared.drumming)[kind]
        score = scores[rng.integers(len(scores))]
    track = backing_tracks.record(score, shared.synthesiser, rng)
    if rng.random() < 0.1:
        voice = talk(8, rng)
        track.audio += voice * rng.uniform(0.2, 1) * track.audio.std() / voice.std()
    return track


def example(seed: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(seed)
    track = make_track(rng)
    audio = backing_tracks.produce(track.audio, rng)
    rows = np.empty((FRAMES, beat_network.INPUTS), "f4")
    samples, filled = (ctypes.c_void_p(array.ctypes.data) for array in (audio, rows))
    if not probe.load(shared.library).probe_beat_features(samples, SAMPLES, filled, FRAMES) & 1:
        raise MemoryError
    inputs = (rows * beat_network.INPUT_UNIT).round().clip(-127, 127).astype("i1")
    return inputs, beat_network.answers(track.beats, FRAMES)


def examples(data: Path) -> tuple[np.ndarray, np.ndarray]:
    global shared
    inputs = np.empty((TRACKS, FRAMES, beat_network.INPUTS), "i1")
    wanted = np.empty((TRACKS, FRAMES, beat_network.OUTPUTS), "i1")
    with tempfile.TemporaryDirectory() as scratch:
        library = Path(scratch, "front_end.so")
        build_front_end(library)
        shared = gather(data, library)
        with Pool(maxtasksperchild=1) as pool:  # so that each batch has an unused synthesiser
            for i, made in enumerate(pool.imap(example, range(TRACKS), 50)):
                inputs[i], wanted[i] = made
    return inputs, wanted


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    options = read_arguments(parser)
    tables = beat_network.fit(*examples(options.data), STEPS)
    write(options.out / "analysis/tables/beat_weights.c", tables, "train_beats.py", CREDIT, "app/")


if __name__ == "__main__":
    main()
