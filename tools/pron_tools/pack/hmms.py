"""Left-to-right phone models, and which one a phone has in a context (HMMS)."""

import math
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pron_embedded import PronError
from pron_tools.pack.container import SectionReader, Sections, array, words

ANY = 255
MAX_STATES = 8
COSTS_PER_NAT = 16
_STATE = struct.Struct("<HBB")


class State(NamedTuple):
    emission: int
    stay: float = 0.5


class Context(NamedTuple):
    """Phone numbers, and a vowel's stress."""

    phone: int
    left: int = ANY
    right: int = ANY
    stress: int = ANY


@dataclass(frozen=True)
class HmmSet:
    """`models[p]` serves phone p wherever no context matches; silence's states come in any order.

    The acoustic scale brings log scores to the range of a network's: about 0.25 for a GMM.
    """

    emission_count: int
    models: Sequence[Sequence[State]]
    contexts: Mapping[Context, int] = field(default_factory=dict)
    acoustic_scale: float = 1.0
    crosses_words: bool = False

    def find(self, wanted: Context) -> Sequence[State]:
        """The core's search: both neighbours, the right, the left, neither; stress first."""
        phone, left, right, stress = wanted
        for sides in ((left, right), (ANY, right), (left, ANY), (ANY, ANY)):
            for key in (Context(phone, *sides, stress), Context(phone, *sides)):
                if key in self.contexts:
                    return self.models[self.contexts[key]]
        return self.models[phone]


def encode_hmms(hmms: HmmSet) -> Sections:
    def cost(probability: float) -> int:
        nats = -math.log(max(probability, 1e-9))
        return min(255, round(nats * hmms.acoustic_scale * COSTS_PER_NAT))

    if not all(1 <= len(model) <= MAX_STATES for model in hmms.models):
        raise PronError(f"a phone model needs 1 to {MAX_STATES} emitting states")
    contexts = sorted(hmms.contexts)
    header = words(
        hmms.emission_count,
        len(hmms.models),
        len(contexts),
        round(hmms.acoustic_scale * 256),
        hmms.crosses_words,
    )
    return {
        "HMMS": header
        + array(np.cumsum([0, *map(len, hmms.models)]), "<u4")
        + b"".join(
            _STATE.pack(state.emission, cost(state.stay), cost(1 - state.stay))
            for model in hmms.models
            for state in model
        )
        + array([int.from_bytes(bytes(key), "big") for key in contexts], "<u4")
        + array([hmms.contexts[key] for key in contexts], "<u2")
    }


def decode_hmms(sections: Sections) -> HmmSet:
    reader = SectionReader(sections["HMMS"])
    emission_count, model_count, context_count, scale_q8, crosses_words = reader.words(5)
    starts = reader.words(model_count + 1)
    scale = scale_q8 / 256
    states = [
        State(emission, 1 / (1 + math.exp(min(30, (stay - leave) / scale / COSTS_PER_NAT))))
        for emission, stay, leave in _STATE.iter_unpack(reader.array("<u4", starts[-1]).tobytes())
    ]
    keys = [Context(*int(key).to_bytes(4, "big")) for key in reader.array("<u4", context_count)]
    contexts = dict(zip(keys, reader.array("<u2", context_count).tolist(), strict=True))
    models = [states[starts[index] : starts[index + 1]] for index in range(model_count)]
    return HmmSet(emission_count, models, contexts, scale, bool(crosses_words))
