"""English from a Piper voice, run by ONNX Runtime.

Piper's own program is under the GPL, as it reads text with eSpeak NG. It is not used: the voice is
given the phones of our lexicon, so it also says just the reading that will be scored.
"""

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm
from pron_embedded._core.errors import PronError
from pron_embedded._core.extras import missing_extra
from pron_embedded._feedback.notation import phone_label, stress_mark
from pron_embedded._playback.script import RATE, Line, Script, Take, silence

# Where the symbols that voices were trained on differ from a dictionary's.
_AMERICAN = {"AA": "ɑː", "AO": "ɔː", "ER": "ɜː", "IY": "iː", "UW": "uː", "IY0": "i", "ER0": "ɚ"}
_BRITISH = _AMERICAN | {"AE": "a", "OW": "əʊ", "AA": "ɒ", "ER0": "ə"}
_BRITISH_WITH_R = _BRITISH | {"AA": "ɑː", "ER0": "əɹ", "ER": "ɜːɹ"}
_VOWELS = ("A", "E", "I", "O", "U")
_WEAK_WORDS = frozenset(
    """a am an and are as at but can could do does for from had has have he her his i in is it me
    my of on or she so than the their them they to us was we were will with would you your
    """.split()  # noqa: SIM905
)
_PACES = (1.1, 1.25, 1.0)  # a voice that was trained on audiobooks is brisk for a learner
_SLOW = 1.5
_SENTENCE_GAP_SECONDS = 0.3


def _word_symbols(line: Line, spelling: dict[str, str], is_weak: bool) -> str:
    phones = [
        (phone.text, syllable.stress.expected if syllable.stress else None)
        for syllable in line.word.syllables
        for phone in syllable.phones
    ]
    symbols = ""
    for (phone, stress), (following, _) in zip(phones, [*phones[1:], ("", None)], strict=True):
        symbol = spelling.get(f"{phone}{stress}") or spelling.get(phone)
        symbol = symbol or phone_label("en", phone, stress)
        is_linked = following.startswith(_VOWELS)
        if spelling is _BRITISH:  # its r is written only before a vowel
            symbol = "ɑː" if (phone, following) == ("AA", "R") else symbol
            symbol = "" if phone == "R" and not is_linked else symbol
        if phone == "ER" and is_linked and not symbol.endswith("ɹ"):
            symbol += "ɹ"
        symbols += (
            stress_mark(stress) if phone.startswith(_VOWELS) and not is_weak else ""
        ) + symbol
    return symbols


def _sentences(lines: Sequence[Line], spelling: dict[str, str]) -> Iterator[str]:
    words = []
    for line in lines:
        is_weak = line.word.text.lower() in _WEAK_WORDS and not line.ending
        words.append(_word_symbols(line, spelling, is_weak) + line.ending)
        if line.ending not in ("", ","):
            yield " ".join(words)
            words = []
    if words:
        yield " ".join(words)


class PiperVoice:
    language = "en"

    def __init__(self, path: Path) -> None:
        # Read once, at the import. Without it ONNX Runtime stores a device id and reports home.
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        try:
            import onnxruntime
        except ImportError:
            raise PronError(missing_extra("onnxruntime", "voice", needed_by=path.name)) from None
        onnxruntime.disable_telemetry_events()  # Windows' own channel, which ignores the variable
        try:
            settings = json.loads(Path(f"{path}.json").read_bytes())
            self._ids: dict[str, list[int]] = settings["phoneme_id_map"]
            self._rate = int(settings["audio"]["sample_rate"])
            accent = str(settings["espeak"]["voice"]).lower()
        except OSError as error:
            raise PronError(f"cannot read the voice's {path}.json: {error.strerror}") from error
        except (ValueError, KeyError, TypeError) as error:
            raise PronError(f"{path}.json does not describe a Piper voice") from error
        if not accent.startswith("en"):
            raise PronError(f"{path} is not an English voice")
        self._spellings = [_AMERICAN] if accent == "en-us" else [_BRITISH, _BRITISH_WITH_R]
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # the other cores go on listening
        try:
            self._network: Any = onnxruntime.InferenceSession(str(path), options)
        except Exception as error:  # its errors have no common class
            raise PronError(f"{path} is not a Piper voice: {error}") from error

    def _speak(self, symbols: str, pace: float, noise: float) -> Pcm:
        padded = [one for symbol in "^" + symbols if symbol in self._ids for one in (symbol, "_")]
        ids = [number for symbol in [*padded, "$"] for number in self._ids[symbol]]
        inputs = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array([noise, pace, noise], np.float32),
        }
        if any(one.name == "sid" for one in self._network.get_inputs()):
            inputs["sid"] = np.zeros(1, np.int64)
        samples = self._network.run(None, inputs)[0].ravel()
        samples *= 0.7 / max(np.abs(samples).max(), 1e-3)
        return load_audio(samples, RATE, sample_rate=self._rate)

    def takes(self, script: Script, slow: bool) -> Iterator[Take]:
        for noise, pace in zip((0.3, 0.5, 0.6), _PACES, strict=True):
            for spelling in self._spellings:
                parts = [
                    part
                    for symbols in _sentences(script.lines, spelling)
                    for part in (
                        self._speak(symbols, pace * (_SLOW if slow else 1), noise),
                        silence(_SENTENCE_GAP_SECONDS),
                    )
                ]
                yield script.judge(np.concatenate(parts[:-1]))
