"""Kaldi data directories."""

from dataclasses import dataclass
from pathlib import Path

from pron_embedded._errors import PronError
from pron_embedded._tables import find_file, read_text_file


@dataclass(frozen=True)
class KaldiEntry:
    id: str
    audio: Path
    text: str
    speaker: str
    problem: str | None = None  # why it cannot be used; the other entries still can


def read_kaldi_column(path: Path) -> dict[str, str]:
    """The lines `ID VALUE` of one file."""
    values: dict[str, str] = {}
    for number, line in enumerate(read_text_file(path).split("\n"), 1):
        if not (fields := line.split(maxsplit=1)):
            continue
        value = fields[1].strip() if len(fields) > 1 else ""
        if values.setdefault(fields[0], value) != value:
            raise PronError(f"{path}, line {number}: {fields[0]} is listed twice")
    return values


def read_kaldi_directory(directory: Path) -> list[KaldiEntry]:
    """Audio is looked for under the directory, the two above it and the current one."""
    if (directory / "segments").exists():
        raise PronError(f"{directory} has a segments file: cut the audio into one file each first")
    audio, texts = (read_kaldi_column(directory / name) for name in ("wav.scp", "text"))
    speakers = read_kaldi_column(directory / "utt2spk") if (directory / "utt2spk").exists() else {}
    absolute = directory.absolute()
    folders = [absolute.parent, absolute, absolute.parent.parent, Path.cwd()]

    entries = []
    for name in {**audio, **texts}:
        location, problem = audio.get(name, ""), None
        if not location:
            problem = f"{name} has no audio in {directory / 'wav.scp'}"
        elif location.endswith("|"):
            problem = f"{name} is a command in {directory / 'wav.scp'}; only files are read"
        elif not texts.get(name):
            problem = f"{name} has no text in {directory / 'text'}"
        path = find_file(location, *folders)
        entries.append(
            KaldiEntry(name, path, texts.get(name, ""), speakers.get(name) or name, problem)
        )
    return entries
