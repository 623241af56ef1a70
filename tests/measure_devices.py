"""The devices' tables for measure_figures.py: instructions, memory, code and pack sizes."""

import json
import re
import tempfile
from collections import Counter
from pathlib import Path

import needs
import numpy as np
import soundfile
from devices.builds import DEVICES, build, only, run, without
from devices.cases import Case, program_of, score
from devices.clips import PASSAGES, SHIPPED_LANGUAGES, WORDS, shipped_pack_path
from devices.firmware import run_firmware

from pron_tools.cli import main as pron_tools
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.kaldi import read_kaldi
from pron_tools.reports.table import Table

SENTENCE_CORPORA = {"zh": "zh-sentences/eval", "en": "en-librispeech/eval"}
WORD_CORPORA = {"zh": "zh-words/train", "en": "en-librispeech/train"}
RATE = 16000


def kib(size):
    return f"{size / 1024:.1f}"


def millions(count):
    return f"{count / 1e6:.1f}"


def five_second_sentences(corpus, count=6):
    utterances = read_kaldi(corpus)
    nearest = sorted(utterances, key=lambda one: abs(soundfile.info(one.audio).duration - 5))
    return [(load_audio(one), one.text) for one in nearest[:count]]


def cut_size(pack, corpus):
    """With the corpus's 1,000 commonest words."""
    counts = Counter(re.findall(r"[\w']+", " ".join(one.text for one in read_kaldi(corpus))))
    with tempfile.TemporaryDirectory() as folder:
        words, cut = Path(folder, "words.txt"), Path(folder, "cut.pron")
        words.write_text("\n".join(word for word, _ in counts.most_common(1000)), encoding="utf-8")
        assert pron_tools(["subset", str(pack), str(words), "-o", str(cut)]) == 0
        return cut.stat().st_size


def bytes_read(case):
    """Of the pack, by Valgrind's count of the host's loads."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cases").write_bytes(case.encode())
        valgrind = needs.program("valgrind"), "--tool=dhat", "--dhat-out-file=counts"
        run(*valgrind, program_of(build("host")), cwd=folder)
        blocks = json.loads(Path(folder, "counts").read_text())["pps"]
    return next(block["rb"] for block in blocks if block["tb"] == len(case.pack))


def megabytes_a_second(pack, samples, text):
    """Opening the pack and reading the text are taken off."""
    whole, silent = (bytes_read(Case(pack, part, (text,))) for part in (samples, samples[:0]))
    return millions((whole - silent) / (len(samples) / RATE))


def measure_pack(path, language, corpora):
    pack, board, word = path.read_bytes(), build("cortex-m4"), WORDS[language]
    sentences = five_second_sentences(corpora / SENTENCE_CORPORA[language])
    counts = [run_firmware(path, *sentence)[1]["instructions"] for sentence in sentences]
    seconds = [len(samples) / RATE for samples, _ in sentences]
    print(f"{path.name}: sentences of {min(seconds):.1f} to {max(seconds):.1f} s")

    def most(step):
        return millions(max(count[step] for count in counts))

    one_word = Case(pack, word.samples, (word.text,), max_audio_ms=2000)
    others = [
        Case(pack, word.samples, (), measures=True),
        Case(pack, word.samples, (word.text, word.text), measures=True, in_session=True),
    ]
    outcomes = score(board, [one_word, Case(pack, sentences[0][0], (sentences[0][1],)), *others])
    with_helium = [run_firmware(path, *one, "cortex-m55")[1]["instructions"] for one in sentences]
    in_plain_c = score(
        build("rv32imc"), [Case(pack, samples, (text,)) for samples, text in sentences]
    )
    ten_seconds, minute = score(
        board,
        [
            Case(pack, np.zeros(0), (text,), max_audio_ms=limit)
            for text, limit in ((PASSAGES[language], 10_000), (PASSAGES[language] * 6, 60_000))
        ],
    )

    def a_second(costs):
        return millions(
            sum(one["begin"] + one["feed"] + one["finish"] for one in costs) / sum(seconds)
        )

    return {
        "million instructions a second of audio, in all": a_second(counts),
        "of which while it arrives": millions(sum(one["feed"] for one in counts) / sum(seconds)),
        "in all, on a Cortex-M55 with Helium": a_second(with_helium),
        "in all, in plain C on rv32imc": millions(
            sum(one.instructions for one in in_plain_c) / sum(seconds)
        ),
        "MB of the pack read for a second of audio": megabytes_a_second(pack, *sentences[0]),
        "million instructions after a 5 s sentence ends": most("finish"),
        "million instructions in the slowest 10 ms block": most("slowest_block"),
        "million instructions in pron_begin": most("begin"),
        "million instructions in pron_model_open, without the checksum": most("open"),
        "arena for a word in 2 s, KiB": kib(outcomes[0].arena_size),
        "arena for 10 s (40 syllables or 25 words), KiB": kib(ten_seconds.arena_size),
        "arena for 60 s and six times that text, KiB": kib(minute.arena_size),
        "stack, KiB": kib(max(outcome.stack_size for outcome in outcomes)),
        "pack, KiB": kib(len(pack)),
        "pack cut to 1,000 words, KiB": kib(cut_size(path, corpora / WORD_CORPORA[language])),
    }


def pack_table(corpora):
    columns = {
        name: measure_pack(shipped_pack_path(name), language, corpora)
        for name, language in SHIPPED_LANGUAGES.items()
    }
    rows = [[row, *(column[row] for column in columns.values())] for row in columns["en"]]
    return Table("On a Cortex-M4", ["on a Cortex-M4", *(f"`{name}`" for name in columns)], rows)


def code_table():
    rows = [[f"`{device}`", kib(build(device).sizes()[0])] for device in DEVICES]
    rows.append(["`cortex-m4` without advice", kib(without("ADVICE").sizes()[0])])
    rows += [
        [f"`cortex-m4` with only `{name}`, as linked", kib(only(name).linked_size())]
        for name in ("zh", "en")
    ]
    return Table("Code and constants", ["build", "KiB of code and constants"], rows)


def tables(corpora):
    return [pack_table(corpora), code_table()]
