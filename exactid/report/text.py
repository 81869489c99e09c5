"""Results for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from ..design.step import Step
from ..design.step_table import HEADINGS, cells
from ..rational import views
from ..rational.numbers import height
from ..systems.model import Model
from ..systems.system import space_of

_READABLE_BITS = 6000


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def step_table(steps: Sequence[Step]) -> str:
    return table([HEADINGS, *map(cells, steps)])


def is_readable(model: Model) -> bool:
    """Whether the model is small enough to print whole."""
    system = model.system
    if max(system.n, system.m, system.p) > views.SHOWN:
        return False
    return sum(height(tuple(M.entries())) for M in space_of(system)) <= _READABLE_BITS


def model_text(model: Model) -> str:
    """The matrices and, if the model is small, its equations and transfer matrix."""
    if not is_readable(model):
        return str(model)
    system, transfer = model.system, model.system.transfer_matrix()
    lines = [str(model), "", "difference equations:"]
    lines += [f"  {views.inline(equation)}" for equation in model.equations]
    lines += ["", "transfer matrix:"]
    lines += [
        f"  u{j + 1} -> y{i + 1}:  {views.inline(transfer[i, j])}"
        for i, j in product(range(system.p), range(system.m))
    ]
    return "\n".join(lines)
