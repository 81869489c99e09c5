"""What public values share: how they display, and their hold on a FLINT form."""

from __future__ import annotations

from functools import singledispatch
from typing import Any, Generic, Literal, TypeAlias, TypeVar

Medium: TypeAlias = Literal["terminal", "notebook", "formula", "paper"]
Exact = TypeVar("Exact")
SomeValue = TypeVar("SomeValue", bound="PublicValue[Any]")


@singledispatch
def shown(value: object, medium: Medium) -> str:
    """The value for a terminal, for a notebook, or as a formula for LaTeX's math mode.

    ``display`` registers the one implementation, so that no layer imports one above it.
    """
    raise NotImplementedError


class Displayed:
    """A value that prints as text, and is typeset in a notebook and by ``sympy.latex``."""

    def __str__(self) -> str:
        return shown(self, "terminal")

    def _repr_latex_(self) -> str | None:
        return shown(self, "notebook") or None

    def _latex(self, printer: object) -> str:
        return shown(self, "formula")


class PublicValue(Displayed, Generic[Exact]):
    """An immutable public value. ``_exact`` is its FLINT form, which the inner layers work on."""

    _exact: Exact

    @classmethod
    def _of(cls: type[SomeValue], exact: Any) -> SomeValue:
        """The public value around this FLINT form, without the constructor's checks."""
        value = cls.__new__(cls)
        value._exact = exact
        return value

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a {type(self).__name__} cannot be changed")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        return (
            bool(self._exact == other._exact) if isinstance(other, PublicValue) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self._exact)
