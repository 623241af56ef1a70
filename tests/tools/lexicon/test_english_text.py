import random
import re

import pytest

from pron_embedded import PronError
from pron_tools.lexicon import LEXICON_TAGS, TextReader
from pron_tools.lexicon.english import read_cmudict
from pron_tools.lexicon.table import SYMBOL, decode_table, encode_table


def spelled(reader, reading, between=" "):
    def phone(number, stress):
        name = reader.inventory.phones[number]
        return f"{name}{stress}" if name in reader.inventory.vowels and stress is not None else name

    return between.join(" ".join(phone(p, part.stress) for p in part.phones) for part in reading)


def readings(reader, text):
    slots = [slot for word in reader.read(text) for slot in word.slots]
    return [[spelled(reader, reading) for reading in slot] for slot in slots]


def can_say(reader, text, words):
    """Whether the usual readings of `words` are one way through the readings of `text`."""
    wanted = "".join(f"{slot[0]} " for slot in readings(reader, words))
    return bool(re.fullmatch("".join(f"({'|'.join(s)}) " for s in readings(reader, text)), wanted))


def test_the_lexicon_fits_its_budget(en_sections):
    assert sum(len(en_sections.get(tag, b"")) for tag in LEXICON_TAGS) <= 1.4 * 2**20


def test_dictionary_words_keep_every_variant_in_order(en):
    dictionary = read_cmudict()
    plain = sorted(word for word in dictionary if re.fullmatch(r"[a-z]+(['-][a-z]+)*", word))
    longest = sorted(plain, key=len)[-50:]
    for word in [*random.Random(0).sample(plain, 2000), *longest, plain[0], plain[-1]]:
        listed = list(dict.fromkeys(map(" ".join, dictionary[word])))
        assert [slot[: len(listed)] for slot in readings(en, word)] == [listed], word


@pytest.mark.parametrize(
    ("word", "syllables"),
    [
        ("China", "CH AY1 | N AH0"),
        ("extra", "EH1 K | S T R AH0"),
        ("singer", "S IH1 NG | ER0"),
        ("atlas", "AE1 T | L AH0 S"),
        ("strengths", "S T R EH1 NG K TH S"),
        ("hmm", "HH M"),
    ],
)
def test_syllables(en, word, syllables):
    assert spelled(en, en.read(word)[0].slots[0][0], " | ") == syllables


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("DON’T", "don't"),
        ("“Café!”", "cafe"),
        ("nai\u0308ve", "naive"),
        ("ﬁne", "fine"),
        ("Ｈｅｌｌｏ", "hello"),
        ("\ufeffhy\xadphen", "hyphen"),
        ("'hello'", "hello"),
        ("purple‑haired", "purple haired"),
        ("yes--no", "yes no"),
        ("Come in.", "come in"),
        ("↗tea or ↘\ufe0fcoffee to↘day (↗)", "tea or coffee today"),
    ],
)
def test_typography_changes_no_sound(en, typed, plain):
    assert readings(en, typed) == readings(en, plain)
    assert not any(word.guessed for word in en.read(typed))


def test_words_and_phrases(en):
    words = en.read("Mr. Smith's well-known “dog”, in the U.S.A. barks.\nLoudly")
    assert [(word.text, word.ends_phrase) for word in words] == [
        ("Mr", False),
        ("Smith's", False),
        ("well-known", False),
        ("dog", True),
        ("in", False),
        ("the", False),
        ("U.S.A.", False),
        ("barks", True),
        ("Loudly", True),
    ]


@pytest.mark.parametrize(
    ("word", "ending"),
    [("giraffe's", "F S"), ("ostrich's", "CH IH0 Z"), ("kangaroo's", "Z"), ("cat'll", "T AH0 L")],
)
def test_clitics_follow_the_last_sound(en, word, ending):
    assert readings(en, word)[0][0].endswith(ending)
    assert not en.read(word)[0].guessed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0", "zero"),
        ("42", "forty two"),
        ("123", "one hundred twenty three"),
        ("123", "a hundred and twenty three"),
        ("1,000,001", "one million and one"),
        ("90210", "ninety thousand two hundred ten"),
        ("21st", "twenty first"),
        ("12th", "twelfth"),
        ("100th", "one hundredth"),
        ("1984", "nineteen eighty four"),
        ("1984", "one thousand nine hundred and eighty four"),
        ("1905", "nineteen oh five"),
        ("1900", "nineteen hundred"),
        ("2005", "two thousand five"),
        ("2024", "twenty twenty four"),
        ("2024", "two thousand and twenty four"),
        ("1990s", "nineteen nineties"),
        ("3.14", "three point one four"),
        (".5", "point five"),
        ("-5", "minus five"),
        ("3-5", "three five"),
        ("50%", "fifty percent"),
        ("$1", "one dollar"),
        ("$3.50", "three dollars and fifty cents"),
        ("£0.05", "five pence"),
        ("€2.5 million", "two point five million euros"),
        ("3:05", "three oh five"),
        ("7:00", "seven o'clock"),
        ("3/4", "three quarters"),
        ("007", "oh oh seven"),
        ("B2", "b two"),
        ("R&B", "r and b"),
    ],
)
def test_numbers(en, text, words):
    assert can_say(en, text, words)
    assert not can_say(en, text, f"{words} two")


