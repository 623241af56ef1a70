"""A recipe's settings file. docs/making-models.md lists its keys."""

import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, NonNegativeFloat, NonNegativeInt, PositiveFloat, PositiveInt

from pron_embedded import PronError
from pron_embedded.internal import read_text_file
from pron_tools.learning.acoustic.gmm import GmmSettings
from pron_tools.pack.features import FeatureSettings
from pron_tools.pack.scoring import Scoring
from pron_tools.recipe.migration import migrated
from pron_tools.recipe.options import checked_options

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_Share = Annotated[float, Field(ge=0, lt=1)]
_Warp = Annotated[float, Field(ge=0.5, le=2)]


@dataclass(frozen=True)
class CorpusSettings:
    path: str
    hold_out_one_in: NonNegativeInt = 0
    weight: PositiveFloat = 1.0
    warp: tuple[_Warp, _Warp] = (0.88, 1.2)
    hold_out: tuple[str, ...] = ()
    new_voices: NonNegativeFloat = 0.0
    spoken_by: tuple[str, ...] = ()
    words: PositiveInt = 400
    sentences: NonNegativeInt = 0


@dataclass(frozen=True)
class NetworkSettings:
    updates: PositiveInt = 4000
    rate: PositiveFloat = 0.004
    width: PositiveInt = 160
    bottleneck: PositiveInt = 64
    realignments: NonNegativeInt = 1
    start: str = ""
    kept_share: _Share = 0.0
    rounds: tuple[PositiveInt, ...] = ()
    weight_decay: NonNegativeFloat = 0.05
    dropout: _Share = 0.0
    rank_weight: NonNegativeFloat = 0.0
    tones: bool = False
    mergers: tuple[str, ...] = ()
    held_sounds: str = ""
    encoder: str = ""
    batch_steps: PositiveInt = 4096
    # Not in the cache's keys, as the training does not depend on it.
    acoustic_scale: Annotated[float, Field(ge=0.1, le=1)] = field(default=1, repr=False)

    @property
    def round_updates(self) -> tuple[int, ...]:
        """Unless they are listed, each round is three times as long as the one before."""
        shares = [3**number for number in range(self.realignments + 1)]
        return self.rounds or tuple(-(-self.updates * share // sum(shares)) for share in shares)


@dataclass(frozen=True)
class TeacherSettings:
    pack: str = ""  # a large one. Without it, `model` is first trained for `updates`
    model: str = "openai/whisper-base"
    updates: PositiveInt = 2000
    replays: PositiveInt = 3
    other_corpora: tuple[str, ...] = ()
    other_seconds: PositiveFloat = 60
    other_share: _Share = 0.1


@dataclass(frozen=True)
class Settings:
    name: str
    language: str
    corpus: tuple[CorpusSettings, ...]
    summary: str = ""
    data: tuple[str, ...] = ()
    lexicon: str = ""
    vowels: str = ""
    surroundings: str = ""
    sample_rate: PositiveInt = 16000
    seed: NonNegativeInt = 0
    features: dict[str, Any] = field(default_factory=dict)
    gmm: GmmSettings = GmmSettings()
    network: NetworkSettings | None = None
    teacher: TeacherSettings | None = None
    scoring: dict[str, Any] = field(default_factory=dict)
    steps: dict[str, Any] = field(default_factory=dict)


def _check(settings: Settings) -> None:
    """What no single value shows."""
    if not settings.corpus:
        raise PronError("the setting corpus is missing")
    network = settings.network
    if network and network.tones and settings.language != "zh":
        raise PronError("network.tones is for zh only")
    if network and network.kept_share and not network.start:
        raise PronError("network.kept_share needs a network.start")
    if network and network.encoder and settings.sample_rate != 16000:
        raise PronError("network.encoder needs a sample_rate of 16000")
    if settings.teacher and (not network or settings.sample_rate != 16000):
        raise PronError("a teacher needs a [network] to teach, and a sample_rate of 16000")
    for corpus in settings.corpus:
        if corpus.warp[0] > corpus.warp[1]:
            raise PronError("corpus.warp must rise")
    if all(corpus.hold_out_one_in == 1 for corpus in settings.corpus):
        raise PronError("corpus.hold_out_one_in = 1 leaves no speaker to train on")
    checked_options(settings.features, FeatureSettings, "features.")
    checked_options(settings.scoring, Scoring, "scoring.")


def read_settings(path: Path) -> Settings:
    text = read_text_file(path)
    try:
        tables = migrated({"name": path.stem, **tomllib.loads(text)})
        settings = Settings(**checked_options(tables, Settings))
        _check(settings)
    except (tomllib.TOMLDecodeError, PronError) as error:
        raise PronError(f"{path}: {error}") from error
    return settings
