"""The plants (A, B) with X₊ = A X₋ + B U₋: whether there are any, and what they have in common."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ..data.states import StateRecord
from ..rational import matrices
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import ZERO, Vector, dot, primitive
from ..support import progress
from ..systems import krylov

_CHUNK = 100  # transitions that are looked at together
_SMALL = 1000  # the largest integer in a vector that is easy to read


class Pair(NamedTuple):
    """x(t + 1) = A x(t) + B u(t)."""

    A: Matrix
    B: Matrix

    @classmethod
    def split(cls, both: Matrix) -> Pair:
        """The pair in the matrix [A B]."""
        states, inputs = range(both.nrows()), range(both.nrows(), both.ncols())
        return cls(matrices.take(both, states, states), matrices.take(both, states, inputs))

    def closed_loop(self, K: Matrix) -> Matrix:
        """A + B K."""
        return self.A + self.B * K


class Conflict(NamedTuple):
    """Weights c on some transitions with [X₋; U₋] c = 0, so that X₊ c is all disturbance."""

    columns: Sequence[int]
    weights: Vector


class Unmoved(NamedTuple):
    """Combinations W x of the states that no input is seen to move: W X₊ = M W X₋."""

    W: Matrix  # in reduced echelon form; it may have no rows
    M: Matrix


def chunks(record: StateRecord) -> Iterator[range]:
    """The numbers of all transitions, in portions."""
    count = len(record.transitions)
    for start in range(0, count, _CHUNK):
        progress.update(f"transition {start:,} of {count:,}")
        yield range(start, min(start + _CHUNK, count))


def residuals(record: StateRecord, plant: Pair, columns: Sequence[int]) -> Matrix:
    """These columns of X₊ - A X₋ - B U₋."""
    before, inputs, after = record.blocks(columns)
    return after - plant.A * before - plant.B * inputs


class Plants:
    """The set of plants that fit a record exactly.

    ``columns`` are the first transitions that span the columns of [X₋; U₋], at most n + m. If any
    plant fits, they say all that the record says. ``signals`` are the first rows that span its
    rows, and ``relations`` a basis of its left kernel.
    """

    def __init__(self, record: StateRecord) -> None:
        self.record, self.n, self.m = record, record.n, record.m
        self.columns: list[int] = []
        for chunk in chunks(record):
            candidates = [*self.columns, *chunk]
            pivots = Echelon(record.blocks(candidates).stacked).pivots
            self.columns = [candidates[j] for j in pivots]
            if len(pivots) == self.n + self.m:
                break
        self.blocks = record.blocks(self.columns)
        self._rows = Echelon(self.blocks.stacked.transpose())
        self.signals = self._rows.pivots
        self.relations = [self._rows.relation(j) for j in self._rows.free]

    @cached_property
    def unseen_state(self) -> Vector | None:
        """A v other than 0 with vᵀ X₋ = 0, or None if X₋ has rank n."""
        within_states = (v[: self.n] for v in self.relations if not any(v[self.n :]))
        return next(map(readable, within_states), None)

    @property
    def relation_on_states(self) -> Vector | None:
        """A relation that involves a state, or None if all plants that fit share their A."""
        return next((v for v in self.relations if any(v[: self.n])), None)

    def on_signals(self, coefficients: Matrix) -> Pair:
        """The plant with these columns of [A B] for ``signals``, and zeros for the other rows."""
        size = self.n + self.m
        units = matrices.from_rows([matrices.unit(size, j) for j in self.signals], size)
        return Pair.split(coefficients * units)

    @cached_property
    def square(self) -> Matrix:
        """[X₋; U₋] on ``signals`` and ``columns``, which is invertible."""
        return matrices.take(self.blocks.stacked, self.signals, range(len(self.columns)))

    @cached_property
    def _coefficients(self) -> Matrix:
        """The columns of [A B] for ``signals`` that fit ``columns``."""
        return self.square.transpose().solve(self.blocks.after.transpose()).transpose()

    @cached_property
    def one(self) -> Pair:
        """A plant that fits ``columns``, and so the whole record unless there is a conflict."""
        return self.on_signals(self._coefficients)

    @cached_property
    def conflict(self) -> Conflict | None:
        """The first transition that contradicts those before it, as the last of its columns."""
        for chunk in chunks(self.record):
            misses = matrices.rows_of(residuals(self.record, self.one, chunk).transpose())
            for column, miss in zip(chunk, misses):
                if any(miss):
                    return self.dependence(column)
        return None

    def dependence(self, column: int) -> Conflict:
        """How a transition outside ``columns`` depends on them in [X₋; U₋]."""
        involved = [*self.columns, column]
        (weights,) = matrices.rows_of(matrices.kernel(self.record.blocks(involved).stacked))
        return conflict_on(involved, weights)

    @property
    def free_pair(self) -> Pair:
        """How the state answers the inputs that varied freely. X₋ must have rank n.

        The other inputs follow from these and the state, and a gain has to keep that relation.
        """
        return Pair.split(self._coefficients)

    def whole_gain(self, free_rows: Matrix) -> Matrix:
        """The K with im [I; K] ⊂ im [X₋; U₋] that has these rows for the free inputs."""
        inputs = range(self.n, self.n + self.m)
        follow = matrices.take(self._rows.reduced, range(len(self.signals)), inputs).transpose()
        return follow * matrices.vstack(matrices.identity(self.n), free_rows)

    @cached_property
    def unmoved(self) -> Unmoved:
        """A W whose M has for eigenvalues the λ at which X₊ - λ X₋ loses rank.

        If it loses rank at λ = 1, which settles every question, M is the identity and shows no
        other. Otherwise column operations turn [X₊ - X₋; X₋] into [I 0; G H], and the rank drops at
        λ exactly if 1 / (λ - 1) is an uncontrollable mode of (G, H).
        """
        progress.update("looking for states that no input moves")
        n, before, after = self.n, self.blocks.before, self.blocks.after
        constant = Echelon(matrices.kernel((after - before).transpose())).basis()
        if constant.nrows():
            return Unmoved(constant, matrices.identity(constant.nrows()))
        reduced = Echelon(matrices.vstack(after - before, before).transpose()).basis()
        lower = matrices.take(reduced, range(reduced.nrows()), range(n, 2 * n)).transpose()
        G, H = Pair.split(lower)
        W = _uncontrollable_rows(G, H)
        while (image := Echelon(W * G).basis()).nrows() < W.nrows():
            W = image  # A mode 0 of G stands for no finite λ.
        W, rows = image, range(W.nrows())
        G_on_W = matrices.take(W * G, rows, matrices.pivot_columns(W, len(rows)))
        return Unmoved(W, matrices.identity(len(rows)) + G_on_W.inv())

    def with_modes(self, unmoved: Unmoved) -> Pair:
        """A plant that fits and has W A = M W and W B = 0, so that no input reaches M's modes."""
        (W, M), (A, B) = unmoved, self.one
        pivots = matrices.pivot_columns(W, W.nrows())
        right_inverse = matrices.take(matrices.identity(self.n), range(self.n), pivots)
        return Pair(A + right_inverse * (M * W - W * A), B - right_inverse * W * B)

    def with_large_trace(self, relation: Vector) -> Pair:
        """A plant that fits and has trace A >= n, from a relation that involves a state."""
        both = matrices.hstack(*self.one)
        i = next(i for i in range(self.n) if relation[i])
        lacking = self.n - sum((both[j, j] for j in range(self.n)), ZERO)
        for j, weight in enumerate(relation):
            both[i, j] += lacking.ceil() * weight / relation[i]
        return Pair.split(both)

    @cached_property
    def next_input(self) -> Vector | None:
        """An input at the last state that raises the rank of [X₋; U₋], if there is one.

        Those that do not are an affine set, so it is enough to try the unit vectors and zero.
        """
        state = self.record.runs[-1].x[-1]
        for u in [*(matrices.unit(self.m, j) for j in range(self.m)), (ZERO,) * self.m]:
            if any(dot(relation, state + u) for relation in self.relations):
                return u
        return None


def readable(direction: Vector) -> Vector:
    """A multiple of a nonzero vector: in coprime integers if they are small, else of size 1."""
    whole = primitive(direction)
    largest = max(map(abs, whole))
    return whole if largest <= _SMALL else tuple(x / largest for x in whole)


def conflict_on(columns: Sequence[int], weights: Vector) -> Conflict:
    """The conflict with these weights, in order of time and without those that are 0."""
    used, kept = zip(*sorted((j, c) for j, c in zip(columns, weights) if c))
    return Conflict(used, readable(kept))


def _uncontrollable_rows(A: Matrix, B: Matrix) -> Matrix:
    """A basis of the rows w with w A^k B = 0 for every k."""
    if krylov.steps_to_span(B.transpose(), A.transpose()) is not None:
        return matrices.zeros(0, A.nrows())
    return matrices.kernel(krylov.row_span(B.transpose(), A.transpose()).basis)
