"""Word lists as they are published, and as flashcard programs export them."""

import pytest

from pron_embedded import PronError
from pron_embedded._lessons.lessons import load_lesson
from pron_embedded._scoring.scorers import Scorers

SCORERS = Scorers(small=True)


@pytest.fixture
def items(tmp_path):
    def load(content, name="list.txt"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        return load_lesson(tmp_path / name, SCORERS).items

    return load


def said(items):
    return ["|".join(item.answers) or item.text for item in items]


@pytest.mark.parametrize(
    ("line", "text", "hint"),
    [
        ("sunny [ˈsʌni] a. 晴朗的", "sunny", "[ˈsʌni] · a. 晴朗的"),
        ("slowly ad. 慢慢地", "slowly", "ad. 慢慢地"),
        ("water [ˈwɔːtə] n. 水 vt. 浇水", "water", "[ˈwɔːtə] · n. 水 vt. 浇水"),
        ("smile n.& v. 微笑", "smile", "n.& v. 微笑"),
        ("dance n/v. 跳舞", "dance", "n/v. 跳舞"),
        ("the art. 这个", "the", "art. 这个"),
        ("a art.一(个)", "a", "art.一(个)"),
        ("pen [pen] n. 钢笔", "pen", "[pen] · n. 钢笔"),
        ("pen /pen/ 钢笔", "pen", "/pen/ · 钢笔"),
        ("pen /pen/", "pen", "/pen/"),
        ("apple[ˈæpl]n.苹果", "apple", "[ˈæpl] · n.苹果"),
        ("car 英[kɑː] 美[kɑːr] n. 汽车", "car", "英[kɑː] · 美[kɑːr] · n. 汽车"),
        ("can modal v. 能", "can", "modal v. 能"),
        ("must v.aux. 必须", "must", "v.aux. 必须"),
        ("book n 书", "book", "n 书"),
        ("T-shirt n. T恤衫", "T-shirt", "n. T恤衫"),
        ("*go (went, gone) [ɡəʊ] vi. 去", "go", "(went, gone) · [ɡəʊ] · vi. 去"),
        ("go (went, gone) 去", "go", "(went, gone) · 去"),
        ("ring(rang,rung) [rɪŋ]v. 响", "ring", "(rang,rung) · [rɪŋ] · v. 响"),
        ("less（little的比较级）[les] a. 较少", "less", "（little的比较级） · [les] · a. 较少"),
        ("tyre [ˈtaɪə] (美tire) n. 轮胎", "tyre", "(美tire) · [ˈtaɪə] · n. 轮胎"),
        ("man (pl. men) [mæn] n. 男人", "man", "(pl. men) · [mæn] · n. 男人"),
        ("a (an) art. 一", "a", "(an) · art. 一"),
        ("TV [ˌtiːˈviː] 电视 (television的缩写)", "TV", "[ˌtiːˈviː] · 电视 (television的缩写)"),
        ("café [ˈkæfeɪ] ①n. 咖啡馆", "café", "[ˈkæfeɪ] · ①n. 咖啡馆"),
        ("the definite article A1", "the", "definite article A1"),
        ("I (really) like it. 我喜欢。", "I (really) like it.", "我喜欢。"),
        ("你好吗？[你好嗎？]", "你好吗？", ""),
        ("称1（动）", "称", "动"),
        ("ice cream n. 冰淇淋", "ice cream", "n. 冰淇淋"),
        ("about prep., adv. A1", "about", "prep., adv. A1"),
        ("close1 v. A1", "close", "v. A1"),
        ("run (verb)", "run", "(verb)"),
        ("run(v.) to move fast", "run", "(v.) to move fast"),
        ("I like art. 我喜欢艺术", "I like art.", "我喜欢艺术"),
        ("花（动） huā to spend", "花", "动 · to spend"),
        ("苹果[蘋果] ping2guo3 apple", "苹果", "apple"),
        ("苹果（蘋果）", "苹果", ""),
        ("苹果 n. apple", "苹果", "n. apple"),
        ("称¹（动）", "称", "动"),
        ("们（朋友们）", "们", "朋友们"),
    ],
)
def test_only_the_headword_is_said(items, line, text, hint):
    assert [(item.text, item.hint) for item in items(line)] == [(text, hint)]


@pytest.mark.parametrize(
    "text",
    [
        *("I like art.", "modern art.", "I saw the ad.", "Roe v. Wade", "at 9 a.m.", "Choose (a)"),
        *("Say /f/", "km/h", "24/7", "I like tea/coffee.", "白日/依山尽", "我|喜欢|你", "Unit 1"),
        *("你（们）好！", "A noun is a word.", "房间1", "x = y", "1 + 1 = 2"),
    ],
)
def test_other_texts_stay_whole(items, text):
    assert said(items(text)) == [text]


@pytest.mark.parametrize(
    ("word", "pinyin", "forms"),
    [
        ("它/牠", "tā", "它"),
        ("他/她", "", "他"),
        ("奶奶|奶", "nǎinai|nǎi", "奶奶|奶"),
        ("爸爸｜爸", "", "爸爸|爸"),
        ("爸爸/父亲", "bàba/fùqīn", "爸爸|父亲"),
        ("窗(子)", "chuāng(zi)", "窗|窗子"),
        ("姓(名)", "xìng(míng)", "姓|姓名"),
        ("有（一）些", "yǒu(yì)xiē", "有些|有一些"),
        ("花（动）", "huā", "花"),
        ("老（老张）", "lǎo", "老"),
        ("老（老王）", "lǎo (Lǎo Wáng)", "老"),
        ("一点儿", "yi1 dian3 r5", "一点儿"),
        ("称1", "chēng", "称"),
        ("房间1", "fángjiān yī", "房间1"),
        ("…极了", "…jí le", "…极了"),
        ("bike = bicycle n. 自行车", "", "bike|bicycle"),
        ("面（见面用）", "miàn", "面"),
        ("米（长度）", "mǐ", "米"),
        ("谁", "shéi/shuí", "谁"),
        ("长", "zhǎng, cháng", "长"),
        ("唱歌", "chàng∥gē", "唱歌"),
        ("地方", "dì·fāng", "地方"),
        ("a/an", "", "a|an"),
        ("toward(s)", "", "toward|towards"),
    ],
)
def test_variants_are_a_choice(items, word, pinyin, forms, capsys):
    assert said(items(f'word,pinyin\n{word},"{pinyin}"\n', "list.csv")) == [forms]
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "pinyin", "forced"),
    [
        ("我是2005年来的。", "Wǒ shì 2005 nián lái de.", None),
        ("请打120。", "Qǐng dǎ 120.", None),
        ("2003年很热。", "2003nián hěn rè.", None),
        ("我3:05走。", "Wǒ 3:05 zǒu.", None),
        ("我叫Tom。", "Wǒ jiào Tom.", None),
        ("他好3次。", "Tā hào 3 cì.", "他好{hao4}3次。"),
    ],
)
def test_digits_left_in_the_pinyin_force_nothing(items, text, pinyin, forced):
    (item,) = items(f"text,pinyin\n{text},{pinyin}\n", "list.csv")
    assert (item.text, item.reading) == (forced or text, pinyin)


