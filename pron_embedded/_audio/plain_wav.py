"""WAV files that the core can take as they are.

Importing NumPy and libsndfile takes far longer than scoring a short clip, so these go without.
"""

import os
import wave

from pron_embedded._core.limits import MAX_SECONDS


def read_plain_wav(source: object, rate: int) -> memoryview | None:
    """The samples of a sound 16-bit mono file at `rate`. All else is left to `load_audio`."""
    if not isinstance(source, str | os.PathLike) or not os.path.isfile(source):
        return None
    try:
        with open(source, "rb") as file, wave.open(file) as wav:
            count = wav.getnframes()
            if wav.getparams()[:3] != (1, 2, rate) or not 0 < count <= MAX_SECONDS * rate:
                return None
            samples = wav.readframes(count)
            is_whole = len(samples) == 2 * count and not file.read(1)
    except (OSError, EOFError, RuntimeError, wave.Error):
        return None
    return memoryview(samples).cast("h") if is_whole else None
