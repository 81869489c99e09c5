"""What public values share: the one hook by which they display, and their hold on FLINT."""

from __future__ import annotations

import importlib
from typing import Any, Generic, Literal, TypeVar

Exact = TypeVar("Exact")
SomeFace = TypeVar("SomeFace", bound="Face[Any]")


def show(value: object, form: Literal["text", "latex", "reason"]) -> str:
    """The only call up the layers: ``display`` picks the wording by the type of ``value``."""
    shown: str = getattr(importlib.import_module("exactid.display"), form)(value)
    return shown


class Displayed:
    def __str__(self) -> str:
        return show(self, "text")

    def _repr_latex_(self) -> str | None:
        return show(self, "latex") or None


class Face(Displayed, Generic[Exact]):
    """An immutable public value. ``_exact`` is its FLINT form, which the inner layers work on."""

    _exact: Exact

    @classmethod
    def _of(cls: type[SomeFace], exact: Any) -> SomeFace:
        face = cls.__new__(cls)
        face._exact = exact
        return face

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a {type(self).__name__} cannot be changed")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        return bool(self._exact == other._exact) if isinstance(other, Face) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._exact)
