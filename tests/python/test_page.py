"""The kiosk page in headless Chromium, with a recording as its microphone."""

import re
import shutil
from types import SimpleNamespace

import needs
import numpy as np
import pytest
import soundfile

from pron_embedded._audio import load_audio

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
]
WATCH_PLAYBACK = """
window.played = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (when, offset, duration) {
  played.push(duration);
  start.call(this, when, offset, duration);
};
"""
LESSON = "text,audio\n他明{ming4}天去北京,model.wav\nhello,\n"


@pytest.fixture(scope="module")
def station(serving, clips, tmp_path_factory):
    """The browser, the server's address, and `hear`, which sets the microphone's clip."""
    playwright, chromium = needs.module("playwright.sync_api"), needs.program("chromium")
    folder = tmp_path_factory.mktemp("station")
    shutil.copy(clips / "ta-mingtian-qu-beijing.wav", folder / "model.wav")
    (folder / "lesson.csv").write_text(LESSON, encoding="utf-8")
    microphone = folder / "microphone.wav"

    def hear(clip):
        audio = np.random.default_rng(0).normal(0, 6, 12 * 48000).astype(np.int16)
        speech = load_audio(clips / clip, 48000) if clip else audio[:0]
        audio[48000 : 48000 + len(speech)] = speech
        soundfile.write(microphone, audio, 48000)

    hear(None)
    flags = [*FLAGS, f"--use-file-for-fake-audio-capture={microphone}%noloop"]
    with serving("--lesson", folder / "lesson.csv") as address, playwright.sync_playwright() as web:
        browser = web.chromium.launch(executable_path=chromium, args=flags)
        playwright.expect.set_options(timeout=60000)
        yield SimpleNamespace(browser=browser, address=address, hear=hear)
        browser.close()


@pytest.fixture
def expect():
    return needs.module("playwright.sync_api").expect


@pytest.fixture
def page(station):
    browser, address = station.browser, station.address
    page = browser.new_page(viewport={"width": 800, "height": 480}, has_touch=True)
    problems = []
    page.on("pageerror", problems.append)
    page.on("request", lambda sent: sent.url.startswith(address) or problems.append(sent.url))
    page.add_init_script(WATCH_PLAYBACK)
    page.goto(address)
    yield page
    page.close()
    assert problems == []


def fits_the_screen(page):
    return page.evaluate(
        """[document.documentElement, document.querySelector("main")].every(
            (part) => part.scrollWidth <= part.clientWidth && part.scrollHeight <= part.clientHeight
        )"""
    )


def test_a_mandarin_attempt_from_speaking_to_the_next_learner(station, page, expect):
    station.hear("ta-mingtian-qu-beijing.wav")
    expect(page.locator("#text")).to_have_text("他明天去北京")
    page.tap("#speak")
    expect(page.locator(".unit .label")).to_have_text(list("他明天去北京"))
    expect(page.locator(".unit.bad .mark").first).to_contain_text("✗")
    assert page.locator(".unit.good").count() >= 2

    page.locator(".unit").last.tap()
    expect(page.locator("#expected")).to_have_text("jīng")
    page.locator(".unit").nth(1).tap()
    expect(page.locator("#expected")).to_have_text("mìng")
    expect(page.locator("#heard")).to_contain_text("í")
    expect(page.locator("#advice")).to_contain_text("Fourth tone")
    assert page.locator("#picture .curve").get_attribute("d").count("L") > 10
    assert page.locator("#picture .shape").count() == 1
    assert fits_the_screen(page)
    page.set_viewport_size({"width": 390, "height": 844})
    assert fits_the_screen(page)

    page.tap("#play-unit")
    with page.expect_response("**/0/0.wav"):
        page.tap("#play-model")
    while len(played := page.evaluate("played")) < 2:
        page.wait_for_timeout(100)
    assert 0.2 < played[0] < 0.7 and played[1] == pytest.approx(2.89, abs=0.02)

    page.tap("#show-summary")
    expect(page.locator("#weak")).to_contain_text(re.compile("1 try.*tone 4"))
    page.keyboard.press("Escape")
    page.tap("#reset")
    expect(page.locator("#play-mine")).to_be_disabled()
    page.tap("#show-summary")
    expect(page.locator("#weak")).to_contain_text("Say a few things first")


def test_typed_english_shows_ipa_and_stress(station, page, expect):
    station.hear("tomorrow.wav")
    page.tap("#choose")
    page.fill("#own-text", "你好Ж")
    page.keyboard.press("Enter")
    expect(page.locator("#own-problem")).to_contain_text("unknown character")
    page.fill("#own-text", "<tomorrow>")
    page.keyboard.press("Enter")
    expect(page.locator("#text")).to_have_text("<tomorrow>")
    page.tap("#speak")
    expect(page.locator("#expected")).to_contain_text("ˈmɑ")
    expect(page.locator("#picture .beat-expected")).to_have_count(3)


def test_silence_is_explained(station, page, expect):
    station.hear(None)
    page.tap("#choose")
    page.get_by_role("button", name="hello").tap()
    page.tap("#speak")
    expect(page.locator("#message")).to_contain_text("Listening")
    page.tap("#speak")
    expect(page.locator("#message")).to_contain_text("No speech was heard")
    expect(page.locator("#text")).to_be_visible()
