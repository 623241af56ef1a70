"""What learners of English say instead, and what natives say that the dictionary does not list."""

from collections.abc import Iterator

from pron_tools.lexicon.languages.english import INVENTORY as INVENTORY
from pron_tools.pack.contests import OWN, Place, Rival, Role
from pron_tools.pack.inventory import SILENCE


def _set(names: str) -> frozenset[str]:
    return frozenset(names.split())


_VOWELS = INVENTORY.vowels
_CONSONANTS = frozenset(INVENTORY.phones[1:]) - _VOWELS
_PAUSE = frozenset([SILENCE])
_STOPS = _set("P B T D K G")
_VOICELESS = _set("P T K F TH S SH CH")
_HISSES = _set("S Z SH ZH CH JH")
_OBSTRUENTS = _STOPS | _HISSES | _set("F V TH DH")
_AT_START, _AT_END = Place.NOT_FIRST, Place.NOT_LAST  # as places that are barred
_STRONG = Place.UNSTRESSED | Place.WEAK_WORD

_WEAK = """
a am an and are as at be been but can could do does for from had has have he her him his is just
must of or shall she should some than that the them there to us was we were will would you your
"""
WEAK_WORDS = "|".join(f"^{word}$" for word in _WEAK.split())

# Each pair holds both ways.
_VOWEL_PAIRS = {
    "IH/IY": "IH-IY",
    "EH/AE": "EH-AE",
    "EH/EY": "EH-EY",
    "UH/UW": "UH-UW",
    "AA/AH": "AA-AH",
    "other vowels": "IH-EH IH-AE AE-AH AE-AA AO-OW",
}
_CONSONANT_PAIRS = {
    "L/R": "L-R",
    "N/L": "N-L",
    "V/W": "V-W",
    "V/B": "V-B",
    "F/P": "F-P",
    "TH/S/F/T": "TH-S TH-F TH-T",
    "DH/D/Z": "DH-D DH-Z",
    "S/SH": "S-SH",
    "voicing": "P-B T-D K-G F-V S-Z CH-JH",
    "N/NG": "N-NG",
    "other consonants": "M-N SH-CH R-W",
}
_SILENT_LETTERS = (
    # The spelling, the phone beside the letter, what is said, and the places that are barred.
    ("^ps|^pn|^pt", "S N T", "P =", _AT_START),
    ("^ps|^pn|^pt", "S N T", "P AH =", _AT_START),
    ("^kn", "N", "K =", _AT_START),
    ("^kn", "N", "K AH =", _AT_START),
    ("^gn|ign$|igns$|igned$|eign|agne", "N", "G =", Place(0)),
    ("^gn", "N", "G AH =", _AT_START),
    ("^wr", "R", "W AH =", _AT_START),
    ("^hour|^hones|^hono|^heir", "AW AA EH", "HH =", _AT_START),
    ("mb$|mbs$|mbed$|mbing$|plumb|bomb", "M", "= B", Place.FIRST),
    ("mn$|mns$", "M", "= N", Place.FIRST),
    ("bt", "T", "B =", Place.FIRST),
    ("eipt", "T", "P =", Place.FIRST),
    ("alk|olk|alf|alv|alm|ould", "K F V M D", "L =", Place.FIRST),
    ("sten|stl|stm", "S", "= T", Place.LAST),
    ("muscl|sciss|scien|scen", "S", "= K", Place.LAST),
    ("sword|answ", "S", "= W", Place.LAST),
    ("isl", "L", "S =", Place.FIRST),
    ("wednes", "N", "D =", Place.FIRST),
    ("wednes", "N", "D = EH", Place.FIRST),
    ("wednes", "N", "D = AH", Place.FIRST),
    ("ed$", "T D", "IH D", _AT_END),
)


