"""`Scorer`, through each binding."""

import gc
import json
import pickle
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import needs
import numpy as np
import pytest
import soundfile
import soxr

import pron_embedded
from pron_embedded import PronError, Scorer
from pron_embedded._core import limits as _limits
from pron_embedded._core.interface import Settings
from pron_embedded._core.packs import guess_language, shipped_packs
from pron_embedded._scoring import request as _request
from pron_embedded._scoring.scorer import PlainScorer

BEIJING, THANKS = "他明天去北京", "Thank you for your patience"
HEADER = (needs.ROOT / "csrc" / "include" / "pron.h").read_text(encoding="utf-8")


@pytest.fixture(params=["cython", "cffi"])
def binding(request, monkeypatch):
    monkeypatch.delenv("PRON_LIBRARY", raising=False)
    if request.param == "cffi":
        monkeypatch.setenv("PRON_LIBRARY", str(request.getfixturevalue("shared_library")))
    return request.param


@pytest.fixture
def zh(binding):
    return Scorer("zh")


@pytest.fixture
def en(binding):
    return Scorer("en")


@pytest.fixture(scope="module")
def beijing(clips):
    return soundfile.read(clips / "ta-mingtian-qu-beijing.wav", dtype="int16")[0]


def test_a_mandarin_result(zh, binding, clips):
    result = zh.score(clips / "ni-hao.wav", "你好")
    syllables = [syllable for word in result.words for syllable in word.syllables]
    assert zh.info.binding == binding
    assert (result.status, result.text, result.measures, result.pitch) == ("ok", "你好", None, None)
    assert result.score > 50
    assert [(one.text[:-1], one.tone.expected) for one in syllables] == [("ni", 2), ("hao", 3)]
    assert [phone.text for phone in syllables[1].phones] == ["h", "ao"]
    assert 0.1 < syllables[0].start < syllables[1].start < syllables[1].end < result.duration


def test_an_english_result(en, clips):
    result = en.score(str(clips / "thank-you.wav"), THANKS)
    assert result.score > 70
    assert [word.text for word in result.words] == THANKS.split()
    assert [syllable.stress.expected for syllable in result.words[-1].syllables] == [1, 0]
    assert result.tone is None


@pytest.mark.parametrize("pack", shipped_packs())
def test_the_bindings_and_plain_c_agree(pack, clips, shared_library, monkeypatch):
    def score(kind):
        text, clip = ("tomorrow", "tomorrow.wav") if pack[:2] == "en" else ("你好", "ni-hao.wav")
        return kind(pack).score(clips / clip, text, measures=True, pitch=True)

    compiled_in = score(Scorer)
    assert PlainScorer(pack).info.kernels == "c"
    assert score(PlainScorer) == compiled_in
    monkeypatch.setenv("PRON_LIBRARY", str(shared_library))
    assert score(Scorer) == compiled_in


def test_to_dict_is_the_cores_json(zh, beijing):
    run = zh._model.begin([BEIJING.encode()], Settings(9000, 0, 3, 0, 0, 0), None)
    run.feed(beijing)
    result = zh.score(beijing, BEIJING, sample_rate=16000, measures=True, pitch=True)
    assert json.dumps(result.to_dict()) == json.dumps(json.loads(run.finish()))


def test_a_paragraph_comes_back_whole(zh, beijing):
    result = zh.score(np.tile(beijing, 40), f"{BEIJING}。" * 40, sample_rate=16000)
    assert len(json.dumps(result.to_dict(), separators=",:")) > 1 << 16
    assert "".join(word.text for word in result.words if word.syllables) == BEIJING * 40


@pytest.mark.parametrize("rate", [8000, 16000, 44100])
def test_a_stream_gives_the_one_shot_result(zh, beijing, rate):
    audio = soxr.resample(beijing / 32768, 16000, rate)
    stream = zh.stream(BEIJING, sample_rate=rate, pitch=True)
    for chunk in np.split(audio, np.sort(np.random.default_rng(0).integers(0, len(audio), 300))):
        stream.feed(chunk)
    assert stream.finish() == zh.score(audio, BEIJING, sample_rate=rate, pitch=True)


def test_a_stream_takes_bytes_cut_anywhere(zh, beijing):
    stream, content = zh.stream(BEIJING), beijing.astype("<i2").tobytes()
    for start in range(0, len(content), 333):
        stream.feed(content[start : start + 333])
    assert stream.finish() == zh.score(beijing, BEIJING, sample_rate=16000)


