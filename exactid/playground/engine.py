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
    """Answers one request at a time."""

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

    def stop(self) -> None:
        """Give up the request in hand. The next one starts a new process."""
        self._process.kill()
        self._process.join()

    def ask(self, request: bytes) -> bytes:
        with self._turn:
            if not (self._process.is_alive() or self._closed):
                self._start()
            try:
                self._pipe.send_bytes(request)
                if self._pipe.poll(self.seconds):
                    return self._pipe.recv_bytes()
                cause = f"this was stopped after {self.seconds:g} seconds"
            except (EOFError, OSError):
                cause = "the computation ended without an answer (the terminal may say why)"
            self.stop()
        return refusal(f"{cause}; use tighter bounds, fewer samples or the command line").encode()

    def close(self) -> None:
        self._closed = True
        self.stop()