def _accepted() -> Iterator[Rival]:
    def rival(phones: frozenset[str], said: str, barred: int = 0, **context: object) -> Rival:
        return Rival("", phones, tuple(said.split()), Role.ACCEPTED, Place(barred), **context)  # type: ignore[arg-type]

    # Reduced vowels and weak forms.
    yield rival(_VOWELS - _set("AH AY AW OY"), "AH", Place.STRESSED)
    yield rival(_set("AH EH IY"), "IH", Place.STRESSED | Place.WEAK_WORD)
    yield rival(_set("AH IY"), "IH", Place.STRESSED | Place.UNSTRESSED)
    yield rival(_set("Z"), "S", Place.STRESSED | Place.UNSTRESSED)
    yield rival(_set("NG"), "N", Place.STRESSED, before=_set("IH"))
    yield rival(_set("IH"), "IY", Place.STRESSED | Place.WEAK_WORD)
    yield rival(_set("HH"), "", Place.STRESSED | Place.UNSTRESSED, before=_VOWELS | _CONSONANTS)
    yield rival(_set("D T V"), "", Place.STRESSED | Place.UNSTRESSED | _AT_END)
    # Flaps, and stops that are lost or unreleased before another consonant.
    yield rival(_set("T"), "D", Place.STRESSED, before=_VOWELS | _set("R"), after=_VOWELS)
    yield rival(_set("T"), "D", _AT_END, before=_VOWELS | _set("R"), after=_VOWELS | _set("HH"))
    for said in ("D", ""):  # "seventy", "twenty"
        yield rival(_set("T"), said, Place.STRESSED | Place.FIRST, before=_set("N"), after=_VOWELS)
    yield rival(_set("T D"), "", Place.FIRST, after=_STOPS | _set("DH TH CH JH M N"))
    yield rival(_set("T"), "", Place.FIRST | _AT_END, after=_CONSONANTS)
    yield rival(_set("D"), "", Place.FIRST | _AT_END, before=_CONSONANTS, after=_CONSONANTS)
    # A flap before a weak word may be too short to hear: "need a", "meet her".
    yield rival(_set("T D"), "", Place.FIRST | _AT_END, before=_VOWELS, after=_set("AH ER IH HH"))
    yield rival(_set("D"), "DH", Place.STRESSED | Place.FIRST, before=_VOWELS, after=_VOWELS)
    # A stop has no breath after S, nor inside a word before an unstressed vowel.
    for phone, said in (("P", "B"), ("T", "D"), ("K", "G")):
        yield rival(_set(phone), said, Place.FIRST | Place.LAST, before=_set("S"))
    for phone, said in (("P", "B"), ("K", "G")):
        yield rival(_set(phone), said, Place.STRESSED | Place.FIRST | Place.LAST, after=_VOWELS)
    # A consonant that ends one word and starts the next is said once.
    for phone in ("M", "N", "L", "F", "P", "K"):
        yield rival(_set(phone), "", _AT_END, after=_set(phone))
        yield rival(_set(phone), "", _AT_START, before=_set(phone))
    # L and R colour the vowel before them, and a dark L melts into a back one.
    yield rival(_set("IY"), "IH", after=_set("L R"))
    yield rival(_set("IH"), "IY", after=_set("R NG"))
    yield rival(_set("AO"), "OW", after=_set("L R"))
    yield rival(_set("L"), "", Place.FIRST, before=_set("AO OW UH"), after=_CONSONANTS)
    # A consonant takes after its neighbour: "fresh snow", "this year", "did you", "in the".
    for said in ("SH", ""):
        yield rival(_set("S"), said, _AT_START, before=_set("S Z SH ZH CH"))
    for phone, said in (("S", "SH"), ("Z", "ZH"), ("T", "CH"), ("D", "JH")):
        yield rival(_set(phone), said, _AT_END, after=_set("Y"))
    for before, said in (("N", "N"), ("T D", "D")):
        yield rival(_set("DH"), said, _AT_START, before=_set(before))
    yield rival(_set("D"), "T", Place.FIRST, after=_set("S Z"))
    for phone, said in (("Z", "S"), ("V", "F"), ("D", "T")):
        yield rival(_set(phone), said, Place.FIRST | _AT_END, after=_VOICELESS)
    yield rival(_set("S Z"), "", Place.FIRST | _AT_END, after=_set("S SH"))
    yield rival(_set("S"), "Z", Place.STRESSED | _AT_END, before=_set("N"))  # "silence"
    yield rival(_set("N"), "NG", Place.FIRST, after=_set("K G"))
    yield rival(_set("N"), "M", Place.FIRST, after=_set("P B M"))
    # The cot-caught merger; the British have that vowel in "lot" and "thought" too.
    yield rival(_set("AA"), "AO")
    yield rival(_set("AO"), "AA", after=(_VOWELS | _CONSONANTS | _PAUSE) - _set("R"))
    # British readings: no R but before a vowel, the vowel of "bath", and the glide of "new".
    for said in ("", "AH"):
        yield rival(_set("R"), said, Place.FIRST, before=_VOWELS, after=_CONSONANTS | _PAUSE)
    yield rival(_set("ER"), "AH", _STRONG, after=_CONSONANTS | _PAUSE)
    # To a model of American speech, the long back vowel of "four" ends in a dark L.
    yield rival(_set("R"), "L", Place.FIRST, before=_set("AA AO"), after=_CONSONANTS | _PAUSE)
    bath = "aft|aff|alf|ask|ass|ast|asp|ath|augh|ance|anch|ant|an't|and|ans|ampl"
    yield rival(_set("AE"), "AA", _STRONG, after=_set("F S TH N M"), spelling=bath)
    yield rival(_set("UW"), "Y =", Place.FIRST, before=_set("T D N TH S"), spelling="u|ew")


