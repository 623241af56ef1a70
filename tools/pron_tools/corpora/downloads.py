"""The corpora that the shipped recipes name, as their public downloads are laid out."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pron_embedded import PronError
from pron_tools.corpora.common_voice import read_common_voice
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance
from pron_tools.statistics import sample

_COMMON_VOICE = "https://commonvoice.mozilla.org/datasets"
_SPEECH_COMMANDS = "https://www.tensorflow.org/datasets/catalog/speech_commands"
_AUDIO_CMN = "https://github.com/hugolpz/audio-cmn"
_NORTH_AMERICAN = ("United States", "Canadian", "us", "canada")


class Download(NamedTuple):
    pattern: str  # of its path among the corpora
    source: str
    most: int | None = None  # recordings: about as many as the shipped packs heard
    read: Callable[[Path], list[Utterance]] = read_corpus

    def __str__(self) -> str:
        return f"{self.pattern} (from {self.source})"


class Found(NamedTuple):
    path: Path  # of the first part, if there are several
    utterances: list[Utterance]
    is_download: bool = False


def _named_by_text(pattern: str, speaker: str, folder: Path) -> list[Utterance]:
    """Some names are no plain text: a second take, or a phrase with gaps to fill."""
    texts = {path: path.stem.removeprefix("cmn-") for path in sorted(folder.glob(pattern))}
    return [
        Utterance(f"{speaker}-{text}", path, text, speaker)
        for path, text in texts.items()
        if text.isalnum()
    ]


def _north_americans(listing: Path) -> list[Utterance]:
    return read_common_voice(listing, _NORTH_AMERICAN)


def _speech_commands(folder: Path) -> list[Utterance]:
    """A folder for each word, whose files start with the speaker."""
    return [
        Utterance(f"{word}-{path.stem}", path, word, path.stem.split("_")[0])
        for word in ("bed", "cat", "happy")
        for path in sorted((folder / word).glob("*_nohash_0.wav"))
    ]


def _transcribed(folder: Path) -> list[Utterance]:
    """AISHELL-1 has a few hundred recordings that its transcript leaves out."""
    return [one for one in read_corpus(folder) if one.text]


DOWNLOADS = {
    "en-librispeech/train": [
        Download("LibriSpeech/train-clean-100", "https://www.openslr.org/12", 4300)
    ],
    "en-speechocean762/train": [Download("speechocean762/train", "https://www.openslr.org/101")],
    "en-commonvoice/train": [
        Download("cv-corpus-*/en/validated.tsv", _COMMON_VOICE, 600, _north_americans)
    ],
    "en-commands/train": [
        Download("speech_commands_v0.02", _SPEECH_COMMANDS, 900, _speech_commands)
    ],
    "zh-commonvoice/train": [Download("cv-corpus-*/zh-CN/validated.tsv", _COMMON_VOICE, 5200)],
    "zh-sentences/train": [
        Download("data_aishell/wav/train", "https://www.openslr.org/33", 2000, _transcribed),
        Download("data_thchs30/train", "https://www.openslr.org/18", 100),
    ],
    "zh-syllables/train": [
        Download(
            "audio-cmn*/64k/syllabs",
            _AUDIO_CMN,
            read=partial(_named_by_text, "*[1-4].mp3", "chenwang"),
        ),
        Download(
            "HanTTS*/syllables",
            "https://github.com/junzew/HanTTS",
            read=partial(_named_by_text, "*[1-4].wav", "hantts"),
        ),
    ],
    "zh-words/train": [
        Download("audio-cmn*/64k/hsk", _AUDIO_CMN, 5200, partial(_named_by_text, "*.mp3", "tan"))
    ],
}
# Of rooms, and of noises.
SURROUNDINGS = {
    "surroundings/train": [
        Download("IR-Library*/Rooms", "https://github.com/itsmusician/IR-Library"),
        Download("speech_commands_v0.02/_background_noise_", _SPEECH_COMMANDS),
    ]
}


def _parts(root: Path, name: str) -> Iterator[tuple[Path, Download]]:
    for download in DOWNLOADS.get(name, ()):
        if paths := sorted(root.glob(download.pattern)):
            yield paths[-1], download


def has_corpus(root: Path, name: str) -> bool:
    return (root / name).exists() or any(_parts(root, name))


def find_corpus(root: Path, name: str) -> Found:
    """The corpus of that path, or else the downloads that it was made from."""
    if (root / name).exists() or name not in DOWNLOADS:
        return Found(root / name, read_corpus(root / name))
    if not (parts := list(_parts(root, name))):
        wanted = " or ".join(map(str, DOWNLOADS[name]))
        raise PronError(f"{root} has neither {name} nor {wanted}")
    utterances = [one for path, part in parts for one in sample(part.read(path), part.most)]
    return Found(parts[0][0], utterances, is_download=True)
