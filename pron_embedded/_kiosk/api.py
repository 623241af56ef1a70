"""`/v1`: scoring for thin clients."""

from typing import IO, Any

from flask import Blueprint, request
from werkzeug.datastructures import CombinedMultiDict, MultiDict

from pron_embedded._audio.load import load_audio
from pron_embedded._core.errors import PronError
from pron_embedded._core.language_tags import language_named
from pron_embedded._core.packs import LARGE
from pron_embedded._feedback.strings import LANGUAGES, strings
from pron_embedded._kiosk.kept import Turn, keep
from pron_embedded._kiosk.station import Station
from pron_embedded._scoring.request import Text

_FIELDS = (
    "text",
    "choices",
    "lang",
    "rate",
    "method",
    "measures",
    "pitch",
    "session",
    "strictness",
    "advice",
)
_SWITCH = {"1": True, "true": True, "0": False, "false": False}


def text_of(fields: "MultiDict[str, str]") -> Text:
    choices = fields.getlist("choices")
    if len(fields.getlist("text")) + bool(choices) > 1:
        raise PronError("give one text, or else choices once for each allowed answer")
    if not (choices or "text" in fields or "lang" in fields):
        raise PronError("the field text is missing; for free speech, give lang instead")
    return choices or fields.get("text")


def rate_of(fields: "MultiDict[str, str]") -> int | None:
    rate = fields.get("rate")
    if rate is not None and not (rate.isdecimal() and len(rate) < 9):
        raise PronError("rate must be a whole number of hertz")
    return None if rate is None else int(rate)


def language_of_request(fields: "MultiDict[str, str]") -> str | None:
    return language_named(fields.get("lang", ""))


def _switch(fields: "MultiDict[str, str]", name: str) -> bool:
    value = fields.get(name, "0").lower()
    if value not in _SWITCH:
        raise PronError(f"{name} must be 1 or 0")
    return _SWITCH[value]


def _advice_language(fields: "MultiDict[str, str]") -> str | None:
    """`advice=1` leaves the language to the client's Accept-Language."""
    wanted = fields.get("advice", "0").lower()
    if wanted in _SWITCH:
        return request.accept_languages.best_match(LANGUAGES, "en") if _SWITCH[wanted] else None
    strings(wanted)  # refuses a language before anything is scored
    return wanted


def _upload() -> tuple[bytes | IO[bytes], "MultiDict[str, str]"]:
    if request.mimetype == "multipart/form-data":
        if "audio" not in request.files:
            raise PronError("the form has no file named audio")
        return request.files["audio"].stream, CombinedMultiDict([request.args, request.form])
    if request.is_json:
        raise PronError("send a form with the file audio, or the audio as the body; not JSON")
    return request.get_data(), request.args


def blueprint(station: Station) -> Blueprint:
    routes = Blueprint("api", __name__)

    @routes.post("/score")
    def score() -> dict[str, Any]:
        audio, fields = _upload()
        if unknown := [name for name in fields if name not in _FIELDS]:
            raise PronError(f"no field {unknown[0][:40]!r}: there are {', '.join(_FIELDS)}")
        text = text_of(fields)
        scorer = station.scorers.pick(text, language_of_request(fields))
        session, turn, adviser = None, None, _advice_language(fields)
        if (key := fields.get("session")) is not None:
            session = station.learners.get(key).setdefault(scorer, scorer.session())
            turn = Turn(key)
        rate = scorer.info.sample_rate
        pcm = load_audio(audio, rate, sample_rate=rate_of(fields), max_seconds=station.max_seconds)
        result = scorer.score(
            pcm,
            text,
            sample_rate=rate,
            method=fields.get("method"),
            measures=_switch(fields, "measures"),
            pitch=_switch(fields, "pitch"),
            session=session,
            strictness=fields.get("strictness"),
        )
        if station.audio_folder:
            keep(station.audio_folder, pcm, rate, result, turn)
        return result.to_dict() | ({"advice": result.advice(adviser)} if adviser else {})

    @routes.post("/sessions")
    def new_session() -> tuple[dict[str, str], int]:
        return {"session": station.learners.add({})}, 201

    @routes.get("/sessions/<key>")
    def summaries(key: str) -> dict[str, Any]:
        return {
            scorer.info.name.removesuffix(LARGE): session.summary().to_dict()
            for scorer, session in station.learners.get(key).copy().items()
        }

    @routes.delete("/sessions/<key>")
    def forget(key: str) -> tuple[str, int]:
        station.learners.drop(key)
        return "", 204

    return routes
