"""Tables from arrays, pandas frames and python-control's responses."""

from collections.abc import Sequence
from typing import Any

from ...errors import InputError, warn
from ...rational.arrays import is_indexed, is_sequence, items
from .columns import NO_INPUT, Choice, choose_columns, find_name, is_position, selected_items
from .names import is_run, is_time, trust
from .seconds import Seconds
from .table import Cell, Column, Table, gather

_PER_SECOND = {"ns": 10**9, "ps": 10**12, "fs": 10**15}  # finer than Python's own times


def cells_of(values: Any) -> list[Cell]:
    """The cells of a column of NumPy or pandas. Numbers keep their type, and so their precision."""
    kind, unit = values.dtype.kind, str(values.dtype)[-3:-1]
    if kind in "fiu":
        return items(values, "a column")
    if kind not in "mM" or hasattr(values, "to_numpy"):  # A period of pandas means its start.
        return [getattr(cell, "start_time", cell) for cell in values.tolist()]
    if unit[-1] in "MY":  # Their lengths vary, so they are counted.
        return [None if x != x else int(x.astype("int64")) for x in values]
    if unit not in _PER_SECOND:
        return list(values.astype(f"{kind}8[us]").tolist())
    ticks = values.astype(str if kind == "M" else f"m8[{unit}]").tolist()
    return [Seconds(x, _PER_SECOND[unit]) if isinstance(x, int) else x for x in ticks]


def _selection(selection: Any) -> Any:
    """A part of ``frame.columns`` as names, even numbered ones: " 1" is no position."""
    if not hasattr(selection, "get_indexer"):
        return selection
    return [f" {name}" if is_position(str(name)) else str(name) for name in selection]


def _levels(index: Any, wanted: str = "") -> tuple[list[Column], list[Column]]:
    """The levels of an index that tell the time, and those that label runs."""
    levels = ["" if name is None else str(name) for name in index.names]
    timed = find_name(levels, wanted) or [k for k, x in enumerate(levels) if x and is_time(x)]
    timed = timed or [k for k, name in enumerate(levels) if not is_run(name)][-1:]
    times, labels = [], []
    for k, name in enumerate(levels):
        level = index.get_level_values(k)
        cells = level.tolist() if level.dtype.kind in "iu" else cells_of(level)
        if k in timed:
            times.append(Column(name if trust(name) or wanted else "", "the index", cells))
        else:
            labels.append(Column(name or "index", "the index", cells))
    return times, labels


def frame_table(frame: Any, choice: Choice, source: str = "the frame") -> Table:
    """The table of a pandas frame, whose index may tell the time or label runs."""
    if not hasattr(frame, "columns") or not hasattr(frame, "iloc"):
        raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    names, choice = [str(x) for x in frame.columns], Choice(*map(_selection, choice))
    level = next((x for x in frame.index.names if x in selected_items(choice.time)), "")
    columns = choose_columns(names, choice._replace(time=None) if level else choice, source)
    u, y, times, labels = gather(names, columns, lambda j: cells_of(frame.iloc[:, j]))
    clocks, outer = _levels(frame.index, str(level))
    times = clocks if level else times + clocks if choice.time is None else times
    chosen = choice.inputs is not None and choice.outputs is not None
    return Table(source, range(len(frame)), u, y, times, labels + outer, chosen=chosen)


def response_tables(response: Any) -> list[Table]:
    """A table for each trace of a python-control response, or of a list of them."""
    traces: list[tuple[Any, Any, Any]] = []
    for each in response if isinstance(response, (list, tuple)) else [response]:
        t, u, y = (getattr(each, name, None) for name in "tuy")
        if not hasattr(t, "dtype") or y is None:
            raise InputError(f"expected a python-control response, not {type(each).__name__}")
        if u is None or not len(u):
            raise InputError(f"the response has no inputs; {NO_INPUT}, as forced_response returns")
        if y.ndim == 3:
            traces += [(t, u[:, k] if u.ndim == 3 else u, y[:, k]) for k in range(y.shape[1])]
        else:
            traces.append((t, u, y))

    def columns(signal: Any, name: str) -> list[Column]:
        rows = signal.reshape(-1, signal.shape[-1])
        return [Column("", f"{name}[{j}]", cells_of(row)) for j, row in enumerate(rows)]

    tables, start = [], f"the response holds {len(traces)} runs"
    for k, (t, u, y) in enumerate(traces):
        source = "the response" if len(traces) == 1 else f"trace {k} of the response"
        times, rows = [Column("time", "", cells_of(t))], range(len(t))
        tables.append(Table(source, rows, columns(u, "u"), columns(y, "y"), times, start=start))
    return tables


def _holds_runs(listed: list[Any], value: Any) -> bool:
    """Whether a signal has several runs: three axes, a list of arrays, or uneven lists."""
    if not listed or not all(map(is_sequence, listed)) or getattr(value, "ndim", 0) == 2:
        return False
    runs = [items(run, "a run") for run in listed]
    deep = any(run and is_sequence(run[0]) for run in runs)
    return deep or hasattr(listed[0], "shape") or len(set(map(len, runs))) > 1


def _columns(run: Any, name: str) -> list[Column]:
    """The channels of one run, which has a sample per row."""
    rows: Sequence[Any] = [items(x, name) if is_sequence(x) else [x] for x in items(run, name)]
    if not rows or not rows[0]:
        raise InputError(f"{name} has no samples")
    width = len(rows[0])
    for i in (i for i, row in enumerate(rows) if len(row) != width):
        raise InputError(f"{name}[{i}] has {len(rows[i])} entries, but {name}[0] has {width}")
    return [Column("", f"channel {j + 1} of {name}", cells) for j, cells in enumerate(zip(*rows))]


def array_tables(u: Any, y: Any) -> list[Table]:
    """A table for each run of u and y, which have any runs along their first axis."""
    inputs, outputs = items(u, "u"), items(y, "y")
    several = _holds_runs(inputs, u) or _holds_runs(outputs, y)
    if not several:  # A frame keeps its index; an iterator is used up.
        inputs, outputs = ([x if is_indexed(x) else z] for x, z in ((u, inputs), (y, outputs)))
    if len(inputs) != len(outputs):
        raise InputError(f"u holds {len(inputs)} runs, but y holds {len(outputs)}")
    tables, advice = [], "the axes are run, sample, channel" if several else "each row is a sample"
    for k, pair in enumerate(zip(inputs, outputs)):
        a, b = (_columns(run, f"{name}[{k}]" if several else name) for run, name in zip(pair, "uy"))
        length = len(a[0].cells)
        shapes = f"u is {length} x {len(a)} and y is {len(b[0].cells)} x {len(b)}"
        source = f"the arrays at [{k}]" if several else "the arrays"
        if length != len(b[0].cells):
            raise InputError(f"{source}: {shapes}, so the numbers of samples differ; {advice}")
        if not k and min(len(a), len(b)) > max(length, 3):
            warn(f"{shapes}, which looks transposed: {advice}")
        indexes = [x.index for x in pair if is_indexed(x)]
        if len(indexes) == 2 and indexes[0].equals(indexes[1]):
            indexes.pop()
        elif len(indexes) == 2:
            message = f"{source}: u and y have different indexes, and are paired by position"
            remedy = "put them in one frame to pair them by index, or give .to_numpy() of each"
            warn(f"{message}; {remedy}")
        levels = [_levels(index) for index in indexes]
        times, labels = ([x for each in levels for x in each[j]] for j in (0, 1))
        tables.append(Table(source, range(length), a, b, times, labels))
    return tables
