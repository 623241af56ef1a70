"""Lessons and lists, as teachers write them."""

import csv
import datetime
import shutil

import needs
import pytest

from pron_embedded import PronError
from pron_embedded._lessons.batch_list import read_batch_list
from pron_embedded._lessons.lessons import load_lesson, load_lessons
from pron_embedded._lessons.prompts import PromptReader
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import read_table

SCORERS = Scorers()


@pytest.fixture
def write(tmp_path):
    def write(content, name="table.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def workbook(tmp_path):
    def save(sheets, change=lambda book: None):
        book = needs.module("openpyxl").Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        change(book)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


@pytest.fixture
def folder(clips, tmp_path):
    for name in ("ni-hao.wav", "hello.wav"):
        shutil.copy(clips / name, tmp_path)
    return tmp_path


def prompts(path, scorers=SCORERS):
    return [(item.text, item.hint) for item in load_lesson(path, scorers).items]


def listed(path):
    entries = read_batch_list(path, None, SCORERS, print)
    return [(entry.speaker, entry.audio.name, entry.problem or entry.text) for entry in entries]


@pytest.mark.parametrize(
    ("written", "text", "hint"),
    [
        *((f"{mark}Hello", "Hello", "") for mark in ("- ", "•", "* ", "1. ", "12)", "(3) ", "a) ")),
        *((f"{mark}你好", "你好", "") for mark in ("1、", "（2）", "③", "一、", "1．", "1.")),
        ("1. 100", "100", ""),
        ("你好 (nǐ hǎo)", "你好", ""),
        ("你好（ni3hao3）", "你好", ""),
        ("你(nǐ)好(hǎo)", "你好", ""),
        ("你好 [ni hao]", "你好", ""),
        ("一样 yí yàng", "一样", ""),
        ("nǐ hǎo 你好", "你好", ""),
        ("2. 你好 - nǐ hǎo - hello", "你好", "hello"),
        ("谢谢 xièxie thank you", "谢谢", "thank you"),
        ("你好！Hello!", "你好！", "Hello!"),
        ("我喜欢 NBA", "我喜欢 NBA", ""),
        ("我叫 Tom。", "我叫 Tom。", ""),
        ("他 (he)", "他", "he"),
        ("行 (háng)", "行{hang2}", ""),
        ("很长(zhǎng)", "很长{zhǎng}", ""),
        ("apple 苹果", "apple", "苹果"),
        ("apple（苹果）", "apple", "苹果"),
        ("Good morning. 早上好。", "Good morning.", "早上好。"),
        ("apple /ˈæpl/ n. 苹果", "apple", "/ˈæpl/ · n. 苹果"),
    ],
)
def test_what_is_not_to_be_said_is_taken_out(written, text, hint):
    prompt = PromptReader(SCORERS, None).read(written)
    assert (prompt.text, prompt.hint) == (text, hint)


@pytest.mark.parametrize(
    "text",
    [
        *("3.14", "1.5 litres", "2:05", "-5", "- 5", "1984. A year", "1. 2. 3.", "1 apple", "10."),
        *("A. Lincoln", "a. m.", "I (really) do", "1、2、3", "一、二、三", "三、四个人", "卡拉OK"),
        *(
            "你好 ma",
            "我 xǐhuan 你",
            "你好 lǎo shī",
            "你好（问候）",
            "行{hang2}",
            "OK{ou1 kei4} 好",
        ),
    ],
)
def test_a_text_that_only_looks_marked_stays_whole(text):
    assert PromptReader(SCORERS, None).read(text).text == text


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "Chinese,Pinyin,English\n你好,nǐ hǎo,hello\n谢谢,xièxie,thanks\n"),
        ("a.csv", "English,Hanzi,Pinyin\nhello,你好,nǐ hǎo\nthanks,谢谢,xiè xie\n"),
        ("a.csv", "第一課\n序號,生詞,拼音,英文\n1,你好,ni3 hao3,hello\n2,谢谢,,thanks\n"),
        ("a.csv", "No.;词语 Words;Definition (English)\n1;你好;hello\n2;谢谢;thanks\n"),
        ("a.csv", "To practise,Translation\n你好,hello\n谢谢,thanks\n"),
        ("a.csv", "1,你好,hello\n2,谢谢,thanks\n"),
        ("a.csv", "Week 1\n\n你好,hello\n谢谢,thanks\n"),
        ("a.csv", "词语，翻译\n你好，hello\n谢谢，thanks\n"),
        ("a.txt", "#separator:tab\n你好\tnǐ hǎo\thello\n谢谢\txièxie\tthanks\n"),
        ("a.txt", "1.\t你好 hello\n2.\t谢谢 thanks\n"),
        ("a.txt", "你好;nǐ hǎo;hello\n谢谢;xièxie;thanks\n"),
    ],
    ids=range(11),
)
def test_word_lists(write, name, content):
    assert prompts(write(content, name)) == [("你好", "hello"), ("谢谢", "thanks")]


