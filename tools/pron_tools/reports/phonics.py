"""Sounds, letters and British words said alone, in KDE's KLettres (Debian's klettres-data)."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from string import ascii_uppercase
from xml.etree import ElementTree

from pron_embedded import PronError, Scorer
from pron_tools.reports.table import Cell, Table
from pron_tools.reports.verdicts import blamed
from pron_tools.statistics import sample, share

# What each voice has for a letter, where that is a sound of English. The English voices mostly
# name their letters; the Dutch and the German one sound them out. Model-labelled, by the letter.
_ENGLISH = {
    "en": "CH=tʃ TH=ð AW=ɔː A=eɪ E=iː I=aɪ O=oʊ",
    "en_GB": "A=eɪ E=iː I=aɪ O=oʊ OR=ɔː",
}
_FOREIGN = {
    "nl": "A=ɑː B=b D=d E=ɛ F=f H=h I=ɪ J=y K=k L=l M=m N=n O=ɔː P=p S=s T=t V=v Z=z",
    "de": "A=ɑː B=b D=d F=f G=ɡ H=h I=iː J=y K=k L=l M=m N=n P=p S=s T=t U=uː W=v",
}
_SOUNDS = "p b t d k ɡ f v θ ð s z ʃ h tʃ dʒ m n ŋ l r y w iː ɪ eɪ ɛ æ ɑː ɔː oʊ ʊ uː ʌ aɪ aʊ"
_ALIKE = {"/ɑː/", "/ɔː/"}  # many Americans say them the same

Recording = tuple[Path, str]  # with its right text


def _files(folder: Path, voice: str) -> dict[str, Path]:
    try:
        sounds = ElementTree.parse(folder / voice / "sounds.xml").iter("sound")
    except (OSError, ElementTree.ParseError) as error:
        raise PronError(f"{folder} is not KLettres' folder, with en/sounds.xml: {error}") from None
    return {sound.attrib["name"].upper(): folder / sound.attrib["file"] for sound in sounds}


def _sounds(folder: Path, voices: dict[str, str]) -> Iterator[Recording]:
    for voice, listed in voices.items():
        files = _files(folder, voice)
        for name, sound in (entry.split("=") for entry in listed.split()):
            yield files[name], f"/{sound}/"


def _row(scorer: Scorer, recordings: Sequence[Recording], texts: Sequence[str]) -> list[Cell]:
    right, wrong = [], []
    for path, own in recordings:
        features = scorer.extract(path)
        right.append(scorer.score_features(features, own))
        others = (text for text in texts if text != own and {text, own} != _ALIKE)
        wrong += [scorer.score_features(features, text).grade == "good" for text in others]
    return [
        len(recordings),
        share(result.grade == "good" for result in right),
        share(result.status != "ok" for result in right),
        share(wrong),
        share(any(blamed(result, by_syllable=False)) for result in right),
    ]


def report(pack: Path, folder: Path, limit: int | None) -> list[Table]:
    scorer, sounds = Scorer(pack), [f"/{sound}/" for sound in _SOUNDS.split()]
    voices = {voice: _files(folder, voice) for voice in _ENGLISH}
    names = [(files[letter], letter) for files in voices.values() for letter in ascii_uppercase]
    words = [(path, name.lower()) for name, path in voices["en_GB"].items() if len(name) > 1]
    groups = {
        "sounds, English voices": (list(_sounds(folder, _ENGLISH)), sounds),
        "sounds, Dutch and German voices": (list(_sounds(folder, _FOREIGN)), sounds),
        "letters' names": (names, list(ascii_uppercase)),
        "words, a British voice": (words, [text for _, text in words]),
    }
    rows = [
        [title, *_row(scorer, sample(recordings, limit), texts)]
        for title, (recordings, texts) in groups.items()
    ]
    columns = ("said alone", "recordings", "good", "refused", "good as another", "blamed")
    note = "Each is also scored against every other sound, letter or word."
    return [Table("Phonics", columns, rows, [note])]
