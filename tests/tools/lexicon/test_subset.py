import random

import needs
import pytest

from pron_embedded import PronError, Scorer
from pron_tools.cli import main
from pron_tools.lexicon import LEXICON_TAGS, TextReader
from pron_tools.lexicon.forced_readings import without_readings
from pron_tools.lexicon.subset import subset_lexicon
from pron_tools.lexicon.table import decode_table, text_of
from pron_tools.pack.container import encode_description, read_pack, write_pack

ENGLISH = ["Mr. Smith's giraffe’s purple-haired blorft, goin' at 5 p.m.", "NVDA mp3 'em café"]
MANDARIN = ["他在银行研究生命起源，不是一个人。", "這兒的頭髮很長", "女儿有2朵花儿"]


def cut(sections, texts, **options):
    return subset_lexicon(sections, [("list", text) for text in texts], **options)[0]


def test_english_texts_read_as_before_and_others_are_refused(en_sections, en):
    small = TextReader(cut(en_sections, ENGLISH))
    for text in [*ENGLISH, "$1,984.50"]:
        assert small.read(text) == en.read(text)
    with pytest.raises(PronError, match="unknown word 'elephant'"):
        small.read("elephant")
    assert TextReader(cut(en_sections, ENGLISH, keep_rules=True)).read("elephant")[0].guessed


def test_a_forced_reading_in_the_list_becomes_the_words(en_sections, en):
    (word,) = TextReader(cut(en_sections, ["Zyxel{Z AY1 S EH0 L}"])).read("zyxel")
    assert (word.slots, word.guessed) == (en.read("x{Z AY1 S EH0 L}")[0].slots, False)


def test_mandarin_texts_read_as_before_and_others_are_refused(zh_sections, zh):
    once = cut(zh_sections, MANDARIN)
    for small in (TextReader(once), TextReader(cut(once, MANDARIN))):
        for text in [*MANDARIN, "銀行", "ni3hao3 45"]:
            assert small.read(text) == zh.read(text)
        with pytest.raises(PronError, match="unknown character '猫'"):
            small.read("猫")


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_thousand_words_are_small(request, language):
    sections, reader = map(request.getfixturevalue, (f"{language}_sections", language))
    spellings = [text_of(key) for key in decode_table(sections).entries if key[0] > ord("9")]
    line = ", ".join(random.Random(0).sample(spellings, 1000))
    small = cut(sections, [line])
    assert sum(len(small.get(tag, b"")) for tag in LEXICON_TAGS) < 45 * 1024
    small_reader = TextReader(small)
    assert all(small_reader.read(word) == reader.read(word) for word in line.split(", "))


def test_the_command(tmp_path, en_sections, capsys):
    full, words, small = tmp_path / "full.pron", tmp_path / "words.txt", tmp_path / "small.pron"
    write_pack(full, en_sections | encode_description({"name": "full"}))
    words.write_text("cat\nword\n\nblorft\n", encoding="utf-16")
    assert main(["subset", str(full), str(words), "-o", str(small)]) == 0
    assert "guessed: blorft" in capsys.readouterr().out
    assert len(TextReader(read_pack(small)).read("cat word blorft")) == 3

    words.write_text("cat\n猫\n", encoding="utf-8")
    assert main(["subset", str(full), str(words), "-o", str(tmp_path / "none.pron")]) == 2
    assert "line 2: unknown character '猫'" in capsys.readouterr().err
    assert not (tmp_path / "none.pron").exists()


@pytest.mark.parametrize(
    ("name", "clip", "text"), [("en", "hello", "hello"), ("zh", "ni-hao", "你好")]
)
def test_a_shipped_pack_cut_to_a_thousand_words_fits_and_scores_the_same(
    tmp_path, name, clip, text
):
    entries = decode_table(read_pack(needs.ROOT / "firmware_models" / f"{name}.pron")).entries
    spellings = [text_of(key) for key in entries if key[0] > ord("9")]
    words, small = tmp_path / "words.txt", tmp_path / "small.pron"
    words.write_text("\n".join([text, *random.Random(0).sample(spellings, 999)]), encoding="utf-8")
    assert main(["subset", name, str(words), "-o", str(small)]) == 0
    assert small.stat().st_size <= 550 * 1024
    audio = needs.ROOT / "examples" / "clips" / f"{clip}.wav"
    assert Scorer(small).score(audio, text).to_dict() == Scorer(name).score(audio, text).to_dict()


def usual(scorer, text):
    slots = (slot for word in scorer.read(text) for slot in word.slots)
    return " ".join(f"{one.text.rstrip('12345')}{one.tone}" for slot in slots for one in slot[0])


def subset(tmp_path, pack, lines, *options):
    words, made = tmp_path / "words.txt", tmp_path / "made.pron"
    words.write_text("\n".join(lines), encoding="utf-8")
    assert main(["subset", pack, str(words), "-o", str(made), *options]) == 0
    return made


@pytest.mark.parametrize("options", [[], ["--add"]])
def test_forced_mandarin_is_read_so_without_its_braces(tmp_path, capsys, options):
    forced = [
        "单{shan4}老师",
        "我姓仇{qiu2}，他姓朴{piao2}。",
        "曾{zeng1}經理",
        "乐乐{yue4 le4}的花儿",
        "他跑得{dei3}很快",
        "解{xie4}",
        "他还{huan2}没来",
        "去银行{xing2}吧",
        "𬶨{ji4}𠮷{ji2}",
    ]
    others = ["这很简单老师", "单眼皮", "你来解", "去银行", "垃圾"]
    made = subset(tmp_path, "zh", [*forced, *others, "2{liang3}"], *options)
    assert capsys.readouterr().out.endswith("line 15\n")  # a number's reading cannot be stored
    for variant in (None, "TW"):
        shipped, own = Scorer("zh", variant=variant), Scorer(made, variant=variant)
        for text in forced + others:
            assert usual(own, without_readings(text)) == usual(shipped, text)
            assert usual(own, text) == usual(shipped, text)


def test_adding_cuts_nothing(tmp_path):
    made = subset(tmp_path, "en", ["Zyxel{Z AY1 S EH0 L}", "blorft"], "--add")
    shipped, own = Scorer("en"), Scorer(made)
    assert own.read("zyxel")[0].slots == shipped.read("x{Z AY1 S EH0 L}")[0].slots
    assert own.read("elephant blorft glimbering") == shipped.read("elephant blorft glimbering")
    before, after = read_pack(shipped.info.path), read_pack(made)
    assert {tag for tag in before if before[tag] != after[tag]} == {"WORD", "META"}
    assert decode_table(before).entries.items() < decode_table(after).entries.items()
    assert own.info.description["lexicon"] == "readings added from a list of 2 words"
