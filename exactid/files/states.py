"""State data in files: a table headed u1,x1,x2, or the arrays X and U."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, Literal

from ..data.states import StateData, check_sizes, one_run, to_state_record
from ..data.tables.columns import ANY_NUMBER, Selection, listed, selected_items
from ..data.tables.names import bare, channel, is_run, is_time
from ..data.tables.runs import read_pieces
from ..data.tables.table import Table, is_missing
from ..data.trajectory import from_pieces
from ..errors import InputError, at_place, note, warn
from ..rational.arrays import is_sequence, to_rows
from ..rational.numbers import Floats, quoted
from ..support import progress
from ..support.options import option
from ..systems.shapes import to_sample_time
from . import binary, storage
from .storage import PathLike
from .trajectories import ReadOptions, open_sheet
from .workspace import Workspace

_STATE = re.compile(r"(?:x|states?)(?:[ _.-]*(\d{1,6})|_?[\[({](\d{1,6})[\])}])?(?:_[kt])?")


def read_states(
    path: PathLike | Iterable[PathLike],
    *,
    inputs: Selection = None,
    states: Selection = None,
    time: Selection = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    layout: Literal["rows", "columns"] | None = None,
    gaps: Literal["split"] | None = None,
    floats: str = "decimal",
) -> tuple[StateData, ...]:
    """Read every run of state data in one file or several, for ``informative_for``.

    A table is headed ``u1,x1,x2``, and the last row of a run may leave the inputs empty. A .mat or
    .npz file holds ``X`` and ``U``. There need be no input.

    Parameters
    ----------
    path : str or path, or a sequence of them
        Text tables, .xlsx, .mat or .npz files. "-" is standard input.
    inputs, states : str, int or a sequence of them, optional
        Columns by name or by position from 1; for arrays, the name of one variable each.
    time, delimiter, decimal, encoding, sheet, gaps, floats : optional
        As for ``read_runs``.
    layout : {"rows", "columns"}, optional
        What the samples of an array are. By default the sizes of X and U tell, and a note says
        what was assumed if they allow both.

    Returns
    -------
    tuple of StateData

    Raises
    ------
    InputError
        If a file cannot be read, has no states, or its numbers of samples do not match.

    Examples
    --------
    >>> import exactid as ei
    >>> with open("log.csv", "w") as file:
    ...     print("u1,x1,x2", "-1,1,0", "-1,0.5,1", ",-0.25,1", sep="\\n", file=file)
    >>> ei.read_states("log.csv")
    (<StateData: 2 transitions, n = 2, m = 1>,)
    """
    u, x, t = (selected_items(chosen) or None for chosen in (inputs, states, time))
    options = ReadOptions(u, x, delimiter, decimal, encoding, sheet, layout, floats, gaps, t)
    return read_state_files(path, options)


@progress.task("reading")
def read_state_files(
    path: PathLike | Iterable[PathLike], options: ReadOptions
) -> tuple[StateData, ...]:
    """The runs in these files. The options' ``outputs`` choose the states."""
    several = not isinstance(path, (str, os.PathLike)) and is_sequence(path)
    paths: list[Any] = list(path) if several else [path]  # type: ignore[arg-type]
    runs: list[StateData] = []
    for each in paths:
        content, source = storage.read_bytes(each), storage.source_name(each)
        kind = binary.kind_of(content, source)
        if kind in ("text", "xlsx"):
            runs += _table_runs(content, source, options)
        else:
            runs += _array_runs(Workspace(content, source, kind), options)
    to_state_record(runs)  # They must have the same sizes.
    return tuple(runs)


