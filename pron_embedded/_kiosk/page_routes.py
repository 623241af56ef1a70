"""`/kiosk`: what the page asks for. These routes change with the page."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from flask import Blueprint, Response, request
from werkzeug.exceptions import Conflict, NotFound, UnprocessableEntity

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm, as_frames
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import checked_rate
from pron_embedded._feedback.units import language_of
from pron_embedded._kiosk import outcome
from pron_embedded._kiosk.api import language_of_request, rate_of, seconds_of, text_of
from pron_embedded._kiosk.catalogue import catalogue, in_each_language, reading
from pron_embedded._kiosk.station import Learner, Recording, Scored, Station, wav_bytes
from pron_embedded._lessons.typed_text import languages_of
from pron_embedded._playback.correction import correct, text_read
from pron_embedded._playback.script import RATE
from pron_embedded._playback.voices import recorded_model
from pron_embedded._scoring.attempt import Attempt, Leeway

_LONGEST_NAME = 60


def _recording(learner: Learner) -> Recording:
    if (recording := learner.recording) is None:
        raise Conflict("no recording is under way")
    return recording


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
            raise UnprocessableEntity("no installed voice says this well enough")
        return _sound(take.pcm, RATE)

    @routes.post("/check")
    def check() -> dict[str, Any]:
        """The languages that a typed text can be read in, the likelier first."""
        text = request.form["text"]
        names: Sequence[str | None] = languages_of(text, station.scorers)
        names = names if len(names) > 1 else [None]
        return {"readings": [reading(station, text, name) for name in names]}


def _add_learner_routes(routes: Blueprint, station: Station) -> None:
    @routes.post("/<key>/begin")
    def begin(key: str) -> dict[str, Any]:
        learner, form = station.learner(key), request.form
        text, rate = text_of(form), checked_rate(rate_of(form))
        scorer = station.scorers.pick(text, language_of_request(form))
        leeway = Leeway(
            seconds_of(form, "wait", station.leeway.wait_seconds),
            seconds_of(form, "pause", station.leeway.pause_seconds),
            form.get("strictness", station.leeway.strictness),
        )
        attempt = Attempt(
            scorer,
            text,
            rate,
            learner.session(scorer),
            leeway,
            max_seconds=station.max_seconds,
            pitch=True,
        )
        learner.name = form.get("name", "").strip()[:_LONGEST_NAME] or learner.name
        learner.recording, learner.last = Recording(attempt, scorer, rate, text, leeway), None
        station.drop_abandoned()
        return {}

    @routes.post("/<key>/feed")
    def feed(key: str) -> dict[str, Any]:
        recording = _recording(station.learner(key))
        chunk = as_frames(request.get_data())[:, 0]
        progress = recording.attempt.feed(chunk)
        seconds = recording.leeway.wait_seconds + station.max_seconds
        room = round(seconds * recording.rate) - sum(map(len, recording.kept))
        if station.audio_folder is not None and room > 0:
            recording.kept.append(chunk[:room].copy())
        return progress.to_dict()

    @routes.post("/<key>/finish")
    def finish(key: str) -> dict[str, Any]:
        learner = station.learner(key)
        ended, learner.recording = _recording(learner), None
        result = ended.attempt.finish()
        text = text_read(ended.text, result)
        learner.last = Scored(ended.scorer, ended.rate, text, ended.leeway, result)
        if ended.kept:
            station.keep(np.concatenate(ended.kept), ended.rate, result, learner)
        return outcome.outcome(result, language_of(ended.scorer.info))

    @routes.post("/<key>/corrected")
    def corrected(key: str) -> Response:
        """The body is the last attempt's audio again, since the station does not hold it."""
        learner = station.learner(key)
        if (last := learner.last) is None:
            raise Conflict("there is no attempt to correct")
        seconds = last.leeway.wait_seconds + station.max_seconds + 1
        audio = as_frames(request.get_data())
        pcm = load_audio(audio, RATE, sample_rate=last.rate, max_seconds=seconds)
        session = learner.session(last.scorer)
        done = correct(
            last.scorer, pcm, RATE, last.text, last.result, session, last.leeway.strictness
        )
        if done is None:
            raise UnprocessableEntity("the recording could not be corrected")
        response = _sound(done.pcm, RATE)
        response.headers["Fixed-Units"] = ",".join(map(str, done.fixed))
        return response

    @routes.get("/<key>/summary")
    def summary(key: str) -> list[dict[str, Any]]:
        summaries = [
            (session.summary(), language_of(scorer.info))
            for scorer, session in station.learner(key).sessions.copy().items()
        ]
        return [outcome.summary(one, language) for one, language in summaries if one.recordings]


def blueprint(station: Station) -> Blueprint:
    routes = Blueprint("kiosk", __name__)
    _add_prompt_routes(routes, station)
    _add_learner_routes(routes, station)
    return routes
