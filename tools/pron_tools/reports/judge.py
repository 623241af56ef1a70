"""The verdicts against real people: their errors, their right speech, and what is no reading."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from pron_embedded import Result, Syllable
from pron_tools.core.rescoring import NOT_HEARD, Assessment, OpenPack
from pron_tools.core.scorer import ReplayingScorer
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.kaldi import read_column
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.ratings.speechocean import find_scores, read_marks
from pron_tools.learning.contests.mergers import merging_speakers
from pron_tools.learning.errors import ErrorMaker, PinyinText, SyllableError, audio
from pron_tools.lexicon import TextReader
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.pack.container import Sections, read_pack
from pron_tools.pack.inventory import decode_inventory
from pron_tools.reports import english
from pron_tools.reports.contests import near_sounds
from pron_tools.reports.mandarin import syllables_of
from pron_tools.reports.readings import Reading, read_aloud, text_words
from pron_tools.reports.table import Cell, Table
from pron_tools.reports.verdicts import tones_caught
from pron_tools.statistics import sample, share

Row = list[Cell]

_MERGED = ("zh/z", "n/l", "-n/-ng")
_RETROFLEX = ("zh", "ch", "sh")
_ACCENTS = {"North American": ("us", "canada"), "British": ("england", "scotland", "wales")}
_KINDS = {"an added ending": ["added ending"], "EH/AE or AA/AH": ["EH/AE", "AA/AH"]}
_MOST_SHORT_SYLLABLES, _MOST_SHORT_PROMPTS = 2, 400
_NOTE = (
    "Errors are constructed unless they are called real, and what is refused or omitted counts as "
    "blamed or caught. A merger is a cross for zh/z, n/l or -n/-ng on a speaker who, by the pack's "
    "own evidence, does not keep them apart. A short prompt has one or two syllables."
)


def _syllables(result: Result) -> list[Syllable]:
    return [one for word in text_words(result) for one in word.syllables]


def _is_blamed(syllable: Syllable | None) -> bool:
    return not syllable or syllable.start is None or syllable.mispronounced or syllable.wrong_tone


def _merged_phones(pack: Sections, readings: Sequence[Reading]) -> list[set[int]]:
    """For each reading: its spoken phones that sound like what their speaker merges them with."""
    model, rivals = OpenPack(pack), rivals_of(decode_inventory(pack))[0]
    merged: list[set[int]] = [set() for _ in readings]
    if model.rival_count != len(rivals):
        return merged
    tokens = defaultdict(list)
    for number, one in enumerate(readings):
        evidence = Assessment(model, one.features, one.utterance.text).contests().evidence
        for phone, rival in np.argwhere(evidence != NOT_HEARD).tolist():
            tokens[rivals[rival].kind].append((number, phone, evidence[phone, rival]))
    speakers = np.array([one.utterance.speaker for one in readings])
    for kind in filter(tokens.__contains__, _MERGED):
        numbers, phones, evidence = np.array(tokens[kind]).T
        merges = np.isin(speakers[numbers], merging_speakers(speakers[numbers], evidence))
        for index in np.flatnonzero(merges & (evidence > 0)):
            merged[numbers[index]].add(phones[index])
    return merged


def _mandarin_natives(pack: Sections, readings: Sequence[Reading]) -> Iterator[Row]:
    blamed, mergers = [], []
    for reading, merged in zip(readings, _merged_phones(pack, readings), strict=True):
        first = 0
        for syllable in _syllables(reading.result):
            phones = syllable.phones if syllable.start is not None else []
            crossed = {first + n for n, phone in enumerate(phones) if phone.verdict == "wrong"}
            mergers.append(crossed and crossed <= merged and not syllable.wrong_tone)
            blamed.append(_is_blamed(syllable) and not mergers[-1])
            first += len(phones)
    yield ["right syllables blamed, mergers aside", share(blamed)]
    yield ["  and for a merger", share(mergers)]


def _real_slips(reader: TextReader, readings: Sequence[Reading], corpus: Path) -> Iterator[Row]:
    """`pinyin` is what was really said. Its transcribers missed some slips of the merged sounds."""
    pinyin, slips, others = read_column(corpus / "pinyin"), [], []
    for one in readings:
        slots = PinyinText(reader, one.utterance.text).slots
        if len(said := pinyin.get(one.utterance.id, "").split()) != len(slots):
            continue
        for slot, own, found in zip(slots, said, syllables_of(one.result, len(slots)), strict=True):
            names, own = [reading[0].name or "" for reading in slot], own.rstrip("012345")
            if all(name.startswith(_RETROFLEX) for name in names):
                slips += [] if own.startswith(_RETROFLEX) else [not found or found.mispronounced]
            elif own in names and not own.endswith(("n", "ng")):
                others.append(_is_blamed(found))
    yield ["real slips of zh, ch and sh crossed", share(slips)]
    yield ["  syllables without those, -n or -ng blamed", share(others)]


def _real_tones(readings: Sequence[Reading], corpus: Path) -> Iterator[Row]:
    """`tones-right` has a digit for each syllable: 0 where raters heard a wrong tone."""
    digits, crossed = read_column(corpus / "tones-right"), defaultdict(list)
    for one in readings:
        rated = digits.get(one.utterance.id, "").split()
        for digit, found in zip(rated, syllables_of(one.result, len(rated)), strict=True):
            crossed[digit].append(not found or found.wrong_tone)
    yield ["real wrong tones crossed", share(crossed["0"])]
    yield ["  right ones crossed", share(crossed["1"])]


def _no_readings(
    reader: TextReader, readings: Sequence[Reading], other_speech: Path | None
) -> Iterator[Row]:
    random, is_good = np.random.default_rng(0), defaultdict(list)
    errors = ErrorMaker(reader, (), random)
    others = read_corpus(other_speech) if other_speech else []
    short = [one for one in readings if len(_syllables(one.result)) <= _MOST_SHORT_SYLLABLES]

    def all_changed(script: PinyinText, error: SyllableError) -> str | None:
        tried = {n: errors.in_syllable(script, n, error) for n in range(len(script.slots))}
        changes = {number: one for number, one in tried.items() if one}
        return script.text(changes) if len(changes) == len(tried) else None

    for one in sample(short, _MOST_SHORT_PROMPTS):
        rate, text = one.scorer.info.sample_rate, one.utterance.text
        pcm, script = load_audio(one.utterance, rate), PinyinText(reader, text)
        tries = {
            "another syllable": (pcm, all_changed(script, "unrelated")),
            "a hum": (audio.hummed(random, pcm, rate), text),
            "a whisper, wrong tone": (
                audio.whispered(random, pcm, rate),
                all_changed(script, "tone"),
            ),
        }
        if others:
            tries["another language"] = load_audio(others[random.integers(len(others))], rate), text
        for name, (heard, asked) in tries.items():
            if asked:
                is_good[name].append(
                    one.scorer.score(heard, asked, sample_rate=rate).grade == "good"
                )
    for name, own in is_good.items():
        yield [f"good for a short prompt: {name}", share(own)]


def _mandarin(
    path: Path, readings: Sequence[Reading], corpus: Path, other_speech: Path | None
) -> Iterator[Row]:
    if (corpus / "tones-right").exists():
        yield from _real_tones(readings, corpus)
        return
    reader, random = TextReader(pack := read_pack(path)), np.random.default_rng(0)
    errors = ErrorMaker(reader, (), random)
    yield from _mandarin_natives(pack, readings)
    caught = (flag for one in readings for flag in tones_caught(reader, errors, one, random))
    yield ["a changed tone caught", share(caught)]
    yield ["a near sound caught", near_sounds(path, readings).swaps_flagged]
    if (corpus / "pinyin").exists():
        yield from _real_slips(reader, readings, corpus)
    yield from _no_readings(reader, readings, other_speech)


def _words_blamed(readings: Iterable[Reading]) -> Cell:
    return share(word.error for one in readings for word in text_words(one.result))


def _english(path: Path, readings: Sequence[Reading], corpus: Path) -> Iterator[Row]:
    if find_scores(corpus):
        marks = read_marks(corpus)
        rated = [english.Rated(marks[one.utterance.id], one.result, one.result) for one in readings]
        yield from ([f"real {name}", value] for name, value in english.real_errors(rated))
        return
    if (corpus / "spk2accent").exists():
        accents = read_column(corpus / "spk2accent")
        groups = {
            name: [one for one in readings if accents.get(one.utterance.speaker) in listed]
            for name, listed in _ACCENTS.items()
        }
        yield ["right words blamed, British speakers", _words_blamed(groups["British"])]
        readings = groups["North American"]
    yield ["right words blamed", _words_blamed(readings)]
    if (corpus / "rhymes").exists():
        yield from english.rhymes(readings, corpus)
        return
    near = near_sounds(path, readings)
    yield ["a near sound caught", near.swaps_flagged]
    for name, kinds in _KINDS.items():
        yield [f"{name} caught", near.flagged(kinds)]


def _grades_shifted(readings: Sequence[Reading]) -> Iterator[bool]:
    random = np.random.default_rng(0)
    for one in readings:
        rate = one.scorer.info.sample_rate
        later = load_audio(one.utterance, rate)[random.integers(1, rate // 100) :]
        yield (
            one.scorer.score(later, one.utterance.text, sample_rate=rate).grade != one.result.grade
        )


def report(
    pack: Path, corpus: Path, limit: int | None, other_speech: Path | None = None
) -> list[Table]:
    """The rows follow from what the corpus holds. `other_speech` is words of another language."""
    readings, notes = read_aloud(ReplayingScorer(pack), corpus, limit)
    is_mandarin = "SYLL" in read_pack(pack)
    rows = list(
        _mandarin(pack, readings, corpus, other_speech)
        if is_mandarin
        else _english(pack, readings, corpus)
    )
    rows.append(["grades changed by a shift of under 10 ms", share(_grades_shifted(readings))])
    return [Table("The judge", ["measure", "value"], rows, [_NOTE, *notes])]
