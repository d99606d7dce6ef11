"""plugin/mic/detector_network.c: what it should say of a recording, and its fitting."""
from typing import Any

import numpy as np
import torch
from kits import RATE, SOUND_OF_NOTE
from tables import Tables
from torch import Tensor, nn
from torch.nn import functional

# These match the plugin's.
HOP, HINDSIGHT_HOPS, INPUTS, WIDTH, TAPS, STRIDES = 256, 4, 120, 64, 3, (1, 2, 4, 12, 36)
KICK, SNARE, HAT, TOM, CYMBAL = range(PIECES := 5)
ARTICULATIONS = {"stick": SNARE, "open": HAT, "pedal": HAT, "crash": CYMBAL}
PIECE_OF = {"kick": KICK, "snare": SNARE, "hat": HAT, "low tom": TOM, "high tom": TOM}
PIECE_OF |= {"ride": CYMBAL, "bell": CYMBAL} | ARTICULATIONS
FIRST_ARTICULATION, FIRST_STRENGTH = 1 + PIECES, 1 + PIECES + len(ARTICULATIONS)
OUTPUTS = FIRST_STRENGTH + PIECES

TOGETHER_S = 0.017  # hits this soon after another sound as one with it
SPREAD_HOPS = 1.5
# Examples are kept as bytes. An input is in 40ths, and an answer in 100ths, or -1 if there is none.
INPUT_UNIT, ANSWER_UNIT = 40, 100
BATCH, PASSAGE_HOPS = 16, 400
WEIGHTS = [4.0] + [1.0] * PIECES + [0.5] * len(ARTICULATIONS) + [1.0] * PIECES


def answers(hits: np.ndarray, hops: int) -> np.ndarray:
    wanted = np.full((hops + 16, OUTPUTS), -1.0)
    wanted[:, 0] = 0
    while len(hits):
        stroke, hits = np.split(hits, [np.searchsorted(hits[:, 0], hits[0, 0] + TOGETHER_S)])
        centre = np.average(stroke[:, 0], weights=stroke[:, 2]) * RATE / HOP - 1 + HINDSIGHT_HOPS
        near = round(centre) + np.arange(-1, 2)
        wanted[near, 0] += np.maximum(1 - np.abs(near - centre) / SPREAD_HOPS, 0)
        wanted[near, 1:FIRST_ARTICULATION] = 0
        for _, note, velocity in stroke[np.argsort(stroke[:, 2])]:
            sound = SOUND_OF_NOTE[int(note)]
            wanted[near, 1 + PIECE_OF[sound]] = 1
            wanted[near, FIRST_STRENGTH + PIECE_OF[sound]] = velocity / 127
            for column, (name, piece) in enumerate(ARTICULATIONS.items(), FIRST_ARTICULATION):
                if piece == PIECE_OF[sound]:
                    wanted[near, column] = name == sound
    return np.where(wanted < 0, -1, np.minimum(wanted, 1) * ANSWER_UNIT)[:hops].round().astype("i1")


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv1d(INPUTS, WIDTH, 1)
        self.layers = nn.ModuleList(nn.Conv1d(WIDTH, WIDTH, TAPS, dilation=s) for s in STRIDES)
        self.last = nn.Conv1d(WIDTH, OUTPUTS, 1)

    def forward(self, inputs: Tensor) -> Tensor:
        total = self.first(inputs)
        for layer, stride in zip(self.layers, STRIDES):
            total = total + layer(functional.pad(total.relu(), ((TAPS - 1) * stride, 0)))
        return self.last(total.relu())

    def tables(self) -> Tables:
        """Each row is what one input adds to the outputs, and the first tap is the newest."""
        tensors: dict[str, Any] = {
            "DETECTOR_INPUT": self.first.weight[:, :, 0].T,
            "DETECTOR_INPUT_BIAS": self.first.bias,
            "DETECTOR_LAYER": torch.stack([x.weight.permute(2, 1, 0).flip(0) for x in self.layers]),
            "DETECTOR_LAYER_BIAS": torch.stack([x.bias for x in self.layers]),
            "DETECTOR_OUTPUT": self.last.weight[:, :, 0].T,
            "DETECTOR_OUTPUT_BIAS": self.last.bias,
        }
        return {name: tensor.detach().numpy() for name, tensor in tensors.items()}


def passages(examples: np.ndarray, which: np.ndarray, starts: np.ndarray) -> Tensor:
    cut = np.stack([examples[i, start : start + PASSAGE_HOPS] for i, start in zip(which, starts)])
    return torch.from_numpy(cut).transpose(1, 2).float()


def fit(inputs: np.ndarray, wanted: np.ndarray, steps: int) -> Tables:
    torch.manual_seed(0)
    torch.set_num_threads(1)  # so that sums have one order
    torch.set_flush_denormal(True)
    rng, network = np.random.default_rng(0), Network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.003, steps, pct_start=0.05)
    weights, mean_loss = torch.tensor(WEIGHTS)[:, None], 0.0
    for step in range(1, steps + 1):
        which = rng.integers(len(inputs), size=BATCH)
        starts = rng.integers(-PASSAGE_HOPS // 4, inputs.shape[1] - PASSAGE_HOPS, BATCH).clip(0)
        said = network(passages(inputs, which, starts) / INPUT_UNIT)
        truth = passages(wanted, which, starts) / ANSWER_UNIT
        counted = weights * (truth >= 0)
        counted[:, :, : 2 * HINDSIGHT_HOPS] = 0  # it has not heard these strokes begin
        loss = functional.binary_cross_entropy_with_logits(said, truth, counted)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        mean_loss += loss.item() / 2000
        if step % 2000 == 0:
            print(f"step {step} of {steps}: loss {mean_loss:.5f}", flush=True)
            mean_loss = 0
    return network.tables()
