"""The language of a text that a learner has typed, where it may be pinyin without its tones."""

import re

from pron_embedded._core.errors import PronError
from pron_embedded._feedback.units import language_of
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.scorers import Scorers

# Everyday English words that are also one syllable of pinyin.
_ENGLISH_TOO = frozenset(
    """a an ban bang ben bin can cha chin dan den die fan fang gun gang ha hang he hen ken lie long
    ma man me men mine pan pen pie pin ping ran rang run sang she song sun tan tie yen you
    """.split()  # noqa: SIM905
)
_ONLY_PINYIN = re.compile(r"\b(zh|x[iu]|q[iv]|c[eo]ng)|iao|[^q]uo|[ui]ang|ü")


def languages_of(text: str, scorers: Scorers) -> list[str]:
    """The likelier first: "ni hao" is Mandarin before English, and "he can" the other way round."""
    scorer = scorers.pick(text)
    language = language_of(scorer.info)
    # One pack that was chosen for every text leaves nothing to decide.
    if language != "en" or scorers.pick("好") is scorer or not re.search("[A-Za-z]", text):
        return [language]
    try:
        as_pinyin = unspoken(scorers.pick(text, "zh"), text).words
    except PronError:
        return [language]
    if not all(word.syllables for word in as_pinyin):
        return [language]
    words = re.findall(r"[^\W\d_]+", text.lower())
    own = [word for word in as_pinyin if word.text.lower() not in _ENGLISH_TOO]
    # "for", "your" and "near" would pass for syllables with a final r.
    plain = [word for word in own if word.text.isalpha() and not re.search("(?i)..r$", word.text)]
    short = sum(len(word.syllables) == 1 for word in plain)
    is_pinyin = (
        2 * short >= len(words)
        or any(map(_ONLY_PINYIN.search, words))
        or any(word.guessed for word in unspoken(scorer, text).words)
    )
    return ["zh", "en"] if is_pinyin else ["en", "zh"]
