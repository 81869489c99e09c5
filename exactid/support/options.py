"""Advice names an option in the user's own words: a flag on the command line, else a keyword."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

_place = ContextVar[Literal["python", "shell", "page"]]("place", default="python")
_SHORT = {"max_lag": "-L", "max_states": "-N"}
_FUNCTIONS = {"next": "OnlineExperiment(data=...)", "orders": "order_profile()"}


@contextmanager
def command_line(*, page: bool = False) -> Iterator[None]:
    """The playground's ``page`` labels its fields with the flags, but has no commands."""
    token = _place.set("page" if page else "shell")
    try:
        yield
    finally:
        _place.reset(token)


def either(*, shell: str, python: str) -> str:
    return python if _place.get() == "python" else shell


def command(name: str) -> str:
    where = " on the command line" if _place.get() == "page" else ""
    return either(shell=f"`exactid {name}`{where}", python=_FUNCTIONS.get(name, f"{name}()"))


def flag(name: str) -> str:
    return either(shell=_SHORT.get(name, "--" + name.replace("_", "-")), python=name)


def option(**settings: object) -> str:
    """None stands for any value, True for a flag that takes none, and a list holds numbers' texts.

    >>> option(gaps="split", at_rest=True, error=None, levels=["-1", "1"])
    'gaps="split", at_rest=True, error=, levels=[-1, 1]'
    >>> with command_line():
    ...     option(gaps="split", at_rest=True, max_lag=2, error=["0.5"])
    '--gaps split --at-rest -L 2 --error 0.5'
    """
    flags, keywords = [], []
    for name, value in settings.items():
        typed = written = "" if value is None else str(value)
        if isinstance(value, str):
            written = f'"{value}"'
        elif isinstance(value, list):
            typed, written = ",".join(value), f"[{', '.join(value)}]" if value[1:] else value[0]
        flags.append(flag(name) if value is None or value is True else f"{flag(name)} {typed}")
        keywords.append(f"{name}={written}")
    return either(shell=" ".join(flags), python=", ".join(keywords))
