"""Discrete-time linear systems over the rationals, Section 2.3."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from .. import progress
from ..data.trajectory import Trajectory, from_samples
from ..errors import InputError
from ..rational import matrices, polynomials, views
from ..rational.arrays import to_count, to_rows, to_vector
from ..rational.numbers import Floats, Vector, to_fractions
from . import foreign, krylov
from .parsing import to_matrix, to_state_space
from .statespace import Simulator, StateSpace
from .transfer import realize_transfer


@dataclass(frozen=True, init=False, repr=False)
class System:
    """x(t + 1) = A x(t) + B u(t), y(t) = C x(t) + D u(t). D is zero if left out.

    >>> delay = System([[0]], [[1]], [["1/2"]])
    >>> delay.lag, [str(y) for (y,) in delay.simulate([1, 4, 0]).y]
    (1, ['0', '1/2', '2'])
    """

    n: int
    m: int
    p: int
    _entries: tuple[Vector, ...]

    def __init__(self, A: Any, B: Any, C: Any, D: Any = None, *, floats: Floats = "decimal"):
        vars(self).update(vars(wrap(to_state_space(A, B, C, D, floats))))

    @classmethod
    def from_transfer_function(
        cls, numerator: Any, denominator: Any = None, *, floats: Floats = "decimal"
    ) -> System:
        """A minimal system from a SymPy expression or matrix in z, or from coefficients.

        Coefficients run from the highest power of z; several channels take p rows of m lists.
        """
        return wrap(realize_transfer(numerator, denominator, floats))

    @classmethod
    def from_control(cls, model: Any, *, floats: Floats = "decimal") -> System:
        return wrap(foreign.from_control(model, floats))

    @classmethod
    def from_scipy(cls, model: Any, *, floats: Floats = "decimal") -> System:
        return wrap(foreign.from_scipy(model, floats))

    def to_control(self, dt: float | bool = True) -> Any:
        """A python-control StateSpace, rounded to floats."""
        return foreign.to_control(self._space, dt)

    def to_scipy(self, dt: float | bool = True) -> Any:
        """A scipy.signal StateSpace, rounded to floats."""
        return foreign.to_scipy(self._space, dt)

    @cached_property
    def _space(self) -> StateSpace:
        shapes = [(self.n, self.n), (self.n, self.m), (self.p, self.n), (self.p, self.m)]
        return StateSpace(
            *(matrices.from_entries(*shape, list(e)) for shape, e in zip(shapes, self._entries))
        )

    @cached_property
    def A(self) -> views.SympyMatrix:
        return views.matrix(self._space.A)

    @cached_property
    def B(self) -> views.SympyMatrix:
        return views.matrix(self._space.B)

    @cached_property
    def C(self) -> views.SympyMatrix:
        return views.matrix(self._space.C)

    @cached_property
    def D(self) -> views.SympyMatrix:
        return views.matrix(self._space.D)

    @cached_property
    def lag(self) -> int:
        """The least k with rank Ω_k = rank Ω_{k-1}."""
        return self._space.observable_rows().steps

    @cached_property
    def is_observable(self) -> bool:
        return krylov.spans(self._space.C, self._space.A)

    @cached_property
    def is_controllable(self) -> bool:
        dual = self._space.dual()
        return krylov.spans(dual.C, dual.A)

    @property
    def is_minimal(self) -> bool:
        return self.is_observable and self.is_controllable

    def markov_parameters(self, count: int) -> tuple[views.SympyMatrix, ...]:
        """The first ``count`` of D, CB, CAB, ..."""
        series = islice(self._space.markov_parameters(), to_count(count, "count"))
        return tuple(map(views.matrix, series))

    def transfer_matrix(self) -> views.SympyMatrix:
        """C (zI - A)^-1 B + D in the symbol z, each entry in lowest terms."""
        ratios = self._space.transfer_entries()
        cells = [polynomials.view(top) / polynomials.view(bottom) for top, bottom in ratios]
        return views.grid(self.p, self.m, cells)

    def change_basis(self, S: Any, *, floats: Floats = "decimal") -> System:
        """The system (S^-1 A S, S^-1 B, C S, D)."""
        basis = to_matrix(S, "S", (self.n, self.n), floats)
        if matrices.rank(basis) < self.n:
            raise InputError("S is singular")
        A, B, C, D = self._space
        inverse = basis.inv()
        return wrap(StateSpace(inverse * A * basis, inverse * B, C * basis, D))

    def _start(self, x0: Any, floats: Floats) -> Simulator:
        return Simulator(self._space, None if x0 is None else to_vector(x0, "x0", floats, self.n))

    @progress.task("simulating")
    def simulate(self, u: Any, x0: Any = None, *, floats: Floats = "decimal") -> Trajectory:
        """The response to ``u``, one sample per row, from the state ``x0`` (zero by default)."""
        inputs, simulator = to_rows(u, "u", floats), self._start(x0, floats)
        if inputs and len(inputs[0]) != self.m:
            raise InputError(
                f"u is {len(inputs)} x {len(inputs[0])} but the system has {self.m} inputs; "
                "each row is one sample"
            )
        samples = []
        for t, sample in enumerate(inputs):
            progress.update(f"sample {t} of {len(inputs)}")
            samples.append(sample + simulator.step(sample))
        return from_samples(self.m, self.p, samples)

    def plant(
        self, x0: Any = None, *, floats: Floats = "decimal"
    ) -> Callable[[Any], tuple[Fraction, ...]]:
        """A function that takes u(t), returns y(t) and keeps the state to itself."""
        simulator = self._start(x0, floats)
        return lambda u: to_fractions(simulator.step(to_vector(u, "u", floats, self.m)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_entries, (self.n, self.m, self.p, self._entries)

    def __repr__(self) -> str:
        return f"<System: n = {self.n}, m = {self.m}, p = {self.p}>"

    def __str__(self) -> str:
        return views.pretty(self._space._asdict())

    def _repr_latex_(self) -> str:
        return views.display(views.named_latex(self._space._asdict()))


def _from_entries(n: int, m: int, p: int, entries: tuple[Vector, ...]) -> System:
    system = object.__new__(System)
    vars(system).update(n=n, m=m, p=p, _entries=entries)
    return system


def wrap(space: StateSpace) -> System:
    sizes = space.A.nrows(), space.D.ncols(), space.D.nrows()
    return _from_entries(*sizes, tuple(map(matrices.entries, space)))


def space_of(system: System) -> StateSpace:
    return system._space
