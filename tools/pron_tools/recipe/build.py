"""The order of a recipe's steps."""

import pickle
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from pron_embedded import PronError
from pron_tools.learning.acoustic.gmm import GmmHmm, context_classes
from pron_tools.learning.acoustic.mergers import read_families
from pron_tools.learning.acoustic.topology import evened, plain_hmms
from pron_tools.pack.container import Sections, encode_description, read_pack
from pron_tools.pack.features import LOG_MEL, MFCC, FeatureSettings, encode_features
from pron_tools.pack.float_network import FloatNetwork
from pron_tools.pack.hmms import HmmSet, decode_hmms
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.scoring import Scoring, encode_scoring
from pron_tools.pack.transformer import Transformer
from pron_tools.recipe.cache import Step, digest
from pron_tools.recipe.check import Checked
from pron_tools.recipe.float_model import FloatModel, load_start
from pron_tools.recipe.options import checked_options
from pron_tools.recipe.settings import NetworkSettings, Settings
from pron_tools.recipe.steps import contests, head, judge, measures, scale, stress, tones, tune
from pron_tools.recipe.steps import gmm as gmm_steps
from pron_tools.statistics import sample

# What a `[steps.NAME]` table runs, in this order, each on the pack that those before it made.
# Each is `fit(pack, corpora, folder, *, options) -> sections`.
_PACK_STEPS: dict[str, Callable[..., Sections]] = {
    "tones": tones.fit,
    "contests": contests.fit,
    "head": head.fit,
    "judge": judge.fit,
    "stress": stress.fit,
    "scale": scale.fit,
    "measures": measures.fit,
    "tune": tune.fit,
}
_ONLY_FOR = {"tones": "zh", "scale": "zh", "head": "en", "stress": "en"}
_ENERGY_SCALE = 4.0  # at HTK's 0.1, the energy's deltas are lost in the features' rounding
_PHONE_RANK_LIMIT = 20  # about half of the rivals, as 200 is of Mandarin's syllables
_CALIBRATION_RECORDINGS = 80
_TRIAL_RECORDINGS = 100
_HELD_OUT_RECORDINGS = 600


def _pack_steps(settings: Settings) -> dict[str, partial[Sections]]:
    if unknown := settings.steps.keys() - _PACK_STEPS.keys():
        raise PronError(f"there is no step {min(unknown)}: they are {', '.join(_PACK_STEPS)}")
    steps = {}
    for name in filter(settings.steps.__contains__, _PACK_STEPS):
        if _ONLY_FOR.get(name, settings.language) != settings.language:
            raise PronError(f"steps.{name} is for {_ONLY_FOR[name]} only")
        fit = _PACK_STEPS[name]
        options = checked_options(settings.steps[name], fit, f"steps.{name}.", skip=3)
        if name == "head":
            import torch  # noqa: F401  (missed now, not after the acoustic model is trained)
        steps[name] = partial(fit, **options)
    return steps


