"""The English sayings, and the lists in them that are better made than written."""

from collections.abc import Callable, Mapping
from string import ascii_lowercase, ascii_uppercase

from pron_tools.lexicon.english_homographs import homograph_macros
from pron_tools.lexicon.english_terms import CARDINALS, ordinal_name
from pron_tools.lexicon.sayings.section import encode_sayings
from pron_tools.lexicon.sayings.tables import Voice, read_table
from pron_tools.pack.container import Sections

_TABLES = ("english", "english_letters", "english_homographs")
# A unit's spellings, then its names. One that ends in `s` also stands for its singular.
_UNITS = """
km/h,kph,kmh=kilometers_per_hour/kilometers_an_hour mph=miles_per_hour/miles_an_hour/m._p._h.
m/s=meters_per_second km²,km2=square_kilometers m²,m2,㎡,sq_m=square_meters m³,m3=cubic_meters
cm²,cm2=square_centimeters cm³,cm3,cc=cubic_centimeters/c._c.
sq_ft,sq\\._ft,ft²=square_feet/square_foot km,kms=kilometers/k. cm=centimeters mm=millimeters
m=meters/million/m. mi=miles ft=feet/foot yd,yds=yards kg,kgs=kilograms/kilos g=grams/g.
mg=milligrams lb,lbs=pounds oz=ounces fl_oz,fl\\._oz=fluid_ounces ml=milliliters/mils l=liters
gal=gallons qt=quarts pt=pints/points tsp=teaspoons tbsp=tablespoons h,hr,hrs=hours min,mins=minutes
sec,secs=seconds yr,yrs=years wk,wks=weeks ms=milliseconds kb=kilobytes/k._b. mb=megabytes/m._b.
gb=gigabytes/gigs/g._b. tb=terabytes/t._b. hz=hertz khz=kilo_hertz mhz=megahertz ghz=gigahertz
kw=kilowatts W=watts V=volts kwh=kilowatt_hours kcal,cal=calories db=decibels
rpm=r._p._m./revolutions_per_minute k=thousand/k. bn=billion
"""
_NOT_PLURAL = ("hertz", "celsius")
_HIGHEST_NUMERAL = 59


def _singular(name: str) -> str:
    return "_".join(
        word if word in _NOT_PLURAL else word.removesuffix("s").replace("feet", "foot")
        for word in name.split("_")
    )


def _picks(phrases: Mapping[str, str]) -> str:
    longest_first = sorted(phrases, key=len, reverse=True)
    return f"<{'|'.join(f'{written}`{phrases[written]}`' for written in longest_first)}>"


def _units(singular_first: bool) -> str:
    phrases: dict[str, str] = {}
    for spellings, _, said in (unit.partition("=") for unit in _UNITS.split()):
        forms = [said.split("/"), [_singular(name) for name in said.split("/")]]
        names = dict.fromkeys(forms[singular_first] + forms[not singular_first])
        phrases |= dict.fromkeys(spellings.split(","), "/".join(names))
    return _picks(phrases)


def _name(number: int, last: Callable[[int], str] = CARDINALS.__getitem__) -> str:
    if number in CARDINALS:
        return last(number)
    return f"{CARDINALS[number - number % 10]}_{last(number % 10)}"


def _numerals(phrase: str, highest: int = _HIGHEST_NUMERAL, ending: str = "") -> dict[str, str]:
    tens = ["", "X", "XX", "XXX", "XL", "L"]
    units = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    found = {}
    for number in range(1, highest + 1):
        said = phrase.format(cardinal=_name(number), ordinal=_name(number, ordinal_name))
        found[tens[number // 10] + units[number % 10] + ending] = said
        if number <= 12:
            found[chr(ord("Ⅰ") + number - 1) + ending] = said
    return found


def _runs() -> str:
    """Each start, with as much of the alphabet as follows it."""
    runs, rest = [], ""
    for start in reversed(range(len(ascii_lowercase) - 2)):
        runs.append(ascii_lowercase[start : start + 3] + rest)
        rest = f"({ascii_lowercase[start + 2]}{rest})?"
    return f"({'|'.join(runs)})"


def english_sayings(
    phrase: Callable[[str], bytes], dictionary: Mapping[str, list[tuple[str, ...]]]
) -> Sections:
    """`phrase` stores one of english_terms' phrases."""
    hundreds = (number for number in range(11, 100) if number % 10)
    given = {
        "UNITS": _units(singular_first=False),
        "UNIT": _units(singular_first=True),
        "ROMAN": _picks(_numerals("{cardinal}")),
        "REGNAL": _picks(_numerals("the_{ordinal}", 23) | _numerals("the_{ordinal}+'s", 16, "'s")),
        "EITHER": _picks(_numerals("{cardinal}/the_{ordinal}", 16)),
        "HUNDREDS": _picks({f"{n // 10},?{n % 10}00": _name(n) for n in hundreds}),
        "LETTERS": _picks({letter: f"{letter.lower()}.+'s" for letter in ascii_uppercase}),
        "RUN": _runs(),
        "PAIR": _picks({f"{c.upper()}(!{c.upper()}){c}": f"{c}." for c in ascii_lowercase}),
        **homograph_macros(dictionary),
    }
    voice = Voice(lambda written: phrase(written.replace("/", "|").replace("_", " ")))
    return encode_sayings([saying for name in _TABLES for saying in read_table(name, voice, given)])
