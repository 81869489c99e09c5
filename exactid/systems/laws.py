"""Difference equations, and the observer form that turns p of them into a state-space system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..data.record import ONES, signal_of
from ..rational import matrices, symbolic
from ..rational.numbers import ZERO, Number, Vector, dot
from .statespace import StateSpace


@dataclass(frozen=True)
class Law:
    """A difference equation, or a row of a kernel representation, where w stacks u on y::

    R_0 w(t) + ... + R_d w(t + d) + constant = 0
    """

    degree: int
    weights: Vector  # R_0, ..., R_d laid flat
    constant: Number = ZERO

    @classmethod
    def from_rows(cls, degree: int, channels: int, rows: Sequence[int], weights: Vector) -> Law:
        """The law with these weights on some rows of a Hankel matrix, and 0 on the rest."""
        given = dict(zip(rows, weights))
        flat = tuple(given.get(i, ZERO) for i in range((degree + 1) * channels))
        return cls(degree, flat, given.get(ONES, ZERO))

    @property
    def channels(self) -> int:
        return len(self.weights) // (self.degree + 1)

    def block(self, shift: int) -> Vector:
        """R_shift."""
        return self.weights[shift * self.channels : (shift + 1) * self.channels]

    def shifted(self, shift: int, degree: int) -> Vector:
        """The weights ``shift`` samples into a window of depth ``degree``, then the constant."""
        sample = (ZERO,) * self.channels
        after = sample * (degree - self.degree - shift)
        return (*sample * shift, *self.weights, *after, self.constant)

    def solved_for(self, channel: int) -> tuple[list[tuple[int, Number]], Number]:
        """The terms, by their place in ``weights``, and the constant that give its newest value."""
        subject = self.degree * self.channels + channel
        lead = -self.weights[subject]
        terms = [(i, w / lead) for i, w in enumerate(self.weights) if w and i != subject]
        return terms, self.constant / lead

    def equation(self, m: int, output: int) -> symbolic.SympyExpression:
        """The law as a SymPy equation, solved for the newest value of this output."""
        (terms, constant), q = self.solved_for(m + output), self.channels
        parts = [(weight, symbolic.signal(*signal_of(row, m, q))) for row, weight in terms]
        subject = symbolic.signal(f"y{output + 1}", self.degree)
        return symbolic.equation(subject, symbolic.combination([*parts, (constant, 1)]))


def observer_form(laws: Sequence[Law], m: int) -> tuple[StateSpace, Vector] | None:
    """An observable system with these laws, and its constants; None if y(t) is not determined.

    A law of degree d gets the states x_1 = R_d w and x_{r+1}(t) = x_r(t + 1) + R_{d-r} w(t), with
    x_{d+1} = -constant. So the degrees add up to the number of states, and the largest is the lag.
    """
    p, n = len(laws), sum(law.degree for law in laws)

    def block(law: Law, shift: int) -> Vector:  # The constant is the weight of a further input.
        return (ZERO if shift else law.constant, *law.block(shift))

    m += 1
    leading = [block(law, law.degree) for law in laws]
    leading_y = matrices.from_rows([row[m:] for row in leading], p)
    if leading_y.det() == 0:
        return None
    first_states, shift = matrices.zeros(p, n), matrices.zeros(n, n)
    lower: list[Vector] = []  # the other blocks, one for each state
    for i, law in enumerate(laws):
        start = len(lower)
        lower += [block(law, law.degree - r) for r in range(1, law.degree + 1)]
        if law.degree:
            first_states[i, start] = 1
        for state in range(start + 1, len(lower)):
            shift[state - 1, state] = 1
    inverse = leading_y.inv()
    C = inverse * first_states
    D = -inverse * matrices.from_rows([row[:m] for row in leading], m)
    lower_u = matrices.from_rows([row[:m] for row in lower], m)
    lower_y = matrices.from_rows([row[m:] for row in lower], p)
    B = -lower_u - lower_y * D
    constants = matrices.entries(matrices.take(matrices.vstack(B, D), range(n + p), [0]))
    B, D = (matrices.take(M, range(M.nrows()), range(1, m)) for M in (B, D))
    return StateSpace(shift - lower_y * C, B, C, D), constants


def initial_state(laws: Sequence[Law], samples: Sequence[Vector]) -> Vector:
    """The state of the observer form at time 0. Samples past the end are taken as zero."""
    state = []
    for law in laws:
        window = [value for sample in samples[: law.degree] for value in sample]
        for r in range(law.degree):
            weights = law.weights[(law.degree - r) * law.channels :]
            state.append(dot(weights, window))
    return tuple(state)
