"""One self-erasing status line for long work, on a terminal or in a notebook."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

QUIET_SECONDS = 1.0
REFRESH_SECONDS = 0.2
_STRIDE = 1000  # quick items between two looks at the time

Item = TypeVar("Item")


class _Line:
    """The status line, and the tasks that are under way."""

    def __init__(self) -> None:
        self.labels: list[str] = []
        self.started = self.drawn = 0.0
        self.width = 0

    def draw(self, text: str) -> None:
        sys.stderr.write(f"\r{text:<{self.width}}" + ("" if text else "\r"))
        sys.stderr.flush()
        self.width = len(text)


_line = _Line()


def _wanted() -> bool:
    """Whether to draw: on a terminal or in a notebook, unless EXACTID_PROGRESS says."""
    setting = os.environ.get("EXACTID_PROGRESS")
    if setting is not None:
        return setting != "0"
    return sys.stderr is not None and ("ipykernel" in sys.modules or sys.stderr.isatty())


@contextmanager
def task(label: str) -> Iterator[None]:
    """Name the work that ``update`` reports on inside this block. Also works as a decorator."""
    if not _line.labels:
        _line.started = time.monotonic()
    _line.labels.append(label)
    try:
        yield
    finally:
        _line.labels.pop()
        if _line.width and not _line.labels:
            _line.draw("")


def update(text: str, *, before_long_step: bool = False) -> None:
    """Say what is being done. FLINT cannot be interrupted, so long steps announce themselves."""
    now = time.monotonic()
    due = now - _line.started >= QUIET_SECONDS and now - _line.drawn >= REFRESH_SECONDS
    if _line.labels and (due or before_long_step) and _wanted():
        _line.drawn = now
        _line.draw(f"{_line.labels[0]}: {text} ({now - _line.started:.0f} s)")


def counted(items: Iterable[Item], what: str) -> Iterator[Item]:
    """The items, with an update now and then. ``what`` names one, as in "row"."""
    for k, item in enumerate(items):
        if k % _STRIDE == 0 and k:
            update(f"{what} {k:,}")
        yield item
