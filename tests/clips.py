"""The example clips, and one scorer for each shipped pack."""

from functools import cache

import needs
import numpy as np

from pron_embedded import Scorer
from pron_embedded._audio.load import load_audio

RATE = 16000
SENTENCES = {
    "en": ("thank-you", ["Thank", "you", "for", "your", "patience"]),
    "zh": ("ta-mingtian-qu-beijing", ["他", "明天", "去", "北京"]),
}

scorer = cache(Scorer)


def clip(name):
    return load_audio(needs.ROOT / "examples" / "clips" / f"{name}.wav")


def sentence(pack):
    name, words = SENTENCES[pack[:2]]
    return clip(name), list(words)


def as_heard(text):
    """Every Mandarin network hears jīn for this speaker's 京. That cross must not sway a test of
    something else."""
    return text.replace("北京", "北京{bei3 jin1}")


def sentence_as_heard(pack):
    pcm, words = sentence(pack)
    return pcm, [as_heard(word) for word in words]


def silence(seconds):
    return np.zeros(int(seconds * RATE), np.int16)


def cut(pcm, first, last=None):
    """The audio from one word of a result to another."""
    return pcm[round(first.start * RATE) : round((last or first).end * RATE)]


def score(pack, pcm, text, **options):
    return scorer(pack).score(pcm, text, sample_rate=RATE, **options)


def syllables(result):
    return [syllable for word in result.words for syllable in word.syllables]


def phones(result):
    return [phone for syllable in syllables(result) for phone in syllable.phones]
