"""Modes of a model that move, but not by its inputs, so that they may be no part of the plant.

A drift, a hum or a bad first sample fits as a further mode, with a zero that all but cancels it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, repeat
from typing import Any

from flint import acb, acb_mat, ctx

from ...data.record import Record
from ...rational import matrices
from ...rational.numbers import ZERO, Number
from ...systems.realization import Realization
from .remarks import UndrivenMode

_FAINT = (1, 2, 3)  # times an output's error: the inputs move the mode by less than one of these,
_PLAIN = 3  # and on its own it moves by so many times that.
_CHANGES = 4  # With fewer, an input's effect passes for that of the initial state.


def undriven(data: Record, model: Realization, errors: Sequence[Number]) -> UndrivenMode | None:
    """The first such mode. ``errors`` has the size of each output's error."""
    space, m = model.space, data.m
    inputs = list(zip(*data.samples))[:m]
    if not space.n or any(sum(a != b for a, b in pairwise(u)) < _CHANGES for u in inputs):
        return None
    mean = tuple(sum(u, ZERO) / len(u) if data.offset else ZERO for u in inputs)
    first_steps = []  # of the state in each run, under the mean input
    for run, start in enumerate(model.states):
        (simulator := model.simulator(run)).step(mean)
        first_steps.append(matrices.column(simulator.state) - matrices.column(start))
    with ctx.workprec(128):
        A: Any = acb_mat(space.A)
        try:
            poles, vectors = A.eig(right=True, algorithm="approx")
            B = vectors.solve(acb_mat(matrices.hstack(space.B, *first_steps)), algorithm="approx")
        except ZeroDivisionError:  # A repeated pole has no modes of its own.
            return None
        C = acb_mat(space.C) * vectors

        def exceeds(k: int, pushes: Iterable[Any], times: int) -> bool:
            x = acb(0)
            for push in pushes:
                x = (poles[k] * x + push).mid()
                if any(abs(C[i, k] * x).mid() > times * e for i, e in enumerate(errors)):
                    return True
            return False

        def is_undriven(k: int, level: int) -> bool:
            for run in data.runs:
                pushes = (sum(B[k, j] * (x[j] - mean[j]) for j in range(m)) for x in run)
                if exceeds(k, pushes, level):
                    return False
            own = (repeat(B[k, m + r], len(run)) for r, run in enumerate(data.runs))
            return any(exceeds(k, pushes, _PLAIN * level) for pushes in own)

        faint = (z for k, z in enumerate(poles) if any(is_undriven(k, x) for x in _FAINT))
        return next((UndrivenMode(complex(z)) for z in faint), None)
