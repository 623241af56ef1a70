"""The order of a recipe's steps."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pron_embedded import PronError
from pron_embedded.internal import find_pack
from pron_tools.learning.acoustic.gmm import GmmHmm, context_classes
from pron_tools.learning.acoustic.mergers import read_families
from pron_tools.learning.acoustic.topology import plain_hmms
from pron_tools.pack.container import Sections, encode_description, read_pack
from pron_tools.pack.features import LOG_MEL, MFCC, FeatureSettings, encode_features
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.scoring import Scoring, encode_scoring
from pron_tools.recipe.cache import Step, digest
from pron_tools.recipe.check import Checked
from pron_tools.recipe.float_model import CALIBRATION_RECORDINGS, FloatModel
from pron_tools.recipe.options import checked_options
from pron_tools.recipe.settings import Settings
from pron_tools.recipe.start import Start, load_start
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
# What `from = PACK` takes in the place of running the step.
_SHARED_TAGS = {"tones": "TONE", "contests": "CONT", "head": "HEAD", "stress": "STRS"}
_ENERGY_SCALE = 4.0  # at HTK's 0.1, the energy's deltas are lost in the features' rounding
_PHONE_RANK_LIMIT = 20  # about half of the rivals, as 200 is of Mandarin's syllables
_TRIAL_RECORDINGS = 100


def _pack_path(home: Path, name: str) -> Path:
    """A file beside the settings, or else a pack that ships."""
    return home / name if Path(name).suffix else find_pack(name)


def _shared(*_: object, sections: Sections) -> Sections:
    return sections


def _pack_step(name: str, table: Any, home: Path) -> partial[Sections]:
    key = "from" if name in _SHARED_TAGS else "stand_in" if name == "judge" else ""
    packs: dict[str, Sections] = {}
    if key and isinstance(table, dict) and isinstance(table.get(key), str):
        table = dict(table)
        packs[key] = read_pack(_pack_path(home, table.pop(key)))
    if "from" in packs:
        if table or (tag := _SHARED_TAGS[name]) not in packs["from"]:
            raise PronError(f"steps.{name}.from takes a pack that has that step, and no options")
        return partial(_shared, sections={tag: packs["from"][tag]})
    if name == "head":
        import torch  # noqa: F401  (missed now, not after the acoustic model is trained)
    fit = _PACK_STEPS[name]
    return partial(fit, **packs, **checked_options(table, fit, f"steps.{name}."))


def _pack_steps(settings: Settings, home: Path) -> dict[str, partial[Sections]]:
    if unknown := settings.steps.keys() - _PACK_STEPS.keys():
        raise PronError(f"there is no step {min(unknown)}: they are {', '.join(_PACK_STEPS)}")
    steps = {}
    for name in filter(settings.steps.__contains__, _PACK_STEPS):
        if _ONLY_FOR.get(name, settings.language) != settings.language:
            raise PronError(f"steps.{name} is for {_ONLY_FOR[name]} only")
        steps[name] = _pack_step(name, settings.steps[name], home)
    return steps


class Recipe:
    """Making one checks all the settings, so that none fails after an hour of training."""

    def __init__(self, settings: Settings, language: Sections, home: Path, cache: Path) -> None:
        """`home` is the folder of the settings file."""
        self._settings, self._cache = settings, cache
        self._inventory = decode_inventory(language)
        context_classes(settings.gmm, self._inventory)
        self._pack_steps = _pack_steps(settings, home)
        self._mfcc, self._bands = (s.at_rate(settings.sample_rate) for s in (MFCC, LOG_MEL))
        if settings.network:
            self._bands = self._adjusted(replace(self._bands, pitch_cues=settings.network.tones))
            read_families(settings.network.mergers, self._inventory)
            if unknown := set(settings.network.held_sounds.split()) - set(self._inventory.phones):
                raise PronError(f"network.held_sounds: {min(unknown)} is not a phone")
        else:
            self._mfcc = self._adjusted(replace(self._mfcc, energy_scale=_ENERGY_SCALE))
        states = settings.gmm.consonant_states, settings.gmm.vowel_states
        self._hmms = plain_hmms(self._inventory, *states)
        self._start = self._load(home, settings.network.start if settings.network else "")
        self._teacher = self._load(home, settings.teacher.pack if settings.teacher else "")
        if self._teacher and not self._teacher.can_teach:
            raise PronError(
                "teacher.pack must be a large pack with this recipe's phones and states"
            )
        self._parts = language | encode_features(self._bands if settings.network else self._mfcc)
        usual = Scoring() if self._inventory.syllables else Scoring(rank_limit=_PHONE_RANK_LIMIT)
        self._parts |= encode_scoring(replace(usual, **settings.scoring))

    def _load(self, home: Path, name: str) -> Start | None:
        sounds = self._bands, self._inventory, self._hmms
        return load_start(_pack_path(home, name), *sounds) if name else None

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

    def _acoustic_model(self, data: Checked) -> FloatModel:
        gmm = self._gmm(data)
        acoustic: Any
        if self._settings.network:
            from pron_tools.recipe.rounds import Rounds  # which needs torch

            sounds = (self._inventory, self._hmms, self._bands)
            rounds = Rounds(self._settings, data, self._cache, gmm, self._mfcc, *sounds)
            acoustic, hmms, _ = rounds.last(self._start, self._teacher).result()
            hmms = replace(hmms, acoustic_scale=self._settings.network.acoustic_scale)
        else:
            acoustic, hmms = gmm.result().mixtures, gmm.result().hmms
        calibration = [one.utterance for one in sample(data.train, CALIBRATION_RECORDINGS)]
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