@pytest.mark.parametrize(
    ("text", "stresses"),
    [
        ("a world record", {"10"}),
        ("we will record", {"01"}),
        ("two separate", {"100", "10"}),
        ("record", {"10", "01"}),
    ],
)
def test_neighbours_settle_the_stress_of_a_noun_or_a_verb(en, text, stresses):
    assert {re.sub(r"\D", "", reading) for reading in readings(en, text)[-1]} == stresses


@pytest.mark.parametrize("broken", ["beau-\ntiful", "beau‐ \r\n  tiful", "beau\xad\ntiful"])
def test_a_word_broken_over_a_line_is_one_word(en, broken):
    assert readings(en, f"a {broken} day") == readings(en, "a beautiful day")
    assert [word.ends_phrase for word in en.read(f"{broken} day")] == [False, True]


def test_a_hyphen_at_a_lines_end_may_be_the_words_own(en):
    assert readings(en, "purple-\nhaired") == readings(en, "purple haired")
    assert [word.text for word in en.read("yes-\nNo, so-\n\nthen")] == ["yes", "No", "so", "then"]


def test_a_compound_is_guessed_from_its_parts(en):
    assert readings(en, "sideroad")[0][0] == "S AY1 D R OW2 D"
    assert en.read("sideroad")[0].guessed


def test_a_lexicon_without_the_hyphens_term_joins_nothing(en_sections):
    entries, vowels = decode_table(en_sections)
    del entries[bytes([SYMBOL, ord("-"), 0])]
    reader = TextReader(en_sections | encode_table(entries, vowels))
    assert len(reader.read("beau-\ntiful")) == 2
    assert "S AY1 D R OW2 D" not in readings(reader, "sideroad")[0]


def test_forced_readings(en):
    assert readings(en, "read{R EH1 D} read{ r iy d }") == [["R EH1 D"], ["R IY D"]]
    assert readings(en, "$5{F AY1 V ER0}") == [["F AY1 V ER0"]]
    assert [word.text for word in en.read("I read{R EH1 D}.")] == ["I", "read"]


def test_unknown_words_are_guessed_and_marked(en):
    assert readings(en, "blorft zorbing") == [["B L AO1 R F T"], ["Z AO1 R B IH0 NG"]]
    assert readings(en, "xkcd") == [["EH1 K S K EY1 S IY1 D IY1"]]
    assert "EH1 N V IY1 D IY1 EY1" in readings(en, "NVDA")[0]
    assert [word.guessed for word in en.read("the blorft sat")] == [False, True, False]


def test_a_guess_has_one_primary_stress(en):
    draw = random.Random(0)
    for _ in range(300):
        word = "".join(draw.choice("bdklmnprst") + draw.choice("aeiou") for _ in range(5))
        assert readings(en, word)[0][0].count("1") == 1, word


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        (" ... ", "empty"),
        ("say 你好", "unknown character '你'"),
        ("a\0b", "unknown character"),
        ("a\ud800", "not UTF-8"),
        ("read{R XX D}", "bad forced reading 'XX'"),
        ("read{R1 EH D}", "bad forced reading 'R1'"),
        ("read{sil}", "bad forced reading"),
        ("read{}", "bad forced reading"),
        ("read{R EH D", "bad forced reading"),
        ("{R EH D}", "bad forced reading"),
        ("a{" + "AH " * 49 + "}", "bad forced reading"),
        ("ab" * 4000, "unknown word"),
        ("7" * 8000, "unknown word"),
        ("a " * 5000, "too long"),
        ("1977 " * 1600, "too long"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_errors_name_their_cause(en, text, message):
    with pytest.raises(PronError, match=message):
        en.read(text)
