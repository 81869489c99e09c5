"""Signs in a recorded input that it was no free signal: it follows the outputs, or holds little."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import sqrt

from ...data.excitation import order_of
from ...data.record import Record
from ...rational.numbers import ZERO
from ...systems.statespace import StateSpace
from .auto import read_channel
from .remarks import ExcitedByRounding, InverseController, PoorInput
from .signs import order_beyond_rounding

_FELT = 4  # The direct term makes at least a quarter of an output's range.
_SMOOTH = 0.3  # the correlation of neighbours, and at least three times what chance gives


def _free_form(data: Record) -> list[int]:
    """An input with a few levels was set by someone."""
    return [j for j in range(data.m) if not read_channel(data, j).few]


def _is_smooth(data: Record, j: int) -> bool:
    values = [sample[j] for sample in data.samples]
    mean = sum(values, ZERO) / len(values)
    values = [value - mean for value in values]
    together = sum((a * b for a, b in pairwise(values)), ZERO) / sum(x * x for x in values)
    return float(together) > max(_SMOOTH, 3 / sqrt(len(values)))


def inverse_controller(data: Record, space: StateSpace) -> InverseController | None:
    """A loop that only disturbances drive obeys its controller exactly, and hides the plant.

    No data tell that from a plant. But the inverse of a P or PI controller is unusual for one:
    its direct term is at least its steady-state gain.
    """
    if (settled := space.response()) is None:
        return None
    spans = [max(channel) - min(channel) for channel in zip(*data.samples)]

    def is_direct(j: int) -> bool:
        felt = (span / spans[j] / _FELT for span in spans[data.m :])
        return any(
            max(abs(settled[i, j]), x) <= abs(space.D[i, j]) != 0 for i, x in enumerate(felt)
        )

    suspect = tuple(j for j in _free_form(data) if is_direct(j) and _is_smooth(data, j))
    return InverseController(suspect) if suspect else None


def poor_inputs(data: Record, states: int) -> Iterator[PoorInput]:
    """Too poor to tell this many states from one more: a few sines, or decaying modes."""
    needed = 2 * (states + 1) + 1
    for j in _free_form(data) if len(data.ends(needed)) >= 2 * needed else ():
        runs = tuple(tuple(sample[j : j + 1] for sample in run) for run in data.runs)
        alone = Record(1, 0, runs, data.at_rest, data.offset)
        order = order_beyond_rounding(alone, needed)
        if (order := order_of(alone, needed) if order is None else order) < needed:
            yield PoorInput(j, order)


def excited_by_rounding(u: Record, needed: int) -> Iterator[ExcitedByRounding]:
    """With few columns, the proof of an order may fail for any input."""
    order = order_beyond_rounding(u, needed)
    if order is not None and order < needed and len(u.ends(order)) >= 2 * u.full_rank(order, 0):
        yield ExcitedByRounding(order, needed)