def test_a_list_with_no_header_loses_no_prompt(write):
    texts = ["Hello", "Thank you, teacher", "English", "1,000", "Yes, please"]
    content = "\n".join(texts).replace("Yes, please", '"Yes, please"')
    assert [text for text, _ in prompts(write(content))] == texts


def test_a_first_word_that_could_be_a_heading_is_kept(write):
    assert prompts(write("date,日子\ncat,猫\n")) == [("date", "日子"), ("cat", "猫")]
    assert prompts(write("No.,To learn\n1,cat\n")) == [("cat", "")]


def test_the_language_chooses_between_two_columns(write, capsys):
    path = write("English,中文\napple,苹果\nword,词\n")
    assert prompts(path) == [("apple", "苹果"), ("word", "词")]
    assert "--lang" in capsys.readouterr().err
    assert prompts(path, Scorers("zh")) == [("苹果", "apple"), ("词", "word")]


def test_a_title_is_not_taken_for_a_header_that_follows(write):
    assert prompts(write("English\ntext\nhello\n")) == [("hello", "")]


def test_pinyin_is_the_reading(write, capsys):
    rows = "他长得高,tā cháng de gāo\n不是,bú shì\n你好,nǐ\n"
    items = load_lesson(write(f"text,pinyin\n{rows}"), SCORERS).items
    assert "{chang2" in items[0].text and items[0].reading == "tā cháng de gāo"
    assert [item.text for item in items[1:]] == ["不是", "你好"]
    assert "line 4: passing over 'nǐ'" in capsys.readouterr().err


def test_language_tags(write):
    tags = {"zh-CN": "zh", "ZH_Hans": "zh", "中文": "zh", "en-US": "en", "zh-gmm": "zh-gmm"}
    path = write("text,lang\n" + "".join(f"ma,{tag}\n" for tag in tags))
    assert [item.language for item in load_lesson(path, SCORERS).items] == list(tags.values())
    with pytest.raises(PronError, match="line 2: no language 'zh-hk'"):
        prompts(write("text,lang\n你好,zh-HK\n"))


@pytest.mark.parametrize(
    "content",
    [
        "Name,File name,Text\nA,a.wav,hi\nB,b.m4a,bye\n",
        "姓名,录音文件,朗读内容\nA,a.wav,hi\nB,b.m4a,bye\n",
        "學生姓名\t音檔\t課文\nA\ta.wav\thi\nB\tb.m4a\tbye\n",
        "Class 3\nStudentName,Upload,What they read,Comment\nA,a.wav,hi,ok\nB,b.m4a,bye,\n",
        "Pupil,Audio_Path,Phrase\nA,a.wav,hi\nPupil,Audio_Path,Phrase\nB,b.m4a,bye\n",
    ],
    ids=range(5),
)
def test_lists_with_other_headers(write, content):
    assert listed(write(content)) == [("A", "a.wav", "hi"), ("B", "b.m4a", "bye")]


@pytest.mark.parametrize("content", ["a.wav,100\n", "100;a.wav\n", "Name,Text\na.wav,100\n"])
def test_columns_are_told_by_what_they_hold(write, content):
    assert listed(write(content)) == [("", "a.wav", "100")]


def test_an_ambiguous_table_names_its_columns(write):
    with pytest.raises(PronError, match=r"column A \('pupil 1'\) or column C \('hi'\); add a head"):
        listed(write("pupil 1,a.wav,hi\n"))
    with pytest.raises(PronError, match=r"column B \('Part 1'\) or column C .* one 'text'"):
        listed(write("audio,Part 1,Part 2\na.wav,hi,bye\n"))
    with pytest.raises(PronError, match="column named text"):
        listed(write("audio,comment\na.wav,too fast\n"))
    with pytest.raises(PronError, match=r"column A \('Animals'\) or column B \('cat'\)"):
        prompts(write("Animals,cat\nAnimals,dog\n"))


