"""Words that are said one way as a noun or an adjective, and another as a verb.

These lists were written by a language model. sayings/english_homographs.txt tells the two apart.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from pron_tools.lexicon.english_terms import clitics

Phones = tuple[str, ...]

# The noun is stressed first, and the verb later. Natives say a noun with `<` either way, and a verb
# with `>`.
_BY_STRESS = """
record present object subject project produce progress permit< conduct contest> contract> contrast>
convert convict conflict desert digest escort> import> increase decrease insult perfect
protest> rebel refund> reject suspect survey> transport> address< console compound> combine compress
converse defect< discount> exploit extract insert incline torment> attribute refuse transfer>
recall<
"""
# The verb's -ate has a full vowel.
_BY_ENDING = """
separate estimate graduate moderate approximate appropriate alternate advocate delegate duplicate
elaborate deliberate intimate articulate
"""
# The noun's readings, then the verb's.
_BY_SOUND = """
live=L-AY1-V=L-IH1-V wind=W-IH1-N-D=W-AY1-N-D use=Y-UW1-S=Y-UW1-Z close=K-L-OW1-S=K-L-OW1-Z
lead=L-IY1-D/L-EH1-D=L-IY1-D tear=T-IH1-R/T-EH1-R=T-EH1-R bow=B-OW1/B-AW1=B-AW1 sow=S-AW1=S-OW1
excuse=IH0-K-S-K-Y-UW1-S=IH0-K-S-K-Y-UW1-Z abuse=AH0-B-Y-UW1-S=AH0-B-Y-UW1-Z
misuse=M-IH0-S-Y-UW1-S=M-IH0-S-Y-UW1-Z dove=D-AH1-V=D-OW1-V
resume=R-EH1-Z-AH0-M-EY2=R-IH0-Z-UW1-M/R-IY0-Z-UW1-M/R-IH0-Z-Y-UW1-M
"""


def _vowels(reading: Phones) -> list[str]:
    return [phone for phone in reading if phone[-1].isdigit()]


def _pairs(
    dictionary: Mapping[str, list[Phones]],
) -> Iterator[tuple[str, list[Phones], list[Phones]]]:
    def parted(word: str, is_noun: Callable[[list[str]], bool]) -> list[list[Phones]]:
        found = [[r for r in dictionary[word] if is_noun(_vowels(r)) == w] for w in (True, False)]
        if not all(found):
            raise ValueError(f"the dictionary has one kind of {word}")
        return found

    for entry in _BY_STRESS.split():
        word = entry.rstrip("<>")
        noun, verb = parted(word, lambda vowels: vowels[0][-1] == "1")
        yield word, noun + verb * ("<" in entry), verb + noun * (">" in entry)
    for word in _BY_ENDING.split():
        noun, verb = parted(word, lambda vowels: not vowels[-1].startswith("EY"))
        yield word, noun, verb
    for word, *kinds in (entry.split("=") for entry in _BY_SOUND.split()):
        noun, verb = ([tuple(said.split("-")) for said in kind.split("/")] for kind in kinds)
        yield word, noun, verb


def _with_s(reading: Phones) -> Phones:
    return (*reading, *clitics(reading[-1], False)["'s"].split())


def _picks(words: Mapping[str, Sequence[Phones]]) -> str:
    """Grouped by their first letters, since every word of a text is tried."""
    groups = defaultdict[str, defaultdict[str, list[str]]](lambda: defaultdict(list))
    for word, readings in words.items():
        groups[word[0]][word[1]].append(f"{word[2:]}`{'/'.join(map('-'.join, readings))}`")
    inner = {
        first: "|".join(f"{second}({'|'.join(rests)})" for second, rests in seconds.items())
        for first, seconds in groups.items()
    }
    return f"<{'|'.join(f'{first}({rest})' for first, rest in inner.items())}>"


def homograph_macros(dictionary: Mapping[str, list[Phones]]) -> dict[str, str]:
    pairs = list(_pairs(dictionary))
    nouns = {word: noun for word, noun, _ in pairs}
    verbs = {word: verb for word, _, verb in pairs}
    plurals = {f"{word}s": list(map(_with_s, noun)) for word, noun in nouns.items()}
    del plurals["closes"]
    return {
        "NOUN": _picks(nouns | plurals),
        "VERB": _picks(verbs),
        "VERBS": _picks({f"{w}s": list(map(_with_s, v)) for w, v in verbs.items() if w != "dove"}),
    }
