"""The steps that lead to a trained network, and what each depends on."""

from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from pron_tools.learning.acoustic.gmm import GmmHmm
from pron_tools.learning.acoustic.teacher import Teacher
from pron_tools.learning.acoustic.topology import evened
from pron_tools.pack.features import FeatureSettings
from pron_tools.pack.hmms import HmmSet
from pron_tools.pack.inventory import Inventory
from pron_tools.recipe.cache import Step, digest
from pron_tools.recipe.check import Checked
from pron_tools.recipe.recordings import Recording
from pron_tools.recipe.settings import NetworkSettings, Settings, TeacherSettings
from pron_tools.recipe.start import Start
from pron_tools.recipe.steps.clips import Material, new_voices
from pron_tools.recipe.steps.gmm import align_recordings
from pron_tools.recipe.steps.network import Review, Teaching, Trained, Training
from pron_tools.recipe.steps.teacher import other_speech
from pron_tools.statistics import sample

_HELD_OUT_RECORDINGS = 600
_ENCODER_TRAINING = NetworkSettings(rate=0.0003, dropout=0.1, rank_weight=0.3)


@dataclass(frozen=True)
class Rounds:
    settings: Settings
    data: Checked
    folder: Path
    gmm: Step[GmmHmm]  # never fitted if a network can make the first alignments
    mfcc: FeatureSettings
    inventory: Inventory
    hmms: HmmSet  # plain
    bands: FeatureSettings

    @property
    def _network(self) -> NetworkSettings:
        return self.settings.network or NetworkSettings()

    @property
    def _recordings(self) -> list[Recording]:
        return [*self.data.train, *sample(self.data.held_out, _HELD_OUT_RECORDINGS)]

    def _material(self) -> Material:
        train, rate, seed = self.data.train, self.settings.sample_rate, self.settings.seed
        chosen = [(one.utterance.id, one.corpus.new_voices) for one in train]
        voices = Step(
            self.folder, "voices", ((chosen, rate), seed), lambda _: new_voices(train, rate, seed)
        )
        teaching = self.settings.teacher or TeacherSettings()
        return Material(
            self._recordings,
            frozenset(one.voice for one in self.data.held_out),
            self.inventory,
            self.hmms,
            self.bands,
            voices.result(),
            [self.inventory.phones.index(name) for name in self._network.held_sounds.split()],
            list(other_speech(teaching, self.data.root)),
            teaching.other_share,
        )

    def _gmm_review(self) -> Review:
        alignments = align_recordings(self.gmm.result(), self._recordings, self.mfcc)
        return Review([one and evened(one, self.hmms) for one in alignments])

    def _trained_teacher(self, teaching: TeacherSettings) -> Start:
        shared = {key: vars(self._network)[key] for key in ("tones", "mergers", "held_sounds")}
        own = replace(_ENCODER_TRAINING, encoder=teaching.model, updates=teaching.updates, **shared)
        rounds = replace(self, settings=replace(self.settings, network=own, teacher=None))
        return Start(rounds.last(None, None).result().network, knows_all_sounds=True)

    def last(self, start: Start | None, teacher: Start | None) -> Step[Trained]:
        """A round does not depend on those after it, so more can be added to a finished model."""
        settings, network = self.settings, self._network
        if settings.teacher and not teacher:
            teacher = self._trained_teacher(settings.teacher)
        aligner = start if start and start.knows_all_sounds else teacher
        names = [one.utterance.id for one in self._recordings]
        heard = (self.data.fingerprint(), names, self.bands, network.mergers, aligner or self.gmm)
        drawn = (network.held_sounds, network.batch_steps, settings.surroundings, settings.seed)
        batches = digest(heard, drawn, settings.teacher, teacher)

        @cache
        def training() -> Training:
            teaching = None
            if teacher and settings.teacher:
                large: Any = teacher.network
                folder = self.folder / f"batches-{batches}"
                teaching = Teaching(Teacher(large), settings.teacher.replays, folder)
            return Training(
                self._material(), network, self.data.surroundings, settings.seed, teaching
            )

        def review(_: Path) -> Review:
            return training().review(aligner.network) if aligner else self._gmm_review()

        first = Step(self.folder, "alignments", heard, review)

        def train(number: int, before: Step[Trained] | None, folder: Path) -> Trained:
            if not before:
                return training().train(number, start and start.network, first.result(), folder)
            trained = before.result()
            again = Step(folder, "alignments", (), lambda _: training().review(trained.network))
            # A teacher's batches are kept, with the alignments that they were made from.
            return training().train(number, trained, (first if teacher else again).result(), folder)

        last: Any = None
        for number, updates in enumerate(network.round_updates):
            inputs = (batches, replace(network, rounds=()), start, last, updates)
            last = Step(self.folder, f"round{number + 1}", inputs, partial(train, number, last))
        return last  # type: ignore[no-any-return]
