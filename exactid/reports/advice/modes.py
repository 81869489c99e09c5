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
    """The first mode that shows in the outputs by itself, but not as a response to the inputs.

    ``errors`` has the size of each output's error.
    """
    space, m = model.space, data.m
    inputs = list(zip(*data.samples))[:m]
    if not space.n or any(sum(a != b for a, b in pairwise(u)) < _CHANGES for u in inputs):
        return None
    mean = tuple(sum(u, ZERO) / len(u) if data.offset else ZERO for u in inputs)
    first_moves = []  # of the state in each run, under the mean input
    for run, start in enumerate(model.states):
        simulator = model.simulator(run)
        simulator.step(mean)
        first_moves.append(matrices.column(simulator.state) - matrices.column(start))
    with ctx.workprec(128):
        # In modal coordinates. B has a column for each input, and then each run's first move.
        A: Any = acb_mat(space.A)
        try:
            poles, vectors = A.eig(right=True, algorithm="approx")
            B = vectors.solve(acb_mat(matrices.hstack(space.B, *first_moves)), algorithm="approx")
        except ZeroDivisionError:  # A repeated pole has no modes of its own.
            return None
        C = acb_mat(space.C) * vectors

        def shows(k: int, forcing: Iterable[Any], times: int) -> bool:
            """Whether mode k, forced from zero, moves an output by so many times its error."""
            x = acb(0)
            for force in forcing:
                x = (poles[k] * x + force).mid()
                if any(abs(C[i, k] * x).mid() > times * e for i, e in enumerate(errors)):
                    return True
            return False

        def is_undriven(k: int, times: int) -> bool:
            for run in data.runs:
                by_inputs = (sum(B[k, j] * (x[j] - mean[j]) for j in range(m)) for x in run)
                if shows(k, by_inputs, times):
                    return False
            by_itself = (repeat(B[k, m + r], len(run)) for r, run in enumerate(data.runs))
            return any(shows(k, forcing, _PLAIN * times) for forcing in by_itself)

        for k, pole in enumerate(poles):
            if any(is_undriven(k, times) for times in _FAINT):
                return UndrivenMode(complex(pole))
    return None
