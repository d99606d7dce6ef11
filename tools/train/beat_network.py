"""app/analysis/beat_network.c: what it should say of a track, and its fitting."""
from typing import Any

import numpy as np
import torch
from tables import Tables
from torch import Tensor, nn
from torch.nn import functional

# These match the program's.
FRAMES_A_SECOND, INPUTS, WIDTH, TAPS = 50, 84, 32, 5
STRIDES = (1, 2, 4, 8, 16, 32, 3, 6, 12, 24, 48, 1)
BEAT, DOWNBEAT = range(OUTPUTS := 2)

SPREAD_FRAMES = 2.0
INPUT_UNIT, ANSWER_UNIT = 30, 100  # examples are kept as bytes
BATCH, PASSAGE_FRAMES = 8, 1000


def answers(beats: np.ndarray, frames: int) -> np.ndarray:
    wanted = np.zeros((frames, OUTPUTS))
    for time_s, place in beats:
        away = abs(np.arange(frames) - time_s * FRAMES_A_SECOND)
        wanted += np.outer(np.maximum(1 - away / SPREAD_FRAMES, 0), (1, place == 0))
    return (wanted * ANSWER_UNIT).round().astype("i1")


class Network(nn.Module):
    """A passage is a picture one row high, since PyTorch is faster with those."""

    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv2d(INPUTS, WIDTH, 1)
        self.layers = nn.ModuleList(
            nn.Conv2d(WIDTH, WIDTH, (1, TAPS), dilation=(1, s), padding=(0, TAPS // 2 * s))
            for s in STRIDES
        )
        self.last = nn.Conv2d(WIDTH, OUTPUTS, 1)

    def forward(self, inputs: Tensor) -> Tensor:
        total = self.first(inputs)
        for layer in self.layers:
            total = total + layer(total.relu())
        return self.last(total.relu())

    def tables(self) -> Tables:
        """Each row is what one input adds to the outputs, and the first tap is the earliest."""
        tensors: dict[str, Any] = {
            "BEAT_INPUT": self.first.weight[:, :, 0, 0].T,
            "BEAT_INPUT_BIAS": self.first.bias,
            "BEAT_LAYER": torch.stack([x.weight[:, :, 0].permute(2, 1, 0) for x in self.layers]),
            "BEAT_LAYER_BIAS": torch.stack([x.bias for x in self.layers]),
            "BEAT_OUTPUT": self.last.weight[:, :, 0, 0].T,
            "BEAT_OUTPUT_BIAS": self.last.bias,
        }
        return {name: tensor.detach().numpy() for name, tensor in tensors.items()}


def passages(examples: np.ndarray, which: np.ndarray, starts: np.ndarray) -> Tensor:
    cut = np.stack([examples[i, start : start + PASSAGE_FRAMES] for i, start in zip(which, starts)])
    return torch.from_numpy(cut)[:, None].float().permute(0, 3, 1, 2)


def fit(inputs: np.ndarray, wanted: np.ndarray, steps: int) -> Tables:
    torch.manual_seed(0)
    torch.set_num_threads(1)  # so that sums have one order
    torch.set_flush_denormal(True)
    rng, network = np.random.default_rng(0), Network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.004, steps, pct_start=0.05)
    spare, mean_loss = inputs.shape[1] - PASSAGE_FRAMES, 0.0
    for step in range(1, steps + 1):
        which = rng.integers(len(inputs), size=BATCH)
        starts = rng.integers(-spare // 3, 4 * spare // 3, BATCH).clip(0, spare)
        heard = passages(inputs, which, starts) / INPUT_UNIT
        said = network(heard * (1 + 0.15 * torch.randn(BATCH, INPUTS, 1, 1)))
        truth = passages(wanted, which, starts) / ANSWER_UNIT
        loss = functional.binary_cross_entropy_with_logits(said, truth)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 0.2)
        optimiser.step()
        schedule.step()
        mean_loss += loss.item() / 1000
        if step % 1000 == 0:
            print(f"step {step} of {steps}: loss {mean_loss:.5f}", flush=True)
            mean_loss = 0
    return network.tables()
