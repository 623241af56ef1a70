"""Constructed errors: a right reading, held against a text that asks for something else.

To test the rival "S for TH", a spoken S is found, and the text is made to ask for TH there. An
error is *near* if it is one of the language's rivals, in `lexicon/rivals`.
"""

from pron_tools.learning.errors.maker import ErrorMaker, SyllableError
from pron_tools.learning.errors.pinyin import PinyinText, certain_tone
from pron_tools.learning.errors.spoken import SpokenText
from pron_tools.learning.errors.units import UNRELATED, Change, Sound, Unit

__all__ = [
    "UNRELATED",
    "Change",
    "ErrorMaker",
    "PinyinText",
    "Sound",
    "SpokenText",
    "SyllableError",
    "Unit",
    "certain_tone",
]
