"""The recipe step that fits the tone models, on the pack's own alignments."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from pron_embedded import PronError
from pron_tools.core.acoustic import AcousticModel
from pron_tools.core.features import extract
from pron_tools.core.tone import PITCH, PitchRange, Syllables, classify_tones, pitch_range
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP
from pron_tools.learning.errors import certain_tone
from pron_tools.learning.tones.training import (
    fit_classifier,
    fit_joining,
    fit_mixtures,
    varied_cues,
)
from pron_tools.learning.tones.voices import ToneExample
from pron_tools.lexicon import TextReader
from pron_tools.pack.container import Sections
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.tone import NEUTRAL_TONE, TONES, ToneModel, encode_tones
from pron_tools.parallel import for_each
from pron_tools.reference.alignment import align, build_graph


class _Aligner:
    def __init__(self, pack: Sections) -> None:
        self._model, self._reader = AcousticModel(pack), TextReader(pack)
        self._features, self._hmms = decode_features(pack), decode_hmms(pack)

    def example(self, utterance: Utterance) -> ToneExample | None:
        try:
            slots = [slot for word in self._reader.read(utterance.text) for slot in word.slots]
            frames = extract(load_audio(utterance, self._features.sample_rate), self._features)
        except PronError:
            return None  # the recipe's check of the corpora has reported it
        transcript = tuple(tuple(reading[0].phones for reading in slot) for slot in slots)
        scores = self._model.log_scores(frames.features_q7)
        alignment = align(build_graph(transcript, self._hmms), scores)
        if alignment is None:
            return None
        spans, tones = [], []
        for number, slot in enumerate(slots):
            phones = alignment.segments[alignment.segments["slot"] == number]
            syllable = slot[phones["reading"][0]][0]
            final = phones[len(phones) - 1 - syllable.is_erhua]
            spans.append((phones["start"][0], final["start"], phones["end"][-1], phones["end"][-1]))
            tones.append(certain_tone(tuple(r for r in slot if r[0].phones == syllable.phones)))
        track = np.stack([frames.level_db_q8, frames.pitch_st_q8, frames.voicing_q8])
        frame_spans = np.minimum(np.array(spans) * FRAMES_PER_STEP, len(frames))
        syllables = Syllables(track / np.float32(256), frame_spans)
        heard = None
        if self._features.pitch_cues:  # such a network gives the tones too
            behind = scores[:, -NEUTRAL_TONE:] - scores.max(axis=1, keepdims=True)
            heard = np.array([behind[start:end].mean(axis=0) for _, start, end, _ in spans])
        return ToneExample(syllables, np.array(tones), utterance.speaker, heard)


def tone_examples(pack: Sections, utterances: Sequence[Utterance]) -> list[ToneExample]:
    """Each with its speaker's range over all these recordings."""
    examples = list(filter(None, for_each(_Aligner(pack).example, utterances, "pitch tracks")))
    pitches = defaultdict(list)
    for example in examples:
        pitches[example.speaker].append(example.syllables.track[PITCH])
    ranges = {speaker: pitch_range(np.concatenate(all_)) for speaker, all_ in pitches.items()}
    return [
        example._replace(syllables=example.syllables._replace(speaker=ranges[example.speaker]))
        for example in examples
    ]


def _joining(model: ToneModel, examples: Sequence[ToneExample]) -> list[tuple[float, float]]:
    """From voices that neither has heard, as unknown speakers."""
    sections, weights = encode_tones(model), []
    for is_alone in (True, False):
        chosen = [one for one in examples if (len(one.tones) == 1) == is_alone]
        rows = [np.zeros((0, TONES + NEUTRAL_TONE + 1))]
        for one in chosen:
            cues = classify_tones(sections, one.syllables._replace(speaker=PitchRange()))
            rows.append(np.column_stack([cues, np.asarray(one.heard), one.tones]))
        table = np.concatenate(rows)
        cues, heard, tones = np.split(table[table[:, -1] > 0], [TONES, -1], axis=1)
        weights.append(fit_joining(cues, heard, tones[:, 0].astype(int) - 1))
    return weights


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path,
    *,
    copies: int = 60000,
    gaussians: int = 16,
    widths: tuple[int, ...] = (),
    epochs: int = 12,
    gmm_weight: float = 0.0,
    seed: int = 0,
) -> Sections:
    """`copies` varied recordings are drawn. Without `widths` there is no classifier."""
    if not (1 <= gaussians <= 128 and 0 <= gmm_weight <= 1 and all(1 <= w <= 128 for w in widths)):
        raise PronError("tones take 1 to 128 gaussians, widths to 128, and a gmm_weight of 0 to 1")
    examples = tone_examples(pack, [utterance for corpus in corpora for utterance in corpus.train])
    if missing := set(range(1, TONES + 1)) - {tone for one in examples for tone in one.tones}:
        raise PronError(f"the corpora have no syllable in tone {min(missing)} to learn it from")
    cues, tones = varied_cues(examples, copies, seed)
    classifier = fit_classifier(cues, tones, widths, epochs, seed) if widths else ()
    mixtures = fit_mixtures(cues, tones, gaussians, seed)
    model = ToneModel(mixtures, classifier, gmm_weight)
    if classifier and examples[0].heard is not None:
        held_out = tone_examples(pack, [one for corpus in corpora for one in corpus.held_out])
        model = model._replace(joining=_joining(model, held_out))
    return encode_tones(model)
