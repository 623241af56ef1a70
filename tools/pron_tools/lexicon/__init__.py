"""Builders of the lexicon's sections, and the core's text reader as Python objects."""

from pron_tools.lexicon.dictionary import dictionary_lexicon
from pron_tools.lexicon.english import english_lexicon
from pron_tools.lexicon.files import read_dictionary
from pron_tools.lexicon.mandarin import mandarin_lexicon
from pron_tools.lexicon.script import TextReader, read_text
from pron_tools.lexicon.table import LEXICON_TAGS

__all__ = [
    "LEXICON_TAGS",
    "TextReader",
    "dictionary_lexicon",
    "english_lexicon",
    "mandarin_lexicon",
    "read_dictionary",
    "read_text",
]
