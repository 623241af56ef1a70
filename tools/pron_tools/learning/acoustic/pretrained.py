"""Whisper's encoder, made to read the core's features, as the start of a large network."""

import math
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import torch
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from safetensors import SafetensorError, safe_open
from torch import Tensor, nn

from pron_embedded import PronError
from pron_tools.learning.acoustic.batches import Batch
from pron_tools.learning.acoustic.transformer import (
    BLOCK,
    POSITION_PERIOD,
    StreamingTransformer,
)
from pron_tools.pack.features import FeatureSettings, band_centres_hz
from pron_tools.pack.transformer import HEAD_WIDTH

_FILE, _PREFIX = "model.safetensors", "encoder."
_PARTS = {
    "attention_norm": "self_attn_layer_norm",
    "attention_out": "self_attn.out_proj",
    "feed_norm": "final_layer_norm",
    "widen": "fc1",
    "narrow": "fc2",
}
_SAMPLE_STEPS = 2048
_SLOWEST_POSITION = 0.002  # radians a step. Slower sinusoids hardly turn in Whisper's 30 s


def _read_encoder(name: str) -> dict[str, Tensor]:
    try:
        path = Path(name, _FILE) if Path(name).is_dir() else hf_hub_download(name, _FILE)
        with safe_open(path, "pt") as file:
            keys = filter(lambda key: key.removeprefix("model.").startswith(_PREFIX), file.keys())
            weights = {key.partition(_PREFIX)[2]: file.get_tensor(key).float() for key in keys}
    except (OSError, ValueError, SafetensorError) as error:
        raise PronError(f"cannot get the encoder {name}: {error}") from error
    if "conv1.weight" not in weights or len(weights["conv1.weight"]) % HEAD_WIDTH:
        raise PronError(f"{name} is not a Whisper model")
    return weights


def _whisper_bands(count: int, features: FeatureSettings) -> tuple[NDArray[Any], NDArray[Any]]:
    """The matrix and the offsets that give Whisper's input, nearly, from the core's bands."""
    # Slaney's mel scale: 15 mels up to 1 kHz, then 27 for each factor of 6.4.
    mels = np.linspace(0, 15 + 27 * math.log(8) / math.log(6.4), count + 2)[1:-1]
    wanted = np.where(mels < 15, mels * 1000 / 15, 1000 * 6.4 ** ((mels - 15) / 27))
    centres, rate = band_centres_hz(features), features.sample_rate
    blend = np.array([np.interp(wanted, centres, row) for row in np.eye(len(centres))]).T
    # The core sums emphasised bins of 16-bit samples; Whisper takes a mean for each hertz.
    emphasis = np.abs(1 - features.preemphasis * np.exp(-2j * np.pi * centres / rate)) ** 2
    bins = np.gradient(centres) * features.fft_size / rate
    excess = np.log(emphasis * bins * 2.0**30 * rate / features.window_samples)
    nats_to_input = 1 / (4 * math.log(10))
    return blend * nats_to_input, 1 - blend @ excess * nats_to_input


def _adopt_first_layer(
    network: StreamingTransformer, weights: dict[str, Tensor], features: FeatureSettings
) -> None:
    taps = weights["conv1.weight"].transpose(1, 2)
    blend, offsets = (torch.tensor(one).float() for one in _whisper_bands(taps.shape[2], features))
    at_mean = blend @ network.feature_mean[: features.band_count] + offsets
    cues = features.feature_count - features.band_count
    network.first.weight.copy_(nn.functional.pad(taps @ blend, (0, cues)).flatten(1))
    network.first.bias.copy_(weights["conv1.bias"] + (taps @ at_mean).sum(1))


def _balance(network: StreamingTransformer, sample: Batch) -> None:
    """Whisper has a few channels that are far larger than the rest, and they would take up the
    bits. Each norm's gains move into the weights after it, or out, until both are as even."""
    sizes: dict[nn.Module, Tensor] = {}

    def measure(norm: nn.Module, _: Any, rows: Tensor) -> None:
        sizes[norm] = rows.float().square().mean(0).sqrt()

    pairs = [(one.attention_norm, one.qkv) for one in network.layers]
    pairs += [(one.feed_norm, one.widen) for one in network.layers]
    with ExitStack() as hooks:
        for norm, _ in pairs:
            hooks.enter_context(norm.register_forward_hook(measure))
        network.eval().hear(sample.features[: 2 * _SAMPLE_STEPS], sample.mask[:_SAMPLE_STEPS])
    for norm, linear in pairs:
        factors = (linear.weight.norm(dim=0) / sizes[norm].clamp(min=1e-3)).sqrt()
        factors = (factors / factors.median()).clamp(0.1, 10)
        norm.weight.mul_(factors), norm.bias.mul_(factors), linear.weight.div_(factors)


@torch.no_grad()
def from_whisper(
    name: str, features: FeatureSettings, sample: Batch, states: int, tones: int
) -> StreamingTransformer:
    """`name` is a model's name at huggingface.co, or its folder."""
    weights = _read_encoder(name)
    hidden, width = weights["layers.0.fc1.weight"].shape
    delays = [0] * sum(key.endswith("fc1.weight") for key in weights)
    # The later layers' blocks lie across the earlier ones', so every step hears well ahead in some.
    delays[len(delays) // 2] = BLOCK // 2 - 1
    network = StreamingTransformer(features.feature_count, width, hidden, delays, states, tones)
    network.feature_mean.copy_(torch.from_numpy(sample.heard_frames.mean(0)))
    _adopt_first_layer(network, weights, features)
    network.second.weight.copy_(weights["conv2.weight"].transpose(1, 2).flatten(1))
    network.second.bias.copy_(weights["conv2.bias"])
    radians = torch.logspace(0, -4, width // 2)
    turns = radians * (radians >= _SLOWEST_POSITION) / (2 * math.pi)
    network.position_rates.copy_((turns * POSITION_PERIOD).round())
    for kind in ("weight", "bias"):
        network.final_norm.get_parameter(kind).copy_(weights[f"layer_norm.{kind}"])
        for number, layer in enumerate(network.layers):
            own = f"layers.{number}."
            for part, source in _PARTS.items():
                layer.get_parameter(f"{part}.{kind}").copy_(weights[f"{own}{source}.{kind}"])
            names = (f"{own}self_attn.{letter}_proj.{kind}" for letter in "qkv")
            joined = torch.cat([weights.get(one, torch.zeros(width)) for one in names])
            layer.qkv.get_parameter(kind).copy_(joined)  # Whisper's keys have no bias
    network.output.weight.mul_(0.1)
    _balance(network, sample)
    return network