def test_a_stream_follows_the_speaker(en, clips):
    speech = soundfile.read(clips / "thank-you.wav", dtype="int16")[0]
    quiet = np.random.default_rng(0).integers(-9, 9, 24000).astype(np.int16)
    stream = en.stream(THANKS)
    assert stream.feed(quiet).to_dict() == {"word": None, "started": False, "finished": False}
    steps = [stream.feed(chunk) for chunk in np.array_split(speech, 40)]
    words = [step.word for step in steps if step.word is not None]
    assert words == sorted(words) and len(set(words)) >= 3
    assert not any(step.finished for step in steps)
    assert stream.feed(quiet).to_dict() == {"word": 4, "started": True, "finished": True}
    assert stream.progress.finished


def test_a_refused_chunk_leaves_the_stream_usable(zh, beijing):
    stream = zh.stream(BEIJING, max_seconds=4)
    stream.feed(beijing)
    for chunk, cause in [(beijing, "too long"), (beijing * 1.0, "-1 and 1"), ([np.nan], "NaN")]:
        with pytest.raises(PronError, match=cause):
            stream.feed(chunk)
    assert stream.finish() == zh.score(beijing, BEIJING, sample_rate=16000)
    for late_call in (stream.finish, lambda: stream.feed(beijing[:9])):
        with pytest.raises(PronError, match="finished"):
            late_call()


def test_features_can_be_scored_elsewhere(zh, beijing):
    features = zh.extract(beijing, sample_rate=16000)
    elsewhere = pickle.loads(pickle.dumps(zh))
    result = elsewhere.score_features(np.asfortranarray(features), BEIJING).to_dict()
    assert result == zh.score(beijing, BEIJING, sample_rate=16000).to_dict()
    with pytest.raises(PronError, match="rows of"):
        zh.score_features(features[:, 1:], BEIJING)


def test_choices_and_free_speech(en, clips):
    chosen = en.score(clips / "tomorrow.wav", ["today", "tomorrow", "yesterday"])
    assert (chosen.choice, chosen.text) == (1, "tomorrow")
    free = en.score(clips / "tomorrow.wav")
    assert free.status == "ok" and "M" in free.text.split()


@pytest.mark.parametrize("length", [0, 1, 16000])
def test_silence_is_no_speech(zh, length):
    result = zh.score(np.zeros(length, np.int16), "你好", sample_rate=16000)
    assert (result.status, result.score) == ("no_speech", 0)
    assert len(zh.extract(np.zeros(length), sample_rate=16000)) <= length // 160


def test_a_session_adds_up_and_is_restored(zh, beijing, tmp_path):
    session = zh.session()
    assert session.summary().recordings == 0
    text = "ta1 ming4 tian1 qu4 bei3 jing1"
    results = [zh.score(beijing, text, sample_rate=16000, session=session) for _ in range(3)]
    summary = session.summary()
    assert summary.recordings == 3
    assert summary.score == pytest.approx(np.mean([one.score for one in results]), abs=0.1)
    assert 70 < summary.pitch_low_hz <= summary.pitch_median_hz <= summary.pitch_high_hz < 250
    assert ("4", "2") in [(tone.text, tone.heard) for tone in summary.weak_tones]

    session.save(tmp_path / "learner")
    assert zh.session(tmp_path / "learner").summary() == summary
    assert zh.session(session.to_bytes()).summary() == summary


def test_a_wrong_session_is_refused(zh, en, clips):
    for saved, cause in [(b"short", "not a session"), (bytes(1024), "damaged"), ("no", "read")]:
        with pytest.raises(PronError, match=cause):
            zh.session(saved)
    with pytest.raises(PronError, match="another language"):
        en.score(clips / "hello.wav", "hello", session=zh.session())


def test_normalised_gop_is_over_all_of_a_speakers_results(en, clips):
    words = ["hello", "seconds", "tomorrow"]
    results = [en.score(clips / f"{word}.wav", word, measures=True) for word in words]
    forms = en.normalise_gop(results)
    assert forms.gop_2a >= abs(forms.gop_2b)
    assert forms != en.normalise_gop(results[:1])
    with pytest.raises(PronError, match="measures=True"):
        en.normalise_gop([en.score(clips / "hello.wav", "hello")])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("。。。", "empty"),
        ("你好Ж", r"unknown character.*Ж.*U\+0416"),
        (["你好", "再见Ж"], "in answer 2"),
        ("行{xyz9}", "reading"),
        ("你\0好", "NUL"),
        ("你\udcff", "UTF-8"),
        pytest.param("好" * 10**6, "too long.*8192", id="megabyte"),
        ([], "0 allowed answers"),
        (["好"] * 33, "33 allowed answers"),
        (b"ni3", "must be a string"),
        (7, "must be a string"),
    ],
)
def test_bad_text_is_named(zh, clips, text, cause):
    with pytest.raises(PronError, match=cause):
        zh.score(clips / "ni-hao.wav", text)


