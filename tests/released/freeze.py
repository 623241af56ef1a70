"""Writes the files of the installed release into its folder here. Run it from the clone's root."""

import json
import re
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from stored import CLIPS, SPOKEN, lesson_items, mistakes
from surface import c_names, command_flags, flags_in, json_fields

import pron_embedded
from pron_embedded import Scorer
from pron_tools.cli import main

FOLDER = Path(__file__).parent / pron_embedded.__version__
PRON = [sys.executable, "-m", "pron_embedded"]


def pron_tools(*arguments):
    if main(list(map(str, arguments))):
        sys.exit(1)


def freeze_session(name):
    """With a wrong text too, so that it has weak sounds."""
    scorer, (clip, text) = Scorer(name), SPOKEN[name]
    session = scorer.session()
    for said in [text, *[{"zh": "李号", "en": "yellow"}[name]] * 3]:
        scorer.score(clip, said, session=session)
    session.save(FOLDER / f"{name}.session")
    return session.summary().to_dict()


def freeze_features(name):
    scorer, (clip, text) = Scorer(name), SPOKEN[name]
    np.save(FOLDER / f"{name}.npy", scorer.extract(clip))
    return sorted(json_fields(scorer.score(clip, text, measures=True, pitch=True).to_dict()))


def freeze_float_model(kind):
    model, clip = FOLDER / kind, CLIPS / "hello.wav"
    with TemporaryDirectory() as home:
        (corpus := Path(home, "corpus")).mkdir()
        shutil.copy(clip, corpus)
        (corpus / "hello.txt").write_text("hello")
        pron_tools("train", FOLDER / f"recipes/tiny-{kind}.toml", "--corpora", home, "-o", model)
    shutil.rmtree(model / "steps")
    index = model / "model.json"
    index.write_text(index.read_text().replace(str(corpus / clip.name), clip.as_posix()))
    pron_tools("quantize", model, "-o", model / "quantized.pron")
    (word,) = Scorer(model / "quantized.pron").score(clip, "hello").words
    return [phone.start for syllable in word.syllables for phone in syllable.phones]


def freeze_pack(name):
    """A small pack of `tests/packs`, cut to a word list and then tuned."""
    pack, (clip, text) = FOLDER / f"packs/{name}.pron", SPOKEN[name]
    small = max(Path("tests/packs").glob(f"format-*-{name}.pron"))
    with TemporaryDirectory() as home:
        words, cut, ratings = (Path(home, file) for file in ("words.txt", "cut.pron", "rated.csv"))
        words.write_text(text, encoding="utf-8")
        pron_tools("subset", small, words, "-o", cut)
        rows = [f"{shutil.copy(clip, Path(home, f'{n}.wav'))},{text},{50 + n}" for n in range(12)]
        ratings.write_text("\n".join(["audio,text,score", *rows]), encoding="utf-8")
        options = ["--fit", "default", "--hold-out", 0, "--plot", Path(home, "plot.png")]
        pron_tools("tune", ratings, "--model", cut, "-o", pack, *options)
    return Scorer(pack).score(clip, text).score


def freeze_kept_results():
    """What a batch, a station and a report wrote, and the mistakes that were counted in them."""
    kept = FOLDER / "kept"
    batch = ["score", "--batch", kept / "list.csv", "--json", "--csv"]
    for table in ("scores.csv", "scores.xlsx"):
        printed = subprocess.run([*PRON, *batch, kept / table], capture_output=True).stdout
    (kept / "batch.jsonl").write_bytes(printed)
    serve = ["serve", "--port", "0", "--keep-audio", kept / "station"]
    with subprocess.Popen([*PRON, *serve], stdout=subprocess.PIPE, text=True) as server:
        address = re.search(r"http://\S+", server.stdout.readline())[0]
        urllib.request.urlopen(f"{address}v1/score?text=yellow", SPOKEN["en"][0].read_bytes())
        server.terminate()
    next(kept.glob("station/*.wav")).unlink()
    return {name: mistakes(kept / name, kept) for name in ("station", "batch.jsonl")}


def write(name, parts):
    """A line for each entry, to keep differences readable."""
    groups = [
        f'"{part}": {{\n'
        + ",\n".join(f'  "{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in entries.items())
        + "\n}"
        for part, entries in parts.items()
    ]
    (FOLDER / name).write_text("{" + ",\n".join(groups) + "}\n", encoding="utf-8")


if __name__ == "__main__":
    manual = [Path("README.md"), *Path("docs").glob("*.md")]
    shown = flags_in(" ".join(page.read_text(encoding="utf-8") for page in manual))
    write(
        "surface.json",
        {
            "c": c_names(Path("csrc/include/pron.h").read_text(encoding="utf-8")),
            "flags": {command: sorted(flags & shown) for command, flags in command_flags().items()},
        },
    )
    write(
        "expected.json",
        {
            "sessions": {name: freeze_session(name) for name in ("zh", "en")},
            "fields": {name: freeze_features(name) for name in SPOKEN},
            "phone_starts": {kind: freeze_float_model(kind) for kind in ("gmm", "network")},
            "packs": {name: freeze_pack(name) for name in ("zh", "en")},
            "kept": freeze_kept_results(),
            "lessons": {path.name: lesson_items(path) for path in sorted(FOLDER.glob("lessons/*"))},
        },
    )
