"""What a result says of its pack, and of where its parts lie in the text."""

import subprocess

import needs
import pytest
from clips import clip, score, scorer

from pron_embedded import PronError, Scorer
from pron_embedded._scoring.prompt_reading import unspoken


@pytest.mark.parametrize(
    ("pack", "variant", "model", "language"),
    [
        ("en", None, "en", "en"),
        ("zh-TW", None, "zh-TW", "zh-TW"),
        ("zh-gmm", None, "zh-gmm", "zh"),
        ("zh-gmm", "TW", "zh-gmm-TW", "zh-TW"),
    ],
)
def test_it_names_its_pack(pack, variant, model, language):
    opened = Scorer(pack, variant=variant)
    result = unspoken(opened, "ma")
    assert (result.model, result.language) == (model, language)
    assert opened.info.name == model
    assert (result.medium_from, result.good_from) == (60, 80)


@pytest.mark.parametrize(
    ("pack", "text"),
    [
        ("en", "“Thank you,” said the café’s 2 cats: thank you."),
        ("zh", "他，明{ming4}天去 北京。北京"),
    ],
)
def test_each_word_has_its_place_in_the_text(pack, text):
    words = unspoken(scorer(pack), text).words
    assert [text[word.offset :][: len(word.text)] for word in words] == [w.text for w in words]
    assert sorted({word.offset for word in words}) == [word.offset for word in words]


def test_an_inserted_word_has_no_place():
    words = score("en", clip("thank-you"), "your patience").words
    assert [word.offset for word in words] == [None, 0, 5]


@pytest.mark.parametrize(
    ("text", "characters"),
    [
        ("一点儿", ["一", "点儿"]),
        ("女儿", ["女", "儿"]),
        ("ni3hao3", [None] * 2),
        ("20", [None] * 2),
    ],
)
def test_each_syllable_has_its_character(text, characters):
    words = unspoken(scorer("zh"), text).words
    assert [one.character for word in words for one in word.syllables] == characters


@pytest.mark.parametrize(
    ("abi", "more"), [(1, ""), (99, "int pron_abi_version(void) {return 99;}")]
)
def test_a_library_of_another_abi_is_refused(abi, more, tmp_path, monkeypatch):
    source, library = tmp_path / "other.c", tmp_path / "libpron.so"
    source.write_text('const char *pron_version(void) {return "9.9";}' + more)
    subprocess.run([needs.program("gcc"), "-shared", "-fPIC", source, "-o", library], check=True)
    monkeypatch.setenv("PRON_LIBRARY", str(library))
    with pytest.raises(PronError, match=rf"libpron 9\.9, of ABI {abi}"):
        Scorer("en")
