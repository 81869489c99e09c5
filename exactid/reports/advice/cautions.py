"""What may make a true answer mislead.

A ``Concern`` holds the facts, and ``display`` words it. Users get the ``Caution`` made of both.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

from ...support.values import text

# The gravest first. Programs are written against these.
CODES = (
    "looks_rounded",
    "no_input_effect",
    "coefficients_open",
    "gain_open",
    "unstable",
    "dead_time",
    "outlier",
    "no_spare_samples",
)


class Concern:
    code: ClassVar[str]


@dataclass(frozen=True)
class Caution:
    """A stable ``code``, and a ``text`` that ends with what to do."""

    code: str
    text: str

    def __str__(self) -> str:
        return self.text


def worded(concerns: Iterable[Concern]) -> tuple[Caution, ...]:
    ranked = sorted(concerns, key=lambda concern: CODES.index(concern.code))
    return tuple(Caution(concern.code, text(concern)) for concern in ranked)


def grave(cautions: Iterable[Caution]) -> list[Caution]:
    """All but the one that every shortest experiment has."""
    return [caution for caution in cautions if caution.code != "no_spare_samples"]


def cautions_json(cautions: Iterable[Caution]) -> list[dict[str, str]]:
    return [{"code": caution.code, "text": caution.text} for caution in cautions]
