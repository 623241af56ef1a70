"""The teacher: a small head on frozen Whisper features, which gives each step's state."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from tqdm import tqdm

from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.clips import UNLABELLED
from pron_tools.learning.acoustic.trainable import quick_precision
from pron_tools.learning.acoustic.whisper import Encoder, speech_steps

_WIDTH = 256
_BATCH_STEPS = 2048
_PIECE_STEPS = 64
_SPEAKER_SAMPLE = 200
_SILENT = -20.0


class Hearing:
    """The encoder's rows for some recordings, less their speaker's mean and at unit scale."""

    def __init__(self, encoder: Encoder, utterances: Sequence[Utterance]) -> None:
        encoder.encode(utterances)
        self.utterances, self._encoder = utterances, encoder
        self.spans = [speech_steps(load_audio(utterance)) for utterance in utterances]
        by_speaker = defaultdict(list)
        for utterance in utterances:
            by_speaker[utterance.speaker].append(utterance)
        self._means, variances = {}, []
        for speaker, spoken in by_speaker.items():
            rows = torch.cat([self._raw(utterance) for utterance in spoken[:_SPEAKER_SAMPLE]])
            self._means[speaker] = rows.mean(0)
            variances.append((rows - rows.mean(0)).square().mean(0))
        self._scale = torch.stack(variances).mean(0).rsqrt()

    def _raw(self, utterance: Utterance) -> Tensor:
        return torch.tensor(self._encoder.rows(utterance)).float()

    def rows(self, number: int) -> Tensor:
        utterance = self.utterances[number]
        return ((self._raw(utterance) - self._means[utterance.speaker]) * self._scale).half()


class Head(nn.Module):
    """It looks only 40 ms to each side, so that it cannot learn the training words by heart."""

    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.project = nn.Linear(inputs, _WIDTH)
        self.mixers = nn.ModuleList(nn.Linear(3 * _WIDTH, _WIDTH) for _ in range(2))
        self.output = nn.Linear(_WIDTH, outputs)

    def forward(self, rows: Tensor) -> Tensor:
        with quick_precision(rows.device):
            hidden = self.project(rows)
            for mixer in self.mixers:
                hidden = nn.functional.dropout(hidden, 0.15, self.training)
                around = torch.cat([hidden.roll(1, 0), hidden, hidden.roll(-1, 0)], dim=1)
                hidden = hidden + mixer(around).relu()
            return self.output(hidden).float()


def train_head(
    hearing: Hearing, labels: Sequence[NDArray[Any]], outputs: int, updates: int, seed: int
) -> Head:
    """`labels` has an emission for each step of a recording."""
    torch.manual_seed(seed)
    count = sum(span.stop - span.start for span in hearing.spans)
    rows = torch.empty(count, hearing.rows(0).shape[1], dtype=torch.float16)
    targets = torch.full((len(rows),), UNLABELLED)
    speakers = Counter(utterance.speaker for utterance in hearing.utterances)
    chances, first = torch.zeros(len(rows)), 0
    for number, one in enumerate(labels):
        span = hearing.spans[number]
        rows[first : first + span.stop - span.start] = hearing.rows(number)
        targets[first : first + len(one[span])] = torch.tensor(one[span])
        share = max(100, speakers[hearing.utterances[number].speaker]) ** -0.3
        chances[first : first + span.stop - span.start] = share
        first += span.stop - span.start
    pieces = _BATCH_STEPS // _PIECE_STEPS
    starts = torch.multinomial(chances[:-_PIECE_STEPS], updates * pieces, replacement=True)

    head = Head(rows.shape[1], outputs)
    optimiser = torch.optim.AdamW(head.parameters(), weight_decay=0.2, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 2e-3, updates, pct_start=0.1)
    for batch in tqdm(starts.view(updates, pieces), "training the teacher", disable=None):
        steps = batch[:, None] + torch.arange(_PIECE_STEPS)
        # Each piece gets a scale and an offset of its own, as another voice would give it.
        scale, offset = 0.5 * torch.randn(2, pieces, 1, rows.shape[1])
        heard = rows.index_select(0, steps.flatten()).float().view(pieces, _PIECE_STEPS, -1)
        logits = head(heard.mul_(1 + scale).add_(offset).flatten(0, 1))
        loss = nn.functional.cross_entropy(
            logits, targets[steps.flatten()], ignore_index=UNLABELLED
        )
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
        schedule.step()
    return head.eval()


def log_posteriors(
    head: Head, hearing: Hearing, step_counts: Sequence[int]
) -> Iterator[NDArray[np.float32]]:
    """For every step of each recording; the quiet ends that the encoder skipped are silence."""
    for number in tqdm(range(len(step_counts)), "asking the teacher", disable=None):
        rows, span = hearing.rows(number), hearing.spans[number]
        # Few distinct lengths, as oneDNN compiles a kernel for each.
        padded = nn.functional.pad(rows, (0, 0, 0, -(len(rows) + 2) % 32 + 2))
        with torch.no_grad():
            heard = head(padded.float())[: len(rows)].log_softmax(1).numpy()
        step_count = step_counts[number]
        scores = np.full((max(step_count, span.stop), heard.shape[1]), _SILENT, np.float32)
        scores[:, 0] = 0
        scores[span] = heard
        yield scores[:step_count]
