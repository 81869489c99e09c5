"""Input-output samples."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..errors import ExactidWarning, InputError
from ..limits import MAX_CHANNELS
from ..rational import matrices, views
from ..rational.arrays import declared_width, is_sequence, items, to_count, to_rows
from ..rational.numbers import Floats, Vector, to_fractions
from .columns import Selection, choose_columns
from .timing import check_index_column, check_single_run

Samples = tuple[tuple[Fraction, ...], ...]


@dataclass(frozen=True, init=False, repr=False)
class Trajectory:
    """Samples u(0), y(0), u(1), y(1), ... of one run, one sample per row.

    A flat list is one channel. ``m`` and ``p`` are needed only when there are no samples yet.

    >>> data = Trajectory([1, 0, 0], [0, "1/2", 0.25])
    >>> len(data), data[1:].y
    (3, ((Fraction(1, 2),), (Fraction(1, 4),)))
    """

    m: int
    p: int
    _samples: tuple[Vector, ...]  # each is u(t) followed by y(t)

    def __init__(
        self,
        u: Any,
        y: Any,
        *,
        floats: Floats = "decimal",
        m: int | None = None,
        p: int | None = None,
    ) -> None:
        inputs, outputs = to_rows(u, "u", floats), to_rows(y, "y", floats)
        m, p = _width(inputs, u, m, "u", "m"), _width(outputs, y, p, "y", "p")
        shapes = f"u is {len(inputs)} x {m} and y is {len(outputs)} x {p}"
        advice = "each row is one sample; for one channel per row use Trajectory.from_columns"
        if len(inputs) != len(outputs):
            hint = f"; {advice}" if m == p > 1 or max(m, p) in (len(inputs), len(outputs)) else ""
            raise InputError(f"{shapes}: they need the same number of samples{hint}")
        if m == p > max(len(inputs), 3) and inputs:
            warnings.warn(f"{shapes}, which looks transposed: {advice}", ExactidWarning, 2)
        vars(self).update(m=m, p=p, _samples=tuple(a + b for a, b in zip(inputs, outputs)))

    @classmethod
    def from_columns(cls, u: Any, y: Any, *, floats: Floats = "decimal") -> Trajectory:
        """From the channel x time layout of the paper and of python-control."""
        inputs, outputs = _transposed(u, "u", floats), _transposed(y, "y", floats)
        if len(inputs) != len(outputs) or not inputs:
            raise InputError(
                f"u has {len(inputs)} columns and y has {len(outputs)}: "
                "they need the same number of samples, and at least one"
            )
        return from_samples(len(inputs[0]), len(outputs[0]), [*map(tuple.__add__, inputs, outputs)])

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        *,
        inputs: Selection = None,
        outputs: Selection = None,
        floats: Floats = "decimal",
    ) -> Trajectory:
        """From a pandas frame. Columns are chosen as in ``read_trajectory``."""
        if not hasattr(frame, "columns"):
            raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
        names = [str(name) for name in frame.columns]
        columns = choose_columns(names, inputs, outputs, "the frame")
        places = [f"row {i}" for i in range(len(frame))]
        for j in columns.runs:
            check_single_run(list(map(str, frame.iloc[:, j])), places, names[j], "the frame")
        for j in columns.times:
            check_index_column(list(map(str, frame.iloc[:, j])), places, names[j], "the frame")
        if frame.index.nlevels > 1 and frame.index.droplevel(-1).nunique() > 1:
            raise InputError("the frame's index holds several runs; select one of them")
        check_index_column(list(map(str, frame.index)), places, "index", "the frame")
        return cls(frame.iloc[:, columns.inputs], frame.iloc[:, columns.outputs], floats=floats)

    @classmethod
    def from_response(cls, response: Any, *, floats: Floats = "decimal") -> Trajectory:
        """From a python-control time response of a discrete-time system."""
        u, y = getattr(response, "u", None), getattr(response, "y", None)
        if u is None or y is None:
            raise InputError(
                "expected a python-control response with inputs, as forced_response returns"
            )
        if y.ndim == 3:
            if y.shape[1] > 1:
                raise InputError(f"the response holds {y.shape[1]} runs; give one of them")
            u, y = u[:, 0], y[:, 0]
        return cls.from_columns(u, y, floats=floats)

    @cached_property
    def u(self) -> Samples:
        return tuple(to_fractions(sample[: self.m]) for sample in self._samples)

    @cached_property
    def y(self) -> Samples:
        return tuple(to_fractions(sample[self.m :]) for sample in self._samples)

    def __len__(self) -> int:
        return len(self._samples)

    def __getitem__(self, span: slice) -> Trajectory:
        if not isinstance(span, slice) or span.step not in (None, 1):
            raise InputError(
                "a Trajectory takes slices of consecutive samples, as in data[:8]; "
                "one sample is data.u[t] and data.y[t]"
            )
        return from_samples(self.m, self.p, self._samples[span])

    def __reduce__(self) -> tuple[Any, ...]:
        return from_samples, (self.m, self.p, self._samples)

    def __repr__(self) -> str:
        return f"<Trajectory: {len(self)} samples, m = {self.m}, p = {self.p}>"

    def _repr_latex_(self) -> str:
        shown = self._samples[: 2 * views.SHOWN]
        channels = matrices.rows_of(matrices.from_rows(shown, self.m + self.p).transpose())
        lines = []
        for name, rows in (("u", channels[: self.m]), ("y", channels[self.m :])):
            whole = len(shown) == len(self) and len(rows) <= views.SHOWN
            block = matrices.from_rows(rows, len(shown))
            body = views.latex(views.matrix(block) if whole and shown else block)
            lines.append(f"{name}_{{[0,{len(self) - 1}]}} = {body}")
        return views.display(*lines)


def from_samples(m: int, p: int, samples: list[Vector] | tuple[Vector, ...]) -> Trajectory:
    """Wrap samples that are exact and checked already."""
    data = object.__new__(Trajectory)
    vars(data).update(m=m, p=p, _samples=tuple(samples))
    return data


def samples_of(data: Trajectory) -> tuple[Vector, ...]:
    return data._samples


def extended(data: Trajectory, sample: Vector) -> Trajectory:
    return from_samples(data.m, data.p, (*data._samples, sample))


def check_trajectory(data: object, name: str = "data") -> None:
    if not isinstance(data, Trajectory):
        raise InputError(
            f"{name} must be a Trajectory, not {type(data).__name__}; "
            "make one with Trajectory(u, y) or read_trajectory(path)"
        )


def _width(rows: list[Vector], given: Any, stated: int | None, name: str, letter: str) -> int:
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
    return found


def _transposed(value: Any, name: str, floats: Floats) -> list[Vector]:
    channels = items(value, name)
    rows = to_rows(channels, name, floats)
    return list(zip(*rows)) if channels and is_sequence(channels[0]) else rows
