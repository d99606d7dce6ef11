"""What the beat network is told of made-up tracks and of records, and should say of the first."""
import ctypes
import subprocess
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path

import backing_tracks
import composer
import mma_styles
import numpy as np
import other_sounds
import probe
import records
import studio
from backing_tracks import Players, Track
from beat_answers import FRAMES_A_SECOND, INPUT_UNIT, INPUTS, Example, answers
from excerpts import Take, read_takes
from kits import RATE as SPEECH_RATE
from kits import training_kits
from record_labels import Versions
from scipy.signal import resample_poly
from scores import DRUMS, Score, game_scores
from synthesiser import RATE, SAMPLES, Synthesiser

ARRANGEMENTS_A_STYLE = 2
GENERAL_MIDI_NOTE = {22: 42, 26: 46, 58: 43}
SPEEDS = ((16, 17), (18, 19), (21, 22), (23, 24))  # in 20ths: a record is played at one of each


@dataclass
class Sources:
    arrangements: list[Score]
    game_music: list[Score]
    sentences: list[np.ndarray]
    players: Players


# Set before a pool forks, since they are far too large to send with each job.
shared: Sources
front_end = Path()


def build_front_end(library: Path) -> None:
    global front_end
    query = ["pkg-config", "--cflags", "--libs", "kissfft-float"]
    names = ("frames.c", "spectrogram.c", "beat_features.c")
    sources = [probe.PLUGIN.parent / "app/analysis" / name for name in names]
    flags = [f"-I{probe.PLUGIN.parent}", *subprocess.check_output(query, text=True).split()]
    probe.compile_library(library, probe.HERE / "beats_probe.c", *sources, *flags)
    front_end = library


def inputs_of(sound: np.ndarray) -> np.ndarray:
    audio = np.ascontiguousarray(sound, "f4")
    rows = np.empty((len(audio) * FRAMES_A_SECOND // RATE, INPUTS), "f4")
    samples, filled = (ctypes.c_void_p(array.ctypes.data) for array in (audio, rows))
    if not probe.load(front_end).probe_beat_features(samples, len(audio), filled, len(rows)) & 1:
        raise MemoryError
    return (rows * INPUT_UNIT).round().clip(-127, 127).astype("i1")


def drum_score(take: Take) -> Score:
    notes = [(t, 0.25, DRUMS, GENERAL_MIDI_NOTE.get(key, key), hard) for t, key, hard in take.hits]
    return Score(np.array(notes), {}, take.beats_per_bar, 60 / take.period)


def gather(data: Path) -> Sources:
    rng = np.random.default_rng(0)
    styles = mma_styles.styles() * ARRANGEMENTS_A_STYLE
    with Pool() as pool:
        arranged = pool.starmap(mma_styles.arrange, zip(styles, range(len(styles))), 4)
    takes = [take for take in read_takes(data) if take.hits[-1, 0] > 32 and take.period > 0.27]
    speech = [resample_poly(other_sounds.sentence(rng), RATE, SPEECH_RATE) for _ in range(150)]
    players = Players(Synthesiser(), training_kits(), [*map(drum_score, takes)])
    return Sources([each for each in arranged if each], game_scores(), speech, players)


def talk(longest_pause_s: float, rng: np.random.Generator) -> np.ndarray:
    parts: list[np.ndarray] = []
    while sum(map(len, parts)) < SAMPLES:
        pause = np.zeros(int(rng.uniform(0, longest_pause_s) * RATE))
        parts += [pause, shared.sentences[rng.integers(len(shared.sentences))]]
    return studio.levelled(np.concatenate(parts)[:SAMPLES].astype("f4"))


def noise(rng: np.random.Generator) -> np.ndarray:
    """Steady, or rising and falling like wind or a crowd."""
    hiss = studio.filtered(rng.standard_normal(SAMPLES, "f4"), 30 * 300 ** rng.random(), "low", 1)
    swells = rng.lognormal(0, rng.choice([0, 0, 0.3, 1]), 40)
    levels = np.interp(np.arange(SAMPLES), np.sort(rng.uniform(0, SAMPLES, 40)), swells)
    return studio.levelled(hiss * levels.astype("f4"))


def make_track(rng: np.random.Generator) -> Track:
    """Talk and noise have no beat. Over music, talk stands for whatever keeps no time with it."""
    kind = rng.choice(5, p=[0.27, 0.17, 0.04, 0.5, 0.02])
    if kind == 4:
        return Track(noise(rng), np.zeros(SAMPLES, "f4"), talk(1, rng), np.zeros((0, 2)))
    if kind == 3:
        score = composer.compose(rng)
    else:
        scores = (shared.arrangements, shared.game_music, shared.players.drummers)[kind]
        score = scores[rng.integers(len(scores))]
    track = backing_tracks.record(score, shared.players, rng)
    if rng.random() < 0.07:
        track.voice = talk(6, rng)
    return track


def mixes(seed: int) -> list[Example]:
    """One track with its drums, and without."""
    rng = np.random.default_rng(seed)
    track, made = make_track(rng), []
    for has_drums in (True, False):
        audio = track.band + track.voice * studio.decibels(rng.normal(-2, 5)) * (rng.random() < 0.8)
        if has_drums or not track.band.any():
            audio = audio + track.drums * studio.decibels(rng.normal(-4, 5))
        elif not len(track.beats):
            audio = track.voice
        inputs = inputs_of(studio.produce(audio, rng))
        made.append(Example(inputs, answers(track.beats, len(inputs), track.is_compound)))
    return made


def made_up(data: Path, tracks: int) -> list[Example]:
    global shared
    shared = gather(data)
    with Pool(maxtasksperchild=1) as pool:  # so that each batch has an unused synthesiser
        return [example for pair in pool.imap(mixes, range(tracks), 50) for example in pair]


def versions(seed: int, path: Path) -> Versions:
    rng, audio = np.random.default_rng(seed), records.decode(path)
    if not audio.any():
        return {}
    made = {1.0: inputs_of(audio)}
    for choices in SPEEDS:
        speed = int(rng.choice(choices))
        played = resample_poly(audio, 20, speed, window=("kaiser", 3.0))
        made[speed / 20] = inputs_of(studio.produce(played, rng))
    return made


def recorded(paths: list[Path]) -> dict[Path, Versions]:
    with Pool() as pool:
        made = pool.starmap(versions, enumerate(paths), 4)
    return {path: each for path, each in zip(paths, made) if each}
