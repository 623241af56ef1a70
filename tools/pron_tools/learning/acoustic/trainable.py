"""What training asks of a network, large or small."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

from pron_tools.learning.acoustic.batches import GAP_STEPS
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")
_STEPS_AT_ONCE = 8192


def quick_precision(device: torch.device) -> torch.autocast:
    is_quick = device.type == "cuda" or torch.cpu._is_avx512_bf16_supported()
    return torch.autocast(device.type, torch.bfloat16, enabled=is_quick)


def _groups(recordings: Sequence[NDArray[Any]]) -> Iterator[Sequence[NDArray[Any]]]:
    first = frames = 0
    for end, features in enumerate(recordings, start=1):
        frames += len(features)
        if frames >= _STEPS_AT_ONCE * FRAMES_PER_STEP or end == len(recordings):
            yield recordings[first:end]
            first, frames = end, 0


class Trainable(nn.Module):
    """`forward(features, mask)` reads recordings laid end to end, and gives each step's logits:
    the states', then any tones'. Between the recordings lie GAP_STEPS steps whose mask is 0, so
    each sees the zero padding that the core gives it."""

    state_count: int
    feature_mean: Tensor
    dropout = 0.0

    def optimisers(self, weight_decay: float) -> list[torch.optim.Optimizer]:
        """A group's `pace`, if it has one, multiplies the learning rate."""
        raise NotImplementedError

    def reach(self, progress: float) -> bool:
        """Told how much of a round is done. False while it is not yet in the form that ships."""
        return True

    def go_on_from(self, state: Mapping[str, Tensor]) -> None:
        """For another round, given the `state_dict` at the end of the last."""
        self.load_state_dict(state)

    def describe(self) -> Any:
        """Without torch, as it is saved and quantized."""
        raise NotImplementedError

    def hear(self, features: NDArray[Any], mask: NDArray[Any]) -> Tensor:
        device = self.feature_mean.device
        inputs = (torch.from_numpy(one).to(device, non_blocking=True) for one in (features, mask))
        with quick_precision(device):
            return self(*inputs)

    @torch.no_grad()
    def log_posteriors(self, recordings: Sequence[NDArray[Any]]) -> Iterator[NDArray[np.float32]]:
        """Of the states, from each recording's features."""
        self.eval()
        for group in _groups(recordings):
            counts = [-(-len(features) // FRAMES_PER_STEP) for features in group]
            starts = np.cumsum([0, *counts]) + GAP_STEPS * np.arange(len(group) + 1)
            frames = np.tile(self.feature_mean.cpu().numpy(), (starts[-1] * FRAMES_PER_STEP, 1))
            mask = np.zeros(starts[-1], np.float32)
            for start, count, features in zip(starts, counts, group, strict=False):
                frames[start * FRAMES_PER_STEP :][: len(features)] = features
                mask[start : start + count] = 1
            scores = self.hear(frames, mask)[:, : self.state_count].log_softmax(1).cpu().numpy()
            for start, count in zip(starts, counts, strict=False):
                yield scores[start : start + count]
