"""Plays three minutes with simulated drummers who hear the plugin and adjust to it."""
import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from feeder import print_table
from takes import STICKS, is_hit

SECONDS, TEMPI = 180, (80, 100, 120, 140)


@dataclass
class Drummer:
    """Linear phase and period correction, the usual model of tapping along."""

    phase_gain: float = 0.3
    period_gain: float = 0.05
    likes_s: float = 0.0  # where their stroke feels right against what they hear
    latency_s: float = 0.0  # that `lead_ms` does not make up
    push: float = 0.0  # a change of tempo that they mean, made over 32 beats from beat 64


DRUMMERS = {
    "Neutral": Drummer(),
    "10 ms on top": Drummer(likes_s=-0.010),
    "8 ms laid back": Drummer(likes_s=0.008),
    "12 ms of latency": Drummer(latency_s=0.012),
    "Clinging": Drummer(phase_gain=0.7, period_gain=0.15),
    "Leading, by 10 %": Drummer(phase_gain=0, period_gain=0, push=0.10),
}


def listen(plugin: subprocess.Popen, until_s: float) -> list[float]:
    """The times of the notes that the plugin has played since it was last asked."""
    assert plugin.stdin and plugin.stdout
    print(until_s, file=plugin.stdin, flush=True)
    events = [line.split() for line in iter(plugin.stdout.readline, "\n")]
    return [float(words[0]) for words in events if is_hit([int(byte) for byte in words[1:]])]


def play(command: list[str], drummer: Drummer, bpm: float, seed: int) -> tuple[float, ...]:
    """The last tempo against the one meant, the median distance in seconds, and beats missed."""
    rng = np.random.default_rng(seed)
    heard: list[float] = []
    asynchronies, periods = [], []
    time_s, period, beat = 1.0, 60 / bpm, -4
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as plugin:
        while time_s < SECONDS:
            stroke_s, error = time_s + rng.normal(0, 0.007), 0.0
            for hit in [(STICKS, 90)] if beat < 0 else [(38 if beat % 2 else 36, 105), (42, 85)]:
                print(stroke_s, 0x99, *hit, file=plugin.stdin)
            heard += [t + drummer.latency_s for t in listen(plugin, time_s + 0.4 * period)]
            if beat >= 0:
                print(time_s + period / 2 + rng.normal(0, 0.007), 0x99, 42, 60, file=plugin.stdin)
                asynchronies.append(min((stroke_s - t for t in heard[-3:]), key=abs, default=1.0))
                if abs(asynchronies[-1]) < period / 4:
                    error = asynchronies[-1] - drummer.likes_s
            period += rng.normal(0, 0.0005) - drummer.period_gain * error
            period = float(np.clip(period / (1 + drummer.push) ** ((64 <= beat < 96) / 32), 0.2, 2))
            periods.append(period - drummer.phase_gain * error + rng.normal(0, 0.006))
            time_s, beat = time_s + periods[-1], beat + 1
    distances = np.abs(asynchronies)
    drift = 60 / float(np.mean(periods[-16:])) / (bpm * (1 + drummer.push)) - 1
    return drift, float(np.median(distances)), float(np.mean(distances > 0.07))


def report(feed: Path, drummer: Drummer) -> list[str]:
    # The preset's pulse, made audible as a click.
    command = [str(feed), "backing", "player=1", "clock=1"]  # a click on the backing's own pulse
    (drift, apart_s, missed), (adrift, _, _) = (
        np.mean([play(words, drummer, bpm, n) for n, bpm in enumerate(TEMPI)], 0)
        for words in (command, [*command, "anchor=0"])
    )
    return [f"{drift:+.1%}", f"{1000 * apart_s:.1f}", f"{missed:.1%}", f"{adrift:+.1%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feed", type=Path, help="the program built from feed.c")
    feed = parser.parse_args().feed
    print_table(
        "Drummer",
        ["`tempo`", "`apart_ms`", "`missed`", "`tempo` with no anchor"],
        {name: report(feed, drummer) for name, drummer in DRUMMERS.items()},
    )


if __name__ == "__main__":
    main()