def test_lone_quotation_marks(write):
    rows = 'audio\ttext\na.wav\t"One.\nb.wav\tTwo\nc.wav\tThree."\n'
    assert [text for *_, text in listed(write(rows))] == ['"One.', "Two", 'Three."']
    assert listed(write('audio\ttext\na.wav\t"One.\nTwo."\n')) == [("", "a.wav", "One.\nTwo.")]
    assert "line 2: a lone quotation mark" in listed(write(rows.replace("\t", ",")))[0][2]


def test_each_sheet_is_a_lesson_but_the_cover_and_hidden_ones(workbook, capsys):
    sheets = {
        "Exported": [["Lesson list"]],
        "Read me": [["text", "what the pupil says"]],
        "Week 1": [["text"], ["hello"]],
        "Week 2": [["Words"], ["bye"]],
        "Old": [["text"], ["no"]],
    }
    path = workbook(sheets, lambda book: setattr(book["Old"], "sheet_state", "hidden"))
    lessons = load_lessons(path, SCORERS)
    assert [(one.title, one.items[0].text) for one in lessons] == [
        ("Week 1", "hello"),
        ("Week 2", "bye"),
    ]
    assert "passing over" in (notes := capsys.readouterr().err) and "'Exported'" in notes
    assert [item.set for item in load_lesson(path, SCORERS).items] == ["Week 1", "Week 2"]


def test_merged_cells_hold_for_their_rows(workbook):
    rows = [["pupil", "audio", "text", "marks"], [None, None, None, "tone"]]
    rows += [["A", "a.wav", "hi", 7], [None, "b.wav", "bye"]]

    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:C2", "A3:A9"):
            book["3A"].merge_cells(cells)

    path = workbook({"3A": rows, "3B": [["audio", "text"], ["c.wav", "no"]]}, merge)
    assert listed(path) == [("A", "a.wav", "hi"), ("A", "b.wav", "bye"), ("", "c.wav", "no")]
    assert read_batch_list(path, None, SCORERS, print)[0].columns == {"sheet": "3A", "tone": "7"}


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (True, "General", "TRUE"),
        (0.1 + 0.2, "General", "0.3"),
        (0.5, "0%", "50%"),
        (0.125, "0.00%", "12.50%"),
        (3.5, '"$"0.00', "$3.50"),
        (2.5, "0", "3"),
        (7, "000", "007"),
        (1200, "[$¥-804]#,##0", "¥1,200"),
        (-1234.5, '_("$"* #,##0.00_);[Red]_("$"* \\(#,##0.00\\)', "$(1,234.50)"),
        (-5, '0" °C"', "-5 °C"),
        (0.75, "# ?/?", "3/4"),
        (1.5, "# ?/?", "1 1/2"),
        (202401010001, "General", "202401010001"),
        (datetime.date(2024, 3, 5), "mm-dd-yy", "2024-03-05"),
        (datetime.time(16, 48), '上午/下午h"时"mm"分"', "16时48分"),
        ("Thank you_x000D_\nteacher", "General", "Thank you\nteacher"),
        (datetime.time(3, 5), "h:mm", "3:05"),
        (datetime.time(15, 5), "h:mm AM/PM", "3:05 PM"),
        (datetime.timedelta(hours=25, seconds=7), "[h]:mm:ss", "25:00:07"),
        (datetime.datetime(2024, 3, 5), 'yyyy"年"m"月"d"日"', "2024年3月5日"),
        (datetime.datetime(2024, 3, 5), "[$-409]mmmm\\ d,\\ yyyy;@", "March 5, 2024"),
    ],
)
def test_cells_are_as_excel_shows_them(workbook, value, code, text):
    path = workbook(
        {"S": [[], [None, "text"], [None, value]]},
        lambda book: setattr(book["S"]["B3"], "number_format", code),
    )
    assert read_table(path, ["text"]).rows[0]["text"] == text


