"""Discrete-time linear systems over the rationals, Section 2.3."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..data.trajectory import Trajectory, from_samples
from ..errors import InputError
from ..rational import matrices, polynomials, symbolic
from ..rational.arrays import ArrayLike, to_count, to_rows, to_vector
from ..rational.numbers import Floats, Vector, to_fractions
from ..support import progress
from ..support.values import PublicValue
from . import libraries
from .markov import realize_markov
from .shapes import to_matrix, to_sample_time, to_state_space
from .statespace import Simulator, StateSpace
from .transfer import realize_transfer

if TYPE_CHECKING:
    import control
    import scipy.signal

Plant = Callable[[ArrayLike], tuple[Fraction, ...]]


class System(PublicValue[StateSpace]):
    """x(t + 1) = A x(t) + B u(t), y(t) = C x(t) + D u(t). D is zero if left out.

    ``dt`` is the sample time. It is handed on and saved, and takes no part in any comparison.

    >>> delay = System([[0]], [[1]], [["1/2"]])
    >>> delay.lag, [str(y) for (y,) in delay.simulate([1, 4, 0]).y]
    (1, ['0', '1/2', '2'])
    """

    _dt: Fraction | None = None

    def __init__(
        self,
        A: ArrayLike,
        B: ArrayLike,
        C: ArrayLike,
        D: ArrayLike | None = None,
        *,
        floats: Floats = "decimal",
        dt: float | Fraction | str | None = None,
    ):
        self._exact = to_state_space(A, B, C, D, floats)
        self._dt = to_sample_time(dt)

    @classmethod
    def from_transfer_function(
        cls,
        numerator: ArrayLike,
        denominator: ArrayLike | None = None,
        *,
        floats: Floats = "decimal",
    ) -> System:
        """A minimal system from a SymPy expression or matrix in z, or from coefficients.

        Coefficients run from the highest power of z; several channels take p rows of m lists.
        """
        return System._of(realize_transfer(numerator, denominator, floats))

    @classmethod
    def from_markov_parameters(
        cls,
        parameters: ArrayLike,
        *,
        max_lag: int | None = None,
        max_states: int | None = None,
        floats: Floats = "decimal",
    ) -> System:
        """The one minimal system within the bounds that starts with these D, CB, CAB, ...

        If they do not determine it, UndeterminedError says how many more the bounds call for.
        """
        return System._of(realize_markov(parameters, max_lag, max_states, floats))

    @classmethod
    def from_control(cls, model: control.LTI, *, floats: Floats = "decimal") -> System:
        return System._of(libraries.from_control(model, floats))

    @classmethod
    def from_scipy(cls, model: scipy.signal.dlti, *, floats: Floats = "decimal") -> System:
        return System._of(libraries.from_scipy(model, floats))

    def to_control(self, dt: float | bool = True) -> control.StateSpace:
        """A python-control StateSpace, rounded to floats. True means the system's own ``dt``."""
        return libraries.to_control(self._exact, dt, self.dt)

    def to_scipy(self, dt: float | bool = True) -> scipy.signal.StateSpace:
        """A scipy.signal StateSpace, rounded to floats. True means the system's own ``dt``."""
        return libraries.to_scipy(self._exact, dt, self.dt)

    @property
    def dt(self) -> Fraction | None:
        return self._dt

    @property
    def n(self) -> int:
        return self._exact.n

    @property
    def m(self) -> int:
        return self._exact.D.ncols()

    @property
    def p(self) -> int:
        return self._exact.D.nrows()

    @cached_property
    def A(self) -> symbolic.SympyMatrix:
        return symbolic.matrix(self._exact.A)

    @cached_property
    def B(self) -> symbolic.SympyMatrix:
        return symbolic.matrix(self._exact.B)

    @cached_property
    def C(self) -> symbolic.SympyMatrix:
        return symbolic.matrix(self._exact.C)

    @cached_property
    def D(self) -> symbolic.SympyMatrix:
        return symbolic.matrix(self._exact.D)

    @cached_property
    def lag(self) -> int:
        """The least k with rank Ω_k = rank Ω_{k-1}."""
        return self._exact.observable_rows().steps

    @property
    def is_observable(self) -> bool:
        return self._exact.is_observable

    @property
    def is_controllable(self) -> bool:
        return self._exact.is_controllable

    @property
    def is_minimal(self) -> bool:
        return self.is_observable and self.is_controllable

    def markov_parameters(self, count: int) -> tuple[symbolic.SympyMatrix, ...]:
        """The first ``count`` of D, CB, CAB, ..."""
        series = islice(self._exact.markov_parameters(), to_count(count, "count"))
        return tuple(map(symbolic.matrix, series))

    def transfer_matrix(self) -> symbolic.SympyMatrix:
        """C (zI - A)^-1 B + D in the symbol z, each entry in lowest terms."""
        ratios = self._exact.transfer_entries()
        cells = [
            polynomials.expression(top) / polynomials.expression(bottom) for top, bottom in ratios
        ]
        return symbolic.grid(self.p, self.m, cells)

    def poles(self) -> tuple[symbolic.SympyExpression, ...]:
        """The eigenvalues of A, exactly and with repeats. ``complex(pole)`` rounds one."""
        return polynomials.roots(self._exact.A.charpoly())

    def change_basis(self, S: ArrayLike, *, floats: Floats = "decimal") -> System:
        """The system (S^-1 A S, S^-1 B, C S, D)."""
        basis = to_matrix(S, "S", (self.n, self.n), floats)
        if matrices.rank(basis) < self.n:
            raise InputError("S is singular")
        A, B, C, D = self._exact
        inverse = basis.inv()
        return timed(StateSpace(inverse * A * basis, inverse * B, C * basis, D), self.dt)

    def _start(self, x0: ArrayLike | None, floats: Floats) -> Simulator:
        return Simulator(self._exact, None if x0 is None else to_vector(x0, "x0", floats, self.n))

    def simulate(
        self, u: ArrayLike, x0: ArrayLike | None = None, *, floats: Floats = "decimal"
    ) -> Trajectory:
        """The response to ``u``, one sample per row, from the state ``x0`` (zero by default)."""
        return respond(self, self._start(x0, floats), u, floats)

    def plant(self, x0: ArrayLike | None = None, *, floats: Floats = "decimal") -> Plant:
        """A function that takes u(t), returns y(t) and keeps the state to itself."""
        return as_plant(self, self._start(x0, floats), floats)

    def __reduce__(self) -> tuple[Any, ...]:
        entries = tuple(map(matrices.entries, self._exact))
        return self._unpickle, (self.n, self.m, self.p, entries, self.dt)

    @classmethod
    def _unpickle(cls, *state: Any) -> System:
        """Pickles name this method, so it keeps its name and its arguments."""
        return _from_entries(*state)

    def __repr__(self) -> str:
        return f"<System: n = {self.n}, m = {self.m}, p = {self.p}>"


