"""``System``: a discrete-time linear system over the rationals (Section 2.3 of the paper)."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from ..data.trajectory import Trajectory, from_samples
from ..errors import InputError
from ..rational import matrices, polynomials, symbolic
from ..rational.arrays import ArrayLike, to_count, to_rows, to_vector
from ..rational.numbers import Floats, Vector, to_fractions
from ..support import progress
from ..support.values import PublicValue
from . import libraries
from .libraries import LibraryModel, sampling_period
from .markov import realize_markov
from .shapes import to_matrix, to_sample_time, to_state_space
from .statespace import Simulator, StateSpace
from .transfer import realize_transfer

Plant = Callable[[ArrayLike], tuple[Fraction, ...]]


class System(PublicValue[StateSpace]):
    """A discrete-time linear system with rational matrices. It cannot be changed.

    ::

        x(t + 1) = A x(t) + B u(t)
        y(t)     = C x(t) + D u(t)

    Two systems are equal if their matrices are; ``isomorphism`` allows for a change of basis.

    Parameters
    ----------
    A, B, C : array_like
        n x n, n x m and p x n. Entries are integers, fractions, floats, or text such as "1/3".
        A flat list may stand for one row or one column, and a number for a 1 x 1 matrix.
    D : array_like, optional
        p x m; zero if left out.
    floats
    dt : number, optional
        The sample time. It is handed on and saved, and takes no part in any comparison.

    Raises
    ------
    InputError
        If the sizes disagree, there is no input or no output, or an entry is no finite number.

    References
    ----------
    Section 2.3 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> delay = ei.System([[0]], [[1]], [["1/2"]])
    >>> delay.lag, [str(y) for (y,) in delay.simulate([1, 4, 0]).y]
    (1, ['0', '1/2', '2'])
    """

    _dt: Fraction | None = None
    _clock: Fraction | None = None  # the sample time of its source, where that is not its ``dt``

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
        """A minimal system with this transfer function.

        Parameters
        ----------
        numerator : SymPy expression or matrix in z, or array_like
            The whole transfer function, or the numerator's coefficients from the highest power
            of z down. Several channels take p rows of m such lists.
        denominator : array_like, optional
            Coefficients likewise: one list for all entries, or p rows of m lists.
        floats

        Returns
        -------
        System

        Raises
        ------
        InputError
            If an entry is not a proper rational function of z.

        Warns
        -----
        ExactidWarning
            If rounding seems to keep a pole and a zero from cancelling.

        Examples
        --------
        >>> import exactid as ei
        >>> ei.System.from_transfer_function([2, -1], [1, -0.8, 0.15]).poles()
        (3/10,)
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
        """The one minimal system within the bounds whose impulse response starts like this.

        Parameters
        ----------
        parameters : sequence of array_like
            D, CB, CAB, ..., each p x m. They must be exact. Give rounded ones to ``identify`` as
            impulse responses, with ``at_rest=True`` and an ``error``.
        max_lag
        max_states
        floats

        Returns
        -------
        System

        Raises
        ------
        UndeterminedError
            If there are too few. It says how many more the bounds call for.
        InputError
            If no system within the bounds has them.

        Warns
        -----
        ExactidWarning
            If they look rounded.

        Examples
        --------
        >>> import exactid as ei
        >>> ei.System.from_markov_parameters([0, 1, 0.5, 0.25], max_states=2).transfer_matrix()
        Matrix([[1/(z - 1/2)]])
        """
        return System._of(realize_markov(parameters, max_lag, max_states, floats))

    @classmethod
    def from_control(cls, model: LibraryModel, *, floats: Floats = "decimal") -> System:
        """The system of a discrete-time python-control model.

        A state-space model keeps its matrices; any other gives a minimal system. The result has
        no ``dt``. Functions that take a system also take such a model as it is, with its ``dt``.

        Parameters
        ----------
        model : control.StateSpace or control.TransferFunction
            The model to convert.
        floats

        Returns
        -------
        System

        Raises
        ------
        InputError
            If the model is continuous-time, has no time base, or is not proper.
        """
        return timed(libraries.from_control(model, floats), None, to_sample_time(model.dt))

    @classmethod
    def from_scipy(cls, model: LibraryModel, *, floats: Floats = "decimal") -> System:
        """The system of a discrete-time SciPy model.

        A state-space model keeps its matrices; any other gives a minimal system. The result has
        no ``dt``. Functions that take a system also take such a model as it is, with its ``dt``.

        Parameters
        ----------
        model : scipy.signal.dlti
            The model to convert.
        floats

        Returns
        -------
        System

        Raises
        ------
        InputError
            If the model is continuous-time, has no time base, or is not proper.
        """
        return timed(libraries.from_scipy(model, floats), None, to_sample_time(model.dt))

    def to_control(self, dt: float | bool = True) -> Any:
        """The system as a python-control model, rounded to floats.

        Parameters
        ----------
        dt : float or True, default True
            The sample time of the result. True hands on the system's own ``dt``, if it has one.

        Returns
        -------
        control.StateSpace

        Raises
        ------
        InputError
            If ``dt`` is not positive, or an entry is too large for a float.
        MissingExtraError
            If python-control is not installed.

        Warns
        -----
        ExactidWarning
            If the system has no ``dt``, but came from data or a model with a sample time. The
            warning names the ``dt`` to give.
        """
        return libraries.to_control(self._exact, sampling_period(dt, self.dt, self._clock))

    def to_scipy(self, dt: float | bool = True) -> Any:
        """The system as a SciPy model, rounded to floats.

        Parameters
        ----------
        dt : float or True, default True
            The sample time of the result. True hands on the system's own ``dt``, if it has one.

        Returns
        -------
        scipy.signal.StateSpace

        Raises
        ------
        InputError
            If ``dt`` is not positive, or an entry is too large for a float.
        MissingExtraError
            If SciPy is not installed.

        Warns
        -----
        ExactidWarning
            If the system has no ``dt``, but came from data or a model with a sample time. The
            warning names the ``dt`` to give.
        """
        return libraries.to_scipy(self._exact, sampling_period(dt, self.dt, self._clock))

    @property
    def dt(self) -> Fraction | None:
        """The sample time, or None. It takes no part in any comparison.

        If it came from data, it is in seconds where their clock stated a unit, and else in the
        clock's own unit.
        """
        return self._dt

    @property
    def n(self) -> int:
        """The number of states."""
        return self._exact.n

    @property
    def m(self) -> int:
        """The number of inputs."""
        return self._exact.D.ncols()

    @property
    def p(self) -> int:
        """The number of outputs."""
        return self._exact.D.nrows()

    @cached_property
    def A(self) -> symbolic.SympyMatrix:
        """The n x n state matrix, as a SymPy matrix of rationals."""
        return symbolic.matrix(self._exact.A)

    @cached_property
    def B(self) -> symbolic.SympyMatrix:
        """The n x m input matrix, as a SymPy matrix of rationals."""
        return symbolic.matrix(self._exact.B)

    @cached_property
    def C(self) -> symbolic.SympyMatrix:
        """The p x n output matrix, as a SymPy matrix of rationals."""
        return symbolic.matrix(self._exact.C)

    @cached_property
    def D(self) -> symbolic.SympyMatrix:
        """The p x m feedthrough matrix, as a SymPy matrix of rationals."""
        return symbolic.matrix(self._exact.D)

    @cached_property
    def lag(self) -> int:
        """The lag, or observability index: how many past samples reveal the observable state.

        It is the least k at which ``C A^k`` adds no rank to ``[C; CA; ...; C A^(k-1)]``.
        """
        return self._exact.observable_rows().steps

    @property
    def is_observable(self) -> bool:
        """Whether ``[C; CA; ...; C A^(n-1)]`` has rank n."""
        return self._exact.is_observable

    @property
    def is_controllable(self) -> bool:
        """Whether ``[B, AB, ..., A^(n-1) B]`` has rank n."""
        return self._exact.is_controllable

    @property
    def is_minimal(self) -> bool:
        """Whether the system is both observable and controllable."""
        return self.is_observable and self.is_controllable

    def markov_parameters(self, count: int) -> tuple[symbolic.SympyMatrix, ...]:
        """The start of the impulse response: D, CB, CAB, ...

        Parameters
        ----------
        count : int
            How many to give.

        Returns
        -------
        tuple of sympy.Matrix
            Each is p x m.
        """
        series = islice(self._exact.markov_parameters(), to_count(count, "count"))
        return tuple(map(symbolic.matrix, series))

    def transfer_matrix(self) -> symbolic.SympyMatrix:
        """The transfer matrix, ``C (zI - A)^-1 B + D``.

        Returns
        -------
        sympy.Matrix
            p x m, in the symbol z, with each entry in lowest terms.
        """
        ratios = self._exact.transfer_entries()
        cells = [
            polynomials.expression(top) / polynomials.expression(bottom) for top, bottom in ratios
        ]
        return symbolic.grid(self.p, self.m, cells)

    def poles(self) -> tuple[symbolic.SympyExpression, ...]:
        """The eigenvalues of A, exactly and with repeats.

        Returns
        -------
        tuple of SymPy numbers
            ``complex(pole)`` rounds one.
        """
        return polynomials.roots(self._exact.A.charpoly())

    def change_basis(self, S: ArrayLike, *, floats: Floats = "decimal") -> System:
        """The same system in the state z, where x = S z.

        Parameters
        ----------
        S : array_like
            A nonsingular n x n matrix.
        floats

        Returns
        -------
        System
            ``(S^-1 A S, S^-1 B, C S, D)``.

        Raises
        ------
        InputError
            If S is singular, or has the wrong size.
        """
        basis = to_matrix(S, "S", (self.n, self.n), floats)
        if matrices.rank(basis) < self.n:
            raise InputError("S is singular")
        A, B, C, D = self._exact
        inverse = basis.inv()
        return timed(
            StateSpace(inverse * A * basis, inverse * B, C * basis, D), self.dt, self._clock
        )

    def _start(self, x0: ArrayLike | None, floats: Floats) -> Simulator:
        return Simulator(self._exact, None if x0 is None else to_vector(x0, "x0", floats, self.n))

    def simulate(
        self, u: ArrayLike, x0: ArrayLike | None = None, *, floats: Floats = "decimal"
    ) -> Trajectory:
        """The exact response to an input.

        Parameters
        ----------
        u : array_like
            The inputs, one sample per row. For one input, a flat list will do.
        x0 : array_like, optional
            The initial state; zero if left out.
        floats

        Returns
        -------
        Trajectory
            The inputs with their exact outputs.

        Raises
        ------
        InputError
            If a size does not match the system's, or an entry is no finite number.
        """
        return respond(self, self._start(x0, floats), u, floats)

    def plant(self, x0: ArrayLike | None = None, *, floats: Floats = "decimal") -> Plant:
        """A running plant to experiment on, which keeps its state to itself.

        Parameters
        ----------
        x0 : array_like, optional
            The initial state; zero if left out.
        floats

        Returns
        -------
        callable
            Each call takes u(t), returns y(t) as a tuple of fractions, and moves on by one sample.
        """
        return as_plant(self, self._start(x0, floats), floats)

    def __reduce__(self) -> tuple[Any, ...]:
        entries = tuple(map(matrices.entries, self._exact))
        return self._unpickle, (self.n, self.m, self.p, entries, self.dt), {"_clock": self._clock}

    @classmethod
    def _unpickle(cls, *state: Any) -> System:
        """Pickles name this method, so it keeps its name and its arguments."""
        return _from_entries(*state)

    def __repr__(self) -> str:
        return f"<System: n = {self.n}, m = {self.m}, p = {self.p}>"


def timed(space: StateSpace, dt: Fraction | None, clock: Fraction | None = None) -> System:
    """The ``System`` with these matrices and this sample time."""
    system = System._of(space)
    system._dt, system._clock = dt, clock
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
    """The run that ``simulator`` makes from a user's inputs."""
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
    """``simulator`` as a function from a user's u(t) to y(t)."""
    return lambda u: to_fractions(simulator.step(to_vector(u, "u", floats, system.m)))
