"""The options of the commands that read ratings."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from statistics import mode

from pron_embedded.internal import guess_language
from pron_tools.corpora.ratings.rated import Ratings, Scale
from pron_tools.corpora.ratings.sources import read_ratings


def add_rating_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--column", metavar="NAME", help="the ratings to use: a table's column, or e.g. fluency"
    )
    parser.add_argument(
        "--scale",
        nargs="+",
        metavar="RATING",
        help="a table's worst and best rating (1 5), or all of them from the worst (D C B A)",
    )


def ratings_from(source: Path, arguments: argparse.Namespace) -> Ratings:
    scale = Scale.parse(arguments.scale) if arguments.scale else None
    return read_ratings(source, arguments.column, scale)


def language_of(texts: Sequence[str]) -> str:
    """The shipped pack that most of the texts suit."""
    return mode([guess_language(text) for text in texts[:200]] or ["en"])
