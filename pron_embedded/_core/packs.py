"""Finding packs, and the one that suits a text."""

import os
import re
import struct
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pron_embedded._core.errors import PronError

TAIWAN = "zh-TW"
LARGE = "-large"  # ends the name of a language's large pack
# Each is a shipped pack, opened with Taiwan's readings.
TAIWAN_PACKS = {TAIWAN: "zh", TAIWAN + LARGE: "zh" + LARGE}
_MAX_PACK_BYTES = 256 << 20
HANZI = re.compile("[〇\u2e80-\u2fd5\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af]")
_ZHUYIN = re.compile("[ㄅ-ㄩ]")
_TONE_MARKS = "\u0304\u0301\u030c\u0300"
_SYLLABLE = re.compile(
    r"(?:[zcs]h|[b-df-hj-np-tw-z])?[iuv]?(?:[aeio]ng|[aeiuv]n|a[io]|ei|ou|[aeiouv])r?[0-5]?"
)
# As every textbook lists them. Three or more in this order are a pinyin lesson.
_PINYIN_TABLE = (
    " b p m f d t n l g k h j q x zh ch sh r z c s y w a o e i u ü ai ei ui ao ou iu ie üe er"
    " an en in un ün ang eng ing ong "
)
# English words that would also pass for pinyin with a tone mark.
_LOANWORDS = re.compile(r"\b(café|r[eé]sumé|touché|purée|matinée|fiancée?|née|rosé|déjà)\b")


def shipped_packs() -> dict[str, Path]:
    package = Path(__file__).parents[1]
    folder = package / "packs"
    if not folder.is_dir():
        folder = package.parent / "firmware_models"
    return {path.stem: path for path in sorted(folder.glob("*.pron"), key=lambda path: path.stem)}


def languages() -> list[str]:
    """The names that need no file."""
    shipped = shipped_packs()
    return sorted([*shipped, *(name for name, pack in TAIWAN_PACKS.items() if pack in shipped)])


def taiwan_name(name: str) -> str:
    """What a pack is called when it is opened with Taiwan's readings."""
    return next((own for own, pack in TAIWAN_PACKS.items() if pack == name), f"{name}-TW")


def find_pack(name_or_path: str | os.PathLike[str]) -> Path:
    if not isinstance(name_or_path, str | os.PathLike):
        raise PronError(f"a pack is given by its name or its path, not by {name_or_path!r}")
    shipped = shipped_packs()
    if isinstance(name := name_or_path, str) and (name := TAIWAN_PACKS.get(name, name)) in shipped:
        return shipped[name]
    if not os.path.exists(name_or_path):
        raise PronError(
            f"no pack {os.fspath(name_or_path)!r}: give a file, or one of {', '.join(languages())}"
        )
    return Path(name_or_path).absolute()


def read_pack_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > _MAX_PACK_BYTES:
            raise PronError(f"{path} is too large to be a pack")
        return path.read_bytes()
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error


def header_fields(pack: bytes) -> dict[str, Any]:
    """The format and the checksum of a pack that the core has opened."""
    version, _, checksum = struct.unpack_from("<3I", pack, 8)
    return {"format": version, "checksum": f"{checksum:08x}"}


def _is_pinyin(word: str) -> bool:
    plain = re.sub(f"[{_TONE_MARKS}]", "", word).replace("u\u0308", "v").replace("u:", "v")
    # A syllable at a time: matching them all at once can backtrack for ever.
    starts = {0}
    for end in range(1, len(plain) + 1):
        if any(_SYLLABLE.fullmatch(plain, start, end) for start in starts if end - start <= 8):
            starts.add(end)
    return len(plain) in starts


def guess_language(text: str | Sequence[str] | None) -> str:
    """Mandarin for hanzi, zhuyin or toned pinyin, and English for other text."""
    if text is None:
        raise PronError("with no text the language cannot be told: name one")
    joined = (text if isinstance(text, str) else " ".join(text))[:2000]
    if HANZI.search(joined) or _ZHUYIN.search(joined):
        return "zh"
    joined = unicodedata.normalize("NFKC", joined).replace("ɑ", "a").replace("ɡ", "g")
    if len(row := re.findall(r"\w+", joined)) > 2 and f" {' '.join(row)} " in _PINYIN_TABLE:
        return "zh"
    joined = re.sub(r"\{[^}]*\}|(?<!\w)/[^/\s]+/", "", joined)  # forced readings and phonics
    joined = re.sub(r"\b[A-Z]\d\b(?= [A-Za-z]+\b)", "x", joined)  # as in "A4 paper"
    joined = unicodedata.normalize("NFD", _LOANWORDS.sub("x", joined.lower()))
    toned = foreign = 0
    for word in re.findall(r"[a-z](?:(?<=u):|[a-z0-9\u0300-\u036f])*", joined):
        if re.search(f"[1-5{_TONE_MARKS}]", word):
            toned += _is_pinyin(word)
        else:
            foreign += not _is_pinyin(word)
    return "zh" if toned > foreign else "en"
