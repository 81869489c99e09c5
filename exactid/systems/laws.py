"""Difference equations, and the observer form that turns p of them into a state-space system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..rational import matrices, views
from ..rational.numbers import ZERO, Vector, dot
from .statespace import StateSpace


@dataclass(frozen=True)
class Law:
    """R_0 w(t) + ... + R_d w(t + d) = 0, where w stacks u on y."""

    degree: int
    weights: Vector  # R_0, ..., R_d laid flat

    @classmethod
    def from_rows(cls, degree: int, channels: int, rows: Sequence[int], weights: Vector) -> Law:
        """From the weights of some rows of a Hankel matrix."""
        given = dict(zip(rows, weights))
        return cls(degree, tuple(given.get(i, ZERO) for i in range((degree + 1) * channels)))

    @property
    def channels(self) -> int:
        return len(self.weights) // (self.degree + 1)

    def block(self, shift: int) -> Vector:
        return self.weights[shift * self.channels : (shift + 1) * self.channels]

    def shifted(self, shift: int, degree: int) -> Vector:
        """The weights of this law applied ``shift`` samples into a window of depth ``degree``."""
        sample = (ZERO,) * self.channels
        return sample * shift + self.weights + sample * (degree - self.degree - shift)

    def equation(self, m: int) -> views.SympyExpression:
        """Solved for the last output that it involves."""
        names = [f"u{j + 1}" for j in range(m)] + [f"y{i + 1}" for i in range(self.channels - m)]
        *rest, (lead, subject) = [
            (weight, views.signal(names[i % self.channels], i // self.channels))
            for i, weight in enumerate(self.weights)
            if weight
        ]
        return views.equation(subject, views.combination((-w / lead, term) for w, term in rest))


def observer_form(laws: Sequence[Law], m: int) -> StateSpace | None:
    """An observable system with these laws, or None if they do not determine the newest outputs.

    A law of degree d gets the states x_1 = R_d w and x_{r+1}(t) = x_r(t + 1) + R_{d-r} w(t), with
    x_{d+1} = 0. So there are as many states as the degrees add up to, and the lag is the largest.
    """
    p, n = len(laws), sum(law.degree for law in laws)
    leading = [law.block(law.degree) for law in laws]
    leading_y = matrices.from_rows([row[m:] for row in leading], p)
    if leading_y.det() == 0:
        return None
    first_states, shift = matrices.zeros(p, n), matrices.zeros(n, n)
    lower: list[Vector] = []
    for i, law in enumerate(laws):
        start = len(lower)
        lower += [law.block(law.degree - r) for r in range(1, law.degree + 1)]
        if law.degree:
            first_states[i, start] = 1
        for state in range(start + 1, len(lower)):
            shift[state - 1, state] = 1
    inverse = leading_y.inv()
    C = inverse * first_states
    D = -inverse * matrices.from_rows([row[:m] for row in leading], m)
    lower_u = matrices.from_rows([row[:m] for row in lower], m)
    lower_y = matrices.from_rows([row[m:] for row in lower], p)
    return StateSpace(shift - lower_y * C, -lower_u - lower_y * D, C, D)


def initial_state(laws: Sequence[Law], samples: Sequence[Vector]) -> Vector:
    """The state of the observer form at time 0. Samples past the end are taken as zero."""
    state = []
    for law in laws:
        window = [value for sample in samples[: law.degree] for value in sample]
        for r in range(law.degree):
            weights = law.weights[(law.degree - r) * law.channels :]
            state.append(dot(weights, window))
    return tuple(state)
