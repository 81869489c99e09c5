"""Advice names an option in the user's own words: a flag on the command line, else a keyword."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_on_command_line = ContextVar("on_command_line", default=False)
_SHORT = {"max_lag": "-L", "max_states": "-N"}


@contextmanager
def command_line() -> Iterator[None]:
    token = _on_command_line.set(True)
    try:
        yield
    finally:
        _on_command_line.reset(token)


def either(*, shell: str, python: str) -> str:
    return shell if _on_command_line.get() else python


def option(**settings: object) -> str:
    """None stands for any value, and True for a flag that takes none.

    >>> option(gaps="split", at_rest=True, error=None)
    'gaps="split", at_rest=True, error='
    >>> with command_line():
    ...     option(gaps="split", at_rest=True, max_lag=2)
    '--gaps split --at-rest -L 2'
    """
    flags, keywords = [], []
    for name, value in settings.items():
        flag = _SHORT.get(name, "--" + name.replace("_", "-"))
        flags.append(flag if value is None or value is True else f"{flag} {value}")
        written = f'"{value}"' if isinstance(value, str) else "" if value is None else value
        keywords.append(f"{name}={written}")
    return either(shell=" ".join(flags), python=", ".join(keywords))
