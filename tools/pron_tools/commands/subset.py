"""`pron-tools subset`: a pack whose lexicon holds only a product's words, or has them added."""

import argparse
from pathlib import Path

from pron_embedded.internal import PACK, Output, check_outputs, find_pack
from pron_tools.lexicon.files import read_word_list
from pron_tools.lexicon.subset import extend_lexicon, subset_lexicon, unstored_readings
from pron_tools.pack.container import decode_description, encode_description, read_pack, write_pack

_MOST_SHOWN = 20
_MEASURE_TAGS = {"MEAS", "MAPS"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pack", help="a pack's path, or a shipped pack's name")
    parser.add_argument(
        "words", type=Path, help="words or sentences: a text file, or a table with a text column"
    )
    parser.add_argument("-o", "--output", type=Path, required=True, help="the pack to write")
    parser.add_argument(
        "--add", action="store_true", help="add the list's words and readings, and cut nothing"
    )
    parser.add_argument(
        "--keep-rules",
        action="store_true",
        help="guess English words outside the list instead of refusing them (160 KiB more)",
    )
    parser.add_argument(
        "--keep-measures",
        action="store_true",
        help="keep the statistics and mappers of `pron score --measures`; no score needs them",
    )


def _some(names: list[str], separator: str) -> str:
    return separator.join(names[:_MOST_SHOWN] + ["..."] * (len(names) > _MOST_SHOWN))


def run(arguments: argparse.Namespace) -> None:
    source = find_pack(arguments.pack)
    check_outputs([Output("-o", arguments.output, PACK)], [source, arguments.words])
    sections, size_before = read_pack(source), source.stat().st_size
    texts = read_word_list(arguments.words)
    if arguments.add:
        sections, words = extend_lexicon(sections, texts)
    else:
        sections, words = subset_lexicon(sections, texts, arguments.keep_rules)
    dropped = set() if arguments.keep_measures or arguments.add else _MEASURE_TAGS & sections.keys()
    sections = {tag: content for tag, content in sections.items() if tag not in dropped}
    count = len({word.text.casefold() for word in words})
    description, change = decode_description(sections), f"cut to {count} words"
    if arguments.add:
        added = f"readings added from a list of {count} words"
        change = ", ".join(filter(None, [description.get("lexicon"), added]))
    description["lexicon"] = change
    write_pack(arguments.output, sections | encode_description(description))
    size = arguments.output.stat().st_size
    print(
        f"{arguments.output}: {count} words, {size / 1024:.0f} KiB (was {size_before / 1024:.0f})"
    )
    if dropped:
        print("The classic measures' statistics are left out; --keep-measures keeps them.")
    # A list's own "word" or "text" can be taken for a table's header.
    if not texts[0][0].endswith((" 1", " 2")):
        print(f"The first word taken is at {texts[0][0]}.")
    if guessed := sorted({word.text for word in words if word.guessed}):
        print(f"Not in the dictionary, so guessed: {_some(guessed, ', ')}")
        print("To give a word's reading, list it as word{PHONES}.")
    if unstored := unstored_readings(sections, texts):
        print(f"These readings cannot be stored, so keep their braces: {_some(unstored, '; ')}")
