"""The form of a model: the degree of each output's law, and the terms in it.

These are guesses, on which no claim rests.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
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
    """The rows on the right side of the law of this output."""
    return data.rows(degrees[output], degrees)


def to_laws(data: Record, degrees: Degrees, coefficients: Coefficients) -> tuple[Law, ...]:
    """The laws subject = Σ coefficient · term, one for each output."""
    laws = []
    for i, values in enumerate(coefficients):
        rows = [*terms(data, degrees, i), subject(data, degrees, i)]
        weights = (*(-c for c in values), ONE)
        laws.append(Law.from_rows(degrees[i], data.m + data.p, rows, weights))
    return tuple(laws)


def from_laws(data: Record, laws: Sequence[Law]) -> tuple[Degrees, Coefficients]:
    """The degrees and the coefficients of these laws: the inverse of ``to_laws``."""
    degrees = tuple(law.degree for law in laws)
    flat = [law.shifted(0, law.degree) for law in laws]  # The constant comes last, as ONES does.
    return degrees, tuple(tuple(-w[r] for r in terms(data, degrees, i)) for i, w in enumerate(flat))


def raised(data: Record, laws: Sequence[Law], output: int) -> tuple[Law, ...]:
    """Laws of the same behaviour with one state more: that of ``output`` times z - 1/2."""
    degrees, law = [law.degree for law in laws], laws[output]
    degree = law.degree + 1
    weights = [a - b / 2 for a, b in zip(law.shifted(1, degree), law.shifted(0, degree))]
    for j in range(data.p):  # The shift brings in rows that the other laws stand for.
        if j != output and degrees[j] <= degree:
            factor = weights[subject(data, degrees, j)]
            weights = [a - factor * b for a, b in zip(weights, laws[j].shifted(0, degree))]
    return (*laws[:output], Law(degree, tuple(weights[:-1]), weights[-1]), *laws[output + 1 :])


def regression(grams: Grams, degrees: Sequence[int], output: int) -> tuple[Vector, Number]:
    """A law's least-squares coefficients, and its residual over what errors could explain."""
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
    if not allowed:  # Without errors, any residual stands out.
        return matrices.entries(solution), 10**9 * ONE if residual else ZERO
    return matrices.entries(solution), residual / allowed


def structures(grams: Grams, states: int, max_lag: int) -> list[Degrees]:
    """Guesses at the degrees of a model with so many states, the likeliest first.

    States go to the earliest rows that stand out from the errors. The last two guesses take the
    earliest rows whatever they are, and those that stand out most.
    """
    p = grams.data.p

    @cache
    def residual(degrees: Degrees, output: int) -> Number:
        return regression(grams, degrees, output)[1]

    def grown(threshold: Number | None) -> Degrees:
        degrees = (0,) * p

        def merit(i: int) -> tuple[bool, int, Number]:
            stands_out = threshold is not None and residual(degrees, i) > threshold
            return stands_out, -degrees[i] if stands_out else 0, residual(degrees, i)

        for _ in range(states):
            best = max((i for i in range(p) if degrees[i] < max_lag), key=merit)
            degrees = tuple(d + (i == best) for i, d in enumerate(degrees))
        return degrees

    return list(dict.fromkeys(map(grown, (ONE, ONE / 8, ZERO, None)))) if p > 1 else [(states,)]
