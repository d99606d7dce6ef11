"""Reruns the paper's three experiments:  paper.py EXPERIMENTS_PROGRAM OUT.png"""
import subprocess
import sys

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

SCALES = (1, 15, 90, 360)
UNTRAINED_S = 3600  # w(0) = ε, as in the plugin
INTERVAL, ENCODED, RESPONSE, FIRST_BIN = range(4)
BIN_TIMES = (np.arange(30) + 0.5) * 0.05


def run(
    mean: float,
    spread: float = 0,
    alpha: float = 0.1,
    first: float = UNTRAINED_S,
    probe: float = 1,
    runs: int = 100,
    trials: int = 200,
) -> np.ndarray:
    """By run, trial and column, with times as shares of the mean."""
    arguments = map(str, (mean, spread, alpha, first, probe, runs, trials))
    output = subprocess.run([sys.argv[1], *arguments], stdout=subprocess.PIPE, check=True).stdout
    table = np.array(output.split(), float).reshape(runs, trials, -1)
    table[..., :FIRST_BIN] /= mean
    return table


def response_curve(table: np.ndarray) -> np.ndarray:
    bins = table[..., FIRST_BIN:].reshape(-1, len(BIN_TIMES))
    seen = np.sum(~np.isnan(bins), axis=0)
    return np.where(seen > 100, np.nansum(bins, axis=0) / np.maximum(seen, 1), np.nan)


def experiment_1(learning: Axes, scallop: Axes) -> None:
    print("Experiment 1: 100 runs of 200 trials")
    for scale in SCALES:
        table = run(scale)
        encoded, curve = table[..., ENCODED], response_curve(table[:, 100:])
        error = encoded[:, 99] - 1
        learning.plot(range(1, 101), np.median(encoded[:, :100], 0) * scale, label=f"{scale} s")
        scallop.plot(BIN_TIMES, curve, label=f"{scale} s")
        print(
            f"  {scale:3} s: median 1/w at trial 20 {np.median(encoded[:, 19]):.3f}; at trial 100,"
            f" median error {np.median(np.abs(error)):.1%}, {np.mean(np.abs(error) < 0.03):.0%} of"
            f" runs within 3 %; mean of the last 100 {encoded[:, 100:].mean():.3f};"
            f" half responding at {np.interp(0.5, curve[:20], BIN_TIMES[:20]):.3f}"
        )
    relearned = np.median(run(360, first=1)[..., ENCODED], 0)
    learning.plot(range(1, 101), relearned[:100] * 360, "k:", label="360 s, from 1 s")
    print(
        f"  360 s from a learned 1 s: median 1/w at trial 20 {relearned[19]:.3f},"
        f" within 10 % from trial {np.argmax(relearned > 0.9) + 1}"
    )
    learning.set(title="Experiment 1: learning", xlabel="trial", ylabel="1/w (s)", yscale="log")
    scallop.set(title="Experiment 1: responding", xlabel="time / interval", ylabel="P(φ > θ)")


def experiment_2(axes: Axes) -> None:
    print("Experiment 2: 500 probe trials")
    for scale in SCALES:
        first = run(scale, alpha=0, first=scale, probe=3, runs=1, trials=500)[0, :, RESPONSE]
        axes.hist(
            first, np.arange(0.3, 1.6, 0.05), density=True, histtype="step", label=f"{scale} s"
        )
        print(
            f"  {scale:3} s: first response at {first.mean():.3f}, σ {first.std():.3f},"
            f" ratio {first.std() / first.mean():.3f}"
        )
    axes.set(title="Experiment 2: first response", xlabel="time / interval", ylabel="density")


def experiment_3(axes: Axes) -> None:
    print("Experiment 3: 30 runs, the last 100 of 200 trials, at 1, 15 and 90 s")
    for spread in (0.01, 0.05, 0.1, 0.5):
        tables = np.array([run(scale, spread, runs=30)[:, 100:] for scale in SCALES[:3]])
        axes.plot(BIN_TIMES, response_curve(tables), label=f"b = {spread}")
        encoded = ", ".join(f"{1 / w:.3f}" for w in np.mean(1 / tables[..., ENCODED], (1, 2)))
        print(
            f"  b = {spread}: 1/mean(w) {encoded}; harmonic mean"
            f" {1 / np.mean(1 / tables[..., INTERVAL]):.3f}"
        )
    axes.set(title="Experiment 3: variable intervals", xlabel="time / mean", ylabel="P(φ > θ)")


def main() -> None:
    figure = Figure(figsize=(10, 7), layout="constrained")
    axes = figure.subplots(2, 2).ravel()
    experiment_1(axes[0], axes[1])
    experiment_2(axes[2])
    experiment_3(axes[3])
    for panel in axes:
        panel.legend()
        panel.grid(alpha=0.3)
    figure.savefig(sys.argv[2], dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    main()
