"""The kiosk page in headless Chromium, with a recording as its microphone."""

import csv
import json
import re
import shutil
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import needs
import numpy as np
import pytest
import soundfile
from browser import chromium
from clips import scorer

from pron_embedded._audio.load import load_audio
from pron_embedded._playback.psola import Edit, Recording

WATCH_PLAYBACK = """
window.played = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (when, offset, duration) {
  played.push(duration);
  start.call(this, when, offset, duration);
};
"""
LESSON = """set,text,audio
Week 1,他明{ming4}天去北京{bei3 jin1},model.wav
Week 1,tomorrow,
Week 1,hello,
Week 1,你好,
Week 1,seconds,
Week 2,thank you,
"""
PHONES = [(390, 664), (360, 640), (664, 390), (640, 360)]
BEIJING = "ta-mingtian-qu-beijing.wav"
LONG = "The train to the coast leaves from platform six. " * 30

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def station(serving, clips, tmp_path_factory):
    """The browser, the server's address, and `hear`, which sets the microphone's clip."""
    folder = tmp_path_factory.mktemp("station")
    shutil.copy(clips / "ta-mingtian-qu-beijing.wav", folder / "model.wav")
    (folder / "lesson.csv").write_text(LESSON, encoding="utf-8")
    microphone = folder / "microphone.wav"

    def hear(*names, dead_after=12):
        audio, at = np.random.default_rng(0).normal(0, 6, 12 * 48000).astype(np.int16), 24000
        for speech in (load_audio(clips / name, 48000) for name in names):
            audio[at : at + len(speech)] = speech
            at += len(speech)
        audio[round(dead_after * 48000) :] = 0
        soundfile.write(microphone, audio, 48000)

    hear()
    options = "--lesson", folder / "lesson.csv", "--pause", "1"
    with serving(*options) as address, chromium(microphone) as browser:
        yield SimpleNamespace(browser=browser, address=address, hear=hear, options=options)


@pytest.fixture
def expect():
    return needs.module("playwright.sync_api").expect


@contextmanager
def opened(station, address, locale="en-GB"):
    screen = {"width": 800, "height": 480}
    with station.browser.new_context(viewport=screen, has_touch=True, locale=locale) as context:
        problems = []
        context.on("weberror", lambda raised: problems.append(raised.error))
        context.on("request", lambda sent: sent.url.startswith(address) or problems.append(sent))
        context.add_init_script(WATCH_PLAYBACK)
        page = context.new_page()
        page.goto(address)
        in_state(page, "ready")
        yield page
    assert problems == []


@pytest.fixture
def page(station, request):
    with opened(station, station.address, getattr(request, "param", "en-GB")) as page:
        yield page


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
    page.press("#choose", "Enter")
    page.fill("#own-text", text)
    page.keyboard.press("Enter")
    page.wait_for_selector("#chooser:not([open]), #own-problem:not(:empty)", state="attached")


def in_state(page, name):
    page.wait_for_selector(f"body[data-state={name}]", timeout=60000)


def speak(page):
    page.wait_for_selector("body[data-state]")
    page.press("#speak", "Enter")
    in_state(page, "result")


def give_name(page, name):
    page.fill("#name", name)
    page.keyboard.press("Enter")
    page.wait_for_selector("#naming", state="hidden")


def double_tap(page, selector):
    box = page.locator(selector).bounding_box()
    page.mouse.dblclick(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=30)


def speakers(folder):
    files = sorted(folder.glob("*.json"), key=lambda path: path.with_suffix(".wav").stat().st_mtime)
    return [json.loads(path.read_bytes())["speaker"] for path in files]


