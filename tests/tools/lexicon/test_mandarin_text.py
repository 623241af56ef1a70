import pytest

from pron_embedded import PronError
from pron_tools.lexicon import LEXICON_TAGS
from pron_tools.lexicon.languages.mandarin import INVENTORY
from pron_tools.lexicon.mandarin_lines import annotated_lines
from pron_tools.lexicon.mandarin_sources import standard_characters


def slots(reader, text):
    return [slot for word in reader.read(text) for slot in word.slots]


def pinyin(reader, text, tone="written_tone"):
    usual = (syllable for slot in slots(reader, text) for syllable in slot[0])
    return " ".join(f"{s.name}{'r' * s.is_erhua}{getattr(s, tone) or ''}" for s in usual)


def right_tones(reader, text):
    tones = (sorted(slot[0][0].right_tones) for slot in slots(reader, text))
    return " ".join("".join(map(str, each)) for each in tones)


def test_the_lexicon_fits_its_budget(zh_sections):
    assert sum(len(zh_sections.get(tag, b"")) for tag in LEXICON_TAGS) <= 490 * 1024


def test_every_standard_character_has_a_reading(zh):
    characters = sorted(standard_characters())
    for start in range(0, len(characters), 1000):
        some = characters[start : start + 1000]
        assert len(slots(zh, " ".join(some))) == len(some)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("银行 行走", "yin2 hang2 xing2 zou3"),
        ("重新 重要", "chong2 xin1 zhong4 yao4"),
        ("长大 长城", "zhang3 da4 chang2 cheng2"),
        ("音乐 快乐", "yin1 yue4 kuai4 le4"),
        ("銀行 長大 音樂", "yin2 hang2 zhang3 da4 yin1 yue4"),
        ("髮 發 著名 睡著 乾淨", "fa4 fa1 zhu4 ming2 shui4 zhao2 gan1 jing4"),
        ("妈妈 朋友 东西 桌子", "ma1 ma5 peng2 you5 dong1 xi5 zhuo1 zi5"),
        ("花儿 哪儿 這兒 一点儿 门儿", "huar1 nar3 zher4 yi1 dianr3 menr2"),
        ("女儿 婴儿 我儿子 儿童", "nv3 er2 ying1 er2 wo3 er2 zi5 er2 tong2"),
        ("二〇", "er4 ling2"),
        ("\u2f08", "ren2"),
    ],
)
def test_words_settle_readings(zh, text, reading):
    assert pinyin(zh, text) == reading
    assert all(len({s.name for (s,) in slot}) == 1 for slot in slots(zh, text))


def test_only_common_readings_are_offered_for_a_lone_character(zh):
    names = [[reading[0].name for reading in slot] for slot in slots(zh, "行 长 大 的 说")]
    assert names == [["xing", "hang"], ["chang", "zhang"], ["da"], ["de"], ["shuo"]]
    assert right_tones(zh, "教，好") == "14 3"


def test_each_listed_line_has_the_readings_that_it_lists(zh):
    """Two lines may share the few neighbours that are kept of them."""
    wrong = []
    for line, readings, _ in annotated_lines():
        found = slots(zh, line)
        for place, sounds in readings.items():
            first = found[place][0][0]
            if len(found) != len(line) or not sounds.startswith(
                f"{first.name}{first.written_tone}"
            ):
                wrong.append(line)
    assert wrong == []


def test_erhua_adds_a_phone(zh):
    (syllable,) = slots(zh, "花儿")[0][0]
    assert [INVENTORY.phones[phone] for phone in syllable.phones] == ["h", "ua", "er"]


@pytest.mark.parametrize(
    "words", ["他 明天 去 北京", "研究 生命 起源", "我们 都 会 说 中文", "我們 喜歡 學習 漢語"]
)
def test_segmentation(zh, words):
    assert [word.text for word in zh.read(words.replace(" ", ""))] == words.split()


