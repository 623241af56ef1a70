"""One round of training a network, and what is learnt of the recordings between rounds."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from pron_tools.core.features import extract
from pron_tools.corpora.audio import load_audio
from pron_tools.learning.acoustic import loop, topology
from pron_tools.learning.acoustic.batches import Batch, BatchMaker
from pron_tools.learning.acoustic.losses import Loss, tone_log_priors
from pron_tools.learning.acoustic.mergers import Contrasts, read_families
from pron_tools.learning.acoustic.model import AcousticNetwork, Shape, widened
from pron_tools.learning.acoustic.pretrained import from_whisper
from pron_tools.learning.acoustic.scenes import Scenes, Surroundings
from pron_tools.learning.acoustic.teacher import Teacher, kept_batches, replay_order
from pron_tools.learning.acoustic.trainable import DEVICE, Trainable
from pron_tools.learning.acoustic.transformer import StreamingTransformer
from pron_tools.pack.hmms import HmmSet
from pron_tools.pack.tone import NEUTRAL_TONE
from pron_tools.pack.transformer import Transformer
from pron_tools.parallel import for_each
from pron_tools.recipe.recordings import Recording
from pron_tools.recipe.settings import NetworkSettings
from pron_tools.recipe.start import Description
from pron_tools.recipe.steps.clips import Material
from pron_tools.reference.alignment import Alignment, align, build_graph

_MOST_VARIETY = 160
_HELD_OUT_STEPS = 65536


@dataclass(frozen=True)
class Review:
    """What a model makes of the recordings."""

    alignments: Sequence[Alignment | None]
    mergers: Mapping[str, Mapping[int, int]] = field(default_factory=dict)


class Trained(NamedTuple):
    network: Description
    hmms: HmmSet
    state: Mapping[str, torch.Tensor]  # to go on from


class Teaching(NamedTuple):
    teacher: Teacher
    replays: int
    folder: Path  # for its batches, which all the rounds share


def _in_torch(saved: Description) -> Trainable:
    if isinstance(saved, Transformer):
        return StreamingTransformer.from_description(saved)
    return AcousticNetwork.from_description(saved)


@dataclass(frozen=True)
class Training:
    material: Material
    settings: NetworkSettings
    surroundings: Surroundings
    seed: int
    teaching: Teaching | None = None

    def _features(self, recording: Recording) -> NDArray[Any]:
        settings = self.material.features
        pcm = load_audio(recording.utterance, settings.sample_rate)
        return extract(pcm, settings, pitch=False).features

    def review(self, network: Description) -> Review:
        recordings, hmms = self.material.recordings, self.material.hmms
        features = for_each(self._features, recordings, "features")
        scores = list(_in_torch(network).to(DEVICE).log_posteriors(features))
        offsets = topology.aligning_offsets([own.argmax(axis=1) for own in scores], hmms)
        for own in scores:
            own += offsets
        alignments = for_each(
            lambda number: align(build_graph(recordings[number].transcript, hmms), scores[number]),
            range(len(recordings)),
            "aligning",
        )
        families = read_families(self.settings.mergers, self.material.inventory)
        contrasts = Contrasts(families, hmms)
        for recording, alignment, own in zip(recordings, alignments, scores, strict=True):
            if alignment:
                contrasts.add(recording.voice, alignment, own)
        mergers = contrasts.mergers()
        for text, family in zip(self.settings.mergers, families, strict=True):
            count = sum(family[0][0] in merged for merged in mergers.values())
            print(f"speakers who merge {text}: {count}", file=sys.stderr)
        return Review(alignments, mergers)

    def _first_network(self, start: Description | None, batches: BatchMaker) -> Trainable:
        settings, features = self.settings, self.material.features
        if isinstance(start, Transformer):
            return StreamingTransformer.from_description(start)
        samples = (batches.make(np.random.default_rng(seed)) for seed in range(4))
        states, tones = self.material.hmms.emission_count, NEUTRAL_TONE * settings.tones
        if settings.encoder and not start:
            return from_whisper(settings.encoder, features, next(samples), states, tones)
        frames = np.concatenate([one.heard_frames for one in samples])
        if start:
            network = AcousticNetwork.from_description(
                widened(start, settings.bottleneck, self.seed)
            )
            network.fit_scales(frames)
            return network
        bands, cues = features.band_count, features.feature_count - features.band_count
        network = AcousticNetwork(
            Shape(states, bands, settings.width, settings.bottleneck, cues, tones)
        )
        network.fit_normalisation(frames)
        return network

    def _batch_of(self, maker: BatchMaker, number: int) -> loop.BatchOf:
        seed = self.seed + number
        if not self.teaching:
            return lambda update: maker.make(np.random.default_rng([seed, update]))
        teacher, replays, folder = self.teaching
        order = replay_order(self.settings.round_updates[: number + 1], replays, seed)
        kept = kept_batches(maker, teacher, folder, self.seed)
        return lambda update: kept(int(order[update]))

    def _held_out(self, maker: BatchMaker, updates: int) -> list[Batch]:
        count = min(-(-_HELD_OUT_STEPS // self.settings.batch_steps), 1 + updates // 50)
        batches = [maker.make(np.random.default_rng(place)) for place in range(count)]
        return list(map(self.teaching.teacher.taught, batches)) if self.teaching else batches

    def train(
        self, number: int, start: Trained | Description | None, review: Review, folder: Path
    ) -> Trained:
        """Round `number`, from the network of the round before, or else from any `start`."""
        settings, hmms, seed = self.settings, self.material.hmms, self.seed + number
        clips, unheard = self.material.clips(review.alignments, review.mergers)
        updates, features = settings.round_updates[number], self.material.features
        variety = min(_MOST_VARIETY, 2 + updates // 20)
        talk = [clip.voices[0] for clip in clips]
        scenes = Scenes(talk, features.sample_rate, seed, variety, self.surroundings)
        batching = (scenes, features, settings.batch_steps)
        batches = BatchMaker(clips, *batching)
        held_out = self._held_out(BatchMaker(unheard, *batching), updates) if unheard else []
        torch.manual_seed(seed)
        if isinstance(start, Trained):
            network = _in_torch(start.network)
            network.go_on_from(start.state)
        else:
            network = self._first_network(start, batches)
        schedule = loop.Schedule(
            updates,
            settings.rate,
            settings.weight_decay,
            settings.dropout,
            seed,
            settings.kept_share,
        )
        loss = Loss(hmms, settings.rank_weight, tone_log_priors(clips) if settings.tones else None)
        batch_of = self._batch_of(batches, number)
        loop.train(network, batch_of, loss, schedule, folder / "checkpoint.pt", held_out)
        emissions = [topology.emissions_under(hmms, one) for one in review.alignments if one]
        timed = topology.with_durations(hmms, np.concatenate(emissions))
        outputs = hmms.emission_count + NEUTRAL_TONE * settings.tones
        return Trained(
            network.describe(), replace(timed, emission_count=outputs), network.state_dict()
        )