def _table_runs(content: bytes, source: str, options: ReadOptions) -> Iterator[StateData]:
    """The runs in a table. The usual reader takes inputs and states alike as inputs."""
    sheet, convert, _ = open_sheet(content, source, options, ANY_NUMBER)
    u, x = _columns(sheet.blocks[0].names, options, source)
    with at_place(source):
        check_sizes(len(x), len(u))
    sheet.inputs, sheet.outputs, m = [*u, *x], [], len(u)
    tables = sheet.tables(ANY_NUMBER, True)  # A last row may stop short of its inputs.
    filled = [_with_last_inputs(table, m, bool(options.gaps)) for table in tables]
    without_input = set[int]().union(*(rows for _, rows in filled))
    pieces = read_pieces([table for table, _ in filled], convert, options.gaps, "read_states")
    for piece, run in zip(pieces, from_pieces(pieces, options.sample_time)):
        if early := without_input.intersection(piece.rows[:-1]):
            raise InputError(
                f"{source}, row {min(early)}: an input is missing, and only the last row of a run "
                f"may leave it out; {option(gaps='split')} cuts the record there"
            )
        states, inputs = [row[m:] for row in piece.samples], [row[:m] for row in piece.samples]
        with at_place(source):
            record = one_run(states, inputs, m, run.dt)
        yield StateData._of(record)


def _with_last_inputs(table: Table, m: int, split: bool) -> tuple[Table, set[int]]:
    """The table with 0 for missing inputs, and the rows that have one. ``split`` cuts there."""
    indices = range(len(table.rows))
    empty = {i for column in table.inputs[:m] for i in indices if is_missing(column.cells[i])}
    inputs = [
        column._replace(cells=["0" if i in empty else x for i, x in enumerate(column.cells)])
        for column in table.inputs[:m]
    ]
    ends = {i + 1: "" for i in empty if split and i + 1 in indices}
    filled = replace(table, inputs=[*inputs, *table.inputs[m:]], holes={**table.holes, **ends})
    return filled, {table.rows[i] for i in empty}


def _state_number(name: str) -> int | None:
    """The number in a name such as x2, 0 for a bare x, and None for what names no state."""
    match = _STATE.fullmatch(bare(re.sub(r"[\[(](\d+)[\])]", r"\1", name)))
    return int(match[1] or match[2] or 0) if match else None


def _columns(
    names: list[str], options: ReadOptions, source: str
) -> tuple[list[str | int], list[str | int]]:
    """The inputs and the states: as chosen, or else by their usual names."""
    u, x = selected_items(options.inputs), selected_items(options.outputs)
    taken = {str(item) for item in (*u, *x, *selected_items(options.time))}
    free = [name for j, name in enumerate(names, 1) if not taken & {name, str(j)}]

    def usual(kind: str) -> list[str | int]:
        found = [(c[1] or 0, name) for name in free if (c := channel(name)) and c[0] == kind]
        return [name for _, name in sorted(found)]

    states = sorted((k, name) for name in free if (k := _state_number(name)) is not None)
    choose = f"choose them by name or position with {option(inputs=None)} and {option(states=None)}"
    shown = listed(list(map(quoted, names))) if any(names) else f"{len(names)} and have no header"
    if not x and not states and usual("output"):
        x = usual("output")
        note(f"{source}: the outputs {listed(x)} are taken to be the whole state")
    numbers = [k for k, _ in states]
    if not x and numbers and numbers[-1] - min(numbers[0], 1) >= len(numbers):
        warn(f"{source}: the states are numbered {numbers}: is one missing?")
    x, u = x or [name for _, name in states], u or usual("input")
    if not x:
        raise InputError(f"{source}: cannot tell the states: the columns are {shown}; {choose}")
    others = [s for s in free if s not in x and not (s and (is_time(s) or is_run(s)))]
    if not u and any(others) and options.outputs is None:
        raise InputError(f"{source}: cannot tell the inputs: the columns are {shown}; {choose}")
    if not u and others:
        warn(f"{source}: read with no input; if there is one, give {option(inputs=None)}")
    return u, x


