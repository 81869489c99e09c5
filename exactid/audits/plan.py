"""A planned input, as users give it: one run or several, with no outputs yet."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..data.record import Record
from ..data.trajectory import Trajectory, to_record
from ..errors import InputError
from ..rational.arrays import declared_width, is_sequence, items, to_count, to_rows
from ..rational.numbers import Floats
from ..support.limits import MAX_CHANNELS


def to_plan(u: Any, name: str = "u", floats: Floats = "decimal", m: int = 1) -> Record:
    """The inputs in trajectories, in rows of samples, or in a list of runs of such rows.

    ``m`` is the number of inputs where there are no samples to show it.
    """
    given = [u] if isinstance(u, Trajectory) else items(u, name)
    if any(isinstance(run, Trajectory) for run in given):
        data = to_record(given, name)
        runs = [[sample[: data.m] for sample in run] for run in data.runs]
        return replace(_record(runs, data.m), origins=data.origins)
    given = [items(item, name) if is_sequence(item) else item for item in given]
    nested = [item for item in given if isinstance(item, list)]
    if any(is_sequence(entry) for item in nested for entry in item):
        runs = [to_rows(run, f"{name}[{i}]", floats) for i, run in enumerate(given)]
    elif len({len(item) for item in nested}) > 1:
        raise InputError(
            f"the rows of {name} differ in length. A row is one sample; give several runs as "
            "lists of such rows, as in [[[1], [0], [0]], [[0], [1]]]"
        )
    else:
        runs = [to_rows(given, name, floats)]
    widths = sorted({len(run[0]) for run in runs if run}) or [declared_width(u) or m]
    if widths[1:]:
        raise InputError(f"the runs of {name} have {widths[0]} and {widths[1]} channels")
    return _record(runs, widths[0])


def _record(runs: list[Any], m: int) -> Record:
    m = to_count(m, "the number of inputs", 1, MAX_CHANNELS)
    return Record(m, 0, tuple(map(tuple, runs)))
