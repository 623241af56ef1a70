"""The web application: limits, headers and errors that hold for every route."""

import mimetypes
from typing import Any
from urllib.parse import unquote_to_bytes

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from pron_embedded._core.errors import PronError
from pron_embedded._kiosk import api, page_routes
from pron_embedded._kiosk.hosts import Hosts
from pron_embedded._kiosk.station import Station

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_PAGE_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


def create_app(station: Station, max_bytes: int, hosts: Hosts) -> Flask:
    for suffix, kind in _PAGE_TYPES.items():  # Windows' registry may call any of them text/plain
        mimetypes.add_type(kind, suffix)
    app = Flask(__name__, static_folder="page", static_url_path="/page")
    app.config["MAX_CONTENT_LENGTH"] = max_bytes
    provider: Any = app.json
    provider.sort_keys, provider.ensure_ascii = False, False
    app.register_blueprint(api.blueprint(station), url_prefix="/v1")
    app.register_blueprint(page_routes.blueprint(station), url_prefix="/kiosk")

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.before_request
    def refuse_other_sites() -> None:
        hosts.check(request)

    @app.before_request
    def refuse_other_encodings() -> None:
        """Werkzeug would leave such bytes escaped, and the escapes would be scored as a text."""
        try:
            unquote_to_bytes(request.query_string).decode()
        except UnicodeDecodeError:
            raise PronError("the query is not UTF-8: on Windows, run chcp 65001 first") from None

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(PronError)
    def bad_input(error: PronError) -> tuple[dict[str, str], int]:
        return {"error": str(error)}, 400

    @app.errorhandler(HTTPException)
    def http_error(error: HTTPException) -> tuple[dict[str, Any], int, dict[str, str]]:
        cause = error.description
        if isinstance(error, RequestEntityTooLarge):
            cause = (
                f"the upload is too large: the limit is {max_bytes >> 20} MiB"
                if (request.content_length or 0) > max_bytes
                else "the form is too large: send the audio as a file, and a shorter text"
            )
        if error.__cause__ is not None and error.code == 500:
            app.logger.error("%s", error.__cause__)
        headers = {name: value for name, value in error.get_headers() if name == "Allow"}
        return {"error": cause}, error.code or 500, headers

    return app