def _array_runs(space: Workspace, options: ReadOptions) -> Iterator[StateData]:
    """The runs in the arrays X and U. A cell array, or a third axis, holds several."""
    x_name, u_name = _variable(space, options.outputs, "X"), _variable(space, options.inputs, "U")
    if x_name is None:
        raise _lacks(space, "X")
    states = _matrices(space, x_name)
    inputs = [run for run in (_matrices(space, u_name) if u_name else []) if run.size]
    if not inputs and len(space.names) > 1 + bool(u_name):
        warn(f"{space.source} has no U: read with no input; or give {option(inputs=None)}")
    if inputs and len(inputs) != len(states):
        raise InputError(
            f"{space.source}: {x_name} holds {len(states)} runs, but {u_name} holds {len(inputs)}"
        )
    by_columns = _samples_are_columns(space.source, states, inputs, options.layout)
    floats: Floats = "binary" if options.floats == "binary" else "decimal"
    dt = to_sample_time(options.sample_time)
    for k, X in enumerate(states):
        place = f"{space.source}, run {k + 1}" if len(states) > 1 else space.source
        X, U = _by_rows(X, inputs[k] if inputs else None, by_columns)
        m = 0 if U is None else U.shape[1]
        with at_place(place):
            check_sizes(X.shape[1], m)
            u = None if U is None else to_rows(U, str(u_name), floats)
            record = one_run(to_rows(X, x_name, floats), u, m, dt)
        yield StateData._of(record)


def _lacks(space: Workspace, name: str) -> InputError:
    choose = f"choose the variables with {option(states=None)} and {option(inputs=None)}"
    return space.lacks(name, choose, "X = double(X)")


def _variable(space: Workspace, chosen: Selection, usual: str) -> str | None:
    """The array that the user chose, or else the one with the usual name, also in a struct."""
    names = list(map(str, selected_items(chosen)))
    if len(names) > 1:
        raise InputError(f"{space.source}: give one array for {usual}, not {listed(names)}")
    if names and not space.find(names[0]):
        raise _lacks(space, names[0])
    fields = [name for name in space.names if name.upper().endswith(f".{usual}")]
    return space.find(names[0] if names else usual) or (fields[0] if len(fields) == 1 else None)


def _matrices(space: Workspace, name: str) -> list[Any]:
    """A matrix for each run. MATLAB stacks runs along the last axis, and NumPy along the first."""
    runs = []
    for array in space[name]:
        if array.ndim > 3 or array.dtype.kind not in "biuf":
            raise InputError(f"{space.source}: {name} is no matrix of real numbers")
        if array.ndim == 3:
            cube = array.transpose(2, 0, 1) if space.kind == "mat" else array
            axis = "last" if space.kind == "mat" else "first"
            note(f"{space.source}: the {axis} axis of {name} is taken to count {len(cube)} runs")
            runs += list(cube)
        else:
            runs.append(array)
    return runs


def _by_rows(X: Any, U: Any, by_columns: bool) -> tuple[Any, Any]:
    """X and U with one sample per row. A flat array is one channel."""

    def turned(array: Any) -> Any:
        return array.reshape(-1, 1) if array.ndim < 2 else array.T if by_columns else array

    X, U = turned(X), None if U is None else turned(U)
    if U is not None and len(U) == 1 and len(X) > 2:  # One input, as a row or as a column.
        U = U.T if len(X) - U.shape[1] in (0, 1) else U
    return X, U


def _samples_are_columns(
    source: str, states: list[Any], inputs: list[Any], layout: str | None
) -> bool:
    """Whether samples are columns: as given, or as the sizes allow, or as gives more samples."""
    samples = {}
    for by_columns in (True, False) if layout is None else (layout == "columns",):
        runs = [
            _by_rows(X, inputs[k] if inputs else None, by_columns) for k, X in enumerate(states)
        ]
        if all(U is None or len(X) - len(U) in (0, 1) for X, U in runs):
            samples[by_columns] = sum(len(X) for X, _ in runs)
    shapes = " and ".join(
        f"{name} is {' x '.join(map(str, arrays[0].shape))}"
        for name, arrays in (("X", states), ("U", inputs))
        if arrays
    )
    if not samples:
        where = "" if layout is None else f" in its {layout}"
        raise InputError(
            f"{source}: {shapes}{' in the first run' * (len(states) > 1)}, but X needs one more "
            f"sample{where} than U, or as many"
        )
    by_columns = max(samples, key=samples.__getitem__)
    if len(samples) > 1 and min(states[0].shape, default=1) > 1 < states[0].ndim:
        read, other = ("column", "rows") if by_columns else ("row", "columns")
        note(
            f"{source}: {shapes}; each {read} is read as a sample, else give {option(layout=other)}"
        )
    return by_columns
