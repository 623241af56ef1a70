"""Make a corpus and a lexicon from Debian's asterisk-core-sounds-es and -es-wav.

python examples/spanish/prepare.py FOLDER
"""

import gzip
import re
import shutil
import sys
import unicodedata
import zlib
from pathlib import Path

SOUNDS = Path("/usr/share/asterisk/sounds/es_MX_f_Allison")
SCRIPT = Path("/usr/share/doc/asterisk-core-sounds-es/core-sounds-es.txt.gz")
HOLD_OUT_ONE_IN = 5

DIGITS = "cero uno dos tres cuatro cinco seis siete ocho nueve"
# Mexican spelling to sound. At each letter the first rule that matches is taken.
RULES = (
    ("ch", "ch"),
    ("ll|y(?=[aeiou])", "y"),
    ("rr|^r|(?<=[nls])r", "rr"),
    ("qu", "k"),
    ("gu(?=[ei])", "g"),
    ("g(?=[ei])|j", "j"),
    ("c(?=[ei])|z", "s"),
    ("c", "k"),
    ("x", "k s"),
    ("v", "b"),
    ("w|ü", "u"),
    ("y", "i"),
    ("ñ", "n i"),  # too rare in these prompts for a model of its own
    ("h", ""),
)


def phones_of(word: str) -> list[str]:
    word = unicodedata.normalize("NFC", unicodedata.normalize("NFD", word).replace("\u0301", ""))
    phones, place = [], 0
    while place < len(word):
        for pattern, sound in (*RULES, (".", word[place])):
            if match := re.compile(pattern).match(word, place):
                phones += sound.split()
                place = match.end()
                break
    return phones


def prompts() -> dict[str, str]:
    """The text of each recording of whole words, by its name."""
    texts = {}
    for line in gzip.decompress(SCRIPT.read_bytes()).decode().splitlines():
        name, _, text = line.partition(":")
        text = re.sub(r"\b\d\b", lambda digit: DIGITS.split()[int(digit[0])], text.strip())
        is_sound_or_letters = re.search(r"[][(\d]|\b[A-Z]{2,}\b|(?i:\b[^\Waeouy]\b)", text)
        if text and not is_sound_or_letters and (SOUNDS / f"{name}.wav").exists():
            texts[name] = text
    return texts


def main(folder: Path) -> None:
    if not (SCRIPT.exists() and any(SOUNDS.glob("*.wav"))):
        sys.exit("install Debian's asterisk-core-sounds-es and asterisk-core-sounds-es-wav first")
    words = set()
    for name, text in prompts().items():
        spoken = re.findall(r"\w+", text.lower())
        words.update(spoken)
        # By the words, so that two recordings of one text fall on the same side.
        is_held_out = zlib.crc32(" ".join(spoken).encode()) % HOLD_OUT_ONE_IN == 0
        audio = folder / ("held-out" if is_held_out else "train") / f"{name.replace('/', '-')}.wav"
        audio.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(SOUNDS / f"{name}.wav", audio)
        audio.with_suffix(".txt").write_text(f"{text}\n", encoding="utf-8")
    lines = (f"{word} {' '.join(phones_of(word))}\n" for word in sorted(words))
    (folder / "es.dict").write_text("".join(lines), encoding="utf-8")
    shutil.copy(Path(__file__).with_name("es.toml"), folder)
    print(f"Wrote train, held-out, es.dict ({len(words)} words) and es.toml in {folder}.")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
