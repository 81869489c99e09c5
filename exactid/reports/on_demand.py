"""Fields of a frozen dataclass that are worked out when they are first read."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type)

LATER: Any = object()  # Given to the constructor in place of a value.


class _Field:
    """A descriptor that works out its value at the first read, unless it was given one."""

    def __init__(self, name: str, work_out: Callable[[Any], Any]) -> None:
        self._name, self._work_out = name, work_out

    def __set__(self, instance: object, value: Any) -> None:
        if value is not LATER:
            vars(instance)[self._name] = value

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        if self._name not in vars(instance):
            self.__set__(instance, self._work_out(instance))
        return vars(instance)[self._name]


def on_demand(**fields: Callable[[Any], Any]) -> Callable[[Kind], Kind]:
    """Let these fields of a dataclass be given as ``LATER``. Each function takes the instance."""

    def decorate(kind: Kind) -> Kind:
        for name, work_out in fields.items():
            setattr(kind, name, _Field(name, work_out))
        return kind

    return decorate
