"""The two networks of the follower, with their gradients, fitted by Adam."""
from collections.abc import Callable

import numpy as np
import probe

Tables = dict[str, np.ndarray]
Gradient = Callable[[Tables, np.ndarray, np.random.Generator], Tables]

BATCH = 256
DROPOUT = 0.15
JUDGE_SHAPES = {
    "JUDGE_BEAT": (probe.BEAT_INPUTS, probe.BEAT_FEATURES),
    "JUDGE_BEAT_BIAS": (probe.BEAT_FEATURES,),
    "JUDGE_WINDOW": (probe.JUDGED_BEATS, probe.BEAT_FEATURES, probe.JUDGE_HIDDEN),
    "JUDGE_CONTEXT": (probe.CONTEXT_INPUTS, probe.JUDGE_HIDDEN),
    "JUDGE_OUTPUT": (probe.JUDGE_HIDDEN, probe.MOST_BEATS),
    "JUDGE_OUTPUT_BIAS": (probe.MOST_BEATS,),
}
FORECAST_SHAPES = {
    "FORECAST_INPUT": (probe.FORECAST_INPUTS, probe.FORECAST_HIDDEN),
    "FORECAST_OUTPUT": (probe.FORECAST_HIDDEN,),
    "FORECAST_OUTPUT_BIAS": (1,),
}


def blank(shapes: dict) -> Tables:
    return {name: np.zeros(shape, "f4") for name, shape in shapes.items()}


def fit(shapes: dict, gradient: Gradient, rows: int, steps: int, decay: float) -> Tables:
    rng = np.random.default_rng(1)
    tables = {name: rng.normal(0, 0.1, shape).astype("f4") for name, shape in shapes.items()}
    mean, square = blank(shapes), blank(shapes)
    for step in range(steps):
        rate = 0.004 * min(step / 200, 1 - step / steps)
        for name, slope in gradient(tables, rng.integers(0, rows, BATCH), rng).items():
            mean[name] += 0.1 * (slope + 1e-12 - mean[name])  # never a slow denormal
            square[name] += 0.01 * (slope * slope + 1e-12 - square[name])
            tables[name] -= rate * (mean[name] / np.sqrt(square[name]) + decay * tables[name])
    return tables


def rectify(inputs: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The factor on each input that rectifies it and drops some out."""
    kept = (inputs > 0) & (rng.random(inputs.shape, dtype=np.float32) > DROPOUT)
    return kept * np.float32(1 / (1 - DROPOUT))


def fit_judge(rows: np.ndarray, labels: np.ndarray, steps: int) -> Tables:
    """A label is the newest beat's place in the bar, or MOST_BEATS for a wrong reading."""
    levels = np.r_[0, 0.3 + np.arange(1, 256) / 255].astype("f4")

    def gradient(t: Tables, batch: np.ndarray, rng: np.random.Generator) -> Tables:
        picked = rows[batch]
        context = picked["context"]
        meters = context[:, probe.METER_INPUT : probe.METER_INPUT + probe.MOST_BEATS - 1]
        unheard = context[:, probe.METER_INPUT + probe.MOST_BEATS - 1, None]
        heard = np.arange(probe.JUDGED_BEATS) < (1 - unheard) * probe.JUDGED_BEATS - 0.5
        beats = levels[picked["beats"]].reshape(BATCH * probe.JUDGED_BEATS, -1)
        window = t["JUDGE_WINDOW"].reshape(-1, probe.JUDGE_HIDDEN)

        digests = beats @ t["JUDGE_BEAT"] + t["JUDGE_BEAT_BIAS"]
        digest_gate = rectify(digests, rng) * heard.reshape(-1, 1)
        digests = (digests * digest_gate).reshape(BATCH, -1)
        hidden = digests @ window + context @ t["JUDGE_CONTEXT"]
        hidden_gate = rectify(hidden, rng)
        hidden *= hidden_gate
        odds = np.exp(np.minimum(hidden @ t["JUDGE_OUTPUT"] + t["JUDGE_OUTPUT_BIAS"], 30))
        odds *= np.arange(probe.MOST_BEATS) < meters.argmax(1)[:, None] + 2

        error = odds / (1 + odds.sum(1, keepdims=True))
        error -= np.arange(probe.MOST_BEATS) == labels[batch, None]
        to_hidden = error @ t["JUDGE_OUTPUT"].T * hidden_gate
        to_digests = (to_hidden @ window.T).reshape(digest_gate.shape) * digest_gate
        return {
            "JUDGE_BEAT": beats.T @ to_digests,
            "JUDGE_BEAT_BIAS": to_digests.sum(0),
            "JUDGE_WINDOW": (digests.T @ to_hidden).reshape(t["JUDGE_WINDOW"].shape),
            "JUDGE_CONTEXT": context.T @ to_hidden,
            "JUDGE_OUTPUT": hidden.T @ error,
            "JUDGE_OUTPUT_BIAS": error.sum(0),
        }

    return fit(JUDGE_SHAPES, gradient, len(rows), steps, decay=0.25)


def fit_forecast(inputs: np.ndarray, was_hit: np.ndarray, steps: int) -> Tables:
    def gradient(t: Tables, batch: np.ndarray, _: np.random.Generator) -> Tables:
        picked = inputs[batch]
        hidden = np.maximum(picked @ t["FORECAST_INPUT"], 0)
        odds = hidden @ t["FORECAST_OUTPUT"] + t["FORECAST_OUTPUT_BIAS"]
        error = 1 / (1 + np.exp(-odds)) - was_hit[batch]
        to_hidden = np.outer(error, t["FORECAST_OUTPUT"]) * (hidden > 0)
        return {
            "FORECAST_INPUT": picked.T @ to_hidden,
            "FORECAST_OUTPUT": error @ hidden,
            "FORECAST_OUTPUT_BIAS": error.sum(keepdims=True),
        }

    return fit(FORECAST_SHAPES, gradient, len(inputs), steps, decay=0.02)
