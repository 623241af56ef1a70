import needs
import pytest

from pron_embedded import PronError
from pron_embedded._tables import Row, read_table, read_text_file
from pron_embedded._tables.kaldi import read_kaldi_directory

CLEAN = 'audio,text,score\na.wav,你好,7.5\nb.wav,"再見, 老師",10\n'
EXPECTED = [("a.wav", "你好", 7.5), ("b.wav", "再見, 老師", 10)]


@pytest.fixture
def write(tmp_path):
    def write(content, encoding="utf-8", name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


def ratings(path, **options):
    rows = read_table(path, ["audio", "text", "score"], **options).rows
    return [(row["audio"], row["text"], row.number("score")) for row in rows]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk", "big5"]
)
def test_encodings(write, encoding):
    assert ratings(write(CLEAN.replace("\n", "\r\n"), encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("你好", "gbk"),
        ("你好", "big5"),
        ("你好\n我们明天去上课\n", "utf-16-le"),
        ("谢谢\n图书馆\n香蕉", "gbk"),
        ("謝謝\n圖書館\n香蕉", "big5"),
        ("姓名,录音,内容\n" + "pupil,a.wav,Thank you for your patience\n" * 40, "gbk"),
        ("我們在這裏上課，謝謝老師。", "cp950"),
        ("I don’t know", "cp1252"),
        ("¿Cómo está el niño?", "cp1252"),
        ("naïve résumé", "cp1252"),
    ],
)
def test_short_texts_in_code_pages(write, text, encoding, capsys):
    assert read_text_file(write(text, encoding)) == text
    named = {"gbk": "GB18030", "big5": "Big5", "cp950": "Big5", "cp1252": "Windows-1252"}
    note = capsys.readouterr().err
    assert f"table.csv as {named[encoding]};" in note if encoding in named else not note, note


@pytest.mark.parametrize(
    "content",
    [
        "Здравствуйте, как ваши дела сегодня".encode("cp1251"),
        "こんにちは、元気ですか".encode("shift_jis"),
        "café crème".encode("mac_roman"),
        "你好\n再见".encode() + b"\xff",
    ],
)
def test_other_encodings_are_refused_rather_than_misread(write, content):
    with pytest.raises(PronError, match=r"line \d: .*save the file as UTF-8"):
        read_text_file(write(content))


@pytest.mark.parametrize(
    "content",
    [
        "audio;text;score\na.wav;你好;7,5\nb.wav;再見, 老師;10\n",
        "sep=;\naudio;text;score;;\na.wav;你好;7,5;;\n;;;;\nb.wav;再見, 老師;10;;\n",
        "File\tPrompt\tSCORE\ra.wav\t你好\t７.５\rb.wav\t再見, 老師\t10",
        "Class 3, autumn; week 2\n\n" + CLEAN + "\n,,\n",
        ' Score , Text , Audio\n"7,5", 你好\xa0, a.wav\n10, "再見, 老師", b.wav\n',
        CLEAN.replace("b.wav", "audio,text,score\nb.wav"),
    ],
)
def test_layouts(write, content):
    assert ratings(write(content)) == EXPECTED


def test_a_table_without_a_header(write):
    path = write(CLEAN.split("\n", 1)[1])
    assert ratings(path, headerless=["audio", "text", "score"]) == EXPECTED
    with pytest.raises(PronError, match="header row with the columns audio, text, score"):
        ratings(path)


def test_a_header_that_lacks_a_column_is_not_taken_for_a_row(write):
    with pytest.raises(PronError, match="header row"):
        ratings(write("File,score\na.wav,7\n"), headerless=["audio", "text", "score"])


def test_a_workbook(tmp_path):
    book = needs.module("openpyxl").Workbook()
    for row in [["Ratings"], [], ["Audio", "Text", "Score"], *EXPECTED]:
        book.active.append(row)
    book.save(tmp_path / "ratings.xlsx")
    assert ratings(tmp_path / "ratings.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (CLEAN + "c.wav,hello, world,3\n", "line 4 has more cells"),
        (CLEAN + 'c.wav,"hello,3\nd.wav,bye,4\n', "line 4: a quotation mark"),
        (CLEAN + "c.wav,hello,good\n", "line 4: score is 'good'"),
        (CLEAN + "c.wav,hello,nan\n", "not a number"),
        (CLEAN + 'c.wav,hello,"1,234"\n', "decimals or thousands"),
        (CLEAN + "c.wav,hello\0,3\n", "line 4 holds the byte"),
        (CLEAN + "c.wav,hello\0,33\n", "line 4 holds the byte"),
        ("audio,text,score,Score\n", "two columns"),
        (b"\xd0\xcf\x11\xe0" + bytes(9), "old Excel"),
        (b"PK\x03\x04" + bytes(9), "workbook"),
        (b"RIFF\0\0\0\0\1\0", "not a text file"),
    ],
)
def test_faults_are_named(write, content, cause):
    with pytest.raises(PronError, match=cause):
        ratings(write(content))


def test_an_empty_cell_is_no_number():
    assert Row("here", {"score": ""}).number("score") is None


def test_a_kaldi_directory_keeps_its_good_entries(tmp_path, write):
    (tmp_path / "data").mkdir()
    audio = write(b"", name="a 1.wav")
    write("a a 1.wav\nb gunzip -c b.gz |\nc c.wav\n", name="data/wav.scp")
    write("a\t你好\r\n\r\nb 再见\r\nd 谢谢\r\n", "gbk", name="data/text")
    first, *others = read_kaldi_directory(tmp_path / "data")
    assert (first.audio, first.text, first.speaker, first.problem) == (audio, "你好", "a", None)
    for entry, cause in zip(others, ["command", "no text", "no audio"], strict=True):
        assert cause in entry.problem
