"""The learner is scored, and not the room: other voices, second tries, waiting and finishing."""

import numpy as np
import pytest
import soxr
from clips import RATE, clip, cut, score, scorer, sentence, sentence_as_heard, silence

from pron_embedded import PronError
from pron_tools.core.scorer import scorer_of
from pron_tools.pack.container import read_pack
from pron_tools.reports import scenes

WORDS = {"en": ("hello", "hello"), "zh": ("ni-hao", "你好")}
BOTH = pytest.mark.parametrize("pack", ["en", "zh"])
ALL = pytest.mark.parametrize("pack", ["en", "zh", "zh-gmm"])


def word(pack):
    name, text = WORDS[pack[:2]]
    return clip(name), text


def faint(pcm, share=0.03):
    return (pcm * share).astype(np.int16)


def hush(seconds):
    return np.round(np.random.default_rng(0).normal(0, 4, int(seconds * RATE))).astype(np.int16)


def talk(seconds, voices=1, seed=0):
    """At a level of 1."""
    others = [clip(name) / 32768 for name in ("seconds", "tomorrow", "thank-you")]
    wave = scenes.babble(np.random.default_rng(seed), others, voices, int(seconds * RATE), RATE)
    return wave / scenes.level(wave, RATE)


def over_talk(pcm, before, after):
    wave = np.concatenate([silence(before), pcm, silence(after)]) / 32768
    return scenes.over(wave, talk(len(wave) / RATE + 1)[: len(wave)], 20, RATE)


def errors(result):
    return [word.error for word in result.words if word.error]


def finished_at(stream, audio):
    """In seconds, or None."""
    for start in range(0, len(audio), 160):
        if stream.feed(audio[start : start + 160]).finished:
            return (start + 160) / RATE
    return None


@BOTH
def test_a_fainter_voice_costs_nothing_and_is_named(pack):
    pcm, text = word(pack)
    other, clean = faint(clip("thank-you")), score(pack, pcm, text)
    result = score(pack, np.concatenate([other, pcm, other]), text)
    assert result.score == pytest.approx(clean.score, abs=6)
    assert errors(result) == errors(clean)
    assert result.words[0].start == pytest.approx(clean.words[0].start + len(other) / RATE, abs=0.1)
    assert "other_speech" in result.warnings and "other_speech" not in clean.warnings


@BOTH
def test_a_faint_voice_is_not_taken_for_the_learners_in_choices_or_free_speech(pack):
    (pcm, text), (said, words) = word(pack), sentence(pack)
    audio = np.concatenate([faint(said), pcm])
    assert score(pack, audio, [" ".join(words), text]).choice == 1
    assert score(pack, audio, None).words[0].start > len(said) / RATE - 0.2


@BOTH
def test_a_learner_who_trails_off_is_still_heard(pack):
    pcm, words = sentence_as_heard(pack)
    last = round(score(pack, pcm, " ".join(words)).words[-1].start * RATE)
    result = score(pack, np.concatenate([pcm[:last], faint(pcm[last:], 0.15)]), " ".join(words))
    assert result.completeness == 100 and result.words[-1].score > 70


def test_a_loud_inserted_word_lowers_fluency_and_not_the_sounds():
    pcm, text = word("en")
    clean, result = (score("en", x, text) for x in (pcm, np.concatenate([pcm, clip("seconds")])))
    assert errors(result) == ["inserted"]
    assert result.words[0].score == pytest.approx(clean.words[0].score, abs=5)
    assert result.fluency < clean.fluency - 15


@ALL
@pytest.mark.parametrize("times", [2, 3])
def test_the_last_whole_reading_is_judged(pack, times):
    for pcm, text in (word(pack), (sentence(pack)[0], " ".join(sentence(pack)[1]))):
        once, result = score(pack, pcm, text), score(pack, np.tile(pcm, times), text)
        earlier, first = result.words[:2]
        assert (earlier.error, earlier.insertion, earlier.text) == ("inserted", "repetition", text)
        assert len(result.words) == len(once.words) + 1
        assert earlier.end <= first.start and first.start > (times - 1) * len(pcm) / RATE - 0.1
        # The GMM's running mean has settled by a later reading, which so scores higher.
        assert result.accuracy == pytest.approx(once.accuracy, abs=9 if pack == "zh-gmm" else 8)


