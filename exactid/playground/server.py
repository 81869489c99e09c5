"""The web server behind ``exactid playground``: on loopback only, and for its own page only."""

from __future__ import annotations

import json
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.resources import files
from socketserver import TCPServer
from typing import Any

from ..errors import InputError
from .answers import MAX_REQUEST_BYTES, refusal
from .engine import Engine

MANIFEST = "exactid-site.json"  # tells the page where its Python is
_LOOPBACK = "127.0.0.1"
_TYPES = {
    "css": "text/css",
    "html": "text/html",
    "js": "text/javascript",
    "json": "application/json",
    "svg": "image/svg+xml",
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def page_files() -> dict[str, bytes]:
    """The contents of the folder page/, by name."""
    entries = files("exactid.playground").joinpath("page").iterdir()
    return {e.name: e.read_bytes() for e in entries if e.name.rpartition(".")[2] in _TYPES}


class Server(ThreadingHTTPServer):
    """Serves the page from memory, so no request ever names a file on disk."""

    allow_reuse_address = sys.platform != "win32"  # There it would share a port that is in use.
    request_queue_size = 64
    engine: Engine | None = None

    def __init__(self, port: int = 0) -> None:
        if not 0 <= port <= 65535:
            raise InputError(f"--port must be between 0 and 65535, not {port}")
        self.files = {**page_files(), MANIFEST: json.dumps({"python": None}).encode()}
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            raise InputError(
                f"cannot listen on port {port}: {error.strerror}; "
                "leave out --port to get a free one"
            ) from None
        port = self.server_address[1]
        self.address = f"http://{_LOOPBACK}:{port}/"
        self.engine = Engine()

    def server_bind(self) -> None:
        TCPServer.server_bind(self)  # HTTPServer would also look up the host's name.

    def server_close(self) -> None:
        super().server_close()
        if self.engine:
            self.engine.close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exc_info()[1], OSError):  # A closed tab is no fault.
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    """GET gives the page's files, and POST /answer takes its questions."""

    server: Server
    timeout = 20  # for a client that goes silent

    def _send(self, status: HTTPStatus, content: bytes, kind: str = "json") -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{_TYPES[kind]}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def _refuse(self, status: HTTPStatus, cause: str) -> None:
        self._send(status, refusal(cause).encode())

    def _is_for_us(self) -> bool:
        """Whether the request names this machine as its host.

        Another site can point its own name at this machine, but cannot send our name. The port
        may differ from ours, as through an SSH tunnel.
        """
        return self.headers.get("Host", "").partition(":")[0] in (_LOOPBACK, "localhost")

    def do_GET(self) -> None:
        name = self.path.partition("?")[0].removeprefix("/") or "index.html"
        if not self._is_for_us():
            self._refuse(HTTPStatus.FORBIDDEN, f"the playground is at {self.server.address}")
        elif name not in self.server.files:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        else:
            self._send(HTTPStatus.OK, self.server.files[name], name.rpartition(".")[2])

    def do_POST(self) -> None:
        assert self.server.engine
        length = self.headers.get("Content-Length", "")
        if not self._is_for_us() or self.headers["Origin"] != f"http://{self.headers['Host']}":
            self._refuse(HTTPStatus.FORBIDDEN, "the playground answers only its own page")
        elif self.path != "/answer":
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        elif not (length.isdecimal() and len(length) < 20):
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "the request must state its length")
        elif int(length) > MAX_REQUEST_BYTES:
            self._refuse(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
                f"the request is larger than the limit of {MAX_REQUEST_BYTES:,} bytes",
            )
        else:
            request = self.rfile.read(int(length))
            self._send(HTTPStatus.OK, self.server.engine.ask(request, self.connection))

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal shows the address and nothing else."""