def test_a_wrong_tone_from_speaking_to_its_drill_and_back(station, page, expect):
    station.hear(BEIJING)
    expect(page.locator("#text")).to_have_text("他明天去北京")
    page.tap("#speak")
    expect(page.locator(".unit .label")).to_have_text(list("他明天去北京"))
    expect(page.locator("#tips li").first).to_contain_text("In “明”, the fourth tone")
    expect(page.locator("#announcement")).to_contain_text(re.compile(r"Score \d+.*fourth tone"))
    assert barriers(page) == []

    page.locator(".unit.good").last.tap()
    expect(page.locator("#heard")).to_be_hidden()
    page.locator(".unit").nth(1).tap()
    expect(page.locator("#expected")).to_have_text("mìng")
    expect(page.locator("#heard")).to_have_text(re.compile("^míng?$"))  # its -ng is in doubt
    assert page.locator("#picture .curve").get_attribute("d").count("L") > 10
    assert page.locator("#picture .shape").count() == 1
    page.tap("#language")
    expect(page.locator("#advice")).to_contain_text("应读第四声")
    assert fits_the_screen(page) and barriers(page) == []
    page.tap("#language")

    assert 0.2 < seconds_played(page, "#play-unit") < 0.7
    assert seconds_played(page, "#play-model") == pytest.approx(2.89, abs=0.02)
    assert seconds_played(page, "#play-slow") == pytest.approx(1.5 * 2.89, abs=0.03)
    assert 2 < seconds_played(page, "#play-corrected") < 4
    expect(page.locator("#message")).to_have_text("Your voice, with the tone changed in “明”.")

    page.tap("#next")
    use_text(page, "my own words")
    page.tap("#show-summary")
    expect(page.locator("#weak")).to_contain_text(re.compile("1 try.*tone 4.*, heard as tone 2"))
    assert barriers(page) == []
    page.locator("#weak").get_by_role("button", name="fourth tone").tap()
    expect(page.locator("#place")).to_have_text("Drill: Pairs from the fourth tone 1/12")
    page.tap("#next")
    page.tap("#back")
    expect(page.locator("#text")).to_have_text("my own words")
    page.tap("#previous")
    expect(page.locator("#place")).to_have_text("Week 1 2/5")


def test_the_report_names_the_right_pupils(station, serving, pron, expect, tmp_path):
    kept = tmp_path / "kept"
    with serving(*station.options, "--keep-audio", kept) as at, opened(station, at) as page:
        expect(page.locator("#naming")).to_be_visible()
        assert barriers(page) == []
        page.keyboard.press("Escape")
        station.hear(BEIJING)
        speak(page)
        (unnamed,) = speakers(kept)
        for name, speaker in [("Bo", "Bo"), ("", unnamed), (" Ann ", "Ann")]:
            page.press("#who", "Enter")
            give_name(page, name)
            assert speakers(kept) == [speaker] and unnamed.startswith("learner-")
        expect(page.locator("#who")).to_have_text("Ann")

        with page.expect_popup() as copy:  # which copies the tab's storage
            page.evaluate("open(location.href) && null")
        expect(copy.value.locator("#name")).to_have_value("Ann")
        give_name(copy.value, "Cy")
        copy.value.close()
        assert speakers(kept) == ["Ann"]

        page.tap("#reset")
        give_name(page, "ANN")
        speak(page)
        assert speakers(kept) == ["Ann", "ANN"]

        report = tmp_path / "report.html"
        assert pron("report", kept, "-o", report, "--interface", "en").status == 0
        with report.with_suffix(".csv").open(encoding="utf-8-sig") as file:
            rows = [row for row in csv.DictReader(file) if row["expected"] == "tone 4"]
        assert [(row["speaker"], row["errors"]) for row in rows] == [("", "2"), ("Ann", "2")]
        paper = page.context.new_page()
        paper.set_viewport_size({"width": 360, "height": 640})
        paper.set_content(report.read_text("utf-8"))
        assert paper.evaluate("document.documentElement.scrollWidth") <= 360

        page.goto(at + "/" + paper.locator("code").first.inner_text())
        expect(page.locator("#place")).to_have_text(f"Drill: {rows[0]['drill']} 1/12")
        page.tap("#back")
        page.press("#choose", "Enter")
        page.get_by_role("button", name="Drills: Mandarin").tap()
        page.locator(".sets").get_by_role("button", name=rows[0]["drill"]).tap()
        expect(page.locator("#place")).to_contain_text(rows[0]["drill"])


