"""The kiosk page in headless Chromium, with a recording as its microphone."""

import json
import re
import shutil
from types import SimpleNamespace

import needs
import numpy as np
import pytest
import soundfile
from browser import chromium

from pron_embedded._audio.load import load_audio

WATCH_PLAYBACK = """
window.played = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (when, offset, duration) {
  played.push(duration);
  start.call(this, when, offset, duration);
};
"""
LESSON = """set,text,audio
Week 1,他明{ming4}天去北京,model.wav
Week 1,tomorrow,
Week 1,hello,
Week 1,你好,
Week 1,seconds,
Week 2,thank you,
"""
PASSAGE = "Thank you for your patience. " + "The train to the coast leaves from platform six. " * 30

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def station(serving, clips, tmp_path_factory):
    """The browser, the server's address, and `hear`, which sets the microphone's clip."""
    folder = tmp_path_factory.mktemp("station")
    shutil.copy(clips / "ta-mingtian-qu-beijing.wav", folder / "model.wav")
    (folder / "lesson.csv").write_text(LESSON, encoding="utf-8")
    microphone = folder / "microphone.wav"

    def hear(clip):
        audio = np.random.default_rng(0).normal(0, 6, 12 * 48000).astype(np.int16)
        speech = load_audio(clips / clip, 48000) if clip else audio[:0]
        audio[24000 : 24000 + len(speech)] = speech
        soundfile.write(microphone, audio, 48000)

    hear(None)
    options = "--lesson", folder / "lesson.csv", "--keep-audio", folder / "kept", "--pause", "1"
    with serving(*options) as address, chromium(microphone) as browser:
        yield SimpleNamespace(browser=browser, address=address, hear=hear, kept=folder / "kept")


@pytest.fixture
def expect():
    return needs.module("playwright.sync_api").expect


@pytest.fixture
def page(station, request):
    browser, address = station.browser, station.address
    locale = getattr(request, "param", "en-GB")
    page = browser.new_page(viewport={"width": 800, "height": 480}, has_touch=True, locale=locale)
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


def barriers(page):
    """What axe-core finds, with its best practices too."""
    axe = needs.module("axe_playwright_python.sync_playwright").Axe()
    return [(one["id"], one["nodes"][0]["target"]) for one in axe.run(page).response["violations"]]


def seconds_played(page, button):
    before = page.evaluate("played.length")
    page.tap(button)
    while len(played := page.evaluate("played")) == before:
        assert not page.locator("#message.problem").count(), page.inner_text("#message")
        page.wait_for_timeout(100)
    return played[-1]


def use_text(page, text):
    page.tap("#choose")
    page.fill("#own-text", text)
    page.keyboard.press("Enter")


def test_a_wrong_tone_from_speaking_to_its_drill_and_the_next_learner(station, page, expect):
    station.hear("ta-mingtian-qu-beijing.wav")
    expect(page.locator("#text")).to_have_text("他明天去北京")
    page.tap("#show-summary")
    page.fill("#name", "Ann")
    page.keyboard.press("Escape")
    page.tap("#speak")
    expect(page.locator(".unit .label")).to_have_text(list("他明天去北京"))
    expect(page.locator("#tips li").first).to_contain_text("In “明”, the fourth tone")
    expect(page.locator("#announcement")).to_contain_text(re.compile(r"Score \d+.*fourth tone"))
    assert json.loads(max(station.kept.glob("*.json")).read_bytes())["speaker"] == "Ann"
    assert barriers(page) == []

    page.locator(".unit.good").last.tap()
    expect(page.locator("#heard")).to_be_hidden()
    page.locator(".unit").nth(1).tap()
    expect(page.locator("#expected")).to_have_text("mìng")
    expect(page.locator("#heard")).to_have_text("míng")
    assert page.locator("#picture .curve").get_attribute("d").count("L") > 10
    assert page.locator("#picture .shape").count() == 1
    page.tap("#language")
    expect(page.locator("#advice")).to_contain_text("应读第四声")
    assert fits_the_screen(page) and barriers(page) == []
    page.tap("#language")
    page.set_viewport_size({"width": 390, "height": 844})
    assert fits_the_screen(page)

    assert 0.2 < seconds_played(page, "#play-unit") < 0.7
    assert seconds_played(page, "#play-model") == pytest.approx(2.89, abs=0.02)
    assert seconds_played(page, "#play-slow") == pytest.approx(1.5 * 2.89, abs=0.03)
    assert 2 < seconds_played(page, "#play-corrected") < 4
    expect(page.locator("#message")).to_contain_text("Put right: 明")

    page.tap("#show-summary")
    expect(page.locator("#weak")).to_contain_text(re.compile("1 try.*tone 4"))
    assert barriers(page) == []
    page.locator("#weak").get_by_role("button", name="fourth tone").tap()
    expect(page.locator("#place")).to_have_text("Pairs from the fourth tone 1/12")

    page.tap("#reset")
    page.reload()
    expect(page.locator("#place")).to_have_text("Week 1 1/5")
    assert page.locator("#steps .bad").count() == 0
    assert not re.search("Ann|明|learner", page.evaluate("JSON.stringify({...sessionStorage})"))
    page.tap("#show-summary")
    expect(page.locator("#weak")).to_contain_text("Say a few things first")


