"""Which pack scores, where only a language is given or guessed."""

import needs
import pytest

from pron_embedded import PronError, Scorer
from pron_embedded._core import packs
from pron_embedded._scoring import scorers
from pron_embedded._scoring.scorer import PlainScorer
from pron_embedded._scoring.scorers import Scorers
from pron_tools.lexicon import LEXICON_TAGS
from pron_tools.pack.container import read_pack


@pytest.fixture
def large(monkeypatch, tmp_path):
    """Stand-ins for the large packs, which open quickly."""
    shipped = packs.shipped_packs()
    if Scorer("en").info.kernels == "c":
        pytest.skip("this CPU has no vector kernels")
    for name in ("zh", "en"):
        (link := tmp_path / f"{name}-large.pron").symlink_to(shipped[name])
        shipped[link.stem] = link
    monkeypatch.setattr(packs, "shipped_packs", lambda: shipped)
    monkeypatch.delenv("PRON_PACKS")


@pytest.mark.parametrize(
    ("model", "language", "text", "asked", "name"),
    [
        (None, None, "你好", None, "zh-large"),
        (None, None, "hello", None, "en-large"),
        (None, None, "ni hao", "zh", "zh-large"),
        (None, "zh", "hello", None, "zh-large"),
        (None, "zh-TW", "你好", None, "zh-TW-large"),
        (None, "zh", "你好", "zh-TW", "zh-TW-large"),
        (None, None, "你好", "zh-gmm", "zh-gmm"),
        ("zh", None, "你好", "zh", "zh"),
        ("zh", "zh-TW", "你好", None, "zh-TW"),
        ("zh-TW-large", None, "你好", None, "zh-TW-large"),
    ],
)
def test_a_language_gets_the_large_pack_and_a_name_its_own(
    large, model, language, text, asked, name
):
    assert Scorers(model, language).pick(text, asked).info.name == name


def test_the_small_pack_serves_on_request_or_without_a_vector_kernel(large, monkeypatch):
    assert Scorers(small=True).pick("hello").info.name == "en"
    monkeypatch.setenv("PRON_PACKS", "small")
    assert Scorers().pick("hello").info.name == "en"
    monkeypatch.setenv("PRON_PACKS", "tiny")
    with pytest.raises(PronError, match="PRON_PACKS"):
        Scorers()
    monkeypatch.delenv("PRON_PACKS")
    monkeypatch.setattr(scorers, "Scorer", PlainScorer)
    assert Scorers().pick("hello").info.name == "en"


def test_reading_a_text_opens_no_large_pack(large, pron, clips, tmp_path):
    (tmp_path / "en-large.pron").unlink()
    assert pron("read", "hello").status == 0
    assert pron("score", clips / "hello.wav", "hello").refused("en-large")


@pytest.mark.parametrize("language", ["zh", "en"])
def test_a_large_pack_takes_the_small_ones_sessions_and_reads_as_it_does(language):
    path = needs.path(needs.ROOT / f"firmware_models/{language}-large.pron")
    small, large = Scorer(language), Scorer(path)
    saved = needs.ROOT / f"tests/released/0.2.0/{language}.session"
    assert large.session(saved).summary() == small.session(saved).summary()
    assert large.info.description["language"] == language
    sections = [read_pack(scorer.info.path) for scorer in (small, large)]
    assert all(sections[0].get(tag) == sections[1].get(tag) for tag in LEXICON_TAGS)