@pytest.mark.parametrize(
    ("clip", "text"),
    [(BEIJING, "他明天去背景"), ("thank-you.wav", "Sank you for your patience. " + LONG)],
    ids=["tones", "passage"],
)
def test_on_a_phone_the_advice_can_be_seen(station, page, expect, clip, text):
    station.hear(clip)
    use_text(page, text)
    speak(page)
    for width, height in [*PHONES, (800, 480)]:
        page.set_viewport_size({"width": width, "height": height})
        page.locator(".unit.bad").first.tap()
        for part in ("#advice", "#heard", ".unit[aria-pressed=true]", "#speak", "#reset"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99, timeout=5000)
        assert fits_the_screen(page)
        page.tap("#overview")
        expect(page.locator("#tips li").first).to_be_in_viewport(ratio=0.99, timeout=5000)


def test_next_learner_forgets_everything_and_can_be_undone(station, page, expect):
    station.hear(BEIJING)
    speak(page)
    page.tap("#next")
    page.tap("#choose")
    double_tap(page, "#chooser .title button")
    expect(page.locator("#chooser")).to_be_hidden()
    expect(page.locator("#place")).to_have_text("Week 1 2/5")
    for _ in range(2):
        page.press("#reset", "Enter")
    expect(page.locator("#steps .bad")).to_have_count(0)
    page.tap("#undo")
    expect(page.locator("#place")).to_have_text("Week 1 2/5")
    expect(page.locator("#steps .bad")).to_have_count(1)

    page.tap("#reset")
    page.reload()
    expect(page.locator("#place")).to_have_text("Week 1 1/5")
    assert not re.search("明|session", page.evaluate("JSON.stringify({...sessionStorage})"))
    page.tap("#show-summary")
    expect(page.locator("#weak")).to_contain_text("Say a few things first")


def test_a_learner_outlives_a_restart_of_the_station(station, serving, expect, tmp_path):
    options = *station.options, "--keep-audio", tmp_path
    station.hear(BEIJING)
    with ExitStack() as running:
        address = running.enter_context(serving(*options))
        with opened(station, address) as page:
            give_name(page, "")
            speak(page)
            running.close()
            page.tap("#play-corrected")
            expect(page.locator("#message")).to_contain_text("The station does not answer")
            running.enter_context(serving(*options, "--port", address.rsplit(":")[-1]))
            assert seconds_played(page, "#play-corrected") > 2
            page.reload()
            speak(page)
            page.tap("#show-summary")
            expect(page.locator("#weak")).to_contain_text(re.compile("2 tries.*missed 2 of 4"))
    first, second = speakers(tmp_path)
    assert first == second


def test_stop_always_gives_the_page_back(station, page, expect):
    station.hear()
    double_tap(page, "#speak")
    in_state(page, "listening")
    stalled = []
    page.route("**/feed", lambda route: stalled.append(route))
    while not stalled:
        page.wait_for_timeout(50)
    page.press("#speak", "Enter")
    expect(page.locator("#speak")).to_have_text("Cancel")
    expect(page.locator("#next")).to_be_enabled()
    page.press("#speak", "Enter")
    in_state(page, "ready")

    page.evaluate("navigator.mediaDevices.getUserMedia = () => new Promise(() => {}); null")
    page.press("#speak", "Enter")
    expect(page.locator("#message")).to_contain_text("allow the microphone")
    page.press("#speak", "Enter")
    expect(page.locator("#message")).to_have_text("Tap Speak, then say it.")
    expect(page.locator("#choose")).to_be_enabled()


def test_a_microphone_that_drops_out_is_not_the_learners_fault(station, page, expect):
    station.hear(BEIJING, dead_after=1.9)
    page.tap("#speak")
    expect(page.locator("#message.problem")).to_contain_text("The microphone cut out")
    expect(page.locator("#steps .bad")).to_have_count(0)


