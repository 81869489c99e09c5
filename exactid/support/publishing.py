"""What is done to each name that the package exports, once, on import."""

from __future__ import annotations

import inspect
import typing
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
    if isinstance(exported, type) and issubclass(exported, Exception):
        # They lie below the results that they hold, and so cannot import those classes.
        for method in _methods(exported):
            method.__annotations__ = typing.get_type_hints(method, localns=dict(package))
    if isinstance(exported, type):
        # Annotations are looked up in the class's module, so resolve them while that is its own.
        if own := inspect.get_annotations(exported):
            hints = typing.get_type_hints(exported)
            exported.__annotations__ = {name: hints[name] for name in own}
        exported.__module__ = "exactid"


def _methods(exported: Any) -> Iterator[Any]:
    """The functions behind a class's own methods, class methods and properties."""
    for member in vars(exported).values() if isinstance(exported, type) else ():
        function = getattr(member, "__func__", None) or getattr(member, "fget", member)
        if inspect.isfunction(function):
            yield function
