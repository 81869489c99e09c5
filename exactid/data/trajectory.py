"""``Trajectory``, the public form of one run of samples, and the ways into and out of it.

The inner layers work on a ``Record``: ``to_record`` makes one, and ``from_record`` undoes that.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ..errors import ExactidWarning, InputError, note
from ..rational.arrays import (
    ArrayLike,
    declared_width,
    is_indexed,
    is_sequence,
    to_count,
    to_noted_rows,
)
from ..rational.notation import Notation
from ..rational.numbers import Floats, Vector, quoted, to_fractions, to_number
from ..support.limits import MAX_CHANNELS
from ..support.options import flag, option
from ..support.values import PublicValue
from .record import Origin, Record
from .tables.columns import Choice, Selection, for_states
from .tables.frames import array_tables, frame_table, response_tables
from .tables.runs import Convert, Piece, as_given, check_alike, only, read_pieces
from .tables.seconds import Seconds
from .tables.table import Table

if TYPE_CHECKING:
    from control import TimeResponseData
    from pandas import DataFrame
else:  # They are optional, and slow to import.
    DataFrame = TimeResponseData = Any

Samples = tuple[tuple[Fraction, ...], ...]
SampleTime: TypeAlias = float | Fraction | str | None


class Trajectory(PublicValue[Record]):
    """One run of input-output samples, in exact numbers.

    It holds, for t = 0, 1, ..., T - 1::

        u(t), with m entries, and y(t), with p entries

    ``len(data)`` is T, and ``data[a:b]`` is the run of those samples. A trajectory is
    immutable, and two are equal if their samples are, whatever their ``dt``.

    Parameters
    ----------
    u, y : array_like
        The inputs and the outputs, one sample per row. A flat list is one channel. Entries
        are integers, fractions, floats, or text such as ``"1/3"``. The index of a pandas
        Series or frame is the clock.
    floats
    m, p : int, optional
        The numbers of inputs and outputs. They are needed only if there are no samples.
    sample_time

    Raises
    ------
    InputError
        If an entry is no finite rational number, or u and y differ in length.

    See Also
    --------
    read_trajectory : One run from a file.
    runs_from : Several runs from frames, responses or arrays.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0], [0, "1/2", 0.25])
    >>> len(data), data[1:].y
    (3, ((Fraction(1, 2),), (Fraction(1, 4),)))
    >>> ei.Trajectory([], [], m=2, p=1)
    <Trajectory: 0 samples, m = 2, p = 1>
    """

    def __init__(
        self,
        u: ArrayLike,
        y: ArrayLike,
        *,
        floats: Floats = "decimal",
        m: int | None = None,
        p: int | None = None,
        sample_time: SampleTime = None,
    ) -> None:
        if any(getattr(signal, "ndim", None) == 3 for signal in (u, y)):
            raise InputError("an array with three axes holds several runs; use runs_from(u, y)")
        inputs, of_inputs = to_noted_rows(u, "u", floats)
        outputs, of_outputs = to_noted_rows(y, "y", floats)
        m, p = _width(inputs, u, m, "u", "m"), _width(outputs, y, p, "y", "p")
        shapes = f"u is {len(inputs)} x {m} and y is {len(outputs)} x {p}"
        advice = "each row is one sample; for one channel per row use Trajectory.from_columns"
        if len(inputs) != len(outputs):
            hint = f"; {advice}" if m == p > 1 or max(m, p) in (len(inputs), len(outputs)) else ""
            hint = f"; {for_states()}" if len(outputs) == len(inputs) + 1 > max(m, p) else hint
            raise InputError(f"{shapes}: they need the same number of samples{hint}")
        if m == p > max(len(inputs), 3) and inputs:
            warnings.warn(f"{shapes}, which looks transposed: {advice}", ExactidWarning, 2)
        samples, notations = map(tuple.__add__, inputs, outputs), of_inputs + of_outputs
        dt = _given_step(sample_time)
        if inputs and (is_indexed(u) or is_indexed(y)):
            # The values are read already, but the index is checked as that of a frame is.
            tables = array_tables(u if is_indexed(u) else inputs, y if is_indexed(y) else outputs)
            dt = _single(tables, list, dt).dt
        self._exact = from_samples(m, p, samples, None, notations if inputs else None, dt)._exact

    @classmethod
    def from_columns(
        cls,
        u: ArrayLike,
        y: ArrayLike,
        *,
        floats: Floats = "decimal",
        sample_time: SampleTime = None,
    ) -> Trajectory:
        """Make a trajectory from one channel per row, as the paper and python-control have it.

        Parameters
        ----------
        u, y : array_like
            The inputs, m x T, and the outputs, p x T. A flat list is one channel.
        floats
        sample_time

        Returns
        -------
        Trajectory

        Raises
        ------
        InputError
            If u and y differ in length, or have no samples.

        Examples
        --------
        >>> import exactid as ei
        >>> ei.Trajectory.from_columns([[1, 0, 0], [0, 1, 0]], [0, 1, 2])
        <Trajectory: 3 samples, m = 2, p = 1>
        """
        inputs, of_inputs = to_noted_rows(u, "u", floats, by_channel=True)
        outputs, of_outputs = to_noted_rows(y, "y", floats, by_channel=True)
        if len(inputs) != len(outputs) or not inputs:
            raise InputError(
                f"u has {len(inputs)} columns and y has {len(outputs)}: "
                "they need the same number of samples, and at least one"
            )
        m, p = _width(inputs, u, None, "u", "m"), _width(outputs, y, None, "y", "p")
        samples = map(tuple.__add__, inputs, outputs)
        return from_samples(m, p, samples, None, of_inputs + of_outputs, _given_step(sample_time))

    @classmethod
    def from_frame(
        cls,
        frame: DataFrame,
        *,
        inputs: Selection = None,
        outputs: Selection = None,
        time: Selection = None,
        floats: Floats = "decimal",
        sample_time: SampleTime = None,
    ) -> Trajectory:
        """Make a trajectory from the columns of a pandas frame.

        Parameters
        ----------
        frame : pandas.DataFrame
            One sample per row. Its index, or a column such as ``t``, is the clock.
        inputs
        outputs
        time
        floats
        sample_time

        Returns
        -------
        Trajectory

        Raises
        ------
        InputError
            If the columns are not found, a value is missing, or the frame holds several
            runs. ``runs_from`` takes those.

        Examples
        --------
        >>> import exactid as ei
        >>> import pandas as pd
        >>> frame = pd.DataFrame({"pump": [1, 0], "level": [0, 0.5]})
        >>> ei.Trajectory.from_frame(frame, inputs="pump", outputs="level")
        <Trajectory: 2 samples, m = 1, p = 1>
        """
        return _single(
            [frame_table(frame, Choice(inputs, outputs, time))], as_given(floats), sample_time
        )

    @classmethod
    def from_response(
        cls,
        response: TimeResponseData,
        *,
        floats: Floats = "decimal",
        sample_time: SampleTime = None,
    ) -> Trajectory:
        """Make a trajectory from a time response of python-control.

        A simulation in floats rounds at every step, so its outputs are seldom exact data.

        Parameters
        ----------
        response : control.TimeResponseData
            The response of a discrete-time system, with its inputs and one trace.
        floats
        sample_time

        Returns
        -------
        Trajectory

        Raises
        ------
        InputError
            If it has no inputs, or several traces. ``runs_from`` takes several.

        Examples
        --------
        >>> import exactid as ei
        >>> import control
        >>> response = control.step_response(control.ss(0.5, 1, 1, 0, True), 2)
        >>> ei.Trajectory.from_response(response).y[2]
        (Fraction(3, 2),)
        """
        return _single(response_tables(response), as_given(floats), sample_time)

    @property
    def m(self) -> int:
        """The number of inputs."""
        return self._exact.m

    @property
    def p(self) -> int:
        """The number of outputs."""
        return self._exact.p

    @property
    def dt(self) -> Fraction | None:
        """The sample time, or None.

        It is ``sample_time`` if that was given, and else the step of the data's clock. There
        is none without a clock, with one that only counts samples, or with one that can be
        read in two ways. ``time_unit`` says whether it is in seconds.
        """
        return self._exact.dt

    @property
    def time_unit(self) -> Literal["s"] | None:
        """``"s"`` if ``dt`` is in seconds, and else None.

        Without a unit, ``dt`` is in that of the clock's own numbers, or of ``sample_time``.
        """
        return "s" if isinstance(self.dt, Seconds) else None

    @cached_property
    def u(self) -> Samples:
        """The inputs: a tuple of m fractions for each sample."""
        return tuple(to_fractions(sample[: self.m]) for sample in self._exact.samples)

    @cached_property
    def y(self) -> Samples:
        """The outputs: a tuple of p fractions for each sample."""
        return tuple(to_fractions(sample[self.m :]) for sample in self._exact.samples)

    def __len__(self) -> int:
        return len(self._exact.samples)

    def __getitem__(self, span: slice) -> Trajectory:
        if not isinstance(span, slice) or span.step not in (None, 1):
            raise InputError(
                "a Trajectory takes slices of consecutive samples, as in data[:8]; "
                "one sample is data.u[t] and data.y[t]"
            )
        origin, notations, dt = _known(self._exact, 0)
        origin = origin and origin._replace(rows=origin.rows[span])
        return from_samples(self.m, self.p, self._exact.samples[span], origin, notations, dt)

    def __reduce__(self) -> tuple[Any, ...]:
        origin, notations, dt = _known(self._exact, 0)
        cut = origin if origin and origin.cut else None  # Verdicts use it.
        plain = [tuple(x) for x in notations] if notations else None
        return self._unpickle, (self.m, self.p, self._exact.samples, cut, plain, dt)

    @classmethod
    def _unpickle(cls, *state: Any) -> Trajectory:
        """Pickles name this method, so it keeps its name and its arguments."""
        return from_samples(*state)

    def __repr__(self) -> str:
        return f"<Trajectory: {len(self)} samples, m = {self.m}, p = {self.p}>"


Data: TypeAlias = Trajectory | Iterable[Trajectory]  # one run, or several of one system


def from_samples(
    m: int,
    p: int,
    samples: Iterable[Vector],
    origin: Origin | None = None,
    notations: Iterable[tuple[Any, ...]] | None = None,
    dt: Fraction | None = None,
) -> Trajectory:
    """A trajectory of samples that are exact and checked already. Older pickles name this."""
    noted = None if notations is None else tuple(map(Notation._make, notations))
    runs = (tuple(samples),)
    return Trajectory._of(Record(m, p, runs, origins=(origin,), notations=(noted,), periods=(dt,)))


def _known(
    record: Record, run: int
) -> tuple[Origin | None, tuple[Notation, ...] | None, Fraction | None]:
    """The origin, the notations and the sample time of a run, as ``from_samples`` takes them."""

    def entry(each: Sequence[Any]) -> Any:
        return each[run] if run < len(each) else None

    return entry(record.origins), entry(record.notations), entry(record.periods)


def from_pieces(pieces: Sequence[Piece], sample_time: SampleTime = None) -> tuple[Trajectory, ...]:
    """The runs that a reader found. A ``sample_time`` overrules their own."""
    check_alike(pieces)
    given, unclear = _given_step(sample_time), [piece for piece in pieces if piece.unclear]
    if unclear and not given and not any(piece.dt for piece in pieces):
        note(
            f"{unclear[0].table.source} gives no sample time, since {unclear[0].unclear}; "
            f"if you need one, give {option(sample_time=None)}"
        )
    m, p = len(pieces[0].table.inputs), len(pieces[0].table.outputs)
    origins = (Origin(x.table.source, x.rows, x.cut, x.after_gap) for x in pieces)
    return tuple(
        from_samples(m, p, piece.samples, origin, piece.notations, given or piece.dt)
        for piece, origin in zip(pieces, origins)
    )


def _given_step(sample_time: SampleTime) -> Fraction | None:
    """The user's sample time, checked. Another run's ``dt`` stays marked as being in seconds."""
    if sample_time is None or (isinstance(sample_time, Seconds) and sample_time > 0):
        return sample_time
    with suppress(InputError):
        if (step := to_number(sample_time)) > 0 and sample_time is not True:
            return to_fractions((step,))[0]
    raise InputError(
        f"{flag('sample_time')} must be a positive number without a unit, such as 0.02, "
        f"not {quoted(str(sample_time))}"
    )


def _single(tables: list[Table], convert: Convert, sample_time: SampleTime) -> Trajectory:
    """The one run in the tables."""
    pieces = read_pieces(tables, convert, None, "runs_from")
    return from_pieces([only(pieces, "runs_from")], sample_time)[0]


def runs_from(
    data: DataFrame | TimeResponseData | ArrayLike,
    y: ArrayLike | None = None,
    *,
    inputs: Selection = None,
    outputs: Selection = None,
    time: Selection = None,
    gaps: Literal["split"] | None = None,
    floats: Floats = "decimal",
    sample_time: SampleTime = None,
) -> tuple[Trajectory, ...]:
    """Find the runs in pandas frames, python-control responses, or the arrays u and y.

    Parameters
    ----------
    data : pandas.DataFrame, control.TimeResponseData, a list of either, or array_like
        A frame marks its runs as a file does, or by an outer level of its index; only a
        frame takes ``inputs``, ``outputs`` and ``time``. A response has one run for each
        trace. With ``y``, it is the inputs.
    y : array_like, optional
        The outputs. Arrays have the axes run, sample, channel, or only the last two; a
        list of arrays may hold runs of different lengths.
    inputs
    outputs
    time
    gaps : {"split", None}, default None
        ``"split"`` cuts a run at missing values and jumps in time. Otherwise
        the first is an error, and the second gets a warning.
    floats
    sample_time

    Returns
    -------
    tuple of Trajectory
        The runs, which every function takes as ``data``.

    Raises
    ------
    InputError
        If a value is missing or no number, or the runs differ in their channels.

    Examples
    --------
    >>> import exactid as ei
    >>> [len(run) for run in ei.runs_from([[1, 0, 2], [3, 1]], [[0, 1, 3], [4, 5]])]
    [3, 2]
    """
    given = data if isinstance(data, (list, tuple)) and data else [data]
    if y is None and hasattr(given[0], "columns"):
        names = [f"frame {k}" for k in range(len(given))] if given is data else ["the frame"]
        tables = [
            frame_table(x, Choice(inputs, outputs, time), name) for x, name in zip(given, names)
        ]
    elif inputs is not None or outputs is not None or time is not None:
        raise InputError("inputs=, outputs= and time= choose the columns of a frame")
    elif y is not None:
        tables = array_tables(data, y)
    elif hasattr(given[0], "ntraces"):
        tables = response_tables(data)
    else:
        raise InputError("give a pandas frame, a python-control response, or the arrays u and y")
    return from_pieces(read_pieces(tables, as_given(floats), gaps, "runs_from"), sample_time)


def to_record(
    data: Data, name: str = "data", *, at_rest: bool = False, offset: bool = False
) -> Record:
    """The record of users' data, checked, with what they assume of them."""
    if at_rest and offset:
        raise InputError(
            f"{option(at_rest=True)} and {option(offset=True)} exclude each other: rest means that "
            "all was zero before the record. If the plant rested at a known operating point, "
            f"subtract it from the data and use {option(at_rest=True)}; "
            f"else use {option(offset=True)}"
        )
    for keyword, value in (("at_rest", at_rest), ("offset", offset)):
        if isinstance(value, str):  # The text "no" would count as true.
            raise InputError(f"{keyword} must be True or False, not {value!r:.40}")
    several = is_sequence(data) and not hasattr(data, "shape") and not hasattr(data, "ntraces")
    given: list[Any] = list(data) if several else [data]  # type: ignore[arg-type]
    if not given:
        raise InputError(f"{name} holds no runs")
    for i, run in enumerate(given):
        if not isinstance(run, Trajectory):
            place = f"{name}[{i}]" if several else name
            raise InputError(
                f"{place} must be a Trajectory, not {type(run).__name__}; make one with "
                "Trajectory(u, y) or read_trajectory(path), or from a pandas frame or a "
                "python-control response with runs_from"
            )
    records = [run._exact for run in given]
    origins, notations, periods = zip(*(_known(record, 0) for record in records))
    m, p, runs = records[0].m, records[0].p, tuple(record.samples for record in records)
    whole = Record(m, p, runs, bool(at_rest), bool(offset), None, origins, notations, periods)
    if at_rest and (late := whole.after_gap):
        raise InputError(
            f"{late.source}, row {late.rows[0]}: the samples after a gap do not start from rest; "
            f"leave out {option(at_rest=True)}, or keep only the samples before the first gap"
        )
    for i, record in enumerate(records):
        if (record.m, record.p) != (m, p):
            one, two = (
                f"run {j + 1}" + (f" ({o.source})" if (o := origins[j]) else "") for j in (0, i)
            )
            raise InputError(
                f"{one} has m = {m}, p = {p}, but {two} has m = {record.m}, p = {record.p}; "
                "all runs need the same channels"
            )
    return whole


def from_record(record: Record) -> Trajectory | tuple[Trajectory, ...]:
    """The runs of a record: one as it is, and several as a tuple."""
    runs = tuple(
        from_samples(record.m, record.p, run, *_known(record, k))
        for k, run in enumerate(record.runs)
    )
    return runs[0] if len(runs) == 1 else runs


def _width(rows: list[Vector], given: Any, stated: int | None, name: str, letter: str) -> int:
    """The number of channels of a signal, by its rows, its shape or what the user stated."""
    found = len(rows[0]) if rows else declared_width(given)
    if stated is not None:
        stated = to_count(stated, letter, 1, MAX_CHANNELS)
        if rows and found != stated:
            raise InputError(f"{name} has {found} channels, but {letter} = {stated}")
        return stated
    if found is None:
        raise InputError(f"{name} has no samples; give the number of channels as {letter}=")
    if found == 0:
        raise InputError(f"{name} needs at least one channel")
    return to_count(found, f"the number of channels of {name}", most=MAX_CHANNELS)
