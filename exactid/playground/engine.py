"""``answer`` in a process of its own.

FLINT cannot be interrupted, and aborts when memory runs out. Neither may take the server with it.
"""

from __future__ import annotations

import multiprocessing
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection

from .answers import answer, refusal

SECONDS = 30


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The server stops us.
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(answer(pipe.recv_bytes()).encode())


class Engine:
    """Answers one request at a time, and starts afresh after one that it had to give up."""

    def __init__(self, seconds: float = SECONDS) -> None:
        self.seconds = seconds
        self._turn = threading.Lock()
        self._closed = False
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # Forking is unsafe with threads.
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()

    def _stop(self) -> None:
        self._process.kill()
        self._process.join()

    def ask(self, request: bytes) -> bytes:
        with self._turn:
            try:
                self._pipe.send_bytes(request)
                if self._pipe.poll(self.seconds):
                    return self._pipe.recv_bytes()
                cause = f"this was stopped after {self.seconds:g} seconds"
            except (EOFError, OSError):
                cause = "the computation ended without an answer (the terminal may say why)"
            self._stop()
            if not self._closed:
                self._start()
        return refusal(f"{cause}; use tighter bounds, fewer samples or the command line").encode()

    def close(self) -> None:
        self._closed = True
        self._stop()
