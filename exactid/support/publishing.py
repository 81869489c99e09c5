"""What is done to each name that the package exports, once, on import."""

from __future__ import annotations

import dataclasses
import inspect
import typing
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from .docstrings import completed


def publish(exported: Any, package: Mapping[str, Any]) -> None:
    """Complete the docstrings of a function or class, and make a class's home ``exactid``.

    A pickle then names ``exactid.Report``, wherever its source lies. ``package`` holds all exports.
    """
    for documented in (exported, *_methods(exported)):
        if "Parameters" in (documented.__doc__ or ""):
            documented.__doc__ = completed(documented.__doc__)
    if isinstance(exported, type):
        _resolve_annotations(exported, package)
        exported.__module__ = "exactid"


def _resolve_annotations(kind: type, package: Mapping[str, Any]) -> None:
    """Turn a class's annotations from text into types, where ``get_type_hints`` would fail later.

    It looks in the class's module, which is about to change. And errors lie below the results
    that they hold, so their module cannot import those classes.
    """
    # Only private arguments are of the form InitVar[...], which Python 3.10 takes for no type.
    names = {**package, "InitVar": defaultdict(lambda: Any)}
    annotated: list[Any] = [kind]
    if issubclass(kind, Exception):
        annotated += _methods(kind)
    elif dataclasses.is_dataclass(kind):
        annotated.append(kind.__init__)
    for owner in annotated:
        if own := inspect.get_annotations(owner):
            hints = typing.get_type_hints(owner, localns=names)
            owner.__annotations__ = {name: hints[name] for name in own}


def _methods(exported: Any) -> Iterator[Any]:
    """The functions behind a class's own methods, class methods and properties."""
    for member in vars(exported).values() if isinstance(exported, type) else ():
        function = getattr(member, "__func__", None) or getattr(member, "fget", member)
        if inspect.isfunction(function):
            yield function
