"""What holds for any audio, over seeded cases, under both sanitizers."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from clips import as_heard
from devices.builds import build, sanitized
from devices.cases import Case, header_constant, score
from devices.clips import SENTENCES, SHIPPED_LANGUAGES, WORDS, shipped_pack, small_pack

pytestmark = pytest.mark.slow

RATE = 16000
VOCABULARY = {
    "zh": ("他", "明天", "去", "北京", "你好", "不", "一", "哪儿", "25", "，"),
    "en": ("thank", "you", "for", "your", "patience", "hello", "zorb", "21", ","),
}
every_pack = pytest.mark.parametrize("name", SHIPPED_LANGUAGES)


def square_wave(period, count):
    return np.where(np.arange(count) % period < period / 2, 32767, -32768)


def extreme_signals(count=RATE // 2):
    random, places = np.random.default_rng(0), np.arange(count)
    return [
        *(square_wave(period, count) for period in (2, 27, 266, 2 * count)),
        np.full(count, -32768),
        np.zeros(count),
        np.where(places % 401 == 0, -32768, 0),
        random.choice([-32768, 32767], count),
        32767 * np.sin(np.pi * places**2 / (2 * count)),
    ]


def spoiled(samples, random):
    """Speech that is cut anywhere, then repeated, at any level and in any noise."""
    pieces = [samples[slice(*sorted(random.integers(0, len(samples), 2)))] for _ in range(2)]
    speech = np.concatenate(pieces) if random.random() < 0.7 else samples
    noise = random.normal(size=len(speech)) * 10 ** random.uniform(-1, 3)
    return np.clip(speech * 10 ** random.uniform(-1.5, 1) + noise, -32768, 32767)


@cache
def random_cases(name):
    language, random = SHIPPED_LANGUAGES[name], np.random.default_rng(1)
    clip = SENTENCES[language]

    def text():
        words = random.choice(VOCABULARY[language], random.integers(0, 5))
        return " ".join([clip.text if random.random() < 0.6 else VOCABULARY[language][0], *words])

    return [
        Case(
            shipped_pack(name),
            spoiled(clip.samples, random),
            tuple(text() for _ in range(random.choice([0, 1, 1, 1, 3]))),
            by_rank=random.random() < 0.3,
            measures=random.random() < 0.5,
            pitch=True,
        )
        for _ in range(24)
    ]


def assert_ordered_within(items, start, end):
    for item in items:
        assert item.get("score") is None or 0 <= item["score"] <= 100
        if item["start"] is not None:
            assert start <= item["start"] < item["end"] <= end
            start = item["end"]
        for children in ("syllables", "phones"):
            assert_ordered_within(item.get(children, ()), item["start"], item["end"])
        assert 0 <= ((item.get("tone") or {}).get("score") or 0) <= 100


def assert_well_formed(outcome, case):
    result = outcome.result
    for aspect in ("score", "accuracy", "tone", "fluency", "prosody", "completeness"):
        assert result[aspect] is None or 0 <= result[aspect] <= 100
    assert result["status"] == "ok" or result["score"] == 0
    assert result["duration"] <= len(case.samples) / RATE
    assert_ordered_within(result["words"], 0, result["duration"])
    assert_ordered_within(result["pauses"], 0, result["duration"])


@every_pack
def test_times_are_ordered_and_scores_in_range(name):
    cases = random_cases(name)
    outcomes = score(build("host"), cases)
    for outcome, case in zip(outcomes, cases, strict=True):
        assert_well_formed(outcome, case)
    assert sum(outcome.result["status"] == "ok" for outcome in outcomes) >= len(cases) // 3


@every_pack
def test_chunks_features_and_the_arenas_size_and_contents_change_nothing(name):
    cases, random = random_cases(name), np.random.default_rng(2)
    varied = [
        replace(
            case,
            largest_chunk=int(random.choice([1, 7, 160, 401, 5000])),
            by_features=random.random() < 0.3,
            max_audio_ms=max(1, -(-len(case.samples) * 1000 // RATE)),
            seed=int(random.integers(1, 2**31)),
        )
        for case in cases
    ]
    expected = score(build("host"), cases)
    assert score(build("host"), varied) == expected
    assert score(sanitized(), varied[:6]) == expected[:6]


@every_pack
def test_a_wait_with_any_window_gives_one_result_for_any_chunks(name):
    random, cases = np.random.default_rng(3), []
    for case in random_cases(name)[:8]:
        before = case.samples * random.choice([0, 0.003, 0.05, 1])
        samples = np.concatenate([before, case.samples])
        window_ms = int(random.choice([1, 100, 700, 2000]))
        cases.append(replace(case, samples=samples, max_audio_ms=window_ms, wait_ms=20_000))
    expected = score(sanitized(), cases)
    for outcome, case in zip(expected, cases, strict=True):
        assert_well_formed(outcome, case)
    varied = [replace(case, largest_chunk=333, by_features=i % 2) for i, case in enumerate(cases)]
    assert score(build("host"), varied) == expected


def verdicts(item):
    """Of the words of the text, and of all their parts."""
    if item.get("error") != "inserted":
        yield item.get("verdict")
        tone = [item["tone"]] if isinstance(item.get("tone"), dict) else []
        for part in [*tone, *item.get("words", item.get("syllables", item.get("phones", ())))]:
            yield from verdicts(part)


@every_pack
def test_a_stricter_setting_never_removes_a_cross(name):
    lenient, normal, strict = (
        [
            verdict == "wrong"
            for outcome in score(
                build("host"), [replace(case, strictness=setting) for case in random_cases(name)]
            )
            for verdict in verdicts(outcome.result)
        ]
        for setting in (1, 0, 2)
    )
    assert all(a <= b <= c for a, b, c in zip(lenient, normal, strict, strict=True))
    assert 0 < sum(lenient) < sum(strict)


@every_pack
def test_a_word_with_a_cross_is_never_good(name):
    cases = [replace(case, by_rank=False) for case in random_cases(name)]
    words = [word for outcome in score(build("host"), cases) for word in outcome.result["words"]]
    crossed = [word for word in words if "wrong" in verdicts(word)]
    assert len(crossed) > 5
    assert {(word["verdict"], word["error"]) for word in crossed} == {("wrong", "mispronounced")}
    assert max(word["score"] for word in crossed) < 80


@pytest.mark.parametrize("name", ["zh", "en"])
def test_waiting_gain_and_a_faint_background_barely_move_the_score(name):
    clip, random = SENTENCES[name], np.random.default_rng(4)
    text = as_heard(clip.text)
    plain, talk = Case(shipped_pack(name), clip.samples, (text,)), SENTENCES["en"].samples[::-1]
    cases = []
    for _ in range(12):
        speech = np.pad(clip.samples, (random.integers(0, 8 * RATE), RATE // 2))
        background = np.resize(talk, len(speech)) * random.uniform(0, 0.01)
        background += random.normal(0, random.uniform(1, 10), len(speech))
        samples = (speech + background) * 10 ** random.uniform(-0.8, 0)
        cases.append(replace(plain, samples=samples, max_audio_ms=4000, wait_ms=10_000))
    expected, *moved = (one.result["score"] for one in score(build("host"), [plain, *cases]))
    assert np.abs(np.subtract(moved, expected)).mean() < 4
    assert moved == pytest.approx([expected] * len(moved), abs=12)


@every_pack
def test_extreme_audio_overflows_nothing_and_simd_equals_plain_c(name):
    text = WORDS[SHIPPED_LANGUAGES[name]].text
    cases = [
        Case(shipped_pack(name), signal, (text,), measures=True, pitch=True)
        for signal in extreme_signals()
    ]
    plain = score(sanitized(), [replace(case, plain_c=True) for case in cases])
    assert {outcome.kernels for outcome in plain} == {"c"}
    assert score(build("host"), cases) == plain
    for outcome, case in zip(plain, cases, strict=True):
        assert_well_formed(outcome, case)


@pytest.mark.parametrize("device", ["aarch64", "armv7", "armv6", "cortex-m4", "cortex-m55"])
def test_a_devices_simd_equals_plain_c_on_extreme_audio(device):
    cases = [
        Case(small_pack(language), signal, (clip.text,), by_rank=True, measures=True, pitch=True)
        for language, clip in WORDS.items()
        for signal in extreme_signals()
    ]
    plain = [replace(case, plain_c=True) for case in cases]
    assert score(build(device), cases) == score(build("host"), plain)


@pytest.mark.parametrize("language", SENTENCES)
def test_the_longest_input_overflows_nothing(language):
    clip, count = SENTENCES[language], header_constant("MAX_AUDIO_MS") * RATE // 1000
    loud = np.resize(np.clip(clip.samples * 4.0, -32768, 32767), count)
    loud[-10 * RATE :] = square_wave(80, 10 * RATE)
    most_bytes = header_constant("MAX_TEXT_BYTES")
    text = f"{clip.text} " * (count // len(clip.samples))
    text += " " * (most_bytes - len(text.encode()))
    case = Case(small_pack(language), loud, (text,), measures=True, pitch=True, max_audio_ms=0)
    too_long = [replace(case, samples=np.zeros(count + 1)), replace(case, texts=(text + " ",))]
    longest, *refused = score(sanitized(), [case, *too_long])
    assert_well_formed(longest, case)
    assert longest.result["status"] == "ok"
    assert [outcome.error for outcome in refused] == ["AUDIO_TOO_LONG", "TEXT_TOO_LONG"]


@every_pack
def test_an_arena_one_byte_short_is_refused(name):
    cases = [replace(case, arena_shortfall=1) for case in random_cases(name)[:8]]
    assert {outcome.error for outcome in score(build("host"), cases)} == {"ARENA_TOO_SMALL"}
