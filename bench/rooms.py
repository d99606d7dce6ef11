"""Counts songs in by microphone, among other sounds. docs/accuracy.md has the method."""
import argparse
import tempfile
from collections.abc import Callable
from functools import cache, partial
from multiprocessing import Pool
from pathlib import Path

import kits
import numpy as np
import other_sounds
import records
import room
import soundfile
from counts import bars_played, has_bars, write_song
from feeder import parse_options, print_table
from kits import RATE
from scipy import signal
from takes import STICKS, Performance, listed, perform

SCENES, BARS, WAIT_S, ALONE_S = 40, 7, 10, 30
INTRO_BARS, BLEED_DB, MOVED_S = 8, -6, 0.005
SHAPES = ((0, 7, 12, 16, 19, 24), (5, 12, 17, 21, 24), (3, 7, 10, 15, 19, 27), (8, 12, 15, 20, 24))
KITS: list[room.Kit] = []  # filled before the pool forks
Background = Callable[[argparse.Namespace, int, int, np.random.Generator], np.ndarray]


@cache
def strings(program: int) -> list[np.ndarray]:
    notes = [(program, note, 100) for note in range(40, 68)]
    played = kits.strike(kits.SOUNDFONTS / "MuseScore_General_Full.sf2", 0, notes)
    return [*map(kits.from_attack, played)]


