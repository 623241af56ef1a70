"""The HTTP API, on a real server."""

import http.client
import io
import json
import mimetypes
import os
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace
from urllib.parse import urlencode

import needs
import numpy as np
import pytest
import soundfile

from pron_embedded import Scorer
from pron_embedded._scoring.scorers import Scorers


@pytest.fixture(scope="module")
def address(serving, clips):
    options = ["--lesson", clips / "clips.csv", "--max-seconds", "9", "--max-megabytes", "1"]
    with serving(*options, "--allow-host", "Pron.School.example") as address:
        yield address


@pytest.fixture(scope="module")
def ni_hao(clips):
    return (clips / "ni-hao.wav").read_bytes()


def ask(address, method, path, body=None, headers=None, /, **query):
    connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=120)
    connection.request(method, f"{path}?{urlencode(query, doseq=True)}", body, headers or {})
    response = connection.getresponse()
    content = response.read()
    connection.close()
    is_json = content and response.getheader("Content-Type") == "application/json"
    return response.status, json.loads(content) if is_json else content


def form(**fields):
    werkzeug = needs.module("werkzeug")
    if "audio" in fields:
        fields["audio"] = werkzeug.datastructures.FileStorage(io.BytesIO(fields["audio"]), "a.wav")
    boundary, body = werkzeug.test.encode_multipart(fields)
    return body, {"Content-Type": f'multipart/form-data; boundary="{boundary}"'}


def test_the_answer_is_the_clis_json(address, pron, clips, ni_hao):
    expected = 200, pron("score", clips / "ni-hao.wav", "你好", "--json", "--measures").json()[0]
    fields = {"text": "你好", "measures": "1"}
    assert ask(address, "POST", "/v1/score", *form(audio=ni_hao, **fields)) == expected
    assert ask(address, "POST", "/v1/score", ni_hao, **fields) == expected
    assert ask(address, "POST", "/v1/score", ni_hao[44:], rate=16000, **fields) == expected
    assert ask(address, "POST", "/v1/score", ni_hao, choices=["再见", "你好"])[1]["choice"] == 1
    assert ask(address, "POST", "/v1/score", ni_hao, lang="zh")[1]["status"] == "ok"


def test_advice_and_strictness_are_the_librarys(address, pron, clips, ni_hao):
    result = Scorer("zh").score(ni_hao, "你号", strictness="strict")
    fields = {"text": "你号", "strictness": "strict"}
    expected = 200, {**result.to_dict(), "advice": result.advice("zh")}
    assert ask(address, "POST", "/v1/score", ni_hao, advice="zh", **fields) == expected
    chinese = {"Accept-Language": "zh-CN"}
    assert ask(address, "POST", "/v1/score", ni_hao, chinese, advice="1", **fields) == expected
    run = pron("score", clips / "ni-hao.wav", "你号", "--strictness", "strict", "--json")
    assert run.json() == [result.to_dict()] and result.advice("zh")


@pytest.mark.parametrize(
    ("body", "query", "status", "cause"),
    [
        (None, {}, 400, "text is missing"),
        (None, {"text": ""}, 400, "empty"),
        (None, {"text": "你好Ж"}, 400, "Ж"),
        (None, {"text": "好" * 3000}, 400, "too long"),
        (None, {"text": ["你", "好"]}, 400, "one text"),
        (None, {"txet": "你好"}, 400, "no field 'txet'"),
        (None, {"text": "你好", "method": "best"}, 400, "method"),
        (None, {"text": "你好", "strictness": "harsh"}, 400, "strictness"),
        (None, {"text": "你好".encode("gbk")}, 400, "not UTF-8"),
        (None, {"text": "你好", "pitch": "maybe"}, 400, "pitch"),
        (None, {"text": "你好", "rate": "fast"}, 400, "rate"),
        (None, {"text": "你好", "lang": "firmware_models/zh.pron"}, 400, "no language"),
        (None, {"text": "你好", "session": "unknown"}, 404, "no such session"),
        (b"", {"text": "你好"}, 400, "empty"),
        (b"examples/clips/ni-hao.wav", {"text": "你好"}, 400, "cannot decode"),
        (b"\x1a\x45\xdf\xa3" + bytes(99), {"text": "你好"}, 400, "WebM"),
        (bytes(10 * 32000), {"text": "你好", "rate": 16000}, 400, "limit is 9 seconds"),
        (bytes(2 << 20), {"text": "你好"}, 413, "limit is 1 MiB"),
    ],
    ids=range(18),
)
def test_a_bad_request_is_told_its_cause(address, ni_hao, body, query, status, cause):
    answer = ask(address, "POST", "/v1/score", ni_hao if body is None else body, **query)
    assert answer[0] == status and cause in answer[1]["error"]


