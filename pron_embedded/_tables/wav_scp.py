"""The file behind a command in Kaldi's wav.scp. No command is ever run."""

import re
import shlex
from pathlib import PurePath

from pron_embedded._core.errors import PronError

# For each decoder, the arguments that leave the sound as it is, around the one that names the file.
_SOX_OPTIONS = r"(?:(?:-[tbec] \S+|-[GqDR]|-V\d?) )*"
_PLAIN_FORMS = {
    "cat": r"FILE",
    "flac": r"(?:(?:-[cdsf]+|--decode|--stdout|--silent|--totally-silent) )+FILE(?: -[cds]+)*",
    "sox": rf"(?:(?:-t (?!raw)\S+|-[GqDR]|-V\d?) )*FILE (?:{_SOX_OPTIONS}-r \S+ )?{_SOX_OPTIONS}-"
    r"(?: (?:rate(?: -[hv])? \d+k?|channels 1))*",
    "sph2pipe": r"(?:(?:-f (?:wav|rif)|-p) )*FILE",
    "ffmpeg": r"(?:(?:-nostdin|-y|-hide_banner|-(?:v|loglevel) \w+) )*-i FILE "
    r"(?:(?:-(?:ar|ac|ab|f|acodec|c:a|v|loglevel) \w+|-vn) )*(?:-|pipe:1)",
}
_ARCHIVE_ENTRY = re.compile(r".*\.ark:\d+")


def file_of(location: str) -> str:
    """The name itself, or that of the file which a command does nothing to but decode."""
    if _ARCHIVE_ENTRY.fullmatch(location):
        raise PronError("is in an archive, and only audio files are read")
    if not location.endswith("|"):
        return location
    try:
        program, *words = shlex.split(location[:-1])
    except ValueError:
        program, words = "", []
    form = _PLAIN_FORMS.get(PurePath(program).name)
    if form and not re.search(r"[|;&<>`$]", location[:-1]):
        for place, word in enumerate(words):
            shape = " ".join([*words[:place], "FILE", *words[place + 1 :]])
            if not word.startswith("-") and re.fullmatch(form, shape):
                return word
    raise PronError(
        f"is the command `{location}`, and commands are never run: save its output as a file"
    )
