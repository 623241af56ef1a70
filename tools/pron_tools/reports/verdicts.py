"""How often a right reading is blamed and a mistake is caught, in quiet and in noise."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import signal

from pron_embedded import Result
from pron_tools.core.scorer import ReplayingScorer
from pron_tools.corpora.audio import load_audio
from pron_tools.learning.errors import ErrorMaker, PinyinText
from pron_tools.lexicon import TextReader
from pron_tools.pack.container import read_pack
from pron_tools.reports import scenes
from pron_tools.reports.contests import near_sounds
from pron_tools.reports.mandarin import syllables_of
from pron_tools.reports.readings import Reading, read_aloud, text_words
from pron_tools.reports.room import ECHO_DOWN_DB, NOISE_DOWN_DB, TALKERS_DOWN_DB
from pron_tools.reports.scenes import Wave
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import share

_TONES_A_RECORDING = 3
_SCENES = ("among talkers", "in noise", "with echo")
_NOTE = (
    "Mistakes are constructed, by changing the text of a native's recording. So are the scenes: "
    f"six other talkers {TALKERS_DOWN_DB} dB down, a steady rumble {NOISE_DOWN_DB} dB down, and a "
    f"simulated room's echo {ECHO_DOWN_DB} dB down. What is refused or omitted counts as blamed."
)


def _in_scene(scene: str, wave: Wave, others: Sequence[Wave], random: Generator, rate: int) -> Wave:
    wave = scenes.with_margins(wave, rate)
    if scene == "with echo":
        return scenes.in_room(wave, scenes.diffuse_room(random, rate), ECHO_DOWN_DB, rate)
    if scene == "in noise":
        rumble = signal.lfilter([1], [1, -0.9], random.standard_normal(len(wave)))
        return scenes.over(wave, rumble, NOISE_DOWN_DB, rate)
    talk = scenes.babble(random, others, 6, len(wave), rate)
    return scenes.over(wave, talk, TALKERS_DOWN_DB, rate)


def _moved(scene: str, readings: Sequence[Reading], random: Generator) -> Iterator[Reading]:
    scorer = readings[0].scorer
    rate = scorer.info.sample_rate
    waves = [load_audio(one.utterance, rate) / 32768 for one in readings]
    for index, one in enumerate(readings):
        others = waves[:index] + waves[index + 1 :] or [waves[index][::-1]]
        pcm = scenes.recorded(random, _in_scene(scene, waves[index], others, random, rate))
        features = scorer.extract(pcm, sample_rate=rate)
        result = scorer.score_features(features, one.utterance.text)
        yield Reading(scorer, one.utterance, features, result)


def blamed(result: Result, by_syllable: bool) -> list[object]:
    if not by_syllable:
        return [word.error for word in text_words(result)]
    syllables = (one for word in text_words(result) for one in word.syllables)
    return [one.start is None or one.mispronounced or one.wrong_tone for one in syllables]


def tones_caught(
    reader: TextReader, errors: ErrorMaker, reading: Reading, random: Generator
) -> Iterator[bool]:
    count = len(PinyinText(reader, reading.utterance.text).slots)
    said = [one.text if one else "" for one in syllables_of(reading.result, count)]
    script = PinyinText(reader, reading.utterance.text, said)
    for number in random.permutation(count)[:_TONES_A_RECORDING].tolist():
        if spelling := errors.in_syllable(script, number, "tone"):
            changed = syllables_of(reading.against(script.text({number: spelling})), count)[number]
            yield bool(changed and changed.wrong_tone)


def report(pack: Path, corpus: Path, limit: int | None) -> list[Table]:
    """For a corpus of natives."""
    reader, random = TextReader(read_pack(pack)), np.random.default_rng(0)
    quiet, notes = read_aloud(ReplayingScorer(pack), corpus, limit)
    errors, is_tonal = ErrorMaker(reader, (), random), bool(reader.inventory.syllables)
    rows: list[list[Cell]] = []
    for scene in ("as recorded", *_SCENES):
        readings = list(_moved(scene, quiet, random)) if scene in _SCENES else quiet
        alarms = share(flag for one in readings for flag in blamed(one.result, is_tonal))
        rows += [
            [f"{scene}: a right {'syllable' if is_tonal else 'word'} is blamed", alarms],
            [f"{scene}: a near sound is caught", near_sounds(pack, readings).swaps_flagged],
        ]
        if is_tonal:
            caught = (
                flag for one in readings for flag in tones_caught(reader, errors, one, random)
            )
            rows.append([f"{scene}: a wrong tone is caught", share(caught)])
    return [Table("Blamed and caught", ["measure", "value"], rows, [_NOTE, *notes])]