def test_other_bad_requests(address, ni_hao):
    assert "no file named audio" in ask(address, "POST", "/v1/score", *form(text="a"))[1]["error"]
    assert ask(address, "GET", "/v1/score")[0] == 405
    foreign = {"Sec-Fetch-Site": "cross-site"}
    assert ask(address, "POST", "/v1/score", ni_hao, foreign, text="你好")[0] == 403
    assert ask(address, "POST", "/kiosk/attempts/old/finish") == (404, {"error": "attempt_lost"})


@pytest.mark.parametrize(
    ("host", "origin", "status"),
    [
        ("localhost:8000", "http://localhost:8000", 201),
        ("192.168.1.7:8000", "http://192.168.1.7:8000", 201),
        ("[::1]:8000", None, 201),
        (f"{socket.gethostname().upper()}:8000", None, 201),
        ("pron.school.example", "https://pron.school.example", 201),
        ("127.0.0.1:8000", "https://pron.school.example", 201),  # a proxy that rewrites Host
        ("other.example:8000", None, 403),
        ("other.example:8000", "http://other.example:8000", 403),
        ("localhost.other.example", None, 403),
        ("127.0.0.1:8000", "http://other.example:8000", 403),
        ("127.0.0.1:8000", "http://192.0.2.1:8000", 403),
        ("127.0.0.1:8000", "http://127.0.0.1:3000", 403),
        ("127.0.0.1:8000", "null", 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(address, host, origin, status):
    headers = {"Host": host} | ({"Origin": origin} if origin else {})
    answer = ask(address, "POST", "/v1/sessions", None, headers)
    assert answer[0] == status and (status == 201 or "--allow-host" in answer[1]["error"])


def test_the_pages_types_do_not_depend_on_the_system():
    needs.module("flask")
    from pron_embedded._kiosk import app, hosts, station

    mimetypes.add_type("text/plain", ".js")
    site = app.create_app(station.Station(Scorers(), [], 9, None), 1 << 20, hosts.Hosts())
    with site.test_client().get("/page/main.js") as answer:
        assert answer.mimetype == "text/javascript"


@pytest.mark.slow
def test_serving_scoring_and_speaking_reach_nothing_outside(piper_voice, ni_hao, tmp_path):
    """strace fails each try to connect or send, so not even a leak would get out."""
    log, home = tmp_path / "calls", tmp_path / "home"
    home.mkdir()
    calls = "connect,sendmsg,sendmmsg"
    watch = ["-f", "-o", log, "-e", f"trace={calls}", "-e", f"inject={calls}:error=ENETUNREACH"]
    command = [needs.program("strace", "-o", os.devnull, "true"), *watch, sys.executable]
    command += ["-m", "pron_embedded", "serve", "--port", "0", "--model", "en"]
    command += ["--voice", piper_voice]
    plain = {"HOME": str(home), "PATH": os.environ["PATH"]}  # as a user has it: nothing opts out
    with subprocess.Popen(
        command, env=plain, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as server:
        try:
            address = re.search(r"http://[\d.:]+", server.stdout.readline())[0]
            assert ask(address, "POST", "/v1/score", ni_hao, text="hello")[0] == 200
            assert ask(address, "POST", "/kiosk/model", *form(text="teacher"))[0] == 200
        finally:
            os.killpg(server.pid, signal.SIGTERM)
    assert "AF_INET" not in log.read_text() and not list(home.iterdir())


def test_only_the_lessons_recordings_are_served(address):
    status, content = ask(address, "GET", "/kiosk/lessons/0/0.wav")
    assert status == 200 and soundfile.info(io.BytesIO(content)).duration > 1
    for path in [
        "/kiosk/lessons/0/99.wav",
        "/kiosk/lessons/0/-1.wav",
        "/kiosk/lessons/0/clips.csv",
        "/page/../app.py",
        "/page/%2e%2e/app.py",
    ]:
        assert ask(address, "GET", path)[0] == 404


def test_twenty_learners_at_once_are_kept_apart(address, clips):
    together = threading.Barrier(20)
    cases = [("zh", "ni-hao.wav", "你好"), ("en", "hello.wav", "hello")]

    def practise(number):
        pack, clip, text = cases[number % 2]
        scorer, audio = Scorer(pack), (clips / clip).read_bytes()
        alone = scorer.session()
        together.wait(60)
        key = ask(address, "POST", "/v1/sessions")[1]["session"]
        for _ in range(2 + number % 3):
            answer = ask(address, "POST", "/v1/score", audio, text=text, session=key)
            assert answer == (200, scorer.score(audio, text, session=alone).to_dict())
        assert ask(address, "GET", f"/v1/sessions/{key}")[1] == {pack: alone.summary().to_dict()}
        assert ask(address, "DELETE", f"/v1/sessions/{key}")[0] == 204
        assert ask(address, "GET", f"/v1/sessions/{key}")[0] == 404

    with ThreadPoolExecutor(20) as pool:
        list(pool.map(practise, range(20)))


def test_audio_is_kept_when_asked(serving, ni_hao, tmp_path):
    with serving("--keep-audio", tmp_path / "kept") as address:
        result = ask(address, "POST", "/v1/score", ni_hao, text="你好")[1]
    saved_result, saved_audio = sorted((tmp_path / "kept").iterdir())
    assert json.loads(saved_result.read_bytes()) == result
    assert np.array_equal(soundfile.read(saved_audio)[0], soundfile.read(io.BytesIO(ni_hao))[0])


def test_a_port_in_use_is_named(pron, address):
    assert pron("serve", "--port", address.rsplit(":")[-1]).refused("cannot listen on 127.0.0.1")


def test_curl_with_hanzi_in_the_query(address, clips):
    url = f"{address}/v1/score?text=你好&lang=zh-CN"
    command = [needs.program("curl"), "--noproxy", "*", "--data-binary", "@ni-hao.wav", url]
    answer = json.loads(subprocess.run(command, cwd=clips, capture_output=True).stdout)
    assert (answer["text"], answer["status"]) == ("你好", "ok")


def test_a_malformed_host_is_refused(address):
    """By Waitress itself, from its release 3.1."""
    assert ask(address, "POST", "/v1/sessions", None, {"Host": "["})[0] in (400, 403)


def begin_upload(address):
    connection = socket.create_connection(("127.0.0.1", int(address.rsplit(":")[-1])), 10)
    connection.sendall(
        b"POST /v1/score?text=a HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\n\r\nRIFF"
    )
    return connection


def test_stalled_uploads_give_way(address, ni_hao):
    with ExitStack() as stack:
        stalled = [stack.enter_context(begin_upload(address)) for _ in range(230)]
        assert ask(address, "POST", "/v1/score", ni_hao, text="你好")[0] == 200
        stalled[0].setblocking(False)
        assert stalled[0].recv(99).startswith(b"HTTP/1.1 408")


def test_an_upload_that_trickles_is_ended_and_one_that_keeps_up_is_not(monkeypatch):
    needs.module("waitress")
    from pron_embedded._kiosk import server as module

    monkeypatch.setattr(module, "USUAL", module.Patience(0.5, 1000))
    listener = socket.create_server(("127.0.0.1", 0))
    server = module.create_server(lambda *_: [], listener, 1 << 20, lambda: None)
    address = f":{listener.getsockname()[1]}"
    with begin_upload(address) as trickling, begin_upload(address) as steady:
        for _ in range(15):
            if len(server.active_channels) == 2:
                trickling.send(b"x")
            steady.send(bytes(1000))
            server.asyncore.loop(0.01, map=server._map, count=4)
            time.sleep(0.05)
        assert trickling.recv(99).startswith(b"HTTP/1.1 408")
        assert [one.addr for one in server.active_channels.values()] == [steady.getsockname()]
    server.task_dispatcher.shutdown()
    server.asyncore.close_all(server._map)


def test_abandoned_attempts_are_dropped(monkeypatch):
    needs.module("waitress")
    needs.module("flask")
    from pron_embedded._kiosk import app, hosts, server
    from pron_embedded._kiosk import station as module

    monkeypatch.setattr(module, "MAX_RECORDINGS", 2)
    station = module.Station(Scorers(), [], 9, None)
    client = app.create_app(station, 1 << 20, hosts.Hosts()).test_client()
    fields = {"text": "hello", "rate": 16000, "turn": "a"}
    keys = [client.post("/kiosk/attempts", data=fields).json["key"] for _ in range(3)]

    def feed(key):
        return client.post(f"/kiosk/attempts/{key}/feed", data=bytes(2)).status_code

    assert [feed(key) for key in keys] == [404, 200, 200]
    later = time.monotonic() + module.ABANDONED_SECONDS + 1
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: later))
    feed(keys[2])
    listener = socket.create_server(("127.0.0.1", 0))
    idle = server.create_server(client.application, listener, 1 << 20, station.drop_abandoned)
    idle.asyncore.loop(0, map=idle._map, count=1)
    idle.task_dispatcher.shutdown()
    idle.asyncore.close_all(idle._map)
    assert [feed(key) for key in keys] == [404, 404, 200]
