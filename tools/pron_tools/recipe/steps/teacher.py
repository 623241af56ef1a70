"""What a teacher adds to the training: speech in other languages, which needs no text."""

import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.downloads import find_corpus
from pron_tools.corpora.utterance import Utterance
from pron_tools.recipe.settings import TeacherSettings

_RATE = 16000


def other_speech(settings: TeacherSettings, root: Path) -> Iterator[Utterance]:
    """About so many seconds of each voice, as variety is what counts. The choice goes by name, so
    that leaving out one recording does not draw all the others anew."""
    for path in settings.other_corpora:
        samples: Counter[str] = Counter()
        utterances = find_corpus(root, path).utterances
        for one in sorted(utterances, key=lambda one: zlib.crc32(one.id.encode())):
            if not one.problem and samples[one.speaker] < settings.other_seconds * _RATE:
                samples[one.speaker] += len(load_audio(one, _RATE))
                yield one
