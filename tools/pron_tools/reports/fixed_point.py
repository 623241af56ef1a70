"""The fixed-point core against the float reference, under the rank method."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from pron_embedded import PronError
from pron_tools.core import acoustic
from pron_tools.core.features import extract
from pron_tools.core.scorer import scorer_of
from pron_tools.core.tone import Syllables, gather_cues
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.measures.corpus import problem_notes
from pron_tools.lexicon import TextReader
from pron_tools.pack.container import Sections, read_pack
from pron_tools.pack.features import PITCH_CUES, decode_features
from pron_tools.pack.float_network import FloatNetwork
from pron_tools.pack.gmm import Mixture, decode_gmms
from pron_tools.pack.hmms import ANY, HmmSet, decode_hmms
from pron_tools.pack.scoring import decode_scoring, encode_scoring
from pron_tools.pack.tone import decode_tone_mixtures
from pron_tools.pack.transformer import Transformer
from pron_tools.recipe.start import network_of
from pron_tools.reference import features as float_features
from pron_tools.reference import gmm, network, transformer
from pron_tools.reference.ranking import RankScorer, Spoken
from pron_tools.reference.tone import mixture_scores
from pron_tools.reports.table import Table
from pron_tools.statistics import sample, share

Acoustic = FloatNetwork | Transformer | Sequence[Mixture]


def _own_model(pack: Sections) -> Acoustic:
    return decode_gmms(pack)[0] if "GMMS" in pack else network_of(pack)


def float_log_scores(pack: Sections, model: Acoustic, pcm: NDArray[np.int16]) -> NDArray[Any]:
    settings = decode_features(pack)
    features = float_features.features(pcm, settings)
    if settings.pitch_cues:  # the pitch is the core's, here as for the tones
        features = np.hstack([features, extract(pcm, settings).features[:, -PITCH_CUES:]])
    if isinstance(model, FloatNetwork):
        return network.log_scores(model, features)
    if isinstance(model, Transformer):
        return transformer.log_scores(model, features)
    return gmm.log_scores(model, features, decode_gmms(pack)[1])


@dataclass
class _Differences:
    log_scores: list[float] = field(default_factory=list)
    same_best: list[bool] = field(default_factory=list)
    boundary_frames: list[float] = field(default_factory=list)
    scores: list[float] = field(default_factory=list)
    float_ranks: list[int] = field(default_factory=list)
    fixed_ranks: list[int | None] = field(default_factory=list)


class _Comparison:
    def __init__(self, pack: Sections, model: Acoustic, hmms: HmmSet) -> None:
        # Word stress has a reference of its own.
        self._pack = {tag: content for tag, content in pack.items() if tag != "STRS"}
        self._scorer, self._reader = scorer_of(self._pack), TextReader(pack)
        self._model, self._settings = model, decode_features(pack)
        self._reference = RankScorer(self._reader.inventory, hmms, decode_scoring(pack))
        self.frames_per_step = (
            decode_gmms(pack)[1] if isinstance(model, Sequence) else model.frames_per_step
        )
        self.found = _Differences()

    def _tone_scores(self, track: NDArray[Any], spoken: Sequence[Spoken]) -> NDArray[Any]:
        spans = []
        for _, segments in spoken:
            phones, vowels = self._reader.inventory.phones, self._reader.inventory.vowels
            nucleus = next((s for s in segments if phones[s["phone"]] in vowels), segments[-1])
            spans.append(
                [segments[0]["start"], nucleus["start"], nucleus["end"], segments[-1]["end"]]
            )
        frames = np.minimum(np.array(spans) * self.frames_per_step, track.shape[1])
        cues = gather_cues(Syllables(track, frames))
        mixtures = decode_tone_mixtures(self._pack)
        return mixture_scores(mixtures, cues.legendre, cues.baselines.astype(int))

    def add(self, utterance: Utterance) -> None:
        pcm = load_audio(utterance, self._settings.sample_rate)
        result = self._scorer.score(
            pcm, utterance.text, sample_rate=self._settings.sample_rate, method="rank"
        )
        if result.status != "ok":
            raise PronError(f"the core refused it as {result.status}")
        frames = extract(pcm, self._settings)
        log_scores = float_log_scores(self._pack, self._model, pcm)
        track = np.stack([frames.level_db_q8, frames.pitch_st_q8, frames.voicing_q8]) / 256
        tones = partial(self._tone_scores, track) if "TONE" in self._pack else None
        ranked = self._reference.score(log_scores, self._reader.read(utterance.text), tones)
        if ranked is None:
            raise PronError("it is too short for a forced alignment")

        fixed_scores = acoustic.log_scores(self._pack, frames.features_q7)
        best = log_scores.argmax(axis=1)
        self.found.same_best += list(fixed_scores.argmax(axis=1) == best)
        self.found.log_scores += list(np.abs(fixed_scores - log_scores)[np.arange(len(best)), best])
        self.found.scores.append(abs(result.score - ranked.score))

        syllables = [part for word in result.words for part in word.syllables]
        phones = [phone for part in syllables for phone in part.phones]
        units = syllables if self._reader.inventory.syllables else phones
        self.found.fixed_ranks += [one.rank for one in units]
        self.found.float_ranks += ranked.ranks
        segments = np.concatenate([one.segments for one in ranked.spoken])
        frame_seconds = self._settings.frame_ms / 1000
        for edge in ("start", "end"):
            fixed = np.array([getattr(phone, edge) for phone in phones], float) / frame_seconds
            exact = np.minimum(segments[edge] * self.frames_per_step, len(frames))
            # Where the two chose readings of different lengths, each boundary takes the nearest.
            gaps = np.abs(fixed[:, None] - exact)
            self.found.boundary_frames += list(
                gaps.diagonal() if len(fixed) == len(exact) else gaps.min(axis=1)
            )


def compare(
    title: str, pack: Sections, model: Acoustic, hmms: HmmSet, utterances: Sequence[Utterance]
) -> Table:
    """The core runs `pack`, and the reference `model` and `hmms`."""
    comparison, problems = _Comparison(pack, model, hmms), []
    for utterance in tqdm(utterances, "fixed against float", unit=" recordings", disable=None):
        try:
            comparison.add(utterance)
        except PronError as error:
            problems.append(f"{utterance.id}: {error}")
    found = comparison.found

    def mean(values: list[float]) -> float | None:
        return float(np.mean(values)) if values else None

    rows = [
        ("recordings", len(found.scores)),
        ("steps with the same best state", share(found.same_best)),
        ("that state's log score, mean change in nats", mean(found.log_scores)),
        ("the right sound ranks first, in floats", share(r == 1 for r in found.float_ranks)),
        ("the right sound ranks first, in the core", share(r == 1 for r in found.fixed_ranks)),
        ("boundaries within one frame", share(g < 1.5 for g in found.boundary_frames)),
        ("boundaries within two frames", share(g < 2.5 for g in found.boundary_frames)),
        ("utterance score, mean change", mean(found.scores)),
        ("utterance score, largest change", max(found.scores, default=None)),
    ]
    step = comparison.frames_per_step
    notes = [f"Boundaries move in steps of {step} frames."] if step > 1 else []
    notes += problem_notes(problems)
    if "TONE" in pack:
        notes.append("Both sides take the pitch contour from the core.")
    return Table(title, ["measure", "value"], rows, notes)


def report(pack: Path, corpus: Path, limit: int | None) -> list[Table]:
    """The reference runs the pack's own weights, so this is the cost of the arithmetic alone."""
    sections = read_pack(pack)
    sections |= encode_scoring(replace(decode_scoring(sections), coarse_costs=0, usual_change=0))
    hmms = decode_hmms(sections)
    is_stressed = any(context.stress != ANY for context in hmms.contexts)
    if hmms.crosses_words or is_stressed or len(hmms.models[0]) > 1:
        return []  # imported models that the reference does not follow
    model, utterances = _own_model(sections), sample(read_corpus(corpus), limit)
    return [compare("Fixed point against float", sections, model, hmms, utterances)]
