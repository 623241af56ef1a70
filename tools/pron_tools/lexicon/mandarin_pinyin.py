"""The first pinyin lesson: an initial or a final by itself is said by its classroom name."""

import re
import unicodedata
from collections.abc import Iterator

from pron_tools.lexicon.sayings.tables import Line

_INITIALS = """
b=bo p=po m=mo f=fo d=de t=te n=ne l=le g=ge k=ke h=he j=ji q=qi x=xi zh=zhi ch=chi sh=shi r=ri z=zi
c=ci s=si y=yi w=wu
"""
# Those that are not spelled as a syllable. Teachers say o as wo, too; no syllable is just ong.
_FINALS = """
i=yi u=wu ü=yu o=o/wo ui=wei iu=you ie=ye üe=yue in=yin un=wen ün=yun ing=ying ong=weng/hong ia=ya
iao=yao ian=yan iang=yang iong=yong ua=wa uo=wo uai=wai uan=wan uang=wang ueng=weng üan=yuan
"""
INITIAL_NAMES = dict(entry.split("=") for entry in _INITIALS.split())
_FINAL_NAMES = dict(entry.split("=") for entry in _FINALS.split())
_MARKS = "\u0304\u0301\u030c\u0300"
_START, _END = r"(![\a\d'])", r"(![\a\d':])"
_NO_ALGEBRA = r"(![A-Z]|[xy]_?[+=\<\>])"


def _sounds(names: str, tones: str) -> str:
    return "/".join([name + tone for tone in tones for name in names.split("/")][:6])


def _marked(final: str, tone: int) -> str:
    """With its mark joined to the letter, or apart from it, or as a digit."""
    vowel = re.search("[aoe]|[iuü](?![aoeiu])", final)
    assert vowel
    apart = vowel[0] + _MARKS[tone - 1]
    joined = unicodedata.normalize("NFC", apart)
    rest = final[vowel.end() :]
    plain = re.sub("ü", "[üv]", final[: vowel.start()])
    return f"{plain}(({joined}|{apart}){rest}|{final[vowel.start() :].replace('ü', '[üv]')}{tone})"


def classroom_lines() -> Iterator[Line]:
    """A name has no tone of its own. Among hanzi, a bare letter is more often a Latin one."""
    for final, names in _FINAL_NAMES.items():
        tones = "|".join(f"{_marked(final, n)}`{_sounds(names, str(n))}`" for n in range(1, 5))
        yield Line(f"{_START}«<{tones}>»{_END}", "1")
    bare = INITIAL_NAMES | _FINAL_NAMES
    names = "|".join(
        f"{written.replace('ü', '[üv]').replace('g', '[gɡ]')}`{_sounds(said, '1423')}`"
        for written, said in bare.items()
    )
    yield Line(f"{_START}«{_NO_ALGEBRA}<{names}>»{_END}", "1", "no-hanzi")
    yield Line(rf"[声韵]母[:：是有_]*(\a{{1,4}}[_、，,和与]+)*«<{names}>»{_END}", "1")
