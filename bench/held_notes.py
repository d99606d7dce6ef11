"""Whether held notes drop out, and whether one side leaks into the other, under real drummers."""
import argparse
from functools import partial
from multiprocessing import Pool

import numpy as np
from feeder import parse_options, print_table
from stretch import FILE_HZ, HOST_HZ, SPEEDS, render, takes_at
from takes import listed, perform

TONE_HZ, CHORD_HZ, CLICK_HZ = (440.0,), (130.8, 261.6, 329.6, 392.0, 523.3), 2000.0
SECONDS, TAKES_A_SPEED, DROPOUT_DB, STEP_FRAMES = 30, 4, 6, 48
SPLICE_S = 0.1


def held(t: np.ndarray, partials_hz: tuple[float, ...]) -> np.ndarray:
    return np.mean([0.5 * np.sin(2 * np.pi * hz * t) for hz in partials_hz], 0)


def envelope(sound: np.ndarray, hz: float) -> np.ndarray:
    """A partial's height in each millisecond, over a window of 40."""
    turned = sound * np.exp(-2j * np.pi * hz * np.arange(len(sound)) / HOST_HZ)
    steps = turned[: len(sound) // STEP_FRAMES * STEP_FRAMES].reshape(-1, STEP_FRAMES).mean(1)
    return np.abs(np.convolve(steps, np.hanning(40), "valid"))


def dropouts(sound: np.ndarray, partials_hz: tuple[float, ...]) -> int:
    """How often any partial falls DROPOUT_DB under its median."""
    heights = np.array([envelope(sound, hz) for hz in partials_hz])
    low = (heights < np.nanmedian(heights, 1, keepdims=True) / 10 ** (DROPOUT_DB / 20)).any(0)
    return int(np.sum(low[1:] & ~low[:-1]))


def measure(options: argparse.Namespace, row: dict[str, str], speed: float) -> list[float]:
    """A row of the table, for one take."""
    p = perform(options.data, row, "counted", SECONDS)
    bpm = round(float(row["bpm"]) / speed, 2)
    t = np.arange(round((len(p.beats) + 16) * 60 / bpm * FILE_HZ)) / FILE_HZ
    decay = np.exp(-(t % (60 / bpm)) / 0.015)
    click = 0.7 * np.sin(2 * np.pi * CLICK_HZ * (t % (60 / bpm))) * decay
    hi_hat = np.diff(np.random.default_rng(1).normal(0, 0.06, len(t) + 1)) * decay
    program = options.builds.program("forebeat")

    def play(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        recording = np.stack([left, right], 1)
        sound, beats, jumps = render(program, p, recording, bpm, "count_beats=4")
        # When the follower moves the bar line, the splice is no fault of the stretching.
        for jump_s in jumps:
            sound[np.abs(np.arange(len(sound)) / HOST_HZ - jump_s) < SPLICE_S] = np.nan
        return sound[round(beats[1] * HOST_HZ) : round(beats[-1] * HOST_HZ)].T

    tone, chord = held(t, TONE_HZ), held(t, CHORD_HZ)
    clicks, beside = play(click, chord)
    leak = np.nanmax(envelope(beside, CLICK_HZ)) / np.nanmax(envelope(clicks, CLICK_HZ))
    return [
        len(p.beats),
        dropouts(play(tone, tone)[0], TONE_HZ),
        dropouts(play(chord, chord)[0], CHORD_HZ),
        dropouts(beside, CHORD_HZ),
        dropouts(play(chord + hi_hat, chord + hi_hat)[0], CHORD_HZ),
        20 * np.log10(leak),
    ]


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    rows, table = listed(options.data), {}
    with Pool() as pool:
        for speed in SPEEDS:
            jobs = [(row, speed) for row in takes_at(rows, speed)[:TAKES_A_SPEED]]
            takes = np.array(pool.starmap(partial(measure, options), jobs, 1))
            figures = *takes[:, :-1].sum(0), takes[:, -1].max()
            table[f"{speed} times"] = [f"{figure:.0f}" for figure in figures]
    columns = ["Beats", "Tone", "Chord", "Chord beside a click", "Chord under a hi-hat", "Leak, dB"]
    print_table("Dropouts", columns, table)


if __name__ == "__main__":
    main()
