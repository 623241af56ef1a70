"""Starts the libFuzzer harnesses from their seeds."""

import sys

import needs
from devices.builds import sanitized
from fuzz import htk_seed
from tiny_transformer import tiny_transformer_pack

_OF_PYTHON = ("htk", "table")
NAMES = ("pack", "text", "calls", "session", *_OF_PYTHON)
_LONGEST_INPUTS = {"text": 8200, "calls": 128, "session": 1024, "table": 400}
_HANG_SECONDS = {"htk": 10, "table": 20}

_TEXTS = (
    "他明天去北京，银行行{hang2}走。一个不对，小老虎在哪儿？長大",
    "2024年3.5％，第1，１２：３０，-7℃，¥10,000 〇 𠀀",
    "ni3hao3 nǐ hǎo lv4 lü4 lu:4 Xi1'an1 nar3 ma",
    "Kate’s well-known café; Dr. U.S.A. zorblax's read{R EH1 D}!",
    "$1,234.56 21st 1990s 12:30 3/4 -5% £1 & 007 1000000000000",
    "T恤 卡拉OK，ㄋㄧˇ ㄏㄠˇ 2024-03-05 3~5天 5km 他长得很高😊",
    "Room 305, May 5; Henry VIII, 5 km, sb.'s, the US, Xi'an /ˈæpl/",
    "\ufeffa\u0301\u200b\t\r\n“x” — {} ｛ah0｝",
)
_TOKENS = (
    *"一不儿行第两年零％，。｛｝üǎ’£€°℃",
    "{hang2}",
    "{AH1}",
    "'s",
    "th",
    ",000",
    "0" * 12,
    "r5",
)
_TABLES = (
    'Name,audio,text,grade,score\nA,a.wav,1. 你好 (nǐ hǎo),3,8/10\nB,b.wav,"hi, you",4,absent\n',
    "Chinese,Pinyin,English,lang\n银行,yín xíng,bank,zh-CN\n\ftext\n0.5@0%\n45000@yyyy-m-d h:mm\n",
    '1\ta.wav\t"apple 苹果\t85分\n2\tb.wav\t谢谢 xièxie thanks"\t7\n',
    "Week 1\n\n你好;nǐ hǎo;hello\n- 行 (háng);;\n",
)

# The calls of fuzz_calls.c, each with the bytes that it reads.
_OPTIONS = (0, 0, 1, 0, 0, 3, 1, 0, 0)
_BEGIN = (0, 0, 0, 0, 0, *_OPTIONS)
_BEGIN_CHOICES = (0, 0, 1, 0, 0, 0, 1, *_OPTIONS)
_BEGIN_FREE = (0, 0, 3, *_OPTIONS)
_BEGIN_WAITING = (0, 0, 0, 0, 0, 3, 0, 0, 0, *_OPTIONS[3:])
_FEED, _FEED_SQUARES, _FEED_FEATURES = (1, 240, 0, 0), (1, 120, 2, 30), (2, 60, 3, 4)
_FINISH, _PROGRESS, _EXTRACT = (3,), (4, 0), (5, 0, 6, 240, 0, 0, 7)
_DAMAGE, _SUMMARIZE, _GOP = (8, 9, 9, 255), (9, 0, 0), (10, 2, 1, 6, 0, 1, 7, 8, 0)
_PASSAGE = (11, 3, 0, 1, 1, 1, 0, 0, 0, 1, 3, 0, 0, 6, *(0, 0) * 3, 1, 0, *(0, 0) * 2)
_SCRIPTS = (
    _PASSAGE,
    _BEGIN + _FEED + _PROGRESS + _FINISH + _SUMMARIZE,
    _BEGIN_CHOICES + _EXTRACT + _FEED + _FINISH + _FINISH,
    _BEGIN_FREE + _FEED + _FEED_SQUARES + _FINISH + _GOP,
    _BEGIN_WAITING + _FEED + _FEED + _PROGRESS + _FINISH,
    _DAMAGE + _SUMMARIZE + _BEGIN + _FEED_FEATURES,
    _BEGIN + _FEED_FEATURES + _FEED_FEATURES,
)


def _seeds(name):
    if name == "pack":
        frozen = [path.read_bytes() for path in sorted(needs.ROOT.glob("tests/packs/*.pron"))]
        return [*frozen, tiny_transformer_pack("zh"), tiny_transformer_pack("en")]
    if name == "session":
        return [path.read_bytes() for path in sorted(needs.ROOT.glob("tests/released/*/*.session"))]
    if name == "text":
        return [text.encode() for text in _TEXTS]
    if name == "table":
        return [table.encode() for table in _TABLES]
    if name == "htk":
        return [htk_seed.SEED]
    return [bytes([language, *script]) for language in (0, 1) for script in _SCRIPTS]


def _harness(name):
    if name in _OF_PYTHON:
        needs.module("atheris")
        return [sys.executable, needs.ROOT / "tests" / "fuzz" / f"{name}_reader.py"]
    built = sanitized()
    built.make(f"fuzz_{name}")
    return [built.folder / f"fuzz_{name}"]


def command(name, folder):
    """Builds a harness, seeds `folder`, and returns the command that fuzzes and saves there."""
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    findings = sorted((needs.ROOT / "tests" / "fuzz" / "findings").glob(f"{name}-*"))
    for index, seed in enumerate([*_seeds(name), *(path.read_bytes() for path in findings)]):
        (corpus / f"seed-{index}").write_bytes(seed)
    seconds = _HANG_SECONDS.get(name, 30)
    options = [f"-timeout={seconds}", "-print_final_stats=1", f"-artifact_prefix={folder}/"]
    if name == "text":
        escaped = ("".join(f"\\x{byte:02x}" for byte in token.encode()) for token in _TOKENS)
        (folder / "tokens").write_text("".join(f'"{token}"\n' for token in escaped))
        options += [f"-dict={folder / 'tokens'}", "-len_control=20"]
    if name in _LONGEST_INPUTS:
        options.append(f"-max_len={_LONGEST_INPUTS[name]}")
    return [*_harness(name), corpus, *options]