def test_bad_options_and_packs_are_named(zh, clips, tmp_path):
    with pytest.raises(PronError, match="no method 'best'"):
        zh.score(clips / "ni-hao.wav", "你好", method="best")
    cut = tmp_path / "cut.pron"
    cut.write_bytes(Path(zh.info.path).read_bytes()[:999])
    for pack, cause in [("fr", "'fr'.*en-large, zh"), (cut, "truncated"), (__file__, "not a pack")]:
        with pytest.raises(PronError, match=cause):
            Scorer(pack)


def test_a_missing_library_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PRON_LIBRARY", str(tmp_path / "libpron.so"))
    with pytest.raises(PronError, match="cannot load PRON_LIBRARY.*libpron.so"):
        Scorer("zh")


def test_threads_share_a_scorer_and_a_session(zh, beijing):
    def score(start, session=None):
        return zh.score(beijing[start:], BEIJING, sample_rate=16000, session=session)

    starts, session = range(0, 1600, 100), zh.session()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(score, starts)) == list(map(score, starts))
        list(pool.map(score, starts, [session] * len(starts)))
    assert session.summary().recordings == len(starts)


def test_other_threads_run_while_the_core_works(zh, beijing):
    run, audio = zh._model.begin([], Settings(60000, 0, 0, 0, 0, 0), None), np.tile(beijing, 20)
    worker, interval = threading.Thread(target=run.feed, args=[audio]), sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that only the binding can let go of the GIL
    try:
        worker.start()
        assert worker.is_alive()
    finally:
        sys.setswitchinterval(interval)
        worker.join()


def test_ten_thousand_calls_leak_nothing(zh, beijing):
    statm, moment = needs.path("/proc/self/statm"), beijing[4000:4400]

    def usage_after(calls):
        for _ in range(calls // 4):
            zh.score(moment, "他", sample_rate=16000, session=zh.session())
            zh.stream("他", max_seconds=1)
            zh.extract(moment, sample_rate=16000)
            with pytest.raises(PronError):
                zh.stream("Ж")
        gc.collect()
        return sys.getallocatedblocks(), int(statm.read_text().split()[0])

    (blocks, pages), (blocks_after, pages_after) = usage_after(1000), usage_after(10000)
    assert blocks_after - blocks < 500
    assert pages_after - pages < 256


def test_pythons_copies_of_the_header_match_it():
    defined = dict(re.findall(r'#define PRON_(\w+) "?([\d.]+)', HEADER))
    assert pron_embedded.__version__ == defined["VERSION"]
    assert str(1000 * _limits.MAX_SECONDS) == defined["MAX_AUDIO_MS"]
    for name in ("MAX_TEXT_BYTES", "MAX_CHOICES", "WANT_MEASURES", "WANT_PITCH"):
        assert str(getattr(_request, name)) == defined[name]


def test_the_cffi_structs_match_the_header():
    from pron_embedded._core.library import ffi

    header = type(ffi)()
    source = re.sub(r"#ifdef __cplusplus.*?#endif", "", HEADER, flags=re.S)
    header.cdef(re.sub(r"(?m)^#(?!define \w+ \d+$).*|PRON_API", "", source))

    def layout(interface, name):
        fields = interface.typeof(name).fields
        return interface.sizeof(name), [(field, place.offset) for field, place in fields]

    for name in ffi.list_types()[0]:
        assert layout(ffi, name) == layout(header, name)


@pytest.mark.parametrize(
    "text",
    ["你好", "卡拉OK", "ni3hao3", "NI3 hao ma", "nǐ hǎo", "lu:4", "lü4", "xi1'an1", "xué", "a1"],
)
def test_mandarin_is_recognised(text):
    assert guess_language(text) == guess_language([text]) == "zh"


@pytest.mark.parametrize(
    "text",
    ["he can", "read{R EH1 D}", "café", "résumé", "an A4 page", "mp3", "123", "naïve", "a" * 9999],
    ids=lambda text: text[:20],
)
def test_other_text_is_english(text):
    assert guess_language(text) == "en"
