"""Who speaks, going by the folders that the recordings lie in."""

import re
from collections.abc import Iterable
from pathlib import Path

_OCCASION = re.compile(
    r"(week|wk|day|lesson|unit|chapter|session|term|take|try|attempt|homework|hw|task|test)"
    r"[\W_]*\d+|\d{4}[-_.]\d\d?[-_.]\d\d?|\d\d?[-_.]\d\d?[-_.]\d{4}|(\d+年)?\d+月(\d+[日号號])?"
    r"|第\s*[\d一二三四五六七八九十]+\s*(周|週|天|课|課|次|单元|單元)|(周|週|星期)[一二三四五六日天]"
    r"|(mon|tues|wednes|thurs|fri|satur|sun)day|audio|recordings?|wavs?|[录錄]音",
    re.IGNORECASE,
)


def speakers_of(folders: Iterable[Path]) -> dict[Path, str]:
    """Each folder's whole path names its speaker, so two pupils are never taken for one. Left out
    are the parts that name an occasion, such as week1, and those that all the speakers share."""
    names = {
        folder: [part for part in folder.parts if not _OCCASION.fullmatch(part)] or folder.parts
        for folder in set(folders)
    }
    paths = set(map(tuple, names.values()))
    first, last = 0, 0
    while all(len(path) > first + 1 for path in paths) and len({p[first] for p in paths}) == 1:
        first += 1
    while (
        all(len(path) > first + last + 1 for path in paths)
        and len({path[-1 - last] for path in paths}) == 1
    ):
        last += 1
    return {folder: "/".join(path[first : len(path) - last]) for folder, path in names.items()}
