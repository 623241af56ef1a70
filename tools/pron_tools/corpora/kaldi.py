"""Kaldi data directories."""

from pathlib import Path

from pron_tools.corpora.utterance import Utterance


def read_column(path: Path) -> dict[str, str]:
    rows = (line.split(maxsplit=1) for line in path.read_text(encoding="utf-8").splitlines())
    return {row[0]: row[1].strip() for row in rows if len(row) == 2}


def read_kaldi(directory: Path) -> list[Utterance]:
    texts, speakers = read_column(directory / "text"), read_column(directory / "utt2spk")
    return [
        Utterance(name, directory.parent / audio, texts[name], speakers[name])
        for name, audio in read_column(directory / "wav.scp").items()
    ]
