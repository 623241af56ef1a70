"""Which requests are meant for this station, and come from its own page or from no page."""

import ipaddress
import socket
from collections.abc import Iterable
from urllib.parse import urlsplit

from werkzeug.exceptions import Forbidden
from werkzeug.wrappers import Request

from pron_embedded._core.errors import PronError


def _name_and_port(address: str) -> tuple[str, int | None]:
    """Of `NAME`, `NAME:PORT` or a URL. The name is as a browser sends it, or empty."""
    try:
        parts = urlsplit(address if "//" in address else f"//{address}")
        return (parts.hostname or "").rstrip(".").encode("idna").decode(), parts.port
    except ValueError:
        return "", None


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


class Hosts:
    def __init__(self, allowed: Iterable[str] = (), listening_on: str = "localhost") -> None:
        self._allowed = set()
        for given in allowed:
            if not (name := _name_and_port(given)[0]) or "*" in name:
                raise PronError(f"--allow-host takes one whole name, not {given!r}")
            self._allowed.add(name)
        machine = socket.gethostname().lower()  # getfqdn would ask a name server
        short = machine.partition(".")[0]
        self._own = {"localhost", "127.0.0.1", "::1", machine, short, f"{short}.local"}
        self._own.add(listening_on.lower())

    def check(self, request: Request) -> None:
        """Any site can point a name of its own at this machine, but not an address."""
        host, port = _name_and_port(request.headers.get("Host", "localhost"))
        if not (host in self._own or host in self._allowed or _is_address(host)):
            raise Forbidden(f"to reach this station as {host[:80]}, start it with --allow-host")
        is_foreign = request.headers.get("Sec-Fetch-Site") == "cross-site"
        if is_foreign and request.method != "GET":  # a link to the page is welcome
            raise Forbidden("pages of other sites may not use this station")
        if "Origin" in request.headers:
            origin, origin_port = _name_and_port(request.headers["Origin"])
            is_here = (origin == host or origin in self._own) and origin_port == port
            if not (is_here or origin in self._allowed):
                raise Forbidden(
                    "pages of other sites may not use this station: name a proxy with --allow-host"
                )
