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
from ..grams import Grams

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


def from_laws(data: Record, laws: Sequence[Law]) -> tuple[Degrees, Coefficients]:
    degrees = tuple(law.degree for law in laws)
    flat = [law.shifted(0, law.degree) for law in laws]  # The constant comes last, as ONES does.
    return degrees, tuple(tuple(-w[r] for r in terms(data, degrees, i)) for i, w in enumerate(flat))


def raised(data: Record, laws: Sequence[Law], output: int) -> tuple[Law, ...]:
    """The same behaviour with one state more: the law of ``output`` times z - 1/2."""
    degrees, law = [law.degree for law in laws], laws[output]
    degree = law.degree + 1
    weights = [a - b / 2 for a, b in zip(law.shifted(1, degree), law.shifted(0, degree))]
    for j in range(data.p):  # The shift brings in rows that the other laws stand for.
        if j != output and degrees[j] <= degree:
            factor = weights[subject(data, degrees, j)]
            weights = [a - factor * b for a, b in zip(weights, laws[j].shifted(0, degree))]
    return (*laws[:output], Law(degree, tuple(weights[:-1]), weights[-1]), *laws[output + 1 :])


def regression(grams: Grams, degrees: Sequence[int], output: int) -> tuple[Vector, Number]:
    """The least-squares law, and its residual over what the errors could account for."""
    rows = [*terms(grams.data, degrees, output), subject(grams.data, degrees, output)]
    gram, known = grams.gram(degrees[output], rows), range(len(rows) - 1)
    margins = grams.margins(degrees[output], rows)
    normal, target = matrices.take(gram, known, known), matrices.take(gram, known, [len(known)])
    for i in known:  # Without this, a term that is all error could get any coefficient.
        normal[i, i] += margins[i] / 10**4
    solution = matrices.solve(normal, target)
    assert solution is not None  # Normal equations have one.
    v = matrices.column((*matrices.entries(solution), -ONE))
    residual = (v.transpose() * gram * v)[0, 0]
    allowed = dot(margins, [x * x for x in matrices.entries(v)])
    return matrices.entries(solution), residual / allowed if allowed else residual and 10**9 * ONE


def structures(grams: Grams, states: int, max_lag: int) -> list[Degrees]:
    """The likeliest first. States go to the earliest rows that stand out from the errors.

    The last two guesses take the earliest rows whatever they are, and those that stand out most.
    """
    p, scores = grams.data.p, dict[tuple[Degrees, int], Number]()

    def grown(threshold: Number | None) -> Degrees:
        degrees = (0,) * p

        def merit(i: int) -> tuple[bool, int, Number]:
            if (degrees, i) not in scores:
                scores[degrees, i] = regression(grams, degrees, i)[1]
            clear = threshold is not None and scores[degrees, i] > threshold
            return clear, -degrees[i] * clear, scores[degrees, i]

        for _ in range(states):
            best = max((i for i in range(p) if degrees[i] < max_lag), key=merit)
            degrees = tuple(d + (i == best) for i, d in enumerate(degrees))
        return degrees

    return list(dict.fromkeys(map(grown, (ONE, ONE / 8, ZERO, None)))) if p > 1 else [(states,)]
