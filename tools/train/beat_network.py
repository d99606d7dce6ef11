"""app/analysis/beat_network.c, and its fitting."""
from typing import Any

import numpy as np
import torch
from beat_answers import ANSWER_UNIT, INPUT_UNIT, INPUTS, OUTPUTS, Example
from tables import Tables
from torch import Tensor, nn
from torch.nn import functional

# These match the program's.
WIDTH, TAPS = 64, 5
STRIDES = (1, 2, 4, 8, 16, 32, 64, 3, 6, 12, 24, 48, 5, 10, 20, 1)

PASSAGE_FRAMES, WARM_UP_STEPS = 1500, 300
WEIGHTS = (1, 1.5, 0.05)  # of the outputs, in the loss
LAYER_RATE, OTHER_RATE, DECAY, MOMENTUM = 0.005, 0.002, 0.06, 0.95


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
        with torch.autocast("cpu", torch.bfloat16):  # twice as fast, on a processor that has it
            total = self.first(inputs)
            for layer in self.layers:
                total = total + layer(total.relu())
        return self.last(total.relu().float())

    def chances(self, inputs: np.ndarray) -> np.ndarray:
        """PyTorch takes long over each new length, so silence is added to make those few."""
        padded = np.pad(inputs, ((0, -len(inputs) % PASSAGE_FRAMES), (0, 0)))
        with torch.no_grad():
            said = self(picture([padded]) / INPUT_UNIT)
        return np.asarray(said[0, :, 0, : len(inputs)].T.sigmoid())

    def tables(self) -> Tables:
        """Each row is what one input adds to the outputs, and the first tap is the earliest."""
        layers = torch.stack([layer.weight[:, :, 0].permute(2, 1, 0) for layer in self.layers])
        units = (layers.abs().amax((1, 2, 3)) / 0.127).ceil() / 1000
        tensors: dict[str, Any] = {
            "BEAT_INPUT": self.first.weight[:, :, 0, 0].T,
            "BEAT_INPUT_BIAS": self.first.bias,
            "BEAT_LAYER": (layers / units[:, None, None, None]).round().to(torch.int8),
            "BEAT_LAYER_UNIT": units,
            "BEAT_LAYER_BIAS": torch.stack([layer.bias for layer in self.layers]),
            "BEAT_OUTPUT": self.last.weight[:, :, 0, 0].T,
            "BEAT_OUTPUT_BIAS": self.last.bias,
        }
        return {name: tensor.detach().numpy() for name, tensor in tensors.items()}


def picture(passages: list[np.ndarray]) -> Tensor:
    return torch.from_numpy(np.stack(passages))[:, None].float().permute(0, 3, 1, 2)


def orthogonal(matrices: Tensor) -> Tensor:
    """Brings all their singular values near 1, by Newton and Schulz's iteration."""
    matrices = matrices / (matrices.norm(dim=(1, 2), keepdim=True) + 1e-12)
    for _ in range(5):
        gram = matrices @ matrices.transpose(1, 2)
        matrices = 3.4445 * matrices + (2.0315 * gram @ gram - 4.775 * gram) @ matrices
    return matrices


class Fitting:
    """The layers move along their orthogonalised momentum (Jordan's Muon), and the rest by Adam."""

    def __init__(self) -> None:
        torch.manual_seed(0)
        torch.set_num_threads(1)  # so that sums have one order
        torch.set_flush_denormal(True)
        self.rng, self.steps, self.step, self.pace = np.random.default_rng(0), 0, 0, 1.0
        self.network = Network()
        for layer in self.network.layers:
            layer.weight.data = layer.weight.data.contiguous(memory_format=torch.channels_last)
        self.layers = [layer.weight for layer in self.network.layers]
        others = [p for p in self.network.parameters() if p.shape != self.layers[0].shape]
        self.adam = torch.optim.AdamW(others, weight_decay=0.02)
        self.momenta = torch.zeros(len(STRIDES), WIDTH, WIDTH * TAPS)

    def begin(self, steps: int, pace: float) -> None:
        """A course of steps that rise to a share of the full size, and then shrink to nothing."""
        self.steps, self.step, self.pace = steps, 0, pace

    def loss(self, examples: list[Example]) -> Tensor:
        starts = [self.rng.integers(len(each.inputs) - PASSAGE_FRAMES + 1) for each in examples]
        spans = [(each, slice(at, at + PASSAGE_FRAMES)) for each, at in zip(examples, starts)]
        heard = picture([each.inputs[span] for each, span in spans]) / INPUT_UNIT
        truth = picture([each.wanted[span] for each, span in spans]) / ANSWER_UNIT
        gains = 1 + 0.15 * torch.randn(len(examples), INPUTS, 1, 1)
        said = self.network(heard * gains * (torch.rand_like(gains) > 0.02))
        counted = (truth >= 0) * torch.tensor(WEIGHTS)[:, None, None]
        return functional.binary_cross_entropy_with_logits(said, truth, counted)

    def move(self) -> None:
        share = self.pace * min(self.step / WARM_UP_STEPS, 1, 1.4 * (1 - self.step / self.steps))
        self.adam.param_groups[0]["lr"] = share * OTHER_RATE
        self.adam.step()
        slopes = torch.stack([weight.grad.flatten(1) for weight in self.layers])
        self.momenta = MOMENTUM * self.momenta + slopes
        for weight, way in zip(self.layers, orthogonal(slopes + MOMENTUM * self.momenta)):
            weight.data -= share * LAYER_RATE * (way.view(weight.shape) + DECAY * weight.data)

    def go_on(self, until: int, draws: list[tuple[list[Example], int]]) -> None:
        """Each step draws so many from each list."""
        losses = []
        while self.step < until:
            self.step += 1
            batch = [some[i] for some, n in draws for i in self.rng.integers(len(some), size=n)]
            self.network.zero_grad(set_to_none=True)
            losses.append((loss := self.loss(batch)).item())
            loss.backward()
            nn.utils.clip_grad_norm_(self.network.parameters(), 0.2)
            self.move()
            if self.step % 1000 == 0:
                print(f"step {self.step}: loss {np.mean(losses[-1000:]):.5f}", flush=True)