def timed(space: StateSpace, dt: Fraction | None) -> System:
    system = System._of(space)
    system._dt = dt
    return system


def _from_entries(
    n: int, m: int, p: int, entries: tuple[Vector, ...], dt: Fraction | None = None
) -> System:
    """The system with these entries of A, B, C and D. Older pickles name this function."""
    shapes = [(n, n), (n, m), (p, n), (p, m)]
    blocks = (matrices.from_entries(*shape, list(e)) for shape, e in zip(shapes, entries))
    return timed(StateSpace(*blocks), dt)


@progress.task("simulating")
def respond(system: System, simulator: Simulator, u: ArrayLike, floats: Floats) -> Trajectory:
    inputs = to_rows(u, "u", floats)
    if inputs and len(inputs[0]) != system.m:
        raise InputError(
            f"u is {len(inputs)} x {len(inputs[0])} but the system has {system.m} inputs; "
            "each row is one sample"
        )
    samples = []
    for t, sample in enumerate(inputs):
        progress.update(f"sample {t} of {len(inputs)}")
        samples.append(sample + simulator.step(sample))
    return from_samples(system.m, system.p, samples, dt=system.dt)


def as_plant(system: System, simulator: Simulator, floats: Floats) -> Plant:
    return lambda u: to_fractions(simulator.step(to_vector(u, "u", floats, system.m)))
