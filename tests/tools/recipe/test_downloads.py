"""The shipped recipes, on a few files that are laid out as the public downloads are."""

import json
import shutil

import needs
import pytest

from pron_embedded import PronError
from pron_embedded.internal import find_pack
from pron_tools.cli import main
from pron_tools.corpora import synthesized
from pron_tools.corpora.downloads import DOWNLOADS, find_corpus
from pron_tools.pack.container import read_pack
from pron_tools.recipe import check, language
from pron_tools.recipe.settings import read_settings

RECIPES = sorted((needs.ROOT / "firmware_models").glob("*.toml"))
HELLO, SENTENCE = (
    needs.ROOT / f"examples/clips/{name}.wav" for name in ("hello", "ta-mingtian-qu-beijing")
)
WORD = {"text": "HELLO", "accuracy": 10, "stress": 10, "total": 10, "phones": "HH AH0 L OW1"}
RATING = dict.fromkeys(("total", "accuracy", "fluency", "prosodic", "completeness"), 9)
COLUMNS = "client_id\tpath\tsentence\taccents\n"
TEXTS = {
    "LibriSpeech/train-clean-100/19/198/19-198.trans.txt": "19-198-0000 HELLO",
    "speechocean762/train/wav.scp": "000010011 WAVE/SPEAKER0001/000010011.WAV",
    "speechocean762/train/text": "000010011 HELLO",
    "speechocean762/train/utt2spk": "000010011 0001",
    "speechocean762/resource/scores.json": json.dumps({"000010011": RATING | {"words": [WORD]}}),
    "cv-corpus-17.0-2024-03-15/en/validated.tsv": f"{COLUMNS}ab\ta.mp3\tHello.\tCanadian English\n"
    "cd\tlearner.mp3\tHello.\tGerman English",
    "cv-corpus-17.0-2024-03-15/zh-CN/validated.tsv": f"{COLUMNS}ef\tb.mp3\t他明天去北京。\t",
    "data_aishell/transcript/aishell_transcript_v0.8.txt": "BAC009S0002W0122 他 明天 去 北京",
    "data_thchs30/train/A2_0.wav.trn": "他 明天 去 北京",
}
AUDIO = {
    HELLO: [
        "LibriSpeech/train-clean-100/19/198/19-198-0000.flac",
        "speechocean762/WAVE/SPEAKER0001/000010011.WAV",
        "cv-corpus-17.0-2024-03-15/en/clips/a.mp3",
        "speech_commands_v0.02/happy/0a7c2a8d_nohash_0.wav",
        "speech_commands_v0.02/_background_noise_/running_tap.wav",
        "audio-cmn-master/64k/syllabs/cmn-ha1.mp3",
        "audio-cmn-master/64k/hsk/cmn-哈喽.mp3",
        "audio-cmn-master/64k/hsk/cmn-一_也_.mp3",
        "IR-Library/Rooms/Residential/Hall/Hall.wav",
        "HanTTS/syllables/ha1.wav",
        "HanTTS/syllables/bao1-old1.wav",
    ],
    SENTENCE: [
        "cv-corpus-17.0-2024-03-15/zh-CN/clips/b.mp3",
        "data_aishell/wav/train/S0002/BAC009S0002W0122.wav",
        "data_aishell/wav/train/S0002/BAC009S0002W0123.wav",
        "data_thchs30/train/A2_0.wav",
    ],
}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    folder = tmp_path_factory.mktemp("downloads")
    for name in [*TEXTS, *AUDIO[HELLO], *AUDIO[SENTENCE]]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
    for name, text in TEXTS.items():
        (folder / name).write_text(f"{text}\n", encoding="utf-8")
    for clip, names in AUDIO.items():
        for name in names:
            shutil.copy(clip, folder / name)
    return folder


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda path: path.stem)
def test_the_check_passes(recipe, root, monkeypatch, capsys):
    if read_settings(recipe).network:
        needs.module("torch")
    monkeypatch.setattr(check, "_LEAST_TOKENS", 0)  # so few files cannot say every phone
    monkeypatch.setattr(synthesized, "_load_voice", None)  # nor any word twice
    lexicon = read_pack(find_pack(read_settings(recipe).language))
    monkeypatch.setattr(language, "language_sections", lambda *_: lexicon)  # which is slow to make
    status = main(["train", str(recipe), "--corpora", str(root), "--check"])
    assert status == 0, capsys.readouterr()


def test_each_gives_its_speakers_and_texts(root):
    def read(name):
        return [(one.speaker, one.text) for one in find_corpus(root, name).utterances]

    assert read("zh-syllables/train") == [("chenwang", "ha1"), ("hantts", "ha1")]
    assert read("zh-words/train") == [("tan", "哈喽")]
    assert read("en-commands/train") == [("0a7c2a8d", "happy")]
    assert read("en-commonvoice/train") == [("ab", "Hello.")]
    assert [speaker for speaker, _ in read("zh-sentences/train")] == ["S0002", "A2"]


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda path: path.stem)
def test_every_corpus_that_a_recipe_names_has_a_download(recipe):
    settings = read_settings(recipe)
    names = {*(one.path for one in settings.corpus), *settings.steps["judge"]["other_speech"]}
    assert names | set(settings.teacher.other_corpora if settings.teacher else ()) <= set(DOWNLOADS)


def test_a_missing_corpus_is_named_with_its_source(tmp_path):
    with pytest.raises(PronError, match=r"LibriSpeech/train-clean-100 \(from https://www.openslr"):
        find_corpus(tmp_path, "en-librispeech/train")
