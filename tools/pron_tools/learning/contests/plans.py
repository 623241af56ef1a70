"""Which recordings to put to trial, and how each is to be heard."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from pron_tools.corpora.kaldi import read_column
from pron_tools.corpora.ratings.speechocean import SentenceMarks, find_scores, read_marks
from pron_tools.corpora.synthesized import common_words, short_sentences, synthesized
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.statistics import sample

Group = Literal["sentences", "words", "learners"]
# The first four leave a reading right, and the others make an error in it.
Treatment = Literal[
    "plain",
    "disturbed",
    "revoiced",
    "halting",
    "retoned",
    "leaned",
    "spliced",
    "hummed",
    "muffled",
    "whispered",
    "other speech",
]
# Common Voice's words for those who may well be learners.
_DOUBTFUL_ACCENTS = ("other", "unknown")


class Source(NamedTuple):
    group: Group
    speaker: str
    is_held_out: bool
    treatment: Treatment = "plain"
    corpus: str = ""  # empty for what is cut from a sentence


class Plan(NamedTuple):
    utterance: Utterance
    source: Source
    copies: int  # with a changed text
    ratings: SentenceMarks | None = None


def natives_of(corpus: Corpus) -> Corpus:
    listed = corpus.path / "spk2accent"
    accents = read_column(listed) if listed.exists() else {}
    parts = (
        [one for one in part if accents.get(one.speaker) not in _DOUBTFUL_ACCENTS]
        for part in (corpus.train, corpus.held_out)
    )
    return Corpus(corpus.path, *parts)


def _shares(corpus: Corpus, with_tones: bool) -> Iterator[tuple[bool, Treatment, float]]:
    """Whether of the held-out voices, how they are heard, and how many. The acoustic model is
    surer of the voices that it was trained on, so many of those are altered."""
    yield True, "plain", 1
    yield True, "disturbed", 0.5
    yield False, "plain", 0.4
    yield False, "disturbed", 0.3
    yield False, "revoiced", 0.15
    # One voice says nothing of how voices differ, so it also stands in for others.
    if len({one.speaker for one in corpus.held_out}) == 1:
        yield True, "revoiced", 1
    yield bool(corpus.held_out), "halting", 0.4 if with_tones else 0.15
    if with_tones:
        yield bool(corpus.held_out), "retoned", 0.25


def plans_for(
    corpora: Sequence[Corpus], recordings: int, copies: int, with_tones: bool = False
) -> Iterator[Plan]:
    """A corpus with speechocean762's marks is learners'."""
    for corpus in map(natives_of, corpora):
        marks = read_marks(corpus.path) if find_scores(corpus.path) else {}
        group: Group = "learners" if marks else "sentences"
        shares = list(_shares(corpus, with_tones))
        if marks:  # real errors are scarce
            shares = [(True, "plain", 2), (True, "disturbed", 1), (False, "disturbed", 2)]
        for number, (is_held_out, treatment, share) in enumerate(shares):
            voices = list(corpus.held_out if is_held_out else corpus.train)
            # Turned, so that each treatment draws other recordings.
            for one in sample(voices[number:] + voices[:number], int(share * recordings) + 1):
                source = Source(group, one.speaker, is_held_out, treatment, str(corpus.path))
                count = 1 if marks or treatment in ("halting", "retoned") else copies
                if not marks or one.id in marks:
                    yield Plan(one, source, count, marks.get(one.id))


def accent_plans(corpus: Corpus, voices: Sequence[str], count: int) -> Iterator[Plan]:
    """Piper's voices say `count` of the corpus's sentences, and as many words. They teach what is
    right too. None is held out, so only real voices set the thresholds."""
    treatments: tuple[Treatment, ...] = ("plain", "revoiced", "disturbed")
    for texts in (short_sentences(corpus.train), common_words(corpus.train)):
        for one in synthesized(voices, texts, count):
            for treatment in treatments:
                yield Plan(one, Source("sentences", one.speaker, False, treatment), copies=1)