@pytest.mark.parametrize(
    ("number", "text"),
    [(28, "10月1日"), (31, "2025年10月1日"), (36, "2025年10月"), (55, "12时00分")],
)
def test_the_dates_that_are_built_into_east_asian_excel(workbook, number, text):
    def built_in(book):
        book["S"]["A2"].number_format = "0"
        book["S"]["A2"]._style.numFmtId = number  # openpyxl has no public way to write these

    path = workbook({"S": [["text"], [45931.5]]}, built_in)
    assert read_table(path, ["text"]).rows[0]["text"] == text


def test_a_formatted_number_keeps_its_value_and_a_date_is_no_number(workbook):
    def formatted(book):
        book["S"]["A2"].number_format = "0"

    path = workbook({"S": [["score"], [8.46], [datetime.date(2024, 8, 10)]]}, formatted)
    number, date = read_table(path, ["score"]).rows
    assert (number["score"], number.number("score")) == ("8", 8.46)
    with pytest.raises(PronError, match="line 3.*8/10: format the column as text"):
        date.number("score")


def test_a_small_workbook_that_unpacks_to_too_much_is_refused(workbook, monkeypatch):
    monkeypatch.setattr("pron_embedded._tables.workbook.MAX_BYTES", 20000)
    assert read_table(workbook({"S": [["text"], ["a"]]}), ["text"]).rows
    with pytest.raises(PronError, match="holds too much"):
        read_table(workbook({"S": [["text"], *[["a"]] * 2000]}), ["text"])


def test_a_small_workbook_that_names_far_cells_is_refused(workbook):
    def far(book):
        for row in range(1, 320):
            book["S"].cell(row, 16384, "x")

    with pytest.raises(PronError, match="holds too much"):
        read_table(workbook({"S": [["text"]]}, far), ["text"])


def test_the_pupil_and_other_columns_reach_the_results(pron, write, folder):
    path = write("Pupil,audio,text,Class,Score\n小明,hello.wav,hello,3A,8\n=B,lost.wav,hi,3B,\n")
    good, lost = pron("score", "--batch", path, "--json", "--csv", folder / "out.csv").json()
    assert (good["speaker"], good["columns"]) == ("小明", {"Class": "3A", "Score": "8"})
    assert (lost["speaker"], lost["columns"]) == ("=B", {"Class": "3B"})
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["speaker"], row["Class"]) for row in rows] == [("小明", "3A"), ("'=B", "3B")]
    assert (float(rows[0]["score"]), rows[0]["Score (list)"]) == (good["score"], "8")

    openpyxl = needs.module("openpyxl")
    assert pron("score", "--batch", path, "--csv", folder / "out.xlsx").out.startswith("小明")
    sheet = openpyxl.load_workbook(folder / "out.xlsx").active
    header, first, _ = sheet.values
    assert first[header.index("score")] == good["score"]
    assert (sheet["B3"].value, sheet["B3"].data_type) == ("=B", "s")
    assert pron("score", "--batch", path, "--csv", folder / "out.xls").refused(".csv or .xlsx")


def test_several_recordings_and_folders(pron, write, folder, monkeypatch):
    def scored(*arguments):
        lines = pron("score", *arguments, "--json").json()
        return [(line["id"], line["speaker"], line.get("error") or line["text"]) for line in lines]

    monkeypatch.chdir(folder)
    both = [("hello.wav", None, "hi there"), ("ni-hao.wav", None, "hi there")]
    assert scored("hello.wav", "ni-hao.wav", "hi", "there") == both
    assert pron("score", "hello.wav", "ni-hao.wav").refused("give the text")
    assert pron("score", "--batch", write("Chinese,English\n你好,hi\n")).refused("named audio")
    assert scored("--batch", ".", "hi there") == both
    assert scored("--batch", write("File\nhello.wav\nni-hao.wav\n"), "hi there") == both
    write("hi there\n", "passage.txt")
    assert scored("--batch", ".") == both

    write("你好", "小明/10.lab")
    for name in ("小明/10.wav", "小明/9.wav", "小明/._9.wav"):
        shutil.copy("ni-hao.wav", name)
    assert scored("--batch", ".")[2:] == [
        ("小明/9.wav", "小明", "there is no 9.txt beside it"),
        ("小明/10.wav", "小明", "你好"),
    ]
    assert pron("score", "--batch", write("hello.wav,hi\n"), "bye").refused("its own texts")
