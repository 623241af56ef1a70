"""Readings among other talkers, noise and echo; slow and quiet ones; waiting and finishing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, repeat
from pathlib import Path

import numpy as np
from tqdm import tqdm

from pron_embedded import Result, Scorer, Stream
from pron_tools.corpora.audio import load_audio
from pron_tools.reports import scenes
from pron_tools.reports.readings import read_aloud, text_words
from pron_tools.reports.scenes import Wave
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import share

TALKERS_DOWN_DB, NOISE_DOWN_DB, ECHO_DOWN_DB = 20, 15, 3
PASS_MARK, SAME_ACCURACY = 40, 8
WAIT_SECONDS = 10
DEVICE_UP_DB, QUIET_PEAK_DBFS, HISS_DBFS = 17, -28, -70
SLOW_SPEED, WORD_GAP_SECONDS = 0.6, 0.4

Outcomes = Iterator[tuple[str, bool | float]]


@dataclass(frozen=True)
class _Trial:
    """One recording that is good when clean, and the sounds to put around it."""

    scorer: Scorer
    random: np.random.Generator
    wave: Wave
    clean: Result
    voices: Sequence[Wave]
    noises: Sequence[Wave]
    rooms: Sequence[Wave]

    @property
    def rate(self) -> int:
        return self.scorer.info.sample_rate

    def score(self, wave: Wave, text: str | None = None) -> Result:
        pcm = scenes.recorded(self.random, wave)
        return self.scorer.score(pcm, text or self.clean.text, sample_rate=self.rate)

    def talk(self, count: int, size: int) -> Wave:
        return scenes.babble(self.random, self.voices, count, size, self.rate)

    def over_talk(self, wave: Wave, count: int) -> Wave:
        return scenes.over(wave, self.talk(count, len(wave)), TALKERS_DOWN_DB, self.rate)

    def finished_at(self, stream: Stream, wave: Wave) -> float:
        pcm, size = scenes.recorded(self.random, wave), self.rate // 50
        for start in range(0, len(pcm), size):
            if stream.feed(pcm[start : start + size]).finished:
                return (start + size) / self.rate
        return len(pcm) / self.rate

    def listen(self, wave: Wave) -> Result:
        """As a device does: it waits over its own hiss, and stops when it is told to."""
        window = max(3, 2 * len(self.wave) / self.rate + 2)
        stream = self.scorer.stream(self.clean.text, max_seconds=window, wait_seconds=WAIT_SECONDS)
        size = self.rate // 10
        wave = np.pad(wave, (5 * size, -len(wave) % size))
        wave *= min(1, 0.98 / np.abs(wave).max())
        for block in chain(wave.reshape(-1, size), repeat(np.zeros(size))):
            hiss = 10 ** (HISS_DBFS / 20) * self.random.standard_normal(size)
            if stream.feed(block + hiss).finished:
                break
        return stream.finish()

    def beside(self, sound: Wave, up_db: float) -> Wave:
        """The sound at a level that much above the recording's."""
        gain = scenes.level(self.wave, self.rate) / scenes.level(sound, self.rate)
        return np.asarray(sound * gain * 10 ** (up_db / 20))

    def other_reading(self) -> Wave:
        return self.voices[int(self.random.integers(len(self.voices)))]

    def in_turn(self, first: Wave, second: Wave, gap_seconds: float) -> Wave:
        parts = [scenes.trimmed(part, self.rate) for part in (first, second)]
        return scenes.joined(parts, gap_seconds, self.rate)

    def good_both_ways(self, name: str, wave: Wave) -> Outcomes:
        yield name, self.score(np.pad(wave, self.rate // 4)).grade == "good"
        yield f"  live: {name}", self.listen(wave).grade == "good"


def _scenes(trial: _Trial) -> Iterator[tuple[str, Wave, str | None]]:
    """Each with its name, and the warning that it calls for."""
    random, rate = trial.random, trial.rate
    wave = scenes.with_margins(trial.wave, rate)
    for count, name in ((1, "one other talker"), (6, "six other talkers")):
        yield f"{name}, {TALKERS_DOWN_DB} dB down", trial.over_talk(wave, count), "other_speech"
    rooms = {"simulated": scenes.diffuse_room(random, rate)}
    if trial.rooms:
        rooms["recorded"] = trial.rooms[int(random.integers(len(trial.rooms)))]
    for name, room in rooms.items():
        echoing = scenes.in_room(wave, room, ECHO_DOWN_DB, rate)
        yield f"a {name} echo, {ECHO_DOWN_DB} dB down", echoing, "reverberant"
    if trial.noises:
        noise = scenes.stream(random, trial.noises, len(wave), rate)
        noisy = scenes.over(wave, noise, NOISE_DOWN_DB, rate)
        yield f"a recorded noise, {NOISE_DOWN_DB} dB down", noisy, None


def _heard_in_scenes(trial: _Trial) -> Outcomes:
    for name, wave, warning in _scenes(trial):
        result = trial.score(wave)
        yield f"still good with {name}", result.grade == "good"
        if warning:
            yield f"  {warning} with {name}", warning in result.warnings
    whisper = trial.score(scenes.whispered(trial.random, trial.wave, trial.rate))
    yield "unvoiced when made into a whisper", "unvoiced" in whisper.warnings
    twice = trial.score(np.concatenate([trial.wave, np.zeros(trial.rate // 4), trial.wave]))
    is_same = abs((twice.accuracy or 0) - (trial.clean.accuracy or 0)) <= SAME_ACCURACY
    yield f"read twice: accuracy within {SAME_ACCURACY} of once", is_same


def _after_other_sounds(trial: _Trial) -> Outcomes:
    random, rate = trial.random, trial.rate
    for name, make in (("beep", scenes.beep), ("click", scenes.click), ("jingle", scenes.jingle)):
        sound = make(random, rate)
        sound *= (
            10 ** (DEVICE_UP_DB / 20)
            * scenes.loudest(trial.wave, rate)
            / scenes.loudest(sound, rate)
        )
        wave = scenes.joined([sound, trial.wave], random.uniform(0.05, 0.8), rate)
        yield from trial.good_both_ways(f"still good after a {name}, {DEVICE_UP_DB} dB up", wave)
    wave = trial.in_turn(trial.beside(scenes.hum(random, rate), -3), trial.wave, 1)
    yield from trial.good_both_ways('still good after "mm" and a second\'s pause', wave)


def _crosses(result: Result) -> list[bool]:
    return [word.error is not None for word in text_words(result)]


def _slow_and_quiet(trial: _Trial) -> Outcomes:
    rate, words = trial.rate, text_words(trial.clean)
    slow = scenes.slowed(trial.wave, SLOW_SPEED, rate)
    yield from trial.good_both_ways(f"still good at {SLOW_SPEED} times the speed", slow)
    cuts = [round((a.end + b.start) / 2 * rate) for a, b in pairwise(words) if a.end and b.start]
    if cuts:
        apart = trial.score(scenes.joined(np.split(trial.wave, cuts), WORD_GAP_SECONDS, rate))
        name = f"with {WORD_GAP_SECONDS} s between words"
        yield f"still good {name}", apart.grade == "good"
        is_blamed = any(np.greater(_crosses(apart), _crosses(trial.clean)))
        yield f"  another word is blamed {name}", is_blamed
    peak, name = 10 ** (QUIET_PEAK_DBFS / 20), f"that peaks at {QUIET_PEAK_DBFS} dBFS"
    right, wrong = (
        peak * wave / np.abs(wave).max() for wave in (trial.wave, trial.other_reading())
    )
    yield f"live: still good in a voice {name}", trial.listen(right).grade == "good"
    yield f"live: a wrong reading {name} is heard", trial.listen(wrong).status != "no_speech"


def _someone_else_reads(trial: _Trial) -> Outcomes:
    faint, own = trial.beside(trial.wave, -TALKERS_DOWN_DB), trial.beside(trial.other_reading(), 0)
    for name, order in (("before", (faint, own)), ("after", (own, faint))):
        yield from trial.good_both_ways(
            f"good for a voice {TALKERS_DOWN_DB} dB down, {name} the learner's wrong reading",
            trial.in_turn(*order, trial.random.uniform(0.1, 1.5)),
        )


def _nobody_reads(trial: _Trial) -> Outcomes:
    words = text_words(trial.clean)[: trial.random.integers(1, 3)]
    text = " ".join(word.text for word in words)
    for count, name in ((6, "six people murmuring"), (1, "other speech")):
        talk = trial.talk(count, round(trial.random.uniform(1.5, 4) * trial.rate))
        result = trial.score(0.03 * talk / scenes.level(talk, trial.rate), text)
        yield f"{name} scores {PASS_MARK} or more for a word or two", result.score >= PASS_MARK


def _timing(trial: _Trial) -> Outcomes:
    text, rate = trial.clean.text, trial.rate
    end = max(word.end or 0 for word in trial.clean.words)
    wave = np.pad(trial.wave, (0, 4 * rate))
    at = trial.finished_at(trial.scorer.stream(text), wave)
    yield "seconds from the last word's end to finished, median", at - end
    yield "finished before the last word's end", at < end
    late = np.pad(wave, (WAIT_SECONDS * rate, 0))
    window = max(2, len(trial.wave) / rate + 0.5)
    for name, sound in (("silence", late), ("another talker", trial.over_talk(late, 1))):
        stream = trial.scorer.stream(text, max_seconds=window, wait_seconds=2 * WAIT_SECONDS)
        delay = trial.finished_at(stream, sound) - WAIT_SECONDS - end
        yield (
            f"still good after waiting {WAIT_SECONDS} s in {name}",
            stream.finish().grade == "good",
        )
        yield f"  finished within 1 s of the end, in {name}", 0 <= delay <= 1


_GROUPS = (
    _heard_in_scenes,
    _after_other_sounds,
    _slow_and_quiet,
    _someone_else_reads,
    _nobody_reads,
    _timing,
)


def _is_split(result: Result) -> bool:
    return result.status != "ok" or any(word.error == "inserted" for word in result.words)


def report(
    pack: Path,
    corpus: Path,
    limit: int | None,
    noises: Path | None = None,
    rooms: Path | None = None,
) -> list[Table]:
    """`noises` and `rooms` are folders of recordings and of impulse responses."""
    scorer, random = Scorer(pack), np.random.default_rng(0)
    rate = scorer.info.sample_rate
    noise_waves, responses = (scenes.read_sounds(f, rate) if f else [] for f in (noises, rooms))
    readings, notes = read_aloud(scorer, corpus, limit)
    waves = [load_audio(one.utterance, rate) / 32768 for one in readings]
    good = [index for index, one in enumerate(readings) if one.result.grade == "good"]
    outcomes = defaultdict(list)
    for index in tqdm(good, "scenes", leave=False, disable=None):
        clean = readings[index].result
        first_word = text_words(clean)[0].text
        voices = [
            wave
            for wave, other in zip(waves, readings, strict=True)
            if other.result.status == "ok"
            and all(word.text != first_word for word in text_words(other.result))
        ]
        if not voices:
            continue
        trial = _Trial(scorer, random, waves[index], clean, voices, noise_waves, responses)
        for name, outcome in chain.from_iterable(group(trial) for group in _GROUPS):
            outcomes[name].append(outcome)
    rows: list[list[Cell]] = [["recordings", len(readings)], ["good when clean", len(good)]]
    rows.append(
        ["refused or given an insertion when clean", share(_is_split(r.result) for r in readings)]
    )
    for warning in ("other_speech", "reverberant", "unvoiced", "cut_off"):
        rows.append(
            [f"{warning} when clean", share(warning in r.result.warnings for r in readings)]
        )
    for name, values in outcomes.items():
        rows.append([name, share(values) if isinstance(values[0], bool) else np.median(values)])
    notes.append(
        "The scenes are constructed from the recordings that are good when clean, with "
        f"{scenes.MARGIN_SECONDS} s of background at each end. The other talkers are the corpus's "
        "other recordings, and levels leave pauses out. A device's sound is set against the "
        f"loudest 20 ms. Live scenes are streamed over a hiss at {HISS_DBFS} dBFS, with a wait of "
        f"{WAIT_SECONDS} s, until the try is finished."
    )
    return [Table("Other voices, rooms and waiting", ["case", "value"], rows, notes)]
