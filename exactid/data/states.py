"""Samples of the input and the whole state, for the questions of ``informative_for``."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ..errors import ExactidWarning, InputError
from ..rational import matrices
from ..rational.arrays import ArrayLike, declared_width, is_sequence, items, to_noted_rows, to_rows
from ..rational.matrices import Matrix
from ..rational.numbers import Floats, Vector, to_fractions
from ..support.values import PublicValue
from .trajectory import Samples, Trajectory

if TYPE_CHECKING:
    from control import TimeResponseData
else:
    TimeResponseData = Any

# Exact gains from few samples have thousands of digits, and many more with each further state.
MAX_STATES, MAX_INPUTS = 30, 30


class StateRun(NamedTuple):
    """x(0), ..., x(T) and u(0), ..., u(T - 1)."""

    x: tuple[Vector, ...]
    u: tuple[Vector, ...]


class Blocks(NamedTuple):
    """Some transitions, one per column: X₋, U₋ and X₊."""

    before: Matrix
    inputs: Matrix
    after: Matrix

    @property
    def stacked(self) -> Matrix:
        """[X₋; U₋]."""
        return matrices.vstack(self.before, self.inputs)


@dataclass(frozen=True)
class StateRecord:
    """Runs of one plant. Their transitions are numbered from 0, through all runs."""

    n: int
    m: int
    runs: tuple[StateRun, ...]
    dt: Fraction | None = field(default=None, compare=False)

    @cached_property
    def transitions(self) -> list[Vector]:
        """Each is x(t), u(t) and x(t + 1), laid flat."""
        return [x + u + later for run in self.runs for x, u, later in zip(run.x, run.u, run.x[1:])]

    def blocks(self, columns: Iterable[int]) -> Blocks:
        """These columns of X₋, U₋ and X₊."""
        chosen, n, m = [self.transitions[j] for j in columns], self.n, self.m

        def block(start: int, size: int) -> Matrix:
            return matrices.from_rows([x[start : start + size] for x in chosen], size).transpose()

        return Blocks(block(0, n), block(n, m), block(n + m, n))

    def locate(self, column: int) -> tuple[int, int]:
        """The run of a transition, and the time at which it starts."""
        for k, run in enumerate(self.runs):
            if column < len(run.u):
                return k, column
            column -= len(run.u)
        raise IndexError(column)


class StateData(PublicValue[StateRecord]):
    """One run of a plant whose whole state is measured.

    The plant is taken to obey ::

        x(t + 1) = A x(t) + B u(t)

    Parameters
    ----------
    x : array_like
        The states x(0), ..., x(T), one sample per row. A flat list is one state.
    u : array_like, optional
        The inputs u(0), ..., u(T - 1), likewise. If there are as many as states, the last is not
        used. Leave it out for a plant with no input.
    floats

    Raises
    ------
    InputError
        If the numbers of samples do not match, or there are more than 30 states or inputs.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.StateData([[1, 0], [0.5, 1], [-0.25, 1]], [-1, -1])
    <StateData: 2 transitions, n = 2, m = 1>
    """

    def __init__(
        self, x: ArrayLike, u: ArrayLike | None = None, *, floats: Floats = "decimal"
    ) -> None:
        advice = "each row is one sample; for one sample per column use StateData.from_columns"
        rows = items(x, "x")
        if rows and is_sequence(rows[0]) and isinstance(rows[0], Sized):
            check_sizes(len(rows[0]), 0, len(rows), advice)
        states, given = to_rows(rows, "x", floats), [] if u is None else items(u, "u")
        if u is None or (not given and len(states) > 1):
            self._exact = one_run(states, None, 0)
            return
        used = given[:-1] if len(given) == len(states) else given  # The last may well be NaN.
        m = len(items(given[0], "u")) if given and is_sequence(given[0]) else declared_width(u)
        self._exact = one_run(
            states, to_rows(used, "u", floats), 1 if m is None else m, None, advice
        )

    @classmethod
    def from_columns(
        cls, X: ArrayLike, U: ArrayLike | None = None, *, floats: Floats = "decimal"
    ) -> StateData:
        """A run as papers write it, with one sample per column.

        Parameters
        ----------
        X : array_like
            n rows of T + 1 samples. A flat list is one state.
        U : array_like, optional
            m rows of T samples, or of T + 1. Leave it out for a plant with no input.
        floats

        Returns
        -------
        StateData
        """
        advice = "each column is one sample; for one sample per row use StateData(x, u)"
        rows = items(X, "X")
        if rows and is_sequence(rows[0]) and isinstance(rows[0], Sized):
            check_sizes(len(rows), 0, len(rows[0]), advice)
        states, _ = to_noted_rows(rows, "X", floats, by_channel=True)
        if U is None or getattr(U, "shape", (1,))[0] == 0:
            return cls._of(one_run(states, None, 0, advice=advice))
        inputs, channels = to_noted_rows(U, "U", floats, by_channel=True)
        return cls._of(one_run(states, inputs, len(channels), advice=advice))

    @classmethod
    def from_response(cls, response: TimeResponseData, *, floats: Floats = "decimal") -> StateData:
        """The states and inputs of a python-control response of a discrete-time system.

        Parameters
        ----------
        response : control.TimeResponseData
            With one trace. ``informative_for`` also takes a response itself, with any number.
        floats

        Returns
        -------
        StateData
        """
        first, *others = _traces(response, floats)
        if others:
            raise InputError(
                f"the response holds {len(others) + 1} runs; give it to informative_for as it is"
            )
        return cls._of(first)

    @property
    def n(self) -> int:
        """The number of states."""
        return self._exact.n

    @property
    def m(self) -> int:
        """The number of inputs. It may be 0."""
        return self._exact.m

    @cached_property
    def x(self) -> Samples:
        """The states x(0), ..., x(T), each a tuple of ``Fraction``."""
        return tuple(map(to_fractions, self._exact.runs[0].x))

    @cached_property
    def u(self) -> Samples:
        """The inputs u(0), ..., u(T - 1), each a tuple of ``Fraction``."""
        return tuple(map(to_fractions, self._exact.runs[0].u))

    def __reduce__(self) -> tuple[Any, ...]:
        return self._unpickle, (self.n, self.m, *self._exact.runs[0], self._exact.dt)

    @classmethod
    def _unpickle(cls, n: int, m: int, x: Any, u: Any, dt: Fraction | None) -> StateData:
        """Pickles name this method, so it keeps its name and its arguments."""
        return cls._of(StateRecord(n, m, (StateRun(x, u),), dt))

    def __repr__(self) -> str:
        count = len(self._exact.runs[0].u)
        return f"<StateData: {count} transition{'s' * (count != 1)}, n = {self.n}, m = {self.m}>"


StateRuns: TypeAlias = StateData | Trajectory | Iterable[StateData | Trajectory]


def check_sizes(n: int, m: int, samples: int = 0, advice: str = "") -> None:
    """Refuse too many states or inputs. Callers ask before they convert any number."""
    for count, name, most in ((n, "states", MAX_STATES), (m, "inputs", MAX_INPUTS)):
        if count > most:
            transposed = f"; {advice}" if advice and count > samples else ""
            raise InputError(f"{count} {name} are past the limit of {most}{transposed}")


def one_run(
    x: Sequence[Vector],
    u: Sequence[Vector] | None,
    m: int,
    dt: Fraction | None = None,
    advice: str = "",
) -> StateRecord:
    """Exact samples with their sizes checked. ``advice`` says how samples are laid out."""
    if not x or not x[0]:
        raise InputError("there are no states: a run needs at least x(0)")
    n, hint = len(x[0]), f"; {advice}" if advice else ""
    if u is None:
        u, m = [()] * (len(x) - 1), 0
    if len(x) - len(u) not in (0, 1):
        raise InputError(
            f"the state has {len(x)} samples and the input {len(u)}, but the state needs one more "
            f"than the input, or as many{hint}"
        )
    check_sizes(n, m, len(x), advice)
    if advice and m and n - m in (0, 1) and m > max(len(x), 3) and len(x) > 1:
        message = f"{len(x)} samples of {n} states and {m} inputs look transposed{hint}"
        warnings.warn(message, ExactidWarning, 3)
    return StateRecord(n, m, (StateRun(tuple(x), tuple(u[: len(x) - 1])),), dt)


def _traces(response: Any, floats: Floats) -> list[StateRecord]:
    """A run for each trace of a python-control response."""
    x, u = getattr(response, "x", None), getattr(response, "u", None)
    if not hasattr(response, "ntraces"):
        raise InputError(f"expected a python-control response, not {type(response).__name__}")
    if x is None or not len(x):
        raise InputError("the response has no states; simulate a state-space system")

    def trace(signal: Any, k: int) -> Any:
        return signal[:, k] if getattr(signal, "ndim", 0) == 3 else signal

    count = x.shape[1] if x.ndim == 3 else 1
    runs = (StateData.from_columns(trace(x, k), trace(u, k), floats=floats) for k in range(count))
    return [run._exact for run in runs]


def _runs_of(value: Any, name: str) -> list[StateRecord]:
    """The runs in one item of a user's data, which errors call ``name``."""
    if isinstance(value, StateData):
        return [value._exact]
    if isinstance(value, Trajectory):
        samples, m = value._exact.samples, value.m
        return [one_run([s[m:] for s in samples], [s[:m] for s in samples], m, value.dt)]
    if hasattr(value, "ntraces"):
        return _traces(value, "decimal")
    raise InputError(
        f"{name} must be a StateData, a Trajectory with y = x or a python-control response, not "
        f"{type(value).__name__}; make one with StateData(x, u) or read_states(path)"
    )


def to_state_record(data: Any) -> StateRecord:
    """The way in for users' state data: one run, or several of one plant."""
    if is_sequence(data) and not hasattr(data, "shape") and not hasattr(data, "ntraces"):
        records = [run for k, value in enumerate(data) for run in _runs_of(value, f"data[{k}]")]
    else:
        records = _runs_of(data, "data")
    if not records:
        raise InputError("data holds no runs")
    n, m = records[0].n, records[0].m
    for k, record in enumerate(records, 1):
        if (record.n, record.m) != (n, m):
            raise InputError(
                f"run 1 has n = {n}, m = {m}, but run {k} has n = {record.n}, m = {record.m}; all "
                "runs need the same states and inputs (give zeros for an input that was off)"
            )
    periods = {record.dt for record in records} - {None}
    dt = periods.pop() if len(periods) == 1 else None
    return StateRecord(n, m, tuple(record.runs[0] for record in records), dt)


def from_state_record(record: StateRecord) -> StateData | tuple[StateData, ...]:
    """The way out: one run as it is, and several as a tuple."""
    runs = [StateData._of(StateRecord(record.n, record.m, (x,), record.dt)) for x in record.runs]
    return runs[0] if len(runs) == 1 else tuple(runs)
