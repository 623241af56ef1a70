"""Telling the user what was guessed or passed over in their files."""

import re
import sys
from collections.abc import Callable

Tell = Callable[[str], None]


def tell_user(note: str) -> None:
    print("pron:", re.sub(r"[\0-\x1f\x7f-\x9f]", " ", note), file=sys.stderr)
