"""The WebAssembly build and its ES module, in Node and in Chromium."""

import json
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import needs
import numpy as np
import pytest
import soundfile
from browser import chromium
from devices.builds import build, run
from devices.cases import Case, score
from devices.clips import SENTENCES, SHIPPED_LANGUAGES, WORDS, shipped_pack

from pron_embedded import Scorer

pytestmark = pytest.mark.slow

SCORE_IN_PAGE = """async ([pack, audio, text]) => {
  const { Scorer } = await import("./pron.js");
  return (await Scorer.load(pack)).score(Int16Array.from(audio), text);
}"""


@pytest.fixture(scope="module")
def site():
    built = build("wasm")
    built.make("pron_wasm")
    return built.folder / "web"


@pytest.fixture
def node(site, tmp_path):
    def outcome(name, clip, **settings):
        pack = str(site / name if "." in name else site / f"{name}.pron")
        case = {"pack": pack, "audio": clip.samples.tolist(), "text": clip.text, "options": {}}
        (tmp_path / "cases.jsonl").write_text(json.dumps(case | settings))
        script = needs.ROOT / "tests" / "devices" / "web.mjs"
        return json.loads(run(needs.program("node"), script, site, cwd=tmp_path))

    return outcome


@pytest.mark.parametrize(("name", "language"), SHIPPED_LANGUAGES.items())
def test_node_equals_the_host(node, name, language):
    clip, options = SENTENCES[language], {"measures": True, "pitch": True, "strictness": "strict"}
    expected = Scorer(name).score(clip.path, clip.text, **options).to_dict()
    outcome = node(name, clip, options=options)
    assert outcome == {"result": expected, "kernels": "c" if "gmm" in name else "wasm-simd"}


def test_a_stream_of_floats_gives_the_hosts_result_and_session(node):
    clip = WORDS["zh"]
    texts, samples = ("再见", clip.text), np.concatenate([clip.samples, np.zeros(16000, np.int16)])
    case = Case(shipped_pack("zh"), samples, texts, in_session=True, wait_ms=5000)
    [host] = score(build("host"), [case])
    options = {"session": True, "maxSeconds": 10, "waitSeconds": 5}
    outcome = node(
        "zh", clip, audio=samples.tolist(), text=texts, options=options, chunk=128, floats=True
    )
    assert outcome["result"] == host.result
    assert outcome["session"] == json.loads(host.json)["session_bytes"]
    assert outcome["progress"] == {"word": 0, "started": True, "finished": True}


def test_a_passage_and_its_advice_are_pythons(node):
    text = "你好。他明天去背景。再见。"
    samples = np.concatenate([WORDS["zh"].samples, SENTENCES["zh"].samples])
    passage = Scorer("zh").passage(text)
    passage.feed(samples)
    outcome = node("zh", WORDS["zh"], audio=samples.tolist(), text=text, chunk=9999, passage=True)
    assert outcome["summary"] == passage.finish().to_dict()
    assert outcome["sentences"] == [one.to_dict() for one in passage.sentences]
    advice, units = outcome["shown"][1]
    assert advice and advice == passage.sentences[1].result.advice("zh")
    assert [units[4][key] for key in ("label", "expected", "heard")] == ["背", "bèi", "běi"]


@pytest.mark.parametrize("rate", [44100, 48000])
def test_a_devices_own_rate_scores_alike(node, rate):
    clip = SENTENCES["en"]
    spectrum, length = np.fft.rfft(clip.samples), len(clip.samples) * rate // 16000
    whistle = 3000 * np.sin(np.arange(length) * 2 * np.pi * 13000 / rate)  # would fold to 3 kHz
    audio = (np.fft.irfft(spectrum, length) * rate / 16000 + whistle).clip(-32768, 32767).tolist()
    once, streamed = (
        node("en", clip, audio=audio, options={"sampleRate": rate}, **more)["result"]
        for more in ({}, {"chunk": 128, "floats": True})
    )
    expected = Scorer("en").score(clip.path, clip.text)
    assert once == streamed and once["score"] == pytest.approx(expected.score, abs=1.5)
    assert once["words"][-1]["end"] == pytest.approx(expected.words[-1].end, abs=0.021)


@pytest.mark.parametrize(
    ("name", "settings", "cause"),
    [
        ("en", {"text": "hello 你"}, "unknown character: 你"),
        ("en", {"options": {"strictness": "harsh"}}, "strictness is one of"),
        ("en", {"options": {"maxSeconds": 0.1}, "chunk": 160}, "too long"),
        ("en", {"chunk": 160, "interrupted": True}, "another recording"),
        ("pron.js", {}, "not a pack"),
    ],
)
def test_bad_input_is_named(node, name, settings, cause):
    assert cause in node(name, WORDS["en"], **settings)["error"]


def test_the_types_name_every_field(site):
    declared = set(re.findall(r"(\w+)\??:", (site / "pron.d.ts").read_text()))

    def keys(value):
        parts = value.values() if isinstance(value, dict) else value
        nested = (keys(part) for part in parts if isinstance(part, dict | list))
        return set(value if isinstance(value, dict) else ()).union(*nested)

    for language, clip in WORDS.items():
        assert keys(Scorer(language).score(clip.path, clip.text, pitch=True).to_dict()) <= declared


@pytest.fixture
def address(site):
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_chromium_equals_the_host_and_the_page_scores_its_microphone(address, tmp_path):
    clip, microphone = SENTENCES["zh"], tmp_path / "microphone.wav"
    audio = np.random.default_rng(0).normal(0, 6, 20 * 16000).astype(np.int16)
    audio[32000 : 32000 + len(clip.samples)] = clip.samples
    soundfile.write(microphone, audio, 16000)
    with chromium(microphone) as browser:
        page, methods = browser.new_page(), set()
        page.on("request", lambda sent: methods.add(sent.method))
        page.goto(address)
        result = page.evaluate(SCORE_IN_PAGE, ["zh.pron", clip.samples.tolist(), clip.text])
        assert result == Scorer("zh").score(clip.path, clip.text).to_dict()
        page.select_option("select[name=pack]", "zh")
        page.fill("textarea", "他明天去背金")
        page.click("button")
        page.wait_for_selector(".units li", timeout=60000)
        assert "bèi → běi" in page.inner_text(".units .wrong")
        assert "fourth tone sounded like the third" in page.inner_text("#sentences")
        assert page.locator(".units .right").count() >= 1
        assert methods == {"GET"}