def strumming(_: argparse.Namespace, n: int, frames: int, rng: np.random.Generator) -> np.ndarray:
    """Down and up, with the scrape of the pick, and some strokes muted."""
    track, step_s = np.zeros(frames, "f4"), 30 / rng.uniform(80, 150)
    is_struck, is_muted = rng.random(8) < [1, 0.4, 0.9, 0.7] * 2, rng.random(8) < 0.15
    for step in range(int(frames / RATE / step_s)):
        shape, time_s = SHAPES[step // 8 % 4], step * step_s + rng.normal(0.05, 0.008)
        for i, note in enumerate(shape[:: -1 if step % 2 else 1] * int(is_struck[step % 8])):
            rings_s = 0.02 if is_muted[step % 8] else 0.5
            sound = other_sounds.damped(strings(24 + n % 2)[note], rings_s)
            scrape = 0.1 * np.abs(sound).max() * kits.hiss(rng, 1500, 9000, 0.004)
            other_sounds.add(track, time_s + 0.005 * i, kits.mixed(sound, scrape), 1 - step % 2 / 3)
    return track


def excerpt(audio: np.ndarray, rate: int, frames: int, rng: np.random.Generator) -> np.ndarray:
    start = rng.integers(len(audio) // 2)
    return np.resize(signal.resample_poly(audio[start:][: ALONE_S * rate], RATE, rate), frames)


def real_band(
    options: argparse.Namespace, n: int, frames: int, rng: np.random.Generator
) -> np.ndarray:
    paths = sorted(options.bands.glob("*.drumless.flac"))
    audio, rate = soundfile.read(paths[n % len(paths)], dtype="float32", always_2d=True)
    return excerpt(audio.mean(1), rate, frames, rng)


def house_music(
    options: argparse.Namespace, _: int, frames: int, rng: np.random.Generator
) -> np.ndarray:
    paths = records.for_testing(options.records)
    audio = next(filter(len, (records.decode(paths[i]) for i in rng.permutation(len(paths)))))
    return excerpt(audio, records.RATE, frames, rng)


def in_a_room(sound: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    wet = room.reverberate(sound.astype("f4"), rng)
    return wet / wet.std()


def counted_take(options: argparse.Namespace, n: int) -> tuple[Performance, np.ndarray, float]:
    """One that comes in on bar 1 after a wait, its sound, and the level of its groove."""
    rows = listed(options.data)
    for row in (rows[i] for i in np.random.default_rng(n).permutation(len(rows))):
        p = perform(options.data, row, "counted", 4 * BARS * 60 / float(row["bpm"]) + 0.1)
        on_one = p.hits[:3][abs(p.hits[:3, 0] - p.beats[0]) < 0.05]
        has_kick = np.isin(on_one[:, 1], (35, 36)).any()
        if has_kick and len(p.downbeats) >= BARS and 70 <= float(row["bpm"]) <= 180:
            break
    p.messages = [(time_s + WAIT_S, data) for time_s, data in p.messages]
    p.beats, p.downbeats, p.end = p.beats + WAIT_S, p.downbeats + WAIT_S, p.end + WAIT_S
    dry = room.drums(p, KITS[n % len(KITS)], np.random.default_rng(n))
    return p, dry, float(dry[int(p.beats[0] * RATE) : int(p.end * RATE)].std())


def hear(options: argparse.Namespace, folder: Path, sound: np.ndarray, *more: str) -> np.ndarray:
    hiss = 10 ** (room.NOISE_DB / 20) * np.random.default_rng(0).standard_normal(len(sound))
    soundfile.write(folder / "mic.wav", 0.3 * sound / np.abs(sound).max() + hiss, RATE, "FLOAT")
    return bars_played(options, folder / "mic.wav", *more)


def scene(
    options: argparse.Namespace, background: Background, levels_db: tuple[int, int], n: int
) -> tuple[bool, bool]:
    """Whether a count over it starts the song, and whether it starts one by itself."""
    rng, (p, kit, level) = np.random.default_rng(n), counted_take(options, n)
    other = in_a_room(background(options, n, max(len(kit), ALONE_S * RATE), rng), rng)
    other *= level * 10 ** (rng.uniform(*levels_db) / 20)
    with tempfile.TemporaryDirectory() as scratch:
        write_song(Path(scratch), 60 / (p.beats[1] - p.beats[0]) * rng.uniform(0.95, 1.05))
        both = hear(options, Path(scratch), room.reverberate(kit, rng) + other[: len(kit)])
        alone = hear(options, Path(scratch), other[: ALONE_S * RATE])
    return has_bars(both, p.downbeats[:3]), len(alone) > 0


def bleed(options: argparse.Namespace, n: int) -> bool:
    """Whether an intro in which only the backing's drums play is the same when they are heard."""
    rng, (p, _, level) = np.random.default_rng(n), counted_take(options, n)
    start, bar_s = int(p.beats[0] * RATE), 4 * (p.beats[1] - p.beats[0])
    loop = room.drums(p, KITS[(n + 1) % len(KITS)], rng)[start - 100 :][: int(2 * bar_s * RATE)]
    p.messages = [(t, data) for t, data in p.messages if data[1] == STICKS and t < p.beats[0] - 0.2]
    count = room.drums(p, KITS[n % len(KITS)], rng)[:start]
    count = np.r_[count, np.zeros(int(INTRO_BARS * bar_s * RATE), "f4")]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        loop *= 0.5 / np.abs(loop).max()
        soundfile.write(folder / "drums.wav", np.tile(loop, INTRO_BARS), RATE)
        write_song(folder, 240 / bar_s, "stem = drums.wav as other\n")
        wet = room.reverberate(count, np.random.default_rng(n))
        unheard = hear(options, folder, wet, "-sclick_db=-60", "--audio=out.wav")
        backing = soundfile.read(folder / "out.wav")[0].mean(1)
        late = np.r_[np.zeros(int(rng.uniform(0.005, 0.045) * RATE)), backing][: len(count)]
        late *= level * 10 ** (BLEED_DB / 20) / (late[start:].std() + 1e-9)
        heard = hear(options, folder, room.reverberate(count + late, np.random.default_rng(n)))
    if min(len(heard), len(unheard)) < INTRO_BARS:
        return False
    return bool(np.abs(heard[:INTRO_BARS] - unheard[:INTRO_BARS]).max() < MOVED_S)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bands", type=Path, required=True, help="a folder of real bands")
    parser.add_argument("--records", type=Path, required=True, help="for Debian's music")
    options = parse_options(parser)
    KITS.extend(room.left_out_kits().values())
    backgrounds: dict[str, tuple[Background, tuple[int, int]]] = {
        "A strummed guitar": (strumming, (-24, -10)),
        "A real band with no drums": (real_band, (-24, -10)),
        "House music": (house_music, (-24, -12)),
    }
    if not any(options.bands.glob("*.drumless.flac")):
        del backgrounds["A real band with no drums"]
    records.for_testing(options.records)  # before the pool, so that they are fetched once
    rows = {}
    with Pool() as pool:
        for name, (background, levels_db) in backgrounds.items():
            results = pool.map(partial(scene, options, background, levels_db), range(SCENES))
            rows[name] = [str(total) for total in np.sum(results, 0)]
        print_table(f"Of {SCENES} scenes", ["Counts that start", "False starts"], rows)
        kept = sum(pool.map(partial(bleed, options), range(SCENES // 2)))
    print(f"Its own drums, at {BLEED_DB} dB, leave {kept} of {SCENES // 2} intros as they were")


if __name__ == "__main__":
    main()
