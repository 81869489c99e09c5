"""What advice asks the user to do, as values that each front end words in its own way.

The same ``Option(max_lag=2)`` is ``max_lag=2`` in Python, ``-L 2`` on the command line, and a
field or a button in the playground.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

_SHORT_FLAGS = {"max_lag": "-L", "max_states": "-N"}
_FUNCTIONS = {"next": "OnlineExperiment", "experiment": "run_experiment", "orders": "order_profile"}


class Action:
    """Something that the user can do. ``str`` gives it in the words of the current front end."""

    def __str__(self) -> str:
        return current_front_end().words(self)


@dataclass(init=False)
class Option(Action):
    """Settings to give, by their keywords.

    None stands for any value, True for a flag that takes none, False for leaving that flag out,
    and a list holds the texts of numbers.

    >>> str(Option(gaps="split", at_rest=True, error=None, levels=["-1", "1"]))
    'gaps="split", at_rest=True, error=, levels=[-1, 1]'
    >>> with command_line():
    ...     str(Option(gaps="split", at_rest=True, max_lag=2, error=["0.5"]))
    '--gaps split --at-rest -L 2 --error 0.5'
    """

    settings: dict[str, Any]

    def __init__(self, **settings: object) -> None:
        self.settings = settings


@dataclass
class OptionName(Action):
    """An option that is named without asking for a value of it."""

    keyword: str


@dataclass(init=False)
class Command(Action):
    """A command to run, or the function that does the same, with settings as for ``Option``.

    >>> str(Command("next", horizon=12)), str(Command("fit"))
    ('OnlineExperiment(data=..., horizon=12)', 'fit()')
    """

    name: str
    settings: dict[str, Any]

    def __init__(self, name: str, /, **settings: object) -> None:
        self.name, self.settings = name, settings


@dataclass(kw_only=True)
class Either(Action):
    """An action whose words on the command line and in Python follow no rule."""

    shell: str
    python: str


class FrontEnd:
    """Words actions as Python's keywords and functions. Other front ends subclass it."""

    def offers(self, action: Action) -> bool:
        """Whether the user can do this here."""
        return True

    def words(self, action: Action) -> str:
        """What the user types or presses to do it."""
        if isinstance(action, Option):
            return ", ".join(map(_keyword_argument, action.settings.items()))
        if isinstance(action, Command):
            arguments = ["data=..."] if action.name == "next" else []
            arguments += map(_keyword_argument, action.settings.items())
            return f"{_FUNCTIONS.get(action.name, action.name)}({', '.join(arguments)})"
        if isinstance(action, OptionName):
            return action.keyword
        if isinstance(action, Either):
            return action.python
        raise TypeError(f"no words for {action!r}")


class CommandLine(FrontEnd):
    """Words actions as flags and commands."""

    def words(self, action: Action) -> str:
        if isinstance(action, Option):
            flags = " ".join(map(_flag_argument, action.settings.items()))
            return flags.replace(" no -", " and no -")
        if isinstance(action, Command):
            arguments = map(_flag_argument, action.settings.items())
            return f"`{' '.join(['exactid', action.name, *arguments])}`"
        if isinstance(action, OptionName):
            return _flag_argument((action.keyword, None))
        return action.shell if isinstance(action, Either) else super().words(action)


def _keyword_argument(setting: tuple[str, Any]) -> str:
    keyword, value = setting
    if isinstance(value, str):
        value = f'"{value}"'
    elif isinstance(value, list):
        value = value[0] if len(value) == 1 else f"[{', '.join(value)}]"
    return f"{keyword}={'' if value is None else value}"


def _flag_argument(setting: tuple[str, Any]) -> str:
    keyword, value = setting
    name = _SHORT_FLAGS.get(keyword, "--" + keyword.replace("_", "-"))
    if value is False:
        return f"no {name}"
    if value is None or value is True:
        return name
    return f"{name} {','.join(value) if isinstance(value, list) else value}"


_PYTHON = FrontEnd()
_current = ContextVar("front_end", default=_PYTHON)


def current_front_end() -> FrontEnd:
    """The one that the user is talking to: Python, unless a ``front_end`` block says otherwise."""
    return _current.get()


@contextmanager
def front_end(chosen: FrontEnd) -> Iterator[None]:
    """Inside this block, all actions are worded by ``chosen``."""
    token = _current.set(chosen)
    try:
        yield
    finally:
        _current.reset(token)


def command_line() -> AbstractContextManager[None]:
    """Inside this block, all actions are worded as flags and commands."""
    return front_end(CommandLine())


# The message of an error is a string from the start, so it takes its words at once.


def option(**settings: object) -> str:
    """The words for an ``Option``."""
    return str(Option(**settings))


def flag(keyword: str) -> str:
    """The words for an ``OptionName``."""
    return str(OptionName(keyword))


def command(name: str) -> str:
    """The words for a ``Command``."""
    return str(Command(name))


def either(*, shell: str, python: str) -> str:
    """The words for an ``Either``."""
    return str(Either(shell=shell, python=python))
