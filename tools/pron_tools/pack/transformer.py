"""The acoustic transformer, with 4-bit weights, described without any training framework."""

import os
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from itertools import count, takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_embedded.internal import atomic_path
from pron_tools.pack.float_network import Floats

HEAD_WIDTH = 64
FRAMES_PER_STEP = 2


@dataclass(frozen=True)
class Linear:
    levels: NDArray[np.int8]  # (outputs, inputs), from -8 to 7
    scales: Floats  # one for each output
    bias: Floats

    @property
    def weights(self) -> Floats:
        return self.levels * self.scales[:, None]


@dataclass(frozen=True)
class Norm:
    """LayerNorm, with an epsilon of 1e-5."""

    gain: Floats
    bias: Floats


@dataclass(frozen=True)
class Layer:
    """Attention, and then a perceptron. With `lag` the sum of `delay` up to this layer, step t lies
    in the block that starts at b = (t + lag) // block * block - lag, and sees the steps s from
    b - past up to b + block."""

    attention_norm: Norm
    qkv: Linear  # all queries, then keys, then values, each head after head
    distance_bias: Floats  # (heads, past + 2 * block - 1), at s - t + past + block - 1
    attention_out: Linear
    feed_norm: Norm
    widen: Linear
    narrow: Linear
    delay: int = 0


@dataclass(frozen=True)
class Transformer:
    """Whisper's encoder, made to stream. `pron_tools.reference.transformer` says what it computes.
    The last `tone_count` outputs are the tones'."""

    feature_mean: Floats
    first_weights: Floats  # (width, 3 * features), the earliest frame first
    first_bias: Floats
    second: Linear  # (width, 3 * width), likewise
    position_rates: NDArray[np.uint16]  # 65536ths of a turn a step
    layers: Sequence[Layer]
    final_norm: Norm
    output: Linear
    block: int = 16
    past: int = 48
    tone_count: int = 0

    @property
    def frames_per_step(self) -> int:
        return FRAMES_PER_STEP

    @property
    def parameter_count(self) -> int:
        learnt = ("weights", "levels", "gain", "bias")
        return sum(values.size for name, values in _arrays(self) if name.endswith(learnt))


def _arrays(part: Any, name: str = "") -> Iterator[tuple[str, NDArray[Any]]]:
    """Each array and number under its path, such as `layers.0.qkv.levels`."""
    if is_dataclass(part):
        for field in fields(part):
            yield from _arrays(getattr(part, field.name), f"{name}.{field.name}".lstrip("."))
    elif isinstance(part, Sequence):
        for index, layer in enumerate(part):
            yield from _arrays(layer, f"{name}.{index}")
    else:
        yield name, np.asarray(part)


def _assemble(kind: Any, arrays: Mapping[str, NDArray[Any]], name: str = "") -> Any:
    if kind == Sequence[Layer]:
        names = (f"{name}.{index}" for index in count())
        present = takewhile(lambda layer: f"{layer}.delay" in arrays, names)
        return [_assemble(Layer, arrays, layer) for layer in present]
    if kind in (Transformer, Layer, Linear, Norm):
        paths = {field: f"{name}.{field.name}".lstrip(".") for field in fields(kind)}
        return kind(*(_assemble(field.type, arrays, path) for field, path in paths.items()))
    return int(arrays[name]) if kind is int else arrays[name]


def save_transformer(path: str | os.PathLike[str], transformer: Transformer) -> None:
    arrays: dict[str, Any] = dict(_arrays(transformer))
    with atomic_path(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **arrays)


def load_transformer(path: str | os.PathLike[str]) -> Transformer:
    try:
        with np.load(path) as arrays:
            transformer: Transformer = _assemble(Transformer, arrays)
            return transformer
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error
    except (KeyError, ValueError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise PronError(f"{path} is not a saved transformer") from error
