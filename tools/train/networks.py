"""The networks of the follower, with their gradients, fitted by Adam."""
from collections.abc import Callable

import numpy as np
import probe
from tables import Tables

Gradient = Callable[[Tables, np.ndarray, np.random.Generator], Tables]

BATCH = 256
DROPOUT = 0.15
JUDGE_STEPS, FORECAST_STEPS = 30000, 30000
# There are only a few hundred takes, and the phrasing soon learns them by heart unless it is
# trained briefly and with much of its input hidden.
PASSAGES, PHRASE_STEPS = 16, 1500
HIDDEN_INPUTS = 0.55
HOPELESS = 0.3  # the chance below which a passage counts for less
VOTE_SCALE = 0.3  # keeps the first sums small
VOTE_SPREAD = 0.22  # nats. It ends up surer than a new drummer warrants, and is scaled back to this
# Cutting dropout's factors from one long draw is much quicker than drawing them at each step.
DROPPED = ((np.random.default_rng(2).random(1 << 21) > DROPOUT) / (1 - DROPOUT)).astype("f4")
JUDGE_SHAPES = {
    "JUDGE_BEAT": (probe.BEAT_INPUTS, probe.BEAT_FEATURES),
    "JUDGE_BEAT_BIAS": (probe.BEAT_FEATURES,),
    "JUDGE_WINDOW": (probe.JUDGED_BEATS, probe.BEAT_FEATURES, probe.JUDGE_HIDDEN),
    "JUDGE_CONTEXT": (probe.CONTEXT_INPUTS, probe.JUDGE_HIDDEN),
    "JUDGE_OUTPUT": (probe.JUDGE_HIDDEN, probe.MOST_BEATS),
    "JUDGE_OUTPUT_BIAS": (probe.MOST_BEATS,),
}
PHRASE_SHAPES = {
    "PHRASE_BEAT": (probe.PHRASE_INPUTS, probe.PHRASE_FEATURES),
    "PHRASE_WINDOW": (probe.PHRASE_BEATS, probe.PHRASE_FEATURES, probe.PHRASE_HIDDEN),
    "PHRASE_SETTING": (probe.PHRASE_CONTEXT, probe.PHRASE_HIDDEN),
    "PHRASE_OUTPUT": (probe.PHRASE_HIDDEN, probe.MOST_BEATS),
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
    first = rng.integers(len(DROPPED) - inputs.size)
    return (inputs > 0) * DROPPED[first : first + inputs.size].reshape(inputs.shape)


def fit_judge(rows: np.ndarray, labels: np.ndarray) -> Tables:
    """A label is the newest beat's place in the bar, or MOST_BEATS for a wrong reading."""
    levels = np.r_[0, 0.3 + np.arange(1, 256) / 255].astype("f4")

    def gradient(t: Tables, batch: np.ndarray, rng: np.random.Generator) -> Tables:
        picked = rows.take(batch)
        context = picked["context"]
        meters = context[:, probe.METER_INPUT : probe.METER_INPUT + probe.MOST_BEATS - 1]
        unheard = context[:, probe.METER_INPUT + probe.MOST_BEATS - 1, None]
        heard = np.arange(probe.JUDGED_BEATS) < (1 - unheard) * probe.JUDGED_BEATS - 0.5
        beats = levels.take(picked["beats"]).reshape(BATCH * probe.JUDGED_BEATS, -1)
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

    return fit(JUDGE_SHAPES, gradient, len(rows), JUDGE_STEPS, decay=0.25)


def hide_inputs(inputs: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The same inputs are hidden all through a passage. The last is the bias."""
    kept = (rng.random((len(inputs), 1, inputs.shape[2])) > HIDDEN_INPUTS) / (1 - HIDDEN_INPUTS)
    kept[:, :, -1] = 1
    return inputs * kept.astype("f4")


def vote_error(votes: np.ndarray, labels: np.ndarray, meters: np.ndarray) -> np.ndarray:
    """The slope of the loss on the running sums of the votes, from the fourth beat on."""
    beats, turns = np.arange(votes.shape[1]), np.arange(probe.MOST_BEATS)
    ages = beats[:, None] - beats
    running = (VOTE_SCALE * (ages >= 0) * probe.VOTES_KEPT ** np.abs(ages)).astype("f4")
    real = turns < meters[:, None, None]
    by_turn = np.where(real, (labels[..., None] + turns) % meters[:, None, None], turns)
    sums = np.where(real, running @ np.take_along_axis(votes, by_turn, 2), -np.inf)
    chances = np.exp(sums - sums.max(2, keepdims=True))
    chances /= chances.sum(2, keepdims=True)
    # Some drummers were not where their click says, so a hopeless passage is let go.
    weights = ((labels >= 0) & (beats >= 3))[..., None] * chances[..., :1]
    weights /= chances[..., :1] + HOPELESS
    error = np.zeros_like(votes)
    np.put_along_axis(error, by_turn, running.T @ ((chances - (turns == 0)) * weights), 2)
    return error


def fit_phrasing(passages: np.ndarray, labels: np.ndarray) -> Tables:
    """A label is a beat's place in its bar, or -1 for padding."""
    shape, ages = (PASSAGES, passages.shape[1], -1), range(probe.PHRASE_BEATS)

    def delayed(features: np.ndarray, beats: int) -> np.ndarray:
        moved = np.roll(features, beats, 1)
        moved[:, slice(beats) if beats >= 0 else slice(beats, None)] = 0
        return moved

    def spread(t: Tables) -> float:
        """Of the votes for the beats of a 4/4 bar, with nothing hidden."""
        chosen = np.flatnonzero(passages["context"][:, 0, 2])[:1000]
        features = np.maximum(passages["beat"][chosen] @ t["PHRASE_BEAT"], 0)
        hidden = passages["context"][chosen] @ t["PHRASE_SETTING"]
        hidden += np.sum([delayed(features, age) @ t["PHRASE_WINDOW"][age] for age in ages], 0)
        votes = np.maximum(hidden, 0)[labels[chosen] >= 0] @ t["PHRASE_OUTPUT"]
        return float(np.sqrt(votes[:, :4].var(1).mean()))

    def gradient(t: Tables, batch: np.ndarray, rng: np.random.Generator) -> Tables:
        picked = passages[batch[:PASSAGES]]
        inputs = hide_inputs(picked["beat"], rng).reshape(-1, probe.PHRASE_INPUTS)
        context = picked["context"].reshape(-1, probe.PHRASE_CONTEXT)
        meters = picked["context"][:, 0, : probe.MOST_BEATS - 1].argmax(1) + 2
        weights = t["PHRASE_WINDOW"].reshape(-1, probe.PHRASE_HIDDEN)

        features = inputs @ t["PHRASE_BEAT"]
        feature_gate = rectify(features, rng)
        features = (features * feature_gate).reshape(shape)
        window = np.stack([delayed(features, age) for age in ages], 2).reshape(len(inputs), -1)
        hidden = window @ weights + context @ t["PHRASE_SETTING"]
        hidden_gate = rectify(hidden, rng)
        hidden *= hidden_gate
        votes = (hidden @ t["PHRASE_OUTPUT"]).reshape(shape)

        error = vote_error(votes, labels[batch[:PASSAGES]], meters).reshape(len(inputs), -1)
        to_hidden = error @ t["PHRASE_OUTPUT"].T * hidden_gate
        to_window = (to_hidden @ weights.T).reshape(*shape, probe.PHRASE_FEATURES)
        to_features = np.sum([delayed(to_window[:, :, age], -age) for age in ages], 0)
        return {
            "PHRASE_BEAT": inputs.T @ (to_features.reshape(len(inputs), -1) * feature_gate),
            "PHRASE_WINDOW": (window.T @ to_hidden).reshape(t["PHRASE_WINDOW"].shape),
            "PHRASE_SETTING": context.T @ to_hidden,
            "PHRASE_OUTPUT": hidden.T @ error,
        }

    tables = fit(PHRASE_SHAPES, gradient, len(passages), PHRASE_STEPS, decay=0.1)
    return tables | {"PHRASE_OUTPUT": tables["PHRASE_OUTPUT"] * VOTE_SPREAD / spread(tables)}


def fit_forecast(inputs: np.ndarray, was_hit: np.ndarray) -> Tables:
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

    return fit(FORECAST_SHAPES, gradient, len(inputs), FORECAST_STEPS, decay=0.02)