def test_pleco(items):
    cards = "//A/Week 1\n苹果[蘋果]\tping2guo3\tapple\ueab1a fruit\n学校[學-]\txue2xiao4\n"
    found = items(f"\ufeff{cards}// A/Week 2\n唱歌[唱歌]\tchang4//ge1\tto sing\n")
    assert [(item.set, item.text, item.hint) for item in found] == [
        ("A/Week 1", "苹果", "apple a fruit"),
        ("A/Week 1", "学校", ""),
        ("A/Week 2", "唱歌", "to sing"),
    ]
    assert [(item.set, item.text) for item in items("//One\n猫[貓]\n")] == [("One", "猫")]


@pytest.mark.parametrize(("name", "delimiter"), [("list.txt", "\t"), ("list.csv", ",")])
def test_two_scripts_and_two_pinyin_columns_with_no_header(items, name, delimiter, capsys):
    rows = "电话,電話,dian4hua4,diànhuà,telephone\n好,好,hao4,hào,to like\n"
    found = items(rows.replace(",", delimiter), name)
    assert [(item.text, item.reading, item.hint) for item in found] == [
        ("电话", "diànhuà", "telephone"),
        ("好{hao4}", "hào", "to like"),
    ]
    assert "passing over column B ('電話'), column C" in capsys.readouterr().err


