"""What teachers call their columns."""

import re
import unicodedata
from collections.abc import Mapping, Sequence


def _names(listed: str) -> frozenset[str]:
    return frozenset(name.strip() for name in listed.split(","))


# Names that are sure. The earlier goes first.
_ALIASES = {
    "audio": ("file", "filename", "path", "wav", "recording", "audio file", "音频", "录音", "文件"),
    "text": ("prompt", "sentence", "transcript", "word", "文本", "句子", "内容"),
}

CHINESE = _names(
    "chinese, mandarin, hanzi, character, characters, simplified, traditional, simplified chinese, "
    "traditional chinese, chinese characters, zh, 中文, 汉语, 汉字, 华语, 简体, 繁体"
)
ENGLISH = _names("english, en, 英文, 英语")
_PINYIN = _names("pinyin, pin yin, hanyu pinyin, romanization, romanisation, 拼音, 汉语拼音")

# Names that are likely, for a column that has no sure one. In a group, the leftmost goes first.
_SYNONYMS = {
    "audio": [
        _names(
            "audio, file, file name, filename, file path, filepath, path, audio file, audio path, "
            "audio filename, audio file name, audio clip, wav, wav file, wav path, wav filename, "
            "mp3, clip, sound, sound file, recording, recordings, recording file, voice, 音频, "
            "录音, 文件, 录音文件, 音频文件, 语音, 语音文件, 文件名, 文件名称, 录音文件名, "
            "音频文件名, 路径, 文件路径, 音频路径, 录音路径, 音档, 录音档, 档案, 档名, 档案名称"
        )
    ],
    "text": [
        _names(
            "text, texts, prompt, prompts, sentence, sentences, word, words, phrase, phrases, "
            "transcript, transcription, script, passage, reference text, target, target text, "
            "target word, target sentence, expected text, reading text, text to read, vocabulary, "
            "vocab, term, expression, front, new words, word/phrase, word or phrase, 文本, 句子, "
            "内容, 朗读内容, 朗读文本, 朗读材料, 跟读内容, 录音内容, 练习内容, 参考文本, 文字, "
            "课文, 原文, 词语, 词汇, 生词, 生字, 单词, 单字, 字词, 短语, 词组, 语句"
        ),
        CHINESE | ENGLISH,
        _names("question, content, 题目, 问题"),
    ],
    "reading": [_PINYIN],
    "hint": [
        _names(
            "hint, hints, tip, tips, translation, meaning, meanings, gloss, definition, back, "
            "english meaning, english translation, chinese meaning, chinese translation, 提示, "
            "翻译, 意思, 释义, 词义, 含义, 解释, 译文, 中文意思, 英文意思, 中文释义, 英文释义, "
            "中文翻译, 英文翻译"
        ),
        CHINESE | ENGLISH,
    ],
    "speaker": [
        _names(
            "speaker, student, pupil, learner, child, participant, student name, student's name, "
            "pupil name, pupil's name, learner name, speaker name, full name, 姓名, 学生, 学员, "
            "学生姓名, 学员姓名, 名字, 朗读者, 说话人"
        ),
        _names("name"),
        _names("speaker id, student id, pupil id, student number, student no, 学号"),
    ],
    "set": [
        _names("set, section, unit, unit no, unit name, module, 单元"),
        _names("lesson, lesson no, lesson number, chapter, deck, 课, 课次, 课号, 课别, 课程"),
    ],
    "lang": [_names("lang, language, language code, locale, 语言, 语种")],
}
# Neither what is read nor a mark.
BOOKKEEPING = _names(
    "id, no, nr, number, item, index, class, group, year, age, gender, date, time, timestamp, "
    "duration, length, seconds, attempt, week, unit, lesson, level, topic, category, tags, note, "
    "notes, comment, comments, remark, remarks, feedback, email, first name, last name, surname, "
    "part of speech, pos, ipa, example, student id, student number, speaker id, 序号, 编号, 题号, "
    "学号, 座号, 班级, 年级, 年龄, 性别, 日期, 时间, 时长, 单元, 备注, 评语, 词性, 音标, 例句"
)
_SIMPLIFIED = str.maketrans(
    "錄頻檔稱徑語漢華簡體讀內練習參課詞彙匯單組題問譯釋義學員說話種號編級齡別時間長備註評標數績發總",
    "录频档称径语汉华简体读内练习参课词汇汇单组题问译释义学员说话种号编级龄别时间长备注评标数绩发总",
)
_MAX_HEADING = 80


def column_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", cell).casefold()).strip(" #:")


def spellings(heading: str) -> set[str]:
    """With and without its remark in brackets, and each half of one in two languages."""
    if len(heading) > _MAX_HEADING:
        return set()
    whole = column_name(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)).translate(_SIMPLIFIED)
    bare = re.sub(r"[(\[【].*", "", whole.replace("’", "'"))
    halves = re.fullmatch(r"([ -~]+)([^ -~]+)|([^ -~]+)([ -~]+)", bare.strip())
    forms = [whole, bare, *(halves.groups() if halves else ())]
    return {form.strip(" .*/?:#") for form in forms if form}


class Naming:
    """Gives a header row's cells the names that a caller knows them by."""

    def __init__(self, required: Sequence[str], aliases: Mapping[str, Sequence[str]]) -> None:
        self.required = required
        self._aliases = {**_ALIASES, **aliases}
        self.known = dict.fromkeys((*self._aliases, *required))

    def sure(self, cells: Sequence[str]) -> list[str]:
        header = [column_name(cell) for cell in cells]
        for column in self.known:
            names = map(column_name, (column, *self._aliases.get(column, ())))
            if found := next((other for other in names if other in header), None):
                header = [column if other == found else other for other in header]
        return header

    def likely(self, cells: Sequence[str]) -> list[str]:
        header, forms = self.sure(cells), list(map(spellings, cells))
        for column in (column for column in _SYNONYMS if column in self.known):
            places = (
                place
                for names in _SYNONYMS[column]
                for place, name in enumerate(header)
                if name not in self.known and forms[place] & names
            )
            if column not in header and (place := next(places, None)) is not None:
                header[place] = column
        return header

    def is_complete(self, header: Sequence[str]) -> bool:
        return set(self.required) <= set(header)

    def count_known(self, header: Sequence[str]) -> int:
        return sum(column in self.known for column in header)
