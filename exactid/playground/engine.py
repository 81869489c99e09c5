"""Runs ``answer`` in child processes, for the local server.

FLINT cannot be interrupted, and aborts when memory runs out. Neither may take the server with it.
"""

from __future__ import annotations

import multiprocessing
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from socket import socket

from .answers import answer, refusal

SECONDS = 30  # for one answer
_MOST_AT_ONCE = 4


def _answer_until_closed(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The server stops us.
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(answer(pipe.recv_bytes()).encode())


class _Worker:
    """A child process that answers one request after another through ``pipe``."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # Forking is unsafe with threads.
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_answer_until_closed, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()


class Engine:
    """Gives each request a worker to itself, so that no tab waits for another or can stop it."""

    def __init__(self, seconds: float = SECONDS) -> None:
        self.seconds = seconds
        self._places = threading.Semaphore(_MOST_AT_ONCE)
        self._idle = [_Worker()]

    def _idle_worker(self) -> _Worker:
        """The one that was used last, since it may remember the table; or else a new one."""
        with suppress(IndexError):
            if (worker := self._idle.pop()).process.is_alive():
                return worker
        return _Worker()

    def ask(self, request: bytes, client: socket) -> bytes:
        """The reply to a request. The work ends if it is late, or if the client hangs up."""
        with self._places:
            worker = self._idle_worker()
            try:
                worker.pipe.send_bytes(request)
                if worker.pipe in wait([worker.pipe, client], self.seconds):
                    reply = worker.pipe.recv_bytes()
                    self._idle.append(worker)
                    return reply
                cause = f"this was stopped after {self.seconds:g} seconds"
            except (EOFError, OSError):
                cause = "the computation ended without an answer (the terminal may say why)"
            worker.stop()
        return refusal(f"{cause}; use tighter bounds or fewer samples").encode()

    def close(self) -> None:
        """Stop the idle workers. A busy one ends with its request, or with this process."""
        while self._idle:
            self._idle.pop().stop()
