"""A finished network, fitted to a recipe's sounds: to go on training, or to teach another."""

import hashlib
import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.pack.container import Sections, read_pack
from pron_tools.pack.features import FeatureSettings, decode_features
from pron_tools.pack.float_network import FloatNetwork, load_network
from pron_tools.pack.hmms import HmmSet, decode_hmms
from pron_tools.pack.inventory import Inventory, decode_inventory
from pron_tools.pack.network import decode_network
from pron_tools.pack.transformer import Linear, Transformer
from pron_tools.pack.transformer_section import decode_transformer

Description = FloatNetwork | Transformer
_NEW = -1


class Start(NamedTuple):
    network: Description
    knows_all_sounds: bool

    @property
    def can_teach(self) -> bool:
        return self.knows_all_sounds and isinstance(self.network, Transformer)

    def __repr__(self) -> str:
        """For the keys of the steps that depend on it."""
        return hashlib.sha256(pickle.dumps(self.network)).hexdigest()


def network_of(pack: Sections) -> Description:
    return decode_transformer(pack) if "XFMR" in pack else decode_network(pack).as_floats()


def _known_outputs(pack: Sections, inventory: Inventory, hmms: HmmSet) -> NDArray[Any]:
    """For each emission, the pack's own for a phone of that name with as many states."""
    known = dict(zip(decode_inventory(pack).phones, decode_hmms(pack).models, strict=False))
    outputs = np.full(hmms.emission_count, _NEW)
    for phone, model in zip(inventory.phones, hmms.models, strict=True):
        if len(known.get(phone, ())) == len(model):
            outputs[[state.emission for state in model]] = [one.emission for one in known[phone]]
    return outputs


def _with_outputs(network: Description, states: NDArray[Any]) -> Description:
    last = network.output if isinstance(network, Transformer) else network.layers[-1]
    rows = np.r_[states, len(last.bias) - network.tone_count : len(last.bias)]

    def chosen(values: NDArray[Any]) -> NDArray[Any]:
        values = values[rows]
        values[rows == _NEW] = 0
        return values

    if isinstance(network, Transformer):
        old = network.output
        return replace(
            network, output=Linear(chosen(old.levels), old.scales[rows], chosen(old.bias))
        )
    output = replace(network.layers[-1], weights=chosen(last.weights), bias=chosen(last.bias))
    return replace(network, layers=[*network.layers[:-1], output], output_offsets=0.0)


def load_start(path: Path, features: FeatureSettings, inventory: Inventory, hmms: HmmSet) -> Start:
    """From a pack, or from a float model's `network.npz`, which does not name its sounds."""
    network: Description
    if path.suffix == ".npz":
        network, outputs = load_network(path), np.full(hmms.emission_count, _NEW)
        inputs = network.layers[0].weights.shape[1]
    else:
        pack = read_pack(path)
        network, outputs = network_of(pack), _known_outputs(pack, inventory, hmms)
        inputs = decode_features(pack).feature_count
    if inputs != features.feature_count:
        raise PronError(f"{path} does not fit features.band_count and network.tones")
    return Start(_with_outputs(network, outputs), _NEW not in outputs)