def _both_ways(pairs: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    for kind, listed in pairs.items():
        for pair in listed.split():
            one, other = pair.split("-")
            yield from ((kind, one, other), (kind, other, one))


def _near_sounds() -> Iterator[Rival]:
    for kind, phone, said in _both_ways(_VOWEL_PAIRS):
        yield Rival(kind, _set(phone), (said,), barred=_STRONG)
        yield Rival(kind, _set(phone), (said,), barred=Place.STRESSED | Place.UNSTRESSED)
    # A consonant is told from its rival far better at the start of a word than elsewhere.
    for kind, phone, said in _both_ways(_CONSONANT_PAIRS):
        if "NG" not in (phone, said):
            yield Rival(kind, _set(phone), (said,), barred=_AT_START)
        yield Rival(kind, _set(phone), (said,), barred=Place.FIRST)


def _dropped() -> Iterator[Rival]:
    final = _AT_END | Place.FIRST
    for phones in (_set("S Z"), _set("T D"), _CONSONANTS - _set("S Z T D R")):
        for after in (_VOWELS | _PAUSE, _CONSONANTS):
            for before in (_VOWELS, _CONSONANTS):
                yield Rival("dropped ending", phones, (), barred=final, before=before, after=after)
    kind = "dropped in a cluster"
    yield Rival(kind, _set("L R W"), (), barred=Place.FIRST | Place.LAST, before=_OBSTRUENTS)
    yield Rival(kind, _CONSONANTS - _set("R"), (), barred=Place.LAST, after=_CONSONANTS)
    yield Rival("dropped H", _set("HH"), (), barred=_AT_START | Place.LAST | Place.WEAK_WORD)


def _added() -> Iterator[Rival]:
    voiced = (_VOWELS | _CONSONANTS) - _VOICELESS
    endings = {
        "S": _VOICELESS - _HISSES,
        "Z": voiced - _HISSES,
        "IH Z": _HISSES,
        "T": _VOICELESS - _set("T"),
        "D": voiced - _set("D"),
        "IH D": _set("T D"),
    }
    for ending, phones in endings.items():
        for after in (_VOWELS | _PAUSE, _CONSONANTS):
            said = (OWN, *ending.split())
            yield Rival("added ending", phones, said, barred=_AT_END, after=after)
    kind = "added vowel"
    for vowel in ("AH", "IH"):
        for after in (_set("L R W Y"), _CONSONANTS - _set("L R W Y")):
            yield Rival(kind, _CONSONANTS, (OWN, vowel), barred=Place.LAST, after=after)
    for vowel in ("AH", "IY", "OW"):
        yield Rival(kind, _CONSONANTS - _set("R"), (OWN, vowel), barred=_AT_END)
    for vowel in ("EH", "IH"):
        yield Rival(kind, _set("S"), (vowel, OWN), barred=_AT_START | Place.LAST, after=_CONSONANTS)


def _silent_letters() -> Iterator[Rival]:
    for spelling, phones, said, barred in _SILENT_LETTERS:
        before = _CONSONANTS if spelling == "ed$" else None
        yield Rival(
            "silent letter",
            _set(phones),
            tuple(said.split()),
            barred=barred,
            before=before,
            spelling=spelling,
        )


def _unrelated() -> Iterator[Rival]:
    for phone in INVENTORY.phones[1:]:
        yield Rival("unrelated", _set(phone), (), Role.ANY)


RIVALS = [*_accepted(), *_near_sounds(), *_dropped(), *_added(), *_silent_letters(), *_unrelated()]
