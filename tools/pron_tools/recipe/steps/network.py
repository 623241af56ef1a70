"""One round of training a network, and what is learnt of the recordings between rounds."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core.acoustic import log_scores
from pron_tools.core.features import Frames, extract
from pron_tools.corpora.audio import load_audio
from pron_tools.learning.acoustic import loop, topology
from pron_tools.learning.acoustic.batches import BatchMaker
from pron_tools.learning.acoustic.losses import Loss, tone_log_priors
from pron_tools.learning.acoustic.mergers import Contrasts, read_families
from pron_tools.learning.acoustic.model import AcousticNetwork, Shape, widened
from pron_tools.learning.acoustic.pretrained import from_whisper
from pron_tools.learning.acoustic.scenes import Scenes, Surroundings
from pron_tools.learning.acoustic.targets import Target
from pron_tools.learning.acoustic.trainable import DEVICE, Trainable
from pron_tools.learning.acoustic.transformer import StreamingTransformer
from pron_tools.pack.container import Sections
from pron_tools.pack.features import FeatureSettings, decode_features
from pron_tools.pack.float_network import FloatNetwork
from pron_tools.pack.hmms import HmmSet
from pron_tools.pack.tone import NEUTRAL_TONE
from pron_tools.pack.transformer import Transformer
from pron_tools.parallel import for_each
from pron_tools.recipe.settings import NetworkSettings
from pron_tools.recipe.steps.clips import Material
from pron_tools.reference.alignment import Alignment, align, build_graph

Description = FloatNetwork | Transformer
_MOST_VARIETY = 160
_HELD_OUT_STEPS = 65536


@dataclass(frozen=True)
class Review:
    """What a network makes of its own training recordings."""

    alignments: Mapping[int, Alignment] = field(default_factory=dict)  # of those not taught
    mergers: Mapping[str, Mapping[int, int]] = field(default_factory=dict)


class Trained(NamedTuple):
    network: Description
    hmms: HmmSet
    state: Mapping[str, torch.Tensor]  # to go on from


def _in_torch(saved: Description) -> Trainable:
    if isinstance(saved, Transformer):
        return StreamingTransformer.from_description(saved)
    return AcousticNetwork.from_description(saved)


@dataclass(frozen=True)
class Training:
    material: Material
    targets: Sequence[Target]
    features: FeatureSettings
    settings: NetworkSettings
    surroundings: Surroundings
    seed: int

    def _log_posteriors(
        self, model: Description | Sections, numbers: Sequence[int]
    ) -> Iterable[Any]:
        settings = decode_features(model) if isinstance(model, dict) else self.features

        def frames(number: int) -> Frames:
            pcm = load_audio(self.material.recordings[number].utterance, settings.sample_rate)
            return extract(pcm, settings, pitch=False)

        if isinstance(model, dict):
            states = slice(self.material.hmms.emission_count)
            return for_each(
                lambda n: log_scores(model, frames(n).features_q7)[:, states], numbers, "listening"
            )
        features = for_each(lambda n: frames(n).features, numbers, "features")
        return _in_torch(model).to(DEVICE).log_posteriors(features)

    def review(self, model: Description | Sections) -> Review:
        """By a network in training, or by a pack that has the same states."""
        recordings, hmms = self.material.recordings, self.material.hmms
        families = read_families(self.settings.mergers, self.material.inventory)
        offsets = topology.aligning_offsets([self._emissions(self.targets)], hmms)
        untaught = [n for n in range(len(recordings)) if self.targets[n].posteriors is None]
        numbers = range(len(recordings)) if families else untaught
        heard = self._log_posteriors(model, numbers)
        scores = {number: own + offsets for number, own in zip(numbers, heard, strict=True)}
        realigned = for_each(
            lambda number: align(build_graph(recordings[number].transcript, hmms), scores[number]),
            untaught,
            "realigning",
        )
        alignments = {number: new for number, new in zip(untaught, realigned, strict=True) if new}
        contrasts = Contrasts(families, hmms)
        for number in numbers:
            if alignment := alignments.get(number, self.targets[number].alignment):
                contrasts.add(recordings[number].voice, alignment, scores[number])
        mergers = contrasts.mergers()
        for text, family in zip(self.settings.mergers, families, strict=True):
            count = sum(family[0][0] in merged for merged in mergers.values())
            print(f"speakers who merge {text}: {count}", file=sys.stderr)
        return Review(alignments, mergers)

    def _emissions(self, targets: Sequence[Target]) -> NDArray[Any]:
        alignments = (target.alignment for target in targets if target.alignment)
        return np.concatenate([topology.emissions_under(self.material.hmms, a) for a in alignments])

    def _first_network(self, start: Description | None, batches: BatchMaker) -> Trainable:
        settings, states = self.settings, self.material.hmms.emission_count
        if isinstance(start, Transformer):
            if len(start.output.bias) - start.tone_count != states:
                raise PronError("network.start has other phones or states than this recipe")
            return StreamingTransformer.from_description(start)
        if start:
            start = widened(start, settings.bottleneck, self.seed)
            return AcousticNetwork.from_description(start, states)
        samples = (batches.make(np.random.default_rng(seed)) for seed in range(4))
        tones, bands = NEUTRAL_TONE * settings.tones, self.features.band_count
        if settings.encoder:
            return from_whisper(settings.encoder, self.features, next(samples), states, tones)
        cues = self.features.feature_count - bands
        shape = Shape(states, bands, settings.width, settings.bottleneck, cues, tones)
        network = AcousticNetwork(shape)
        network.fit_normalisation(np.concatenate([one.heard_frames for one in samples]))
        return network

    def train(
        self, number: int, start: Trained | Description | None, review: Review, folder: Path
    ) -> Trained:
        """Round `number`, from the network of the round before, or else from any `start`."""
        settings, hmms, seed = self.settings, self.material.hmms, self.seed + number
        targets = [
            Target(review.alignments[place]) if place in review.alignments else target
            for place, target in enumerate(self.targets)
        ]
        clips, unheard = self.material.clips(targets, review.mergers)
        updates, rate = settings.round_updates[number], self.features.sample_rate
        variety = min(_MOST_VARIETY, 2 + updates // 20)
        scenes = Scenes([clip.voices[0] for clip in clips], rate, seed, variety, self.surroundings)
        batching = (scenes, self.features, hmms.emission_count, settings.batch_steps)
        batches, held_out = BatchMaker(clips, *batching), []
        if unheard:
            maker = BatchMaker(unheard, *batching)
            count = min(-(-_HELD_OUT_STEPS // settings.batch_steps), 1 + updates // 50)
            held_out = [maker.make(np.random.default_rng(place)) for place in range(count)]
        torch.manual_seed(seed)
        if isinstance(start, Trained):
            network = _in_torch(start.network)
            network.go_on_from(start.state)
        else:
            network = self._first_network(start, batches)
        schedule = loop.Schedule(
            updates, settings.rate, settings.weight_decay, settings.dropout, seed
        )
        loss = Loss(hmms, settings.rank_weight, tone_log_priors(clips) if settings.tones else None)
        loop.train(network, batches, loss, schedule, folder / "checkpoint.pt", held_out)
        timed = topology.with_durations(hmms, self._emissions(targets))
        outputs = hmms.emission_count + NEUTRAL_TONE * settings.tones
        return Trained(
            network.describe(), replace(timed, emission_count=outputs), network.state_dict()
        )
