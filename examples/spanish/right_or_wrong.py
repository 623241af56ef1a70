"""Score each recording against its own text, and against the other text nearest in length.

python examples/spanish/right_or_wrong.py PACK FOLDER
"""

import statistics
import sys
from pathlib import Path

from pron_embedded import PronError, Scorer


def letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.lower()))


def nearest_other(text: str, texts: list[str]) -> str:
    others = [other for other in texts if letters(other) != letters(text)]
    return min(others, key=lambda other: abs(len(letters(other)) - len(letters(text))))


def main(pack: str, folder: Path) -> None:
    scorer, recordings = Scorer(pack), sorted(folder.glob("*.wav"))
    if len(recordings) < 2:
        raise PronError(f"{folder} holds no recordings to compare")
    texts = [audio.with_suffix(".txt").read_text(encoding="utf-8") for audio in recordings]
    right, wrong = [], []
    for audio, text in zip(recordings, texts, strict=True):
        right.append(scorer.score(audio, text).score)
        wrong.append(scorer.score(audio, nearest_other(text, texts)).score)
    wins = sum(own > other for own, other in zip(right, wrong, strict=True))
    print(f"The right text scores higher for {wins} of {len(recordings)} recordings.")
    print(f"Mean score: {statistics.mean(right):.0f} right, {statistics.mean(wrong):.0f} wrong.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(sys.argv[1], Path(sys.argv[2]))
    except PronError as error:
        sys.exit(str(error))