@BOTH
def test_a_try_that_is_given_up_leaves_the_whole_one_judged(pack):
    pcm, words = sentence(pack)
    once = score(pack, pcm, " ".join(words))
    result = score(pack, np.concatenate([pcm, cut(pcm, *once.words[:2])]), " ".join(words))
    assert result.completeness == 100 and result.words[0].start == once.words[0].start


@BOTH
def test_a_murmur_or_other_talk_is_not_a_reading(pack):
    sounds = [clip("thank-you"), *(0.03 * talk(3, 6, seed) for seed in range(4))]
    assert max(score(pack, sound, word(pack)[1]).score for sound in sounds) < 40


def test_a_whispers_tones_are_not_judged():
    pcm, words = sentence("zh")
    whisper = scenes.whispered(np.random.default_rng(0), pcm / 32768, RATE)
    result = score("zh", whisper, "".join(words))
    assert result.status == "ok" and "unvoiced" in result.warnings
    assert result.tone is None


@BOTH
def test_an_echo_and_a_cut_are_named(pack):
    pcm, words = sentence(pack)
    room = scenes.diffuse_room(np.random.default_rng(0), RATE)
    echoing = scenes.in_room(scenes.with_margins(pcm / 65536, RATE), room, 0, RATE)
    clean = score(pack, pcm, " ".join(words))
    middle = round((clean.words[1].end - 0.05) * RATE)
    assert clean.warnings == []
    assert "reverberant" in score(pack, echoing, " ".join(words)).warnings
    assert "cut_off" in score(pack, pcm[:middle], " ".join(words)).warnings


@ALL
@pytest.mark.parametrize("delay", [0, 1.6, 10])
def test_waiting_is_free_and_times_count_from_the_start(pack, delay):
    pcm, text = word(pack)
    audio = np.concatenate([hush(delay), pcm, hush(3)])
    whole, results = score(pack, audio, text, pitch=True), []
    for size in (len(audio), 1234):
        stream = scorer(pack).stream(text, max_seconds=2, wait_seconds=20, pitch=True)
        for start in range(0, len(audio), size):
            stream.feed(audio[start : start + size])
        results.append(stream.finish())
    assert results[0] == results[1]
    assert results[0].score == pytest.approx(whole.score, abs=1)
    assert [w.start for w in results[0].words] == [w.start for w in whole.words]
    assert results[0].duration >= whole.words[-1].end


@BOTH
def test_talk_in_the_room_neither_starts_a_try_nor_holds_it_open(pack):
    pcm, text = word(pack)
    end = 8 + score(pack, pcm, text).words[-1].end
    stream = scorer(pack).stream(text, max_seconds=2, wait_seconds=20)
    assert finished_at(stream, over_talk(pcm, 8, 3)) == pytest.approx(end + 0.5, abs=0.2)
    assert stream.finish().score > 75


def test_the_wait_runs_out():
    stream = scorer("en").stream("hello", max_seconds=2, wait_seconds=3)
    assert finished_at(stream, hush(5)) == pytest.approx(3.3, abs=0.3)
    assert not stream.progress.started
    with pytest.raises(PronError, match="too long"):
        stream.feed(hush(2))
    assert stream.finish().status == "no_speech"


def test_speech_that_outlasts_the_window_is_cut_off():
    pcm, words = sentence("zh")
    stream = scorer("zh").stream("".join(words), max_seconds=1, wait_seconds=20)
    assert stream.feed(np.concatenate([hush(3), pcm])).finished
    assert "cut_off" in stream.finish().warnings


@ALL
@pytest.mark.parametrize(
    ("more", "pause", "expected"), [(False, None, 0.5), (True, None, 3), (True, 1, 1)]
)
def test_how_long_a_silence_ends_the_try(pack, more, pause, expected):
    pcm, text = word(pack)
    end = score(pack, pcm, text).words[-1].end
    stream = scorer(pack).stream(" ".join([text, *sentence(pack)[1] * more]), pause_seconds=pause)
    at = finished_at(stream, np.concatenate([pcm, hush(4)]))
    assert at - end == pytest.approx(expected, abs=0.15)


@pytest.mark.parametrize("options", [{"wait_seconds": -1}, {"pause_seconds": float("nan")}])
def test_a_bad_time_is_named(options):
    with pytest.raises(PronError, match=next(iter(options))):
        scorer("en").stream("hello", **options)


