"""The recipe step that fits a pack's classifiers of sounds and tones, and sets their thresholds."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from pron_embedded import PronError
from pron_tools.core.rescoring import OpenPack
from pron_tools.corpora.downloads import find_corpus, has_corpus
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.contests.outcomes import Outcomes, hold_trials, joined, without_mergers
from pron_tools.learning.contests.plans import Plan, accent_plans, plans_for
from pron_tools.learning.disturbance import scenes_for
from pron_tools.learning.judge.examples import sound_examples, tone_examples
from pron_tools.learning.judge.panel import MEMBERS
from pron_tools.learning.judge.thresholds import fit_classifier
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.rivals.mandarin import MERGED_BY_SOME
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import Rival
from pron_tools.pack.features import decode_features
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.judge import encode_judge
from pron_tools.pack.scoring import decode_scoring, encode_scoring
from pron_tools.recipe.cache import Step, digest

_WIDEST = 126 // MEMBERS  # the core's layers have 128 units, and two carry inputs through
_LogOdds = Annotated[float, Field(ge=-8, le=8)]


def _bare(pack: Sections) -> Sections:
    return {tag: part for tag, part in pack.items() if tag not in ("JUDG", "STRS", "MEAS", "MAPS")}


def _speech_in(names: Sequence[str], beside: Corpus) -> list[Utterance]:
    found = []
    for name in names:
        roots = [root for root in beside.path.parents if has_corpus(root, name)]
        if not roots:
            raise PronError(f"steps.judge.other_speech: there is no {name} among the corpora")
        found += find_corpus(roots[0], name).utterances
    return found


def _by_rival(named: Mapping[str, float], rivals: Sequence[Rival]) -> list[float]:
    names = [
        {one.kind, *(f"{phone}>{' '.join(one.said)}" for phone in one.phones)} for one in rivals
    ]
    if unknown := set(named).difference(*names):
        raise PronError(f"steps.judge.extra_odds: {min(unknown)} names no rival")
    return [sum(named.get(name, 0) for name in own) for own in names] if named else []


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path | None = None,
    stand_in: Sections | None = None,
    *,
    recordings: int = 600,
    changed_copies: int = 3,
    sounds_flagged: float = 0.02,
    tones_flagged: float = 0.02,
    words_flagged: float = 0.02,
    learners_flagged: float = 0.04,
    widths: tuple[int, ...] = (20, 8),
    extra_odds: dict[str, _LogOdds] | None = None,
    other_speech: tuple[str, ...] = (),
    among_talkers: bool = False,
    accents: tuple[str, ...] = (),
    accent_texts: int = 180,
) -> Sections:
    """The shares flagged are of held-out natives' words (in Mandarin, syllables) and tones, in the
    hardest corpus; of the sounds of words said alone; and of learners' words that
    raters found perfect, or of tones read slowly in a narrow range. `widths` are the hidden layers
    of each of three perceptrons. `other_speech` names corpora of another language, which must get
    no tick.

    `extra_odds` adds log odds to common slips, so that less evidence gets them a cross. It names a
    kind of rival, or a sound and what is said for it, as in `sh>s`.

    A large network knows its training voices by heart, so a small pack, the `stand_in`,
    may hear those for it. The other options are those of the contests."""
    if not all(0 < s < 1 for s in (sounds_flagged, tones_flagged, words_flagged, learners_flagged)):
        raise PronError("the shares to flag lie between 0 and 1")
    if min(recordings, changed_copies, accent_texts) < 1:
        raise PronError("the judge needs 1 or more recordings, changed_copies and accent_texts")
    if not widths or not all(0 < width <= _WIDEST for width in widths):
        raise PronError(f"the judge needs one or more widths, of 1 to {_WIDEST}")
    rivals = rivals_of(decode_inventory(pack))[0]
    extra = _by_rival(extra_odds or {}, rivals)
    hearers = [_bare(one) for one in (pack, stand_in) if one]
    if any(OpenPack(one).rival_count != len(rivals) for one in hearers):
        raise PronError("steps.judge needs steps.contests, and so does its stand_in")
    others = _speech_in(other_speech, corpora[0])
    plans = list(plans_for(corpora, recordings, changed_copies, with_tones="TONE" in pack))
    plans += accent_plans(corpora[0], accents, accent_texts)

    def held(hearer: Sections, own: Sequence[Plan]) -> Outcomes:
        def hold(_: object) -> Outcomes:
            scenes = scenes_for(corpora[0].train, decode_features(pack).sample_rate, among_talkers)
            return hold_trials(hearer, own, scenes, others)

        # They are kept beside the step's own folder, so that other shares need no new trials.
        inputs = (digest(sorted(hearer.items())), own, other_speech, among_talkers)
        return Step(folder.parent, "trials", inputs, hold).result() if folder else hold(None)

    parts = (
        (hearer, [one for one in plans if one.source.is_held_out == is_held_out])
        for is_held_out, hearer in ((True, hearers[0]), (False, hearers[-1]))
    )
    outcomes = joined([held(hearer, own) for hearer, own in parts if own])
    distinct = without_mergers(outcomes, rivals, MERGED_BY_SOME)
    work = {
        "sounds": (
            sound_examples(distinct, rivals, "HEAD" in pack, extra),
            sounds_flagged,
            words_flagged,
        )
    }
    if len(outcomes.tone_trial):
        work["tones"] = tone_examples(outcomes), tones_flagged, tones_flagged
    classifiers = []
    for name, (examples, of_sentences, of_words) in work.items():
        flagged = {"sentences": of_sentences, "words": of_words, "learners": learners_flagged}
        fitted = fit_classifier(examples, flagged, widths)
        classifiers.append(fitted.classifier)
        for group, crossed in fitted.flagged.items():
            told = f"{crossed.mean():.1%} of {len(crossed)} right units flagged in {group}"
            print(f"judge of {name}: {told}", file=sys.stderr)

    # A margin is now a distance from the threshold, in log odds.
    centres = dict.fromkeys(("sound_centre", "phone_centre", "tone_centre"), 0.0)
    spreads = dict.fromkeys(("sound_width", "phone_width", "tone_width"), 0.8)
    scoring = replace(decode_scoring(pack), **centres, **spreads)
    classifiers[0] = classifiers[0]._replace(extra_odds=extra)
    return encode_judge(*classifiers) | encode_scoring(scoring)