def test_a_wrong_sound_gets_no_tone_picture_and_is_never_called_fixed(station, page, expect):
    station.hear(BEIJING)
    use_text(page, "ta1 ming4 tian1 lu2 bei3 jin1 hao3")
    speak(page)
    page.locator(".unit.omitted").tap()
    expect(page.locator("#picture")).to_be_hidden()
    seconds_played(page, "#play-corrected")
    expect(page.locator("#message")).to_have_text(
        "Your voice, with the tone changed in “mìng”. Still not right: “lú”, “hǎo”."
    )
    use_text(page, "ta1 ming2 tian1 lu4 bei3 jin1")
    speak(page)
    expect(page.locator("#tips li").first).to_contain_text("In “lù”")
    expect(page.locator("#picture")).to_be_hidden()


def test_inserted_speech_is_not_spelled(station, page, expect):
    station.hear("thank-you.wav")
    use_text(page, "Thank patience")
    speak(page)
    expect(page.locator(".unit.inserted .label")).to_have_text(["…"])


def test_intonation_and_a_monotone_are_shown(station, page, expect, clips, tmp_path):
    station.hear("thank-you.wav")
    use_text(page, "Thank you for your patience↗")
    speak(page)
    expect(page.locator(".unit").last.locator(".arrow.bad")).to_contain_text("↘")
    expect(page.locator("#tips")).to_contain_text("did not rise on “patience”")
    page.locator(".unit").last.tap()
    expect(page.locator("#intonation")).to_contain_text(re.compile("falling.*rising"))
    assert barriers(page) == []

    pcm = load_audio(clips / "thank-you.wav", 16000)
    pitch = scorer("en").score(pcm, "thank you", sample_rate=16000, pitch=True).pitch
    flat = Recording(pcm, 16000, pitch).edited([Edit(0, len(pcm) / 16000, [87, 87])])
    soundfile.write(tmp_path / "flat.wav", flat, 16000)
    station.hear(tmp_path / "flat.wav")
    use_text(page, "Sank you for your patience, tomorrow")  # two tips that go before it
    speak(page)
    told = page.locator("#tips li, #message").filter(has_text="Your voice stayed on one note")
    expect(told).to_be_in_viewport()
    expect(page.locator(".arrow.unjudged")).to_contain_text("→")


def test_a_passages_sentences_are_marked_as_they_are_read(station, page):
    station.hear("tomorrow.wav", "thank-you.wav", "hello.wav", "seconds.wav")
    use_text(page, "Tomorrow{T AH0 M AA1 R OW0}. Sank you for your patience. Hello. Seconds.")
    page.evaluate(
        """new MutationObserver(() => {
            const texts = (kind) => [...text.querySelectorAll(kind)].map((one) => one.textContent);
            if (document.body.dataset.state !== "listening") return;
            window.marked = [texts(".good").join("").trim(), texts(".crossed")];
        }).observe(text, { attributes: true, subtree: true })"""
    )
    speak(page)
    good, crossed = page.evaluate("marked")
    assert good.startswith("Tomorrow.") and crossed == ["Sank"]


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

    page.tap("#back")
    page.press("#choose", "Enter")
    card = page.locator(".sets").get_by_role("button", name="Week 1")
    expect(card).to_contain_text("1 of 5")
    card.tap()
    page.tap("#next")
    station.hear("hello.wav")
    speak(page)
    page.tap("#choose")
    expect(card).to_contain_text("0 of 5")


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
    page.keyboard.type("你好Ж\n")
    expect(page.locator("#own-problem")).to_have_text("这段文字里有无法识读的字符：Ж")
    press("Control+A")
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
    page.tap("#type")
    page.keyboard.type("你好，行{hang2}3个\n")
    expect(page.locator("#text rt")).to_have_text(["ní", "hǎo", "háng", "gè"])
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


def test_silence_is_explained(station, page, expect):
    station.hear()
    page.tap("#choose")
    page.get_by_role("button", name="hello").tap()
    page.tap("#speak")
    expect(page.locator("#message")).to_contain_text("Listening")
    page.press("#speak", "Enter")
    expect(page.locator("#message")).to_contain_text("No speech was heard")
    expect(page.locator("#text")).to_be_visible()
