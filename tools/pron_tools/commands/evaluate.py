"""`pron-tools evaluate`"""

import argparse
import glob
import importlib
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pron_embedded import PronError
from pron_embedded.internal import PLOT, Output, check_outputs, find_pack, shipped_packs
from pron_tools.commands.rating_options import add_rating_options, language_of, ratings_from
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.ratings.rated import Ratings
from pron_tools.corpora.ratings.sources import has_ratings
from pron_tools.pack.container import decode_description, read_pack
from pron_tools.reports.table import Table, merged

# Each is a module of pron_tools.reports, for packs of one language or of any.
_CORPUS_REPORTS = {
    "mandarin": "zh",
    "english": "en",
    "miscues": None,
    "pitch": None,
    "fixed-point": None,
    "stress": "en",
    "intonation": "en",
    "lexicon": None,
    "advice": None,
    "correction": None,
    "voices": None,
    "room": None,
    "verdicts": None,
    "judge": None,
}
_ONLY_ON_REQUEST = (
    "stress",
    "intonation",
    "lexicon",
    "advice",
    "correction",
    "voices",
    "room",
    "verdicts",
    "judge",
)


class _Source(NamedTuple):
    path: Path
    name: str
    language: str
    ratings: Ratings | None
    is_kaldi: bool


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "data",
        nargs="+",
        type=Path,
        metavar="DATA_DIR",
        help="a corpus, a table of ratings, or OMPAL's folder or one of its files",
    )
    add(
        "--model",
        nargs="+",
        action="extend",
        metavar="PACK",
        help="names or files (default: the shipped packs of each corpus's language)",
    )
    add(
        "--report",
        nargs="+",
        action="extend",
        choices=[*_CORPUS_REPORTS, "rated", "phonics"],
        help=f"(default: all that fit each corpus, but for {', '.join(_ONLY_ON_REQUEST)})",
    )
    add_rating_options(parser)
    add("--limit", type=int, metavar="N", help="use a sample of N recordings of each corpus")
    add("--plots", type=Path, metavar="DIR", help="draw the pictures of rated corpora here")
    add("--noises", type=Path, metavar="DIR", help="recorded noises, for the room report")
    add("--rooms", type=Path, metavar="DIR", help="impulse responses, for the room report")
    add("--other-speech", type=Path, metavar="DIR", help="foreign words, for the judge report")
    add("--json", action="store_true", help="print the tables as JSON")


def _names(paths: Sequence[Path]) -> list[str]:
    """The shortest that tell them apart; `eval` or `train` alone does not name a corpus."""
    parts = [path.resolve().parts for path in paths]
    for names in (
        [own[-2] if own[-1] in ("train", "dev", "test", "eval") else own[-1] for own in parts],
        ["/".join(own[-2:]) for own in parts],
    ):
        if len(set(names)) == len(names):
            return names
    return list(map(str, paths))


def _source(path: Path, name: str, arguments: argparse.Namespace) -> _Source:
    if not path.exists():
        raise PronError(f"there is no {path}")
    ratings = ratings_from(path, arguments) if has_ratings(path) else None
    utterances = [one.utterance for one in ratings.recordings] if ratings else read_corpus(path)
    language = language_of([utterance.text for utterance in utterances])
    return _Source(path, name, language, ratings, ratings is None or (path / "wav.scp").exists())


def _language(pack: Path) -> str | None:
    sections = read_pack(pack)
    return decode_description(sections).get("language") if "META" in sections else None


def _reports(source: _Source, language: str | None, chosen: Sequence[str] | None) -> list[str]:
    # A pack of a third language suits text that is taken for English.
    if (source.language == "zh") != (language == "zh"):
        return []
    fitting = [
        name
        for name, wanted in _CORPUS_REPORTS.items()
        if source.is_kaldi and wanted in (None, language)
    ]
    fitting += ["rated"] if source.ratings else []
    return [
        name for name in fitting if (name in chosen if chosen else name not in _ONLY_ON_REQUEST)
    ]


def _plot_stem(pack: Path, source: _Source) -> str:
    return f"{pack.stem}-{source.name.replace('/', '-')}"


def _tables(name: str, pack: Path, source: _Source, arguments: argparse.Namespace) -> list[Table]:
    if source.ratings and name == "rated":
        from pron_tools.reports import rated

        plot_stem = arguments.plots / _plot_stem(pack, source) if arguments.plots else None
        return rated.report(pack, source.ratings, arguments.limit, plot_stem)
    if name == "room":
        from pron_tools.reports import room

        return room.report(pack, source.path, arguments.limit, arguments.noises, arguments.rooms)
    if name == "judge":
        from pron_tools.reports import judge

        return judge.report(pack, source.path, arguments.limit, arguments.other_speech)
    module = importlib.import_module(f"pron_tools.reports.{name.replace('-', '_')}")
    return list(module.report(pack, source.path, arguments.limit))


def _evaluate(
    work: dict[Path, list[tuple[_Source, list[str]]]], arguments: argparse.Namespace
) -> Iterator[tuple[str, Table]]:
    for pack, label in zip(work, _names(list(work)), strict=True):
        for name in (*_CORPUS_REPORTS, "rated"):
            sources = [source for source, reports in work[pack] if name in reports]
            for table in merged([(s.name, _tables(name, pack, s, arguments)) for s in sources]):
                yield label.removesuffix(".pron"), table


def _phonics(arguments: argparse.Namespace) -> Iterator[tuple[str, Table]]:
    """Its data is KLettres' folder, which is no corpus."""
    from pron_tools.reports import phonics

    if len(arguments.report) > 1 or len(arguments.data) > 1:
        raise PronError("the phonics report runs alone, on KLettres' folder")
    packs = map(find_pack, arguments.model) if arguments.model else shipped_packs().values()
    for pack in packs:
        if arguments.model or _language(pack) == "en":
            for table in phonics.report(pack, arguments.data[0], arguments.limit):
                yield pack.stem, table


def tables(arguments: argparse.Namespace) -> Iterator[tuple[str, Table]]:
    """Each with its pack's name."""
    if "phonics" in (arguments.report or ()):
        return _phonics(arguments)
    paths = list(dict.fromkeys(arguments.data))
    sources = [_source(*named, arguments) for named in zip(paths, _names(paths), strict=True)]
    packs = map(find_pack, arguments.model) if arguments.model else shipped_packs().values()
    work = {}
    for pack in packs:
        language = _language(pack)
        work[pack] = [(source, _reports(source, language, arguments.report)) for source in sources]
    served = {source.path for jobs in work.values() for source, reports in jobs if reports}
    for source in (source for source in sources if source.path not in served):
        message = (
            f"no {' or '.join(arguments.report) + ' ' if arguments.report else ''}report fits "
            f"{source.path} ({source.language} text, {'' if source.ratings else 'no '}ratings) "
            f"with {' or '.join(arguments.model or ['a shipped pack'])}"
        )
        if not served:
            raise PronError(message)
        print(f"pron-tools: {message}", file=sys.stderr)
    if arguments.plots:
        check_outputs(
            Output("--plots", path, PLOT)
            for pack in work
            for source in sources
            for path in arguments.plots.glob(f"{glob.escape(_plot_stem(pack, source))}-*.png")
        )
    return _evaluate(work, arguments)


def run(arguments: argparse.Namespace) -> None:
    if arguments.json:
        found = [{"pack": pack, **table.to_dict()} for pack, table in tables(arguments)]
        print(json.dumps(found, ensure_ascii=False))
        return
    for label, table in tables(arguments):
        print(replace(table, title=f"[{label}] {table.title}").to_text(), end="\n\n", flush=True)
