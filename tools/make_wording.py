"""Writes the core's table of advice, from the JSON file of each language, and of notation.

The table is committed, so that the core builds with a C compiler alone.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
STRINGS = ROOT / "pron_embedded" / "_feedback" / "strings"
TABLE = ROOT / "csrc" / "result" / "wording_table.c"

_GROUPS = """
    list quoted more well_said status warnings miscues tone_names tone tones sandhi sound stress
    intonation delivery notes
"""
_NOTATION = {
    "ipa": """
        AA:ɑ AE:æ AH:ʌ AO:ɔ AW:aʊ AY:aɪ EH:ɛ ER:ɝ EY:eɪ IH:ɪ IY:i OW:oʊ OY:ɔɪ UH:ʊ UW:u
        B:b CH:tʃ D:d DH:ð F:f G:ɡ HH:h JH:dʒ K:k L:l M:m N:n NG:ŋ P:p R:ɹ S:s SH:ʃ T:t TH:θ V:v
        W:w Y:j Z:z ZH:ʒ
    """,
    "weak": "AH:ə ER:ɚ",
    "stress": "1:ˈ 2:ˌ",
    "pinyin": """
        a1:ā a2:á a3:ǎ a4:à e1:ē e2:é e3:ě e4:è i1:ī i2:í i3:ǐ i4:ì o1:ō o2:ó o3:ǒ o4:ò
        u1:ū u2:ú u3:ǔ u4:ù v1:ǖ v2:ǘ v3:ǚ v4:ǜ v:ü
    """,
    "zhuyin": """
        b:ㄅ p:ㄆ m:ㄇ f:ㄈ d:ㄉ t:ㄊ n:ㄋ l:ㄌ g:ㄍ k:ㄎ h:ㄏ j:ㄐ q:ㄑ x:ㄒ zh:ㄓ ch:ㄔ sh:ㄕ r:ㄖ
        z:ㄗ c:ㄘ s:ㄙ y:ㄧ w:ㄨ a:ㄚ o:ㄛ e:ㄜ ai:ㄞ ei:ㄟ ao:ㄠ ou:ㄡ an:ㄢ en:ㄣ ang:ㄤ eng:ㄥ
        ong:ㄨㄥ er:ㄦ ii:ㄭ iii:ㄭ i:ㄧ ia:ㄧㄚ ie:ㄧㄝ iao:ㄧㄠ iu:ㄧㄡ iou:ㄧㄡ ian:ㄧㄢ in:ㄧㄣ
        iang:ㄧㄤ ing:ㄧㄥ iong:ㄩㄥ io:ㄧㄛ u:ㄨ ua:ㄨㄚ uo:ㄨㄛ uai:ㄨㄞ ui:ㄨㄟ uei:ㄨㄟ uan:ㄨㄢ
        un:ㄨㄣ uen:ㄨㄣ uang:ㄨㄤ ueng:ㄨㄥ v:ㄩ ve:ㄩㄝ van:ㄩㄢ vn:ㄩㄣ 2:ˊ 3:ˇ 4:ˋ 5:˙
    """,
    "sign": "unnamed:… unsaid:∅",
}
_HEAD = """\
/* Written by tools/make_wording.py. To change the advice, edit pron_embedded/_feedback/strings. */
/* clang-format off */
#include "result/wording.h"

#ifndef PRON_NO_ADVICE
#define NUMBER_OF(language) NUMBER_OF_(language)
#define NUMBER_OF_(language) LANGUAGE_##language
#ifdef PRON_ADVICE_LANGUAGE
#define IS_WANTED(number) (NUMBER_OF(PRON_ADVICE_LANGUAGE) == (number))
#else
#define IS_WANTED(number) 1
#endif
"""


def _literal(text: str) -> str:
    """In ASCII, whatever character set a compiler assumes, and with no trigraph."""
    plain = set(range(32, 127)) - set(b'"\\?')
    return '"' + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in text.encode()) + '"'


def _advice(tree: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "between_sentences", tree["sentences"].format(first="", second="")
    for group in _GROUPS.split():
        if isinstance(tree[group], str):
            yield group, tree[group]
        else:
            yield from ((f"{group}.{name}", line) for name, line in tree[group].items())
    for language, lines in tree["sounds"].items():
        for phones, line in lines.items():
            yield from ((f"{language}.{phone}", line) for phone in phones.split())


def _notation() -> Iterator[tuple[str, str]]:
    for group, pairs in _NOTATION.items():
        for name, symbol in (pair.split(":") for pair in pairs.split()):
            yield f"{group}.{name}", symbol


def _entries(name: str, entries: Iterator[tuple[str, str]]) -> str:
    rows = "".join(f"    {{{_literal(key)}, {_literal(text)}}},\n" for key, text in sorted(entries))
    return f"static const pron_wording_entry {name}[] = {{\n{rows}}};\n"


def _table(language: str, name: str) -> str:
    return f'{{"{language}", {name}, sizeof {name} / sizeof *{name}}}'


def source() -> str:
    # The first language answers for one that the build lacks.
    paths = sorted(STRINGS.glob("*.json"), key=lambda path: (path.stem != "en", path.stem))
    arrays, tables = [], []
    for number, path in enumerate(paths, 1):
        name, wanted = f"ADVICE_{path.stem.upper()}", f"#if IS_WANTED({number})\n"
        entries = _entries(name, _advice(json.loads(path.read_bytes())))
        arrays.append(f"\n#define LANGUAGE_{path.stem} {number}\n{wanted}{entries}#endif\n")
        tables.append(f"{wanted}    {_table(path.stem, name)},\n#endif\n")
    known = ", ".join(path.stem for path in paths)
    return (
        f"{_HEAD}{''.join(arrays)}\n"
        f'#if IS_WANTED(0) && defined(PRON_ADVICE_LANGUAGE)\n#error "the languages are {known}"\n'
        "#endif\n\n"
        f"const pron_wording pron_advice_wordings[] = {{\n{''.join(tables)}    {{0, 0, 0}}}};\n\n"
        f"{_entries('NOTATION', _notation())}\n"
        f"const pron_wording pron_symbols = {_table('', 'NOTATION')};\n#endif\n"
    )


if __name__ == "__main__":
    content = source().encode("ascii")
    if not TABLE.exists() or TABLE.read_bytes().replace(b"\r\n", b"\n") != content:
        TABLE.write_bytes(content)