class Recipe:
    """Making one checks all the settings, so that none fails after an hour of training."""

    def __init__(self, settings: Settings, language: Sections, home: Path, cache: Path) -> None:
        """`home` is the folder of the settings file."""
        self._settings, self._cache = settings, cache
        self._inventory = decode_inventory(language)
        context_classes(settings.gmm, self._inventory)
        self._pack_steps = _pack_steps(settings)
        self._mfcc, self._bands = (s.at_rate(settings.sample_rate) for s in (MFCC, LOG_MEL))
        if settings.network:
            self._bands = self._adjusted(replace(self._bands, pitch_cues=settings.network.tones))
            read_families(settings.network.mergers, self._inventory)
            if unknown := set(settings.network.held_sounds.split()) - set(self._inventory.phones):
                raise PronError(f"network.held_sounds: {min(unknown)} is not a phone")
        else:
            self._mfcc = self._adjusted(replace(self._mfcc, energy_scale=_ENERGY_SCALE))
        start = settings.network and settings.network.start
        self._start = load_start(home / start, self._bands.feature_count) if start else None
        aligner = settings.network and settings.network.aligner
        self._aligner = self._read_aligner(home / aligner) if aligner else None
        self._parts = language | encode_features(self._bands if settings.network else self._mfcc)
        usual = Scoring() if self._inventory.syllables else Scoring(rank_limit=_PHONE_RANK_LIMIT)
        self._parts |= encode_scoring(replace(usual, **settings.scoring))

    def _plain_hmms(self) -> HmmSet:
        states = self._settings.gmm
        return plain_hmms(self._inventory, states.consonant_states, states.vowel_states)

    def _read_aligner(self, path: Path) -> Sections:
        pack = read_pack(path)
        own, other = (
            [[state.emission for state in model] for model in hmms.models]
            for hmms in (self._plain_hmms(), decode_hmms(pack))
        )
        if own != other or decode_inventory(pack).phones != self._inventory.phones:
            raise PronError(f"network.aligner: {path} has other phones or states than this recipe")
        return pack

    def _adjusted(self, features: FeatureSettings) -> FeatureSettings:
        changed = replace(features, **self._settings.features)
        fixed = ["kind", "sample_rate", "frame_ms", "pitch_cues"]
        if self._settings.network:
            fixed += ["power", "energy", "delta_window", "running_mean"]
        for name in fixed:
            if getattr(changed, name) != getattr(features, name):
                raise PronError(f"features.{name} cannot be changed for this kind of model")
        return changed

    def _step(self, name: str, inputs: object, compute: Callable[[Path], Any]) -> Step[Any]:
        return Step(self._cache, name, (inputs, self._settings.seed), compute)

    def _gmm(self, data: Checked) -> Step[GmmHmm]:
        inputs = (self._inventory, self._mfcc, self._settings.gmm, self._settings.seed)
        return self._step(
            "gmm",
            (data.fingerprint(), self._inventory.phones, sorted(inputs[0].vowels), inputs[1:]),
            lambda _: gmm_steps.fit_gmm(data.train, *inputs),
        )

    def _network(
        self, data: Checked, gmm: Step[GmmHmm], settings: NetworkSettings
    ) -> tuple[FloatNetwork | Transformer, HmmSet]:
        from pron_tools.learning.acoustic.targets import Target  # these need torch
        from pron_tools.recipe.steps import clips, network, teacher

        seed, rate, hmms = self._settings.seed, self._settings.sample_rate, self._plain_hmms()
        aligned = self._step(
            "alignments",
            gmm,
            lambda _: gmm_steps.align_recordings(gmm.result(), data.train, self._mfcc),
        )
        teaching = self._settings.teacher
        others = teacher.other_speech(teaching, data.root) if teaching else []

        def teach(_: Path) -> list[Target]:
            rest = gmm_steps.align_recordings(gmm.result(), unheard, self._mfcc)
            own = [Target(one and evened(one, hmms)) for one in aligned.result() + rest]
            if not teaching:
                return own
            spoken, count = (data.train, aligned.result(), others), len(data.train)
            taught = teacher.teach(*spoken, hmms, self._bands, teaching, seed)
            return taught[:count] + own[count:] + taught[count:]

        unheard = sample(data.held_out, _HELD_OUT_RECORDINGS)
        names = [one.utterance.id for one in unheard]
        targets = self._step("targets", (aligned, teaching, names), teach)
        chosen = [(one.utterance.id, one.corpus.new_voices) for one in data.train]
        voices = self._step(
            "voices", (chosen, rate), lambda _: clips.new_voices(data.train, rate, seed)
        )

        @cache
        def training() -> network.Training:
            share = teaching.other_share if teaching else 0
            material = clips.Material(
                [*data.train, *unheard],
                frozenset(one.voice for one in unheard),
                others,
                share,
                voices.result(),
                self._inventory,
                hmms,
                rate,
                [self._inventory.phones.index(name) for name in settings.held_sounds.split()],
            )
            return network.Training(
                material, targets.result(), self._bands, settings, data.surroundings, seed
            )

        def train(
            number: int, before: Step[network.Trained] | None, folder: Path
        ) -> network.Trained:
            reviewer = before.result().network if before else self._aligner
            review = network.Review()
            if reviewer:
                review = Step(folder, "review", (), lambda _: training().review(reviewer)).result()
            return training().train(
                number, before.result() if before else self._start, review, folder
            )

        # A round does not depend on those after it, so more can be added to a finished model.
        start = self._start and digest(pickle.dumps(self._start))
        shared: tuple[Any, ...] = (
            targets,
            voices,
            self._bands,
            replace(settings, rounds=()),
            start,
            self._settings.surroundings,
        )
        last: Any = None
        for number, updates in enumerate(settings.round_updates):
            name = f"round{number + 1}"
            last = self._step(name, (shared, last, updates), partial(train, number, last))
        return last.result()[:2]

    def _acoustic_model(self, data: Checked) -> FloatModel:
        gmm = self._gmm(data)
        acoustic: Any
        if self._settings.network:
            acoustic, hmms = self._network(data, gmm, self._settings.network)
        else:
            acoustic, hmms = gmm.result().mixtures, gmm.result().hmms
        calibration = [one.utterance for one in sample(data.train, _CALIBRATION_RECORDINGS)]
        trial = [one.utterance for one in sample(data.held_out or data.train, _TRIAL_RECORDINGS)]
        return FloatModel(acoustic, hmms, self._parts, calibration, trial)

    def run(self, data: Checked) -> FloatModel:
        return self.finished(self._acoustic_model(data), data)

    def finished(self, model: FloatModel, data: Checked) -> FloatModel:
        """With all that is fitted on top of its acoustic model."""
        names = {"name": self._settings.name, "language": self._settings.language}
        pack, parts = model.quantized() | encode_description(names), dict(model.parts)
        held_out = [(one.utterance.id, one.transcript) for one in data.held_out]
        for name, fit in self._pack_steps.items():
            inputs = (digest(sorted(pack.items())), data.fingerprint(), held_out, fit.keywords)
            fitted = self._step(name, inputs, partial(fit, pack, data.corpora)).result()
            pack, parts = pack | fitted, parts | fitted
        credits = {"summary": self._settings.summary, "data": self._settings.data}
        return replace(model, parts=parts | encode_description(names | credits))
