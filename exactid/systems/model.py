"""``Model``: a system with its initial state. Also the ways in for users' systems and plants."""

from __future__ import annotations

import warnings
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias, cast

from ..data.trajectory import Data, Trajectory, to_record
from ..errors import ExactidWarning, InputError, UndeterminedError, at_place
from ..rational.arrays import ArrayLike, items, to_vector
from ..rational.numbers import ZERO, Floats, Vector, to_fractions
from ..rational.symbolic import SympyExpression, SympyMatrix
from ..support.values import PublicValue
from .intervals import Equation
from .libraries import LibraryModel, library_of
from .realization import Realization
from .system import Plant, System, as_plant, respond, timed


class Model(PublicValue[Realization]):
    """A system together with the state that it starts from. It cannot be changed.

    ::

        x(t + 1) = A x(t) + B u(t) + state_offset,    x(0) = x0
        y(t)     = C x(t) + D u(t) + output_offset

    A model found from data also has its difference ``equations``, and its ``misfit`` and
    ``intervals``.

    Parameters
    ----------
    system : System, or a discrete-time python-control or SciPy model
        The matrices and the sample time.
    x0 : array_like, optional
        The initial state; zero if left out.
    floats
    state_offset, output_offset : array_like, optional
        The constants of a plant that works about an operating point; zero if left out.
    initial_states : array_like, optional
        In place of ``x0``, for a model of several runs: one initial state for each.

    Raises
    ------
    InputError
        If a size does not match the system's, or the system is continuous-time.

    Examples
    --------
    >>> import exactid as ei
    >>> model = ei.Model(ei.System("1/2", 1, 1), x0=[4])
    >>> [str(y) for (y,) in model.simulate([1, 0, -1]).y]
    ['4', '3', '3/2']
    """

    _dt: Fraction | None = None
    _misfit: Fraction | None = None
    _intervals: tuple[Equation, ...] | None = None

    def __init__(
        self,
        system: SystemLike,
        x0: ArrayLike | None = None,
        *,
        floats: Floats = "decimal",
        state_offset: ArrayLike | None = None,
        output_offset: ArrayLike | None = None,
        initial_states: ArrayLike | None = None,
    ) -> None:
        system = to_system(system, "system", floats)

        def vector(value: ArrayLike | None, name: str, size: int = system.n) -> Vector:
            return (ZERO,) * size if value is None else to_vector(value, name, floats, size)

        states = [vector(x0, "x0")]
        if initial_states is not None:
            listed = enumerate(items(initial_states, "initial_states"))
            first, states = states, [vector(x, f"initial_states[{i}]") for i, x in listed]
            if not states or (x0 is not None and first != states[:1]):
                raise InputError("initial_states must start with x0")
        constants: Vector = ()
        if state_offset is not None or output_offset is not None:
            constants = vector(state_offset, "state_offset")
            constants += vector(output_offset, "output_offset", system.p)
        self._exact = Realization(system._exact, tuple(states), constants, (), system._clock)
        self._dt = system.dt

    def _with_dt(self, dt: Fraction | None) -> Model:
        """The same model, with this sample time."""
        model = Model._of(self._exact)
        model._dt, model._misfit, model._intervals = dt, self._misfit, self._intervals
        return model

    @cached_property
    def system(self) -> System:
        """The ``System``, without initial states and offsets."""
        return timed(self._exact.space, self._dt, self._exact.clock)

    @property
    def n(self) -> int:
        """The number of states."""
        return self.system.n

    @property
    def m(self) -> int:
        """The number of inputs."""
        return self.system.m

    @property
    def p(self) -> int:
        """The number of outputs."""
        return self.system.p

    @property
    def lag(self) -> int:
        """The lag, or observability index: how many past samples reveal the observable state.

        It is the least k at which ``C A^k`` adds no rank to ``[C; CA; ...; C A^(k-1)]``.
        """
        return self.system.lag

    @property
    def dt(self) -> Fraction | None:
        """The sample time, or None. It takes no part in any comparison.

        If it came from data, it is in seconds where their clock stated a unit, and else in the
        clock's own unit.
        """
        return self.system.dt

    @property
    def A(self) -> SympyMatrix:
        """The n x n state matrix, as a SymPy matrix of rationals."""
        return self.system.A

    @property
    def B(self) -> SympyMatrix:
        """The n x m input matrix, as a SymPy matrix of rationals."""
        return self.system.B

    @property
    def C(self) -> SympyMatrix:
        """The p x n output matrix, as a SymPy matrix of rationals."""
        return self.system.C

    @property
    def D(self) -> SympyMatrix:
        """The p x m feedthrough matrix, as a SymPy matrix of rationals."""
        return self.system.D

    def poles(self) -> tuple[SympyExpression, ...]:
        """The eigenvalues of A, exactly and with repeats.

        Returns
        -------
        tuple of SymPy numbers
            ``complex(pole)`` rounds one.
        """
        return self.system.poles()

    def transfer_matrix(self) -> SympyMatrix:
        """The transfer matrix, ``C (zI - A)^-1 B + D``.

        Returns
        -------
        sympy.Matrix
            p x m, in the symbol z, with each entry in lowest terms.
        """
        return self.system.transfer_matrix()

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
            warning names the ``dt`` to give. Also if the model has offsets, which are left out.
        """
        self._warn_of_offsets()
        return self.system.to_control(dt)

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
            warning names the ``dt`` to give. Also if the model has offsets, which are left out.
        """
        self._warn_of_offsets()
        return self.system.to_scipy(dt)

    def _warn_of_offsets(self) -> None:
        if any(self._exact.constants):
            warnings.warn(
                "the model's state_offset and output_offset are left out, so the result describes "
                "deviations from an operating point; convert model.system if that is what you want",
                ExactidWarning,
                3,
            )

    @property
    def x0(self) -> tuple[Fraction, ...]:
        """The initial state of the first run."""
        return to_fractions(self._exact.states[0])

    @property
    def initial_states(self) -> tuple[tuple[Fraction, ...], ...]:
        """The initial state of each run; ``x0`` is the first."""
        return tuple(map(to_fractions, self._exact.states))

    @property
    def state_offset(self) -> tuple[Fraction, ...]:
        """The constant that is added to x(t + 1); zero without an operating point."""
        return to_fractions(self._exact.constants[: self.system.n] or (ZERO,) * self.system.n)

    @property
    def output_offset(self) -> tuple[Fraction, ...]:
        """The constant that is added to y(t); zero without an operating point."""
        return to_fractions(self._exact.constants[self.system.n :] or (ZERO,) * self.system.p)

    @property
    def misfit(self) -> Fraction | None:
        """The largest output error on the data that the model was found from, or else None.

        Under ``rms`` it is the root mean square, in the units of the output with the largest bound.
        """
        return self._misfit

    @property
    def intervals(self) -> tuple[Equation, ...] | None:
        """Intervals that hold the coefficients of every smallest system that fits, or None.

        They come with an error bound, where they were proven, and are the worst case. There is one
        difference equation for each output, with a ``signal``, a ``shift`` and ``terms``. Each term
        has a ``signal`` and a ``shift`` too, and the ends ``low`` and ``high`` of its coefficient.
        """
        return self._intervals

    @property
    def equations(self) -> tuple[SympyExpression, ...]:
        """The difference equations found in the data, one per output, as SymPy equations.

        Raises
        ------
        UndeterminedError
            If the model was not found from data.
        """
        if not self._exact.laws:
            raise UndeterminedError(
                "only a model found from data carries difference equations; use transfer_matrix()"
            )
        return tuple(law.equation(self.system.m, i) for i, law in enumerate(self._exact.laws))

    def simulate(self, u: ArrayLike, *, floats: Floats = "decimal") -> Trajectory:
        """The exact response to an input, from ``x0`` and with the offsets.

        Parameters
        ----------
        u : array_like
            The inputs, one sample per row. For one input, a flat list will do.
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
        return respond(self.system, self._exact.simulator(), u, floats)

    def plant(self) -> Plant:
        """A running plant to experiment on, which starts at ``x0`` and keeps its state to itself.

        Returns
        -------
        callable
            Each call takes u(t), returns y(t) as a tuple of fractions, and moves on by one sample.
        """
        return as_plant(self.system, self._exact.simulator(), "decimal")

    def explains(self, data: Data) -> bool:
        """Whether the inputs of each run give exactly its outputs, from that run's initial state.

        Parameters
        ----------
        data

        Returns
        -------
        bool
            False also if the channels differ, or there are more runs than initial states.
        """
        record = to_record(data)
        fits = (record.m, record.p) == (self.system.m, self.system.p)
        started = len(record.runs) <= len(self._exact.states)
        return fits and started and self._exact.state_after(record) is not None

    def __getstate__(self) -> dict[str, Any]:
        model = self._exact
        state = {"system": self.system, "_x0": model.states[0], "_laws": model.laws}
        state |= {"misfit": self.misfit, "intervals": self.intervals}
        return {**state, "_later": model.states[1:], "_constants": model.constants}

    def __setstate__(self, state: dict[str, Any]) -> None:
        states, constants = (state["_x0"], *state.get("_later", ())), state.get("_constants", ())
        system = state["system"]
        self._exact = Realization(system._exact, states, constants, state["_laws"], system._clock)
        self._dt = system.dt
        self._misfit, self._intervals = state.get("misfit"), state.get("intervals")

    def __repr__(self) -> str:
        return f"<Model of {self.system!r}>"


SystemLike: TypeAlias = System | Model | LibraryModel


def is_system(value: object) -> bool:
    """Whether this is meant as a system, and not as a callback or a path."""
    return isinstance(value, (System, Model)) or library_of(value) is not None


def to_system(value: object, name: str, floats: Floats = "decimal") -> System:
    """The way in for a user's system. A python-control or SciPy model keeps its sample time."""
    if isinstance(value, (System, Model)):
        return value.system if isinstance(value, Model) else value
    if not is_system(value):
        raise InputError(
            f"{name} must be a System, a Model, or a discrete-time python-control or SciPy model, "
            f"not {type(value).__name__}"
        )
    convert = System.from_control if library_of(value) == "control" else System.from_scipy
    with at_place(name):
        system = convert(cast(LibraryModel, value), floats=floats)
    return timed(system._exact, system._clock)


def to_model(value: object, name: str, floats: Floats = "decimal") -> Model:
    """The way in for a user's plant. What has no initial state starts at rest."""
    return value if isinstance(value, Model) else Model(to_system(value, name, floats))


def to_realization(model: object, name: str = "model") -> Realization:
    """``to_model``, in FLINT's form."""
    return to_model(model, name)._exact
