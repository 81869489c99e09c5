import http.client
import json
import signal
import socket
import subprocess
import sys
import threading
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from exactid.playground.answers import MAX_REQUEST_BYTES
from exactid.playground.engine import Engine
from exactid.playground.server import Server

SAMPLE = b'{"ask": "sample", "name": "by-hand"}'


@pytest.fixture(scope="module")
def server():
    with Server() as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def fetch(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", path, body, headers)
    with connection.getresponse() as reply:
        return reply.status, reply.read()


def test_it_serves_its_page_on_loopback(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert b"exactid playground" in fetch(server.address, "/")[1]
    status, reply = fetch(server.address, "/answer", SAMPLE, Origin=server.address[:-1])
    assert (status, json.loads(reply)["form"]["max_lag"]) == (200, "1")


@pytest.mark.parametrize("path", ["/server.py", "/../server.py", "/page/main.js", "/answer"])
def test_it_serves_nothing_else(server, path):
    assert fetch(server.address, path)[0] == 404


def test_it_answers_only_its_own_page(server):
    other = {"Host": "other.example", "Origin": "http://other.example"}
    assert fetch(server.address, "/", **other)[0] == 403
    for headers in (other, {}, {"Origin": other["Origin"]}, {"Origin": "http://127.0.0.1:1"}):
        assert fetch(server.address, "/answer", b"", **headers)[0] == 403


@pytest.mark.parametrize("length, status", [(MAX_REQUEST_BYTES + 1, 413), (-1, 411), ("x", 411)])
def test_the_length_is_checked_before_reading(server, length, status):
    headers = {"Origin": server.address[:-1], "Content_Length": str(length)}
    assert fetch(server.address, "/answer", b"", **headers)[0] == status


def test_the_engine_outlives_a_late_answer_a_crash_and_a_client_that_hangs_up():
    engine, (client, tab) = Engine(seconds=0), socket.socketpair()
    with closing(engine), client, tab:
        assert b"stopped after 0 seconds" in engine.ask(b'{"ask": "example"}', client)
        engine.seconds = 60
        assert "form" in json.loads(engine.ask(SAMPLE, client))
        (worker,) = engine._idle
        worker.pipe.send_bytes = lambda request: worker.process.kill()
        assert b"ended without an answer" in engine.ask(SAMPLE, client)
        assert "form" in json.loads(engine.ask(SAMPLE, client))
        (worker,) = engine._idle
        tab.close()
        assert "error" in json.loads(engine.ask(b'{"ask": "example"}', client))
        assert not worker.process.is_alive()


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_the_command_prints_its_address_and_stops_quietly():
    command = [sys.executable, "-m", "exactid", "playground", "--no-browser"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A shell's & ignores it.
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert fetch(address, "/answer", SAMPLE, Origin=address[:-1])[0] == 200
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, out, "Traceback" in err) == (0, "", False)


def test_bad_calls(server, cli):
    for call, words in [
        (f"--port {server.server_address[1]}", "leave out --port"),
        ("--port 70000", "between 0 and 65535"),
        ("--port 0 --export site", "takes no --port"),
        ("--export=", "name of a folder"),
    ]:
        status, out, err = cli(f"playground --no-browser {call}")
        assert (status, out, words in err) == (2, "", True)


def test_other_commands_do_not_load_the_playground():
    code = "import sys, exactid.cli.main as m; m.build_parser(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"exactid.playground", "http.server", "webbrowser"} & {*loaded}
