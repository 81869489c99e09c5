"""The form of a model: the degree of each output's law, and the terms in it.

These are guesses, on which no claim rests.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from ...data.record import Record
from ...rational import matrices
from ...rational.numbers import ONE, ZERO, Number, Vector, dot
from ...systems.laws import Law
from .counts import Counts

Degrees: TypeAlias = tuple[int, ...]
Coefficients: TypeAlias = tuple[Vector, ...]  # of each output's terms


def subject(data: Record, degrees: Sequence[int], output: int) -> int:
    """The row that the law of this output is solved for."""
    return degrees[output] * (data.m + data.p) + data.m + output


def terms(data: Record, degrees: Sequence[int], output: int) -> list[int]:
    return data.rows(degrees[output], degrees)


def to_laws(data: Record, degrees: Degrees, coefficients: Coefficients) -> tuple[Law, ...]:
    return tuple(
        Law.from_rows(
            degrees[i],
            data.m + data.p,
            [*terms(data, degrees, i), subject(data, degrees, i)],
            (*(-c for c in values), ONE),
        )
        for i, values in enumerate(coefficients)
    )


def regression(counts: Counts, degrees: Sequence[int], output: int) -> tuple[Vector, Number]:
    """The least-squares law, and its residual over what the errors could account for."""
    rows = [*terms(counts.data, degrees, output), subject(counts.data, degrees, output)]
    gram, known = counts.gram(degrees[output], rows), range(len(rows) - 1)
    margins = counts.margins(degrees[output], rows)
    normal, target = matrices.take(gram, known, known), matrices.take(gram, known, [len(known)])
    for i in known:  # Without this, a term that is all error could get any coefficient.
        normal[i, i] += margins[i] / 10**4
    solution = matrices.solve(normal, target)
    assert solution is not None  # Normal equations have one.
    v = matrices.column((*matrices.entries(solution), -ONE))
    residual = (v.transpose() * gram * v)[0, 0]
    allowed = dot(margins, [x * x for x in matrices.entries(v)])
    return matrices.entries(solution), residual / allowed if allowed else residual and 10**9 * ONE


def structures(counts: Counts, states: int, max_lag: int) -> list[Degrees]:
    """The likeliest first. States go to the earliest rows that stand out from the errors."""
    p, scores = counts.data.p, dict[tuple[Degrees, int], Number]()

    def grown(threshold: Number) -> Degrees:
        degrees = (0,) * p

        def merit(i: int) -> tuple[bool, int, Number]:
            if (degrees, i) not in scores:
                scores[degrees, i] = regression(counts, degrees, i)[1]
            clear = scores[degrees, i] > threshold
            return clear, -degrees[i] * clear, scores[degrees, i]

        for _ in range(states):
            best = max((i for i in range(p) if degrees[i] < max_lag), key=merit)
            degrees = tuple(d + (i == best) for i, d in enumerate(degrees))
        return degrees

    return list(dict.fromkeys(map(grown, (ONE, ONE / 8, ZERO)))) if p > 1 else [(states,)]
