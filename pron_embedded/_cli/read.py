"""Print the readings that are accepted for a text. No recording is needed."""

import argparse

from pron_embedded._cli.options import add_pack_options, open_scorers
from pron_embedded._cli.terminal import columns, json_line, paint, printable
from pron_embedded._feedback.notation import zhuyin
from pron_embedded._scoring.readings import TextSyllable, TextWord


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="+", metavar="TEXT", help="what a learner is to read")
    add_pack_options(parser)
    parser.add_argument("--json", action="store_true", help="print one line of JSON")
    parser.epilog = (
        "The usual reading comes first. (a | b) is a choice of readings, and hen2/3 one of tones, "
        "which are those after sandhi."
    )


def _tones(syllable: TextSyllable) -> list[int]:
    return sorted(syllable.right_tones, key=lambda tone: tone != syllable.tone)


def _spelled(syllable: TextSyllable, is_pinyin: bool) -> str:
    """In the notation of a forced reading, so that it can be copied into one."""
    if is_pinyin:
        return syllable.text.rstrip("12345") + "/".join(map(str, _tones(syllable)))
    stress = "" if syllable.stress is None else str(syllable.stress)
    vowel = next((phone for phone in syllable.phones if phone[0] in "AEIOUaeiou"), None)
    return " ".join(phone + stress * (phone == vowel) for phone in syllable.phones)


def _in_zhuyin(syllable: TextSyllable) -> str:
    return zhuyin(syllable.text, syllable.tone)


def _choices(slot: list[list[TextSyllable]], is_pinyin: bool) -> str:
    readings = (" ".join(_spelled(one, is_pinyin) for one in reading) for reading in slot)
    distinct = list(dict.fromkeys(readings))
    return distinct[0] if len(distinct) == 1 else f"({' | '.join(distinct)})"


def _row(word: TextWord, is_pinyin: bool, shows_zhuyin: bool) -> list[str]:
    said = ("  ", " ")[is_pinyin].join(_choices(slot, is_pinyin) for slot in word.slots)
    note = "any short speech, not scored" if word.unscored else " (guessed)" * word.guessed
    row = [printable(word.text), printable(said) + paint(note, "dim")]
    if shows_zhuyin:
        row.insert(1, " ".join(_in_zhuyin(one) for slot in word.slots for one in slot[0]))
    return row


def run(arguments: argparse.Namespace) -> None:
    text = " ".join(arguments.text)
    scorer = open_scorers(arguments, only_text=True).pick(text)
    words, language = scorer.read(text), scorer.info.description.get("language")
    if arguments.json:
        print(
            json_line({"text": text, "language": language, "words": [w.to_dict() for w in words]})
        )
    else:
        is_pinyin = scorer.info.syllable_count > 0
        print("\n".join(columns([_row(word, is_pinyin, language == "zh-TW") for word in words])))
