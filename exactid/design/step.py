"""The record of one sample of an experiment."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ..data.trajectory import Trajectory, samples_of
from ..identification.structure import Structure, stalling_inputs, structure_to_depth
from ..rational.affine import AffineSet, empty_set
from ..rational.numbers import Vector, format_vector, shorten, to_fractions

Phase = Literal["design", "offline", "validation"]


@dataclass(frozen=True)
class Step:
    """Sample ``time``, taken at ``depth`` k. Ranks and sets are worked out when asked for.

    The ranks before the sample are ``rank_G``, ``rank_H`` and ``rank_H_shallower`` (depth k - 1).
    Only the design phase has a set to avoid.
    """

    time: int
    depth: int
    phase: Phase
    _data: Trajectory = field(repr=False)  # up to and including this sample

    @property
    def input(self) -> tuple[Fraction, ...]:
        return to_fractions(samples_of(self._data)[-1][: self._data.m])

    @property
    def output(self) -> tuple[Fraction, ...]:
        return to_fractions(samples_of(self._data)[-1][self._data.m :])

    @cached_property
    def _before(self) -> Structure:
        return structure_to_depth(self._data[:-1], self.depth)

    @cached_property
    def rank_G(self) -> int:
        return self._before.G(self.depth).rank()

    @cached_property
    def rank_H(self) -> int:
        return self.rank_G + sum(degree > self.depth for degree in self._before.degrees)

    @cached_property
    def rank_H_shallower(self) -> int:
        return self._before.H(self.depth - 1).rank() if self.depth else 0

    @cached_property
    def rank_H_after(self) -> int:
        return structure_to_depth(self._data, self.depth).H(self.depth).rank()

    @property
    def rank_rose(self) -> bool:
        return self.rank_H_after > self.rank_H

    @cached_property
    def affine_set(self) -> AffineSet:
        if self.phase != "design":
            return empty_set(self._data.m)
        return stalling_inputs(self._before, self.depth)

    @property
    def outside(self) -> bool:
        """Whether the input avoided the set. That is enough for the rank to rise, not needed."""
        return self.input not in self.affine_set


HEADINGS = ("t", "k", "u(t)", "y(t)", "rank G", "rank H", "set to avoid", "avoided")
SHOWN_STEPS = 30
_WIDEST_SET = 28


def _brief_point(values: Vector) -> str:
    parts = [re.sub(r"(\.\d{4})\d{3,}", r"\1...", text) for text in format_vector(values[:4])]
    return "(" + shorten(", ".join(parts + ["..."] * (len(values) > 4))) + ")"


def _brief_set(avoid: AffineSet) -> str:
    if len(text := str(avoid)) <= _WIDEST_SET:
        return text
    return {0: "a point", 1: "a line"}.get(avoid.dimension, f"dimension {avoid.dimension}")


def cells(step: Step) -> tuple[str, ...]:
    """One row of the step table."""
    sample, m = samples_of(step._data)[-1], step._data.m
    design = step.phase == "design"
    return (
        str(step.time),
        str(step.depth),
        _brief_point(sample[:m]),
        _brief_point(sample[m:]),
        str(step.rank_G),
        f"{step.rank_H} -> {step.rank_H_after}",
        _brief_set(step.affine_set) if design else f"({step.phase})",
        ("yes" if step.outside else "no") if design else "",
    )


def table_latex(steps: Sequence[Step]) -> str:
    head, *body = (
        " & ".join(map(_typeset, row)) for row in [HEADINGS, *map(cells, steps[:SHOWN_STEPS])]
    )
    body += [r"\vdots"] * (len(steps) > SHOWN_STEPS)
    return r"\begin{array}{rrllrlll}" + head + r"\\ \hline " + r"\\ ".join(body) + r"\end{array}"


def _typeset(cell: str) -> str:
    cell = re.sub(r" ?(a )?[a-z]{2,}( [a-zA-Z]+)* ?", r"\\text{\g<0>}", cell)
    return re.sub(r"u(\d+)", r"u_{\1}", cell).replace("->", r"\to").replace("*", r"\,")
