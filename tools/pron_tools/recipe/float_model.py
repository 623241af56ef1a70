"""The folder that `pron-tools train` writes and `pron-tools quantize` reads."""

import json
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from pron_embedded import PronError
from pron_embedded.internal import atomic_path, write_atomically
from pron_tools.core.features import extract
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP
from pron_tools.learning.acoustic.quantize import quantize_network
from pron_tools.learning.disturbance import scenes_for
from pron_tools.pack.container import Sections, read_pack, write_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.float_network import FloatNetwork, load_network, save_network
from pron_tools.pack.gmm import Mixture, encode_gmms
from pron_tools.pack.hmms import Context, HmmSet, State, encode_hmms
from pron_tools.pack.transformer import Transformer, load_transformer, save_transformer
from pron_tools.pack.transformer_section import encode_transformer

CALIBRATION_RECORDINGS = 80
_TRANSFORMER = "transformer.npz"


@dataclass(frozen=True)
class FloatModel:
    acoustic: FloatNetwork | Transformer | Sequence[Mixture]
    hmms: HmmSet
    parts: Sections  # the rest of the pack
    calibration: Sequence[Utterance]  # to find the range of a network's activations on
    trial: Sequence[Utterance]  # to measure what quantizing cost on

    @property
    def parameter_count(self) -> int:
        if isinstance(self.acoustic, FloatNetwork | Transformer):
            return self.acoustic.parameter_count
        return sum(values.size for mixture in self.acoustic for values in mixture)

    def _acoustic_sections(self) -> Sections:
        if isinstance(self.acoustic, Transformer):
            return encode_transformer(self.acoustic)
        if not isinstance(self.acoustic, FloatNetwork):
            return encode_gmms(self.acoustic, FRAMES_PER_STEP)
        settings, random = decode_features(self.parts), np.random.default_rng(0)
        waves = [load_audio(utterance, settings.sample_rate) for utterance in self.calibration]
        scenes = scenes_for(self.calibration, settings.sample_rate)
        waves[::2] = [scenes.rerecorded(random, pcm) for pcm in waves[::2]]
        features = [extract(pcm, settings, pitch=False).features for pcm in waves]
        return quantize_network(self.acoustic, features)

    def quantized(self) -> Sections:
        return self.parts | encode_hmms(self.hmms) | self._acoustic_sections()


def save_model(folder: Path, model: FloatModel) -> None:
    # The index goes first and comes back last, so a half-written folder is never taken for a model.
    index = folder / "model.json"
    index.unlink(missing_ok=True)
    write_pack(folder / "parts.pron", model.parts)
    if isinstance(model.acoustic, FloatNetwork):
        save_network(folder / "network.npz", model.acoustic)
    elif isinstance(model.acoustic, Transformer):
        save_transformer(folder / _TRANSFORMER, model.acoustic)
    else:
        with atomic_path(folder / "gmm.npz") as scratch:
            sizes = [len(mixture.weights) for mixture in model.acoustic]
            np.savez(scratch, sizes, *map(np.concatenate, zip(*model.acoustic, strict=True)))

    def rows(utterances: Sequence[Utterance]) -> list[list[object]]:
        return [
            [one.id, str(one.audio.resolve()), one.text, one.speaker, *(one.span or ())]
            for one in utterances
        ]

    content = {
        "is_network": isinstance(model.acoustic, FloatNetwork),
        "is_transformer": isinstance(model.acoustic, Transformer),
        "hmms": {**vars(model.hmms), "contexts": list(model.hmms.contexts.items())},
        "calibration": rows(model.calibration),
        "trial": rows(model.trial),
    }
    write_atomically(index, json.dumps(content, default=lambda number: number.item()).encode())


def _load_mixtures(path: Path) -> list[Mixture]:
    with np.load(path) as arrays:
        sizes, *columns = arrays.values()
    parts = (np.split(column, np.cumsum(sizes)[:-1]) for column in columns)
    return [Mixture(*fields) for fields in zip(*parts, strict=True)]


def _load_acoustic(folder: Path, index: dict[str, Any]) -> Any:
    if index.get("is_transformer"):
        return load_transformer(folder / _TRANSFORMER)
    if index["is_network"]:
        return load_network(folder / "network.npz")
    return _load_mixtures(folder / "gmm.npz")


def load_model(folder: Path) -> FloatModel:
    try:
        index = json.loads((folder / "model.json").read_bytes())
        hmms = index["hmms"]
        hmms["models"] = [[State(*state) for state in model] for model in hmms["models"]]
        hmms["contexts"] = {Context(*key): number for key, number in hmms["contexts"]}
        calibration, trial = (
            [
                Utterance(name, Path(audio), text, speaker, span=tuple(span) or None)
                for name, audio, text, speaker, *span in index[key]
            ]
            for key in ("calibration", "trial")
        )
        acoustic = _load_acoustic(folder, index)
        parts = read_pack(folder / "parts.pron")
        return FloatModel(acoustic, HmmSet(**hmms), parts, calibration, trial)
    except (OSError, EOFError, ValueError, KeyError, TypeError, zipfile.BadZipFile) as error:
        raise PronError(f"{folder} holds no finished model: pron-tools train makes one") from error
