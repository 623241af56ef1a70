"""`/kiosk`: what the page asks for. These routes change with the page.

The page words an error by looking its cause up under `problems` in the strings.
"""

import base64
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from flask import Blueprint, Response, request
from werkzeug.exceptions import NotFound, UnprocessableEntity

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm, as_frames
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import checked_rate
from pron_embedded._feedback.units import language_of
from pron_embedded._kiosk import outcome
from pron_embedded._kiosk.api import language_of_request, rate_of, text_of
from pron_embedded._kiosk.catalogue import catalogue, in_each_language, typed_reading
from pron_embedded._kiosk.kept import Turn, keep, rename, wav_bytes
from pron_embedded._kiosk.station import Recording, Station
from pron_embedded._lessons.typed_text import languages_of
from pron_embedded._playback.correction import correct, text_read
from pron_embedded._playback.script import RATE
from pron_embedded._playback.voices import recorded_model
from pron_embedded._scoring.attempt import Attempt
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.session import Session


def _sound(pcm: Pcm, rate: int) -> Response:
    return Response(wav_bytes(pcm, rate), mimetype="audio/wav")


def _add_prompt_routes(routes: Blueprint, station: Station) -> None:
    @routes.get("/strings")
    def strings() -> dict[str, Any]:
        return in_each_language(lambda say: say.tree)

    @routes.get("/lessons")
    @cache
    def lessons() -> dict[str, Any]:
        return {
            "lessons": catalogue(station),
            "keeps_audio": station.audio_folder is not None,
            "strictness": station.leeway.strictness or "normal",
        }

    @routes.get("/lessons/<int:lesson>/<int:index>.wav")
    def model_recording(lesson: int, index: int) -> Response:
        """By number and decoded afresh, so that no other file can be served."""
        try:
            item = station.lessons[lesson].items[index]
            scorer = station.scorers.pick(item.to_say, item.language)
            if item.audio is not None:
                return _sound(recorded_model(scorer, item.audio, "slow" in request.args), RATE)
        except (IndexError, PronError):
            pass
        raise NotFound("the lesson has no such recording")

    @routes.post("/model")
    def model_voice() -> Response:
        text = request.form["text"]
        scorer = station.scorers.pick(text, language_of_request(request.form))
        if (take := station.voices.say(scorer, text, "slow" in request.form)) is None:
            raise UnprocessableEntity("no_model")
        return _sound(take.pcm, RATE)

    @routes.post("/check")
    def check() -> dict[str, Any]:
        """The languages that a typed text can be read in, the likelier first."""
        text = request.form["text"]
        names: Sequence[str | None] = languages_of(text, station.scorers)
        names = names if len(names) > 1 else [None]
        return {"readings": [typed_reading(station, text, name) for name in names]}


def _turn() -> Turn:
    return Turn(request.form["turn"], request.form.get("name", ""))


def _strictness(station: Station) -> str | None:
    return request.form.get("strictness", station.leeway.strictness)


def _session(scorer: Scorer) -> Session:
    """The page's own. One from a pack with other sounds cannot go on, so it starts afresh."""
    try:
        return scorer.session(base64.b64decode(request.form["session"]))
    except (KeyError, ValueError, PronError):
        return scorer.session()


def _begin(station: Station, by_sentence: bool = False) -> Recording:
    text, rate = text_of(request.form), checked_rate(rate_of(request.form))
    scorer = station.scorers.pick(text, language_of_request(request.form))
    session, leeway = _session(scorer), replace(station.leeway, strictness=_strictness(station))
    wanted = {"pitch": True, "by_sentence": by_sentence}
    attempt = Attempt(
        scorer, text, rate, session, leeway, max_seconds=station.max_seconds, **wanted
    )
    return Recording(attempt, scorer, session, rate, _turn())


def _add_attempt_routes(routes: Blueprint, station: Station) -> None:
    longest_seconds = station.leeway.wait_seconds + station.max_seconds

    @routes.post("/attempts")
    def begin() -> dict[str, Any]:
        recording = _begin(station, by_sentence=True)
        if text := request.form.get("text"):
            words = unspoken(recording.scorer, text).words
            recording.offsets = {at: word.offset for at, word in enumerate(words)}
        return {"key": station.recordings.add(recording)}

    @routes.post("/attempts/<key>/feed")
    def feed(key: str) -> dict[str, Any]:
        recording, chunk = station.recordings.get(key), as_frames(request.get_data())[:, 0]
        told = len(recording.attempt.sentences)
        progress = recording.attempt.feed(chunk)
        space = round(longest_seconds * recording.rate) - sum(map(len, recording.kept))
        if station.audio_folder and space > 0:
            recording.kept.append(chunk[:space].copy())
        offset = None if progress.word is None else recording.offsets.get(progress.word)
        sentences = [outcome.sentence(one) for one in recording.attempt.sentences[told:]]
        return {"finished": progress.finished, "offset": offset, "sentences": sentences}

    @routes.post("/attempts/<key>/finish")
    def finish(key: str) -> dict[str, Any]:
        ended = station.recordings.get(key)
        station.recordings.drop(key)
        result, language = ended.attempt.finish(), language_of(ended.scorer.info)
        lacks_words = result.status != "ok" or any(one.error == "omitted" for one in result.words)
        if lacks_words and "dropout" in request.form:
            raise UnprocessableEntity("mic_dropped")
        if station.audio_folder and ended.kept:
            keep(station.audio_folder, np.concatenate(ended.kept), ended.rate, result, ended.turn)
        return outcome.outcome(result, language) | {
            "session": base64.b64encode(ended.session.to_bytes()).decode(),
            "summary": outcome.summary(ended.session.summary(), language),
        }

    @routes.post("/corrected")
    def corrected() -> Response:
        """The station keeps no attempt, so the page sends it again, with its audio."""
        again, audio = _begin(station), as_frames(request.files["audio"].read())
        pcm = load_audio(audio, RATE, sample_rate=again.rate, max_seconds=longest_seconds + 1)
        again.attempt.feed(audio[:, 0])
        result = again.attempt.finish()
        text = text_read(text_of(request.form), result)
        done = correct(again.scorer, pcm, RATE, text, result, again.session, _strictness(station))
        if done is None:
            raise UnprocessableEntity("no_correction")
        response = _sound(done.pcm, RATE)
        response.headers["Fixed-Units"] = ",".join(map(str, done.fixed))
        return response

    @routes.post("/name")
    def name() -> dict[str, Any]:
        if station.audio_folder:
            rename(station.audio_folder, _turn())
        return {}


def blueprint(station: Station) -> Blueprint:
    routes = Blueprint("kiosk", __name__)
    _add_prompt_routes(routes, station)
    _add_attempt_routes(routes, station)
    return routes