def listened(pack, audio, text, **options):
    """The result, and when the try ended."""
    stream = scorer(pack).stream(text, max_seconds=4, wait_seconds=10, **options)
    wave = np.concatenate([hush(0.5), audio, hush(9)])
    at = finished_at(stream, wave + hush(len(wave) / RATE + 1)[: len(wave)])
    return stream.finish(), at - 0.5


def at_peak(pcm, dbfs):
    return faint(pcm, 32768 * 10 ** (dbfs / 20) / np.abs(pcm).max())


@BOTH
@pytest.mark.parametrize("make", [scenes.beep, scenes.click, scenes.jingle])
def test_a_devices_sound_is_no_voice(pack, make):
    pcm, text = word(pack)
    for seed in range(3):
        sound = at_peak(32768 * make(np.random.default_rng(seed), RATE), -2)
        audio = np.concatenate([sound, silence(0.1), at_peak(pcm, -20)])
        for result in (score(pack, audio, text), listened(pack, audio, text)[0]):
            assert result.grade == "good" and errors(result) == []
        assert score(pack, np.pad(sound, RATE // 2), text).status == "no_speech"


@BOTH
@pytest.mark.parametrize("order", [1, -1])
def test_a_bystanders_right_word_earns_nothing(pack, order):
    pcm, text = word(pack)
    turns = [at_peak(pcm, -24), silence(0.6), at_peak(clip("seconds"), -4)]
    audio = np.concatenate(turns[::order])
    assert score(pack, audio, text).grade == "bad"
    assert listened(pack, audio, text)[0].grade == "bad"


@BOTH
def test_a_quiet_voice_is_heard_in_a_wait_whatever_it_says(pack):
    pcm, text = word(pack)
    assert listened(pack, at_peak(pcm, -30), text)[0].grade == "good"
    wrong, at = listened(pack, at_peak(clip("seconds"), -30), text)
    assert wrong.status != "no_speech" and wrong.grade == "bad" and at < 5


@BOTH
def test_a_hesitation_does_not_end_the_try(pack):
    pcm, text = word(pack)
    for seed in range(3):
        hum = at_peak(32768 * scenes.hum(np.random.default_rng(seed), RATE), -12)
        audio = np.concatenate([hum, silence(0.8), at_peak(pcm, -6)])
        assert listened(pack, audio, text)[0].grade == "good"


def test_a_drawled_final_stays_in_its_syllable():
    pcm, text = word("zh")
    deep = soxr.resample(pcm / 32768, 0.72 * RATE, RATE)
    result = score("zh", scenes.slowed(deep, 0.6, RATE), text)
    assert result.status == "ok" and "inserted" not in errors(result)


def test_steps_that_the_network_is_spared_keep_their_times():
    pcm, words = sentence("zh")
    slow, sections = scenes.slowed(pcm / 32768, 0.6, RATE), read_pack(scorer("zh").info.path)
    results = []
    for usual_change in (0, 0.47):
        scoring = sections["SCOR"][: 32 * 4] + round(usual_change * 65536).to_bytes(4, "little")
        paced = scorer_of(sections | {"SCOR": scoring})
        results.append(paced.score(slow, "".join(words), sample_rate=RATE))
    assert results[0] != results[1]
    times = [[time for word in one.words for time in (word.start, word.end)] for one in results]
    assert times[1] == pytest.approx(times[0], abs=0.1)


def test_a_hiss_is_speech_only_where_the_text_asks_for_one():
    noise = np.diff(np.random.default_rng(0).normal(0, 300, RATE // 2), 3)
    audio = np.concatenate(
        [hush(0.3), (noise * np.hanning(len(noise))).astype(np.int16), hush(0.3)]
    )
    assert score("en", audio, "/s/").status == listened("en", audio, "/s/")[0].status == "ok"
    assert score("en", audio, "see").status == score("en", hush(1), "/s/").status == "no_speech"


def test_a_session_tells_a_quiet_learner_from_a_bystander():
    pcm, text = word("en")
    end, delays = score("en", pcm, text).words[-1].end, []
    for usual_dbfs in (-30, -6):
        session = scorer("en").session()
        score("en", at_peak(pcm, usual_dbfs), text, session=session)
        delays.append(listened("en", at_peak(pcm, -30), text, session=session)[1] - end)
    assert delays == pytest.approx([0.5, 3], abs=0.2)