def test_progress_survives_a_reload_and_a_missed_prompt_comes_back(station, page, expect):
    station.hear("tomorrow.wav")
    for prompt in ("他明天去北京", "tomorrow"):
        expect(page.locator("#text")).to_have_text(prompt)
        page.tap("#speak")
        expect(page.locator("#speak-label")).to_have_text("Try again")
        page.tap("#next")
    page.reload()
    expect(page.locator("#place")).to_have_text("Week 1 3/5")
    assert [page.locator(f"#steps .{one}").count() for one in ("bad", "good")] == [1, 1]
    for prompt in ("他明天去北京", "你好", "seconds", "thank you"):
        page.tap("#next")
        expect(page.locator("#text")).to_have_text(prompt)
    expect(page.locator("#message")).to_have_text("Week 1: 1 of 5 said well.")
    page.tap("#choose")
    assert barriers(page) == []
    page.tap("#review")
    expect(page.locator("#place")).to_have_text("Missed prompts 1/1")


@pytest.mark.parametrize("page", ["zh-CN"], indirect=True)
def test_a_chinese_browser_by_keyboard_alone(station, page, expect):
    station.hear("thank-you.wav")
    press = page.keyboard.press

    def tab_to(name):
        for _ in range(20):
            if page.evaluate("document.activeElement.closest('[id]')?.id") == name:
                return
            press("Tab")
        pytest.fail(f"the Tab key does not reach {name}")

    expect(page.locator("#speak")).to_have_text("开始读")
    assert page.get_attribute("html", "lang") == "zh" and barriers(page) == []
    tab_to("choose")
    press("Enter")
    tab_to("own-text")
    page.keyboard.type("Thank you for your patience, tomorrow\n")
    expect(page.locator("#chooser")).to_be_hidden()
    tab_to("speak")
    press("Space")
    expect(page.locator("#announcement")).to_contain_text("漏读了“tomorrow”")
    tab_to("units")
    press("ArrowLeft")
    expect(page.locator("#expected")).to_have_text("/ˈpeɪʃəns/")
    expect(page.locator("#picture .beat-expected")).to_have_count(2)
    expect(page.locator("#aspects dt")).to_contain_text(["流利度", "韵律"])


def test_typed_text_stays_text_and_pinyin_needs_no_tones(page, expect):
    use_text(page, "你好Ж")
    expect(page.locator("#own-problem")).to_contain_text("unknown character")
    page.keyboard.press("Escape")
    use_text(page, "<tomorrow>")
    expect(page.locator("#text")).to_have_text("<tomorrow>")
    use_text(page, "ni hao")
    expect(page.locator("#read-as")).to_contain_text("Scored as Mandarin")
    with page.expect_request("**/model") as sent:
        page.tap("#play-model")
    assert "lang=zh" in sent.value.post_data
    page.tap("#read-as")
    expect(page.locator("#read-as")).to_contain_text("Scored as English")


def test_a_long_passage_stays_on_the_screen(station, page, expect):
    station.hear("thank-you.wav")
    use_text(page, PASSAGE)
    expect(page.locator("#text")).to_contain_text("platform six")
    assert fits_the_screen(page)
    page.tap("#speak")
    expect(page.locator(".unit").first).to_be_attached()
    expect(page.locator("#tips li").first).to_be_in_viewport(ratio=1)
    assert fits_the_screen(page)


def test_silence_is_explained(station, page, expect):
    station.hear(None)
    page.tap("#choose")
    page.get_by_role("button", name="hello").tap()
    page.tap("#speak")
    expect(page.locator("#message")).to_contain_text("Listening")
    page.tap("#speak")
    expect(page.locator("#message")).to_contain_text("No speech was heard")
    expect(page.locator("#text")).to_be_visible()
