"""`/kiosk`: what the page asks for. These routes change with the page."""

from typing import Any

import numpy as np
from flask import Blueprint, Response, request
from werkzeug.exceptions import Conflict, NotFound

from pron_embedded._attempt import Attempt
from pron_embedded._audio import load_audio
from pron_embedded._errors import PronError
from pron_embedded._feedback.units import MARKS, language_of, remarks, units, weak_points
from pron_embedded._kiosk.api import rate_of, text_of
from pron_embedded._kiosk.station import Learner, Recording, Station, wav_bytes
from pron_embedded._lessons import Item
from pron_embedded._limits import checked_rate
from pron_embedded._samples import as_frames

_PLAYBACK_RATE = 32000


def _described(item: Item, address: str) -> dict[str, Any]:
    return {
        "text": item.text,
        "answers": item.answers,
        "hint": item.hint,
        "lang": item.language,
        "model": address if item.audio else None,
    }


def _recording(learner: Learner) -> Recording:
    if (recording := learner.recording) is None:
        raise Conflict("no recording is under way")
    return recording


def blueprint(station: Station) -> Blueprint:
    routes = Blueprint("kiosk", __name__)

    @routes.get("/lessons")
    def lessons() -> dict[str, Any]:
        described = [
            {
                "title": lesson.title,
                "items": [
                    _described(item, f"kiosk/lessons/{number}/{index}.wav")
                    for index, item in enumerate(lesson.items)
                ],
            }
            for number, lesson in enumerate(station.lessons)
        ]
        return {"lessons": described, "keeps_audio": station.audio_folder is not None}

    @routes.get("/lessons/<int:lesson>/<int:item>.wav")
    def model_recording(lesson: int, item: int) -> Response:
        """By number and decoded afresh, so that no other file can be served."""
        try:
            pcm = load_audio(station.lessons[lesson].items[item].audio, _PLAYBACK_RATE)
        except (IndexError, PronError):
            raise NotFound("the lesson has no such recording") from None
        return Response(wav_bytes(pcm, _PLAYBACK_RATE), mimetype="audio/wav")

    @routes.post("/check")
    def check() -> dict[str, Any]:
        text = text_of(request.form)
        station.scorers.pick(text).stream(text, max_seconds=1)
        return {}

    @routes.post("/<key>/begin")
    def begin(key: str) -> dict[str, Any]:
        learner, text = station.learner(key), text_of(request.form)
        rate = checked_rate(rate_of(request.form))
        scorer = station.scorers.pick(text, request.form.get("lang"))
        session = learner.session(scorer)
        attempt = Attempt(scorer, text, rate, session, max_seconds=station.max_seconds, pitch=True)
        learner.recording = Recording(attempt, scorer, rate)
        return {}

    @routes.post("/<key>/feed")
    def feed(key: str) -> dict[str, Any]:
        recording = _recording(station.learner(key))
        chunk = as_frames(request.get_data())[:, 0]
        progress = recording.attempt.feed(chunk)
        room = station.max_seconds * recording.rate - sum(map(len, recording.kept))
        if station.audio_folder is not None and room > 0:
            recording.kept.append(chunk[:room].copy())
        return progress.to_dict()

    @routes.post("/<key>/finish")
    def finish(key: str) -> dict[str, Any]:
        learner = station.learner(key)
        recording, learner.recording = _recording(learner), None
        result, language = recording.attempt.finish(), language_of(recording.scorer.info)
        if recording.kept:
            station.keep(np.concatenate(recording.kept), recording.rate, result)
        return {
            "result": result.to_dict(),
            "language": language,
            "remarks": remarks(result),
            "units": [
                {**unit.to_dict(), "mark": MARKS[unit.verdict]} for unit in units(result, language)
            ],
        }

    @routes.get("/<key>/summary")
    def summary(key: str) -> list[dict[str, Any]]:
        summaries = [
            (language_of(scorer.info), session.summary())
            for scorer, session in station.learner(key).sessions.copy().items()
        ]
        return [
            {
                "language": language,
                "recordings": one.recordings,
                "score": one.score,
                "weak": [point.to_dict() for point in weak_points(one, language)],
            }
            for language, one in summaries
            if one.recordings
        ]

    return routes
