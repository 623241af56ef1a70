"""A frozen Whisper encoder's view of recordings, one row for each 20 ms step."""

import hashlib
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from tqdm import tqdm

from pron_embedded.internal import atomic_path
from pron_tools.corpora.audio import cache_folder, load_audio
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.trainable import quick_precision

RATE = 16000
STEP = 320
_MARGIN_STEPS = 6
_GROUP_SAMPLES = 4 * RATE


def speech_steps(pcm: NDArray[np.int16]) -> slice:
    """All but the quiet ends, which are not worth the encoder's time."""
    steps = pcm[: len(pcm) // STEP * STEP].reshape(-1, STEP).astype(np.float32)
    level = 10 * np.log10(steps.var(axis=1) + 1)
    floor = np.percentile(level, 5)
    loud = np.flatnonzero(level >= min(max(level.max() - 35, floor + 6), level.max() - 20))
    return slice(max(0, loud[0] - _MARGIN_STEPS), min(len(level), loud[-1] + 1 + _MARGIN_STEPS))


@dataclass(frozen=True)
class Encoder:
    name: str
    layers: tuple[int, ...]

    def _path(self, utterance: Utterance) -> Path:
        key = f"{self} {utterance.audio.resolve()} {utterance.audio.stat().st_size}"
        key += str(utterance.span or "")
        return cache_folder() / "whisper" / f"{hashlib.sha1(key.encode()).hexdigest()}.npy"

    def rows(self, utterance: Utterance) -> NDArray[np.float16]:
        """One for each of the `speech_steps`, once `encode` has seen the recording."""
        return np.asarray(np.load(self._path(utterance), mmap_mode="r"))

    def encode(self, utterances: Sequence[Utterance]) -> None:
        waiting = [utterance for utterance in utterances if not self._path(utterance).exists()]
        if not waiting:
            return
        from transformers import WhisperFeatureExtractor, WhisperModel

        model = WhisperModel.from_pretrained(self.name).encoder.eval().float()
        extractor = WhisperFeatureExtractor(feature_size=model.conv1.in_channels)
        for group in self._groups(tqdm(waiting, desc="Whisper", unit=" recordings", disable=None)):
            hidden = self._run(model, extractor, np.concatenate([samples for _, samples in group]))
            first = 0
            for utterance, samples in group:
                count = len(samples) // STEP
                # A step's two windows centre 7/8 of a step after its start; Whisper's on the start.
                with atomic_path(self._path(utterance)) as scratch, scratch.open("wb") as file:
                    np.save(file, hidden[first + 1 : first + count - 1])
                first += count

    def _groups(self, utterances: Any) -> Iterator[list[tuple[Utterance, NDArray[Any]]]]:
        """Short clips are joined: the encoder was trained on long ones and does badly on a word."""
        group = []
        for utterance in utterances:
            pcm = load_audio(utterance)
            span = speech_steps(pcm)
            samples = pcm[span.start * STEP : span.stop * STEP].astype(np.float32)
            samples *= 0.5 / max(np.abs(samples).max(), 1)
            group.append((utterance, np.pad(samples, (0, 2 * STEP))))
            if sum(len(samples) for _, samples in group) >= _GROUP_SAMPLES:
                yield group
                group = []
        if group:
            yield group

    @torch.no_grad()
    def _run(self, model: Any, extractor: Any, samples: NDArray[Any]) -> NDArray[np.float16]:
        bands = extractor(
            samples, sampling_rate=RATE, padding=False, truncation=False, return_tensors="pt"
        ).input_features
        with quick_precision(bands.device):
            return np.asarray(self._hidden(model, bands).to(torch.float16).numpy())

    def _hidden(self, model: Any, bands: torch.Tensor) -> torch.Tensor:
        gelu = torch.nn.functional.gelu
        whole = gelu(model.conv2(gelu(model.conv1(bands)))).transpose(1, 2)
        pieces = []
        for hidden in whole.split(len(model.embed_positions.weight), dim=1):
            hidden = hidden + model.embed_positions.weight[: hidden.shape[1]]
            kept = []
            for number, layer in enumerate(model.layers[: max(self.layers)], start=1):
                hidden = layer(hidden, None)
                if number in self.layers:
                    kept.append(torch.nn.functional.layer_norm(hidden[0], hidden.shape[-1:]))
            pieces.append(torch.cat(kept, dim=1))
        return torch.cat(pieces)


def sample_voices(utterances: Sequence[Utterance], seconds_each: float) -> list[Utterance]:
    """At most about so much of each voice, as variety is what counts. The choice goes by name, so
    that leaving out one recording does not draw all the others anew."""
    heard: dict[str, float] = defaultdict(float)
    chosen = []
    for one in sorted(utterances, key=lambda one: (one.speaker, zlib.crc32(one.id.encode()))):
        if heard[one.speaker] < seconds_each:
            heard[one.speaker] += len(load_audio(one)) / RATE
            chosen.append(one)
    return chosen
