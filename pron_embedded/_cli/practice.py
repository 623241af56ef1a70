"""The rounds of `pron listen`: show a prompt, record, advise, and ask what next."""

import argparse
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pron_embedded import Progress, PronError, Result, Scorer, Session
from pron_embedded._audio.load import load_audio
from pron_embedded._audio.microphone import Device, SoundSystem
from pron_embedded._audio.samples import FULL_SCALE, Pcm
from pron_embedded._cli import options
from pron_embedded._cli.display import result_lines, summary_lines
from pron_embedded._cli.terminal import json_line, printable, width
from pron_embedded._feedback.strings import strings
from pron_embedded._feedback.units import is_said_well, language_of, units
from pron_embedded._lessons.lessons import Item, without_readings
from pron_embedded._playback.correction import correct, correctable, text_read
from pron_embedded._playback.script import RATE
from pron_embedded._playback.voices import Voices, recorded_model
from pron_embedded._scoring.attempt import Attempt, Leeway
from pron_embedded._scoring.scorers import Scorers

_METER_CELLS = 30
_METER_RANGE_DB = 60
_PROMPTS_UNTIL_RETURN = 3
_LEAD_IN_SECONDS = 0.2


def tell(text: str, end: str = "\n") -> None:
    """Prompts go to standard error, which leaves standard output to the results."""
    print(text, end=end, file=sys.stderr, flush=True)


@dataclass(frozen=True)
class _Try:
    item: Item
    scorer: Scorer
    frames: Pcm
    rate: int
    result: Result

    @property
    def text(self) -> str:
        return text_read(self.item.to_say, self.result)

    def audio(self) -> Pcm:
        return load_audio(self.frames, RATE, sample_rate=self.rate, max_seconds=None)

    def after_the_wait(self, pcm: Pcm) -> Pcm:
        start = next((word.start for word in self.result.words if word.start is not None), 0)
        return pcm[max(0, round((start - _LEAD_IN_SECONDS) * RATE)) :]