def test_columns_of_units_and_labels_with_no_header(items):
    rows = "Unit 1,apple,/ˈæpl/,n.,苹果\n,pen,/pen/,n.,钢笔\nUnit 2,run,/rʌn/,v.,跑\n"
    assert [(item.set, item.text, item.hint) for item in items(rows, "list.csv")] == [
        ("Unit 1", "apple", "苹果"),
        ("Unit 1", "pen", "钢笔"),
        ("Unit 2", "run", "跑"),
    ]


def test_cedict(items):
    (item,) = items("# CC-CEDICT\n傳統 传统 [chuan2 tong3] /tradition/traditional/\n")
    assert (item.text, item.hint) == ("传统", "tradition; traditional")


@pytest.mark.parametrize("header", ["", "#separator:tab\n#html:true\n"])
def test_anki(items, header):
    cards = '<b>山</b>\t"<span class=""t1"">shān</span>"\thill<br>mountain\t[sound:shan.mp3]\n'
    cards += "<div>树&nbsp;</div>\t<i>sh</i>ù\t<img src=a.png>tree &amp; bush\t[sound:shu.mp3]\n"
    assert [(item.text, item.reading, item.hint, item.audio) for item in items(header + cards)] == [
        ("山", "shān", "hill · mountain", None),
        ("树", "shù", "tree & bush", None),
    ]


def test_ankis_decks_name_sets_and_its_other_columns_are_no_fields(items):
    header = "#separator:Semicolon\n#html:true\n#guid column:1\n#notetype column:2\n"
    header += "#deck column:3\n#tags column:6\n"
    cards = 'f#x;Basic;Food;"good&nbsp;tea [sound:a.mp3]";好茶;new\n'
    cards += "g(y;Cloze;Sky;A {{c1::cloud::noun}} came.;云;old\n"
    assert [(item.set, item.text, item.hint) for item in items(header + cards)] == [
        ("Food", "good tea", "好茶"),
        ("Sky", "A cloud came.", "云"),
    ]


def test_cards_that_say_they_are_not_html_keep_their_brackets(items):
    assert items("#separator:tab\n#html:false\nbold\t<b>x</b>\n")[0].hint == "<b>x</b>"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "Unit,Word\nUnit 1,cat\n,dog\nUnit 2,\n,pen\n"),
        ("a.csv", "Word,Lesson No.\ncat,Unit 1\ndog,\npen,Unit 2\n"),
        ("a.csv", "Word,Meaning\nUnit 1,\ncat,猫\ndog,狗\nUnit 2,\npen,笔\n"),
        ("a.txt", "Unit 1\ncat n. 猫\ndog n. 狗\n\nUnit 2\npen n. 笔\n"),
    ],
)
def test_units_name_sets(items, name, content, capsys):
    found = [(item.set, item.text) for item in items(content, name)]
    assert found == [("Unit 1", "cat"), ("Unit 1", "dog"), ("Unit 2", "pen")]
    assert not capsys.readouterr().err


def test_units_can_be_prompts_too(items):
    assert said(items("第一课\n第二课\n你好\n")) == ["第一课", "第二课", "你好"]
    assert said(items("unit,单元\ncat,猫\n", "list.csv")) == ["unit", "cat"]


def test_a_row_that_cannot_be_read_is_passed_over_and_named(items, capsys):
    rows = "text,hint\n你好,hi\n你好Ж,odd\n,lost\nyes,a,b\n再见,bye\n"
    assert said(items(rows, "list.csv")) == ["你好", "再见"]
    notes = capsys.readouterr().err.splitlines()
    causes = ["line 3: unknown character", "line 4: there is no text", "line 5: more cells"]
    assert all(cause in note for cause, note in zip(causes, notes, strict=True))
    with pytest.raises(PronError, match="line 1: unknown character"):
        items("你Ж\n好Ж\n")