@pytest.mark.parametrize(
    ("text", "expected", "accepted"),
    [
        ("你好", "ni2 hao3", "2 3"),
        ("很好", "hen2 hao3", "2 3"),
        ("ni3 hao3", "ni2 hao3", "2 3"),
        ("你，好", "ni3 hao3", "3 3"),
        ("我很好", "wo3 hen2 hao3", "23 2 3"),
        ("展览馆", "zhan2 lan2 guan3", "2 2 3"),
        ("小老虎", "xiao3 lao2 hu3", "23 2 3"),
        ("小姐", "xiao2 jie3", "2 35"),
        ("姐姐", "jie3 jie5", "3 5"),
        ("一", "yi1", "1"),
        ("一个", "yi2 ge4", "2 45"),
        ("一天", "yi4 tian1", "4 1"),
        ("一起", "yi4 qi3", "4 3"),
        ("第一天", "di4 yi1 tian1", "4 1 1"),
        ("一二三", "yi1 er4 san1", "1 4 1"),
        ("统一了", "tong3 yi1 le5", "3 1 5"),
        ("一月", "yi1 yue4", "12 4"),
        ("看一看", "kan4 yi2 kan4", "4 25 4"),
        ("不是", "bu2 shi4", "2 4"),
        ("不好", "bu4 hao3", "4 3"),
        ("不，是", "bu4 shi4", "4 4"),
        ("不一定", "bu4 yi2 ding4", "4 2 4"),
        ("医院 部队", "yi1 yuan4 bu4 dui4", "1 4 4 4"),
        ("bu4 shi4", "bu4 shi4", "24 4"),
        ("不{bu4}是", "bu4 shi4", "4 4"),
    ],
)
def test_sandhi(zh, text, expected, accepted):
    assert (pinyin(zh, text, "tone"), right_tones(zh, text)) == (expected, accepted)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("ni3hao3", "ni3 hao3"),
        ("Nǐhǎo ma?", "ni3 hao3 ma5"),
        ("ni\u030c hɑ\u030co", "ni3 hao3"),
        ("ＮＩ３ ma0", "ni3 ma5"),
        ("lv4 lü4 lu:4 LÜ4 lǜ lu4", "lv4 lv4 lv4 lv4 lv4 lu4"),
        ("lue4 nüè jv3 qü4", "lve4 nve4 ju3 qu4"),
        ("xi1'an1 Xī’ān xīān xian1", "xi1 an1 xi1 an1 xi1 an1 xian1"),
        ("huar1 hua1r nǎr er2", "huar1 huar1 nar3 er2"),
        ("nihao fangan fang'an nver", "ni hao fan gan fang an nv er"),
        ("银行{xing2}", "yin2 xing2"),
        ("行{hang2}走", "hang2 zou3"),
        ("重庆{zhòng qìng}", "zhong4 qing4"),
        ("花儿{hua1 er2}", "hua1 er2"),
        ("𰻞{mian4}", "mian4"),
        ("110{yao1 yao1 ling2}", "yao1 yao1 ling2"),
    ],
)
def test_pinyin_and_forced_readings(zh, text, reading):
    assert pinyin(zh, text) == reading


def test_every_syllable_can_be_typed(zh):
    text = " ".join(f"{name}4" for name in INVENTORY.syllables)
    assert pinyin(zh, text) == text


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("0", "零"),
        ("15", "十五"),
        ("１１５", "一百一十五"),
        ("1010", "一千零一十"),
        ("10087", "一万零八十七"),
        ("105000", "十万五千"),
        ("100,000,001", "一亿零一"),
        ("2000", "两千"),
        ("2个", "两个"),
        ("12个", "十二个"),
        ("第2名", "第二名"),
        ("2024年02月", "二零二四年二月"),
        ("13800138000", "幺三八零零幺三八零零零"),
        ("3.14", "三点一四"),
        ("50％", "百分之五十"),
        ("-5", "负五"),
        ("2:05", "两点零五"),
        ("3/4", "四分之三"),
        ("￥20", "二十元"),
    ],
)
def test_numbers(zh, text, spoken):
    assert pinyin(zh, text) == pinyin(zh, spoken)


def test_digits_take_part_in_sandhi(zh):
    assert pinyin(zh, "1个，第1个，100，5点", "tone") == "yi2 ge4 di4 yi1 ge4 yi4 bai3 wu2 dian3"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("。！", "empty"),
        ("你好あ", "unknown character 'あ'"),
        ("你\U0002a6d5", "unknown character '\U0002a6d5'"),
        ("iPhone", "unknown word 'iPhone'"),
        ("ˇㄇㄚ", "unknown word"),
        ("ma6", "unknown word 'ma6'"),
        ("ni33", "unknown word"),
        ("mā2", "unknown word"),
        ("x+y=5", "unknown word 'x'"),
        ("行{xx}", "bad forced reading"),
        ("行{}", "bad forced reading"),
        ("行{hang2 hang2}", "bad forced reading"),
        ("ba" * 4000, "unknown word"),
        ("7" * 8000, "unknown word"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_errors_name_their_cause(zh, text, message):
    with pytest.raises(PronError, match=message):
        zh.read(text)