class Practice:
    def __init__(
        self, arguments: argparse.Namespace, scorers: Scorers, sound: SoundSystem, device: Device
    ) -> None:
        self._arguments, self._scorers = arguments, scorers
        self._sound, self._device = sound, device
        self._leeway = Leeway(arguments.wait, arguments.pause, arguments.strictness)
        self._say = strings(arguments.interface)
        self._sessions: dict[Scorer, Session] = {}
        self._asks = not arguments.once
        if arguments.voice:
            _ = self._voices  # name a bad one before anyone speaks

    @cached_property
    def _voices(self) -> Voices:
        voices = Voices(self._arguments.voice or ())
        for problem in voices.problems:
            tell(printable(f"pron: {problem}"))
        return voices

    def _meter(self, chunk: Pcm, progress: Progress) -> str:
        peak = max(float(np.abs(chunk.astype(np.int32)).max(initial=0)), 1) / FULL_SCALE
        cells = round(_METER_CELLS * max(0, 1 + 20 * math.log10(peak) / _METER_RANGE_DB))
        key = "too_loud" if peak > 0.99 else "listening" if progress.started else "speak_now"
        state = self._say(f"terminal.{key}")
        return f"\r[{'#' * cells:.<{_METER_CELLS}}] {state}{' ' * (9 - width(state))}"

    def _record(self, item: Item) -> _Try:
        scorer = self._scorers.pick(item.to_say, item.language)
        with options.session_file(scorer, self._arguments.session) as saved:
            session = saved or self._sessions.get(scorer) or scorer.session()
            self._sessions[scorer] = session
            return self._hear(item, scorer, session)

    def _hear(self, item: Item, scorer: Scorer, session: Session) -> _Try:
        pitch = not self._arguments.json
        with self._sound.record(self._device, scorer.info.sample_rate) as microphone:
            rate = microphone.rate
            attempt = Attempt(scorer, item.to_say, rate, session, self._leeway, pitch=pitch)
            try:
                chunks = [microphone.read()]
                while not (progress := attempt.feed(chunks[-1])).finished:
                    if sys.stderr.isatty():
                        tell(self._meter(chunks[-1], progress), end="")
                    chunks.append(microphone.read())
            finally:
                if sys.stderr.isatty():
                    tell("\r\x1b[K", end="")
        return _Try(item, scorer, np.concatenate(chunks), rate, attempt.finish())

    def _try(self, item: Item, place: str) -> _Try:
        hint = " · ".join(filter(None, [item.reading, item.hint]))
        lines = [place + (item.text or self._say("terminal.say_anything")), hint]
        lines += [f"  - {answer}" for answer in item.answers]
        tell("\n" + "\n".join(printable(without_readings(one)) for one in lines if one))
        done = self._record(item)
        if self._arguments.json:
            print(json_line(done.result.to_dict()), flush=True)
        else:
            language = language_of(done.scorer.info)
            lines = result_lines(done.result, language, with_advice=True, say=self._say)
            print("\n".join(lines), flush=True)
        return done

    def _play_model(self, done: _Try, slow: bool) -> None:
        if done.item.audio and not slow:
            self._sound.play(done.item.audio)
        elif done.item.audio:
            self._sound.play_samples(recorded_model(done.scorer, done.item.audio, slow), RATE)
        elif take := self._voices.say(done.scorer, done.text, slow):
            self._sound.play_samples(take.pcm, RATE)
        else:
            has_voice = self._voices.can_speak(done.scorer)
            tell(self._say("problems.no_model" if has_voice else "problems.no_voice"))

    def _play_corrected(self, done: _Try) -> None:
        session, strictness = self._sessions[done.scorer], self._leeway.strictness
        made = correct(done.scorer, done.audio(), RATE, done.text, done.result, session, strictness)
        if made is None:
            tell(self._say("problems.no_correction"))
            return
        found = units(done.result, language_of(done.scorer.info))
        fixed, listed = [found[at] for at in made.fixed], self._say("list").join
        wrong = [
            u.label for at, u in enumerate(found) if u.verdict == "bad" and at not in made.fixed
        ]
        key = "page.tone_changed" if fixed[0].tone else "page.stress_changed"
        changed = self._say(key, list=listed(unit.label for unit in fixed))
        rest = self._say("page.still_wrong", list=listed(wrong)) if wrong else ""
        tell(printable(self._say.joined(changed, rest)))
        self._sound.play_samples(done.after_the_wait(made.pcm), RATE)

    def _players(self, done: _Try) -> dict[str, tuple[str, Callable[[], None]]]:
        """What can be heard after a try, by its key."""
        players: dict[str, tuple[str, Callable[[], None]]] = {}
        if done.item.audio or done.text:
            players["p"] = "model", lambda: self._play_model(done, slow=False)
            players["s"] = "slow", lambda: self._play_model(done, slow=True)
        mine = self._sound.play_samples
        players["m"] = "mine", lambda: mine(done.after_the_wait(done.audio()), RATE)
        if done.result.pitch and correctable(units(done.result, language_of(done.scorer.info))):
            players["c"] = "corrected", lambda: self._play_corrected(done)
        return players

    def _ask(self, done: _Try, has_next: bool) -> str:
        players = self._players(done)
        keys = {"Enter": "again", **({"n": "next"} if has_next else {})}
        keys |= {key: name for key, (name, _) in players.items()} | {"q": "quit"}
        question = "   ".join(
            f"{key}: {self._say(f'terminal.{name}')}" for key, name in keys.items()
        )
        while self._asks:
            tell(f"\n{question} ", end="")
            line = sys.stdin.readline()
            key = line.strip().lower()[:1]
            if not line:  # nobody is there to answer
                self._asks = False
                tell("")
            elif key in players:
                try:
                    players[key][1]()
                except PronError as error:
                    tell(printable(f"pron: {error}"))
            elif key in ("", "n", "q"):
                return key
        return "n"

    def go_through(self, items: tuple[Item, ...]) -> None:
        """A prompt that is left while still missed comes back once, a few prompts later."""
        places = (f"{n}/{len(items)}  " * (len(items) > 1) for n in range(1, len(items) + 1))
        waiting = [(item, place, True) for item, place in zip(items, places, strict=True)]
        while waiting:
            (item, place, may_return), key = waiting.pop(0), ""
            while not key:
                done = self._try(item, place)
                key = self._ask(done, bool(waiting))
            if key == "q":
                return
            found = units(done.result, language_of(done.scorer.info))
            if self._asks and waiting and may_return and not is_said_well(done.result, found):
                again = self._say("terminal.once_more") + " "
                waiting.insert(_PROMPTS_UNTIL_RETURN - 1, (item, again, False))

    def summarize(self) -> None:
        for scorer, session in self._sessions.items():
            if not self._arguments.json and (summary := session.summary()).recordings > 1:
                print("\n".join(summary_lines(summary, language_of(scorer.info), self._say)))
