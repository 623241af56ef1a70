"""Fine-tuning a pack's own network on a user's recordings."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pron_embedded import PronError
from pron_tools.corpora.utterance import Utterance, held_out_speakers
from pron_tools.learning.acoustic.scenes import Surroundings
from pron_tools.pack.container import Sections
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.transformer import Transformer
from pron_tools.recipe.check import Checked, check_corpora
from pron_tools.recipe.float_model import CALIBRATION_RECORDINGS, FloatModel
from pron_tools.recipe.recordings import Recording
from pron_tools.recipe.settings import CorpusSettings, NetworkSettings, Settings
from pron_tools.recipe.start import network_of
from pron_tools.recipe.steps.clips import Material
from pron_tools.recipe.steps.network import Training
from pron_tools.statistics import sample

_FEWEST_RECORDINGS = 8
_OWN_WARP = (0.92, 1.1)  # these are the voices that the pack is for


class _Pace(NamedTuple):
    settings: NetworkSettings
    updates_a_minute: int  # of speech
    fewest: int


_SMALL = _Pace(NetworkSettings(rate=0.0005, rank_weight=0.3, batch_steps=2048), 80, 50)
_LARGE = _Pace(NetworkSettings(rate=0.0002, rank_weight=0.3, batch_steps=1024), 30, 20)


class Split(NamedTuple):
    train: list[Recording]
    held_out: list[Recording]
    problems: list[str]

    @property
    def shares_voices(self) -> bool:
        return self.held_out[0].voice in {one.voice for one in self.train}


def _checked(pack: Sections, corpora: Sequence[Path]) -> Checked:
    sources = tuple(CorpusSettings(str(path), warp=_OWN_WARP) for path in corpora)
    rate = decode_features(pack).sample_rate
    return check_corpora(Settings("", "", sources, sample_rate=rate), pack, Path())


def split_corpora(pack: Sections, corpora: Sequence[Path], one_in: int) -> Split:
    """One speaker in `one_in` is held out, or of a single speaker, one recording in as many."""
    checked = _checked(pack, corpora)
    recordings = checked.train
    if len(recordings) < max(_FEWEST_RECORDINGS, one_in):
        cause = f" {checked.problems[0]}" if checked.problems else ""
        raise PronError(f"only {len(recordings)} recordings can be used, which is too few.{cause}")
    voices = [replace(one.utterance, speaker=one.voice) for one in recordings]
    apart = held_out_speakers(voices, min(one_in, len({one.speaker for one in voices})))
    is_held_out = [one.voice in apart for one in recordings]
    if all(is_held_out):
        is_held_out = [number % one_in == 0 for number in range(len(recordings))]
    train, held_out = (
        [one for one, own in zip(recordings, is_held_out, strict=True) if own == wanted]
        for wanted in (False, True)
    )
    return Split(train, held_out, checked.problems)


def utterances_of(recordings: Sequence[Recording]) -> list[Utterance]:
    return [one.utterance for one in recordings]


def fine_tuned(pack: Sections, recordings: Sequence[Recording], updates: int | None) -> Sections:
    """All but the network stays as it is, the states' durations too."""
    network, hmms, features = network_of(pack), decode_hmms(pack), decode_features(pack)
    pace = _LARGE if isinstance(network, Transformer) else _SMALL
    minutes = sum(one.seconds for one in recordings) / 60
    updates = updates or max(pace.fewest, round(minutes * pace.updates_a_minute))
    settings = replace(pace.settings, rounds=(updates,), tones=features.pitch_cues, bottleneck=1)
    states = replace(hmms, emission_count=hmms.emission_count - network.tone_count)
    material = Material(recordings, frozenset(), decode_inventory(pack), states, features)
    training = Training(material, settings, Surroundings(), seed=0)
    review = training.review(network)
    if not any(review.alignments):
        raise PronError("no recording is long enough for its text")
    with tempfile.TemporaryDirectory() as folder:
        trained = training.train(0, network, review, Path(folder))
    calibration = utterances_of(sample(recordings, CALIBRATION_RECORDINGS))
    return FloatModel(trained.network, hmms, pack, calibration, ()).quantized()
