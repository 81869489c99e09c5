"""Data files."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from itertools import chain
from typing import Any

from .. import progress
from ..data.trajectory import Trajectory, from_samples, to_record
from ..errors import ExactidNote, ExactidWarning, InputError
from ..rational.arrays import to_rows
from ..rational.numbers import Floats, Vector, format_vector
from ..tables.columns import Selection, choose_columns, label, selected_items
from ..tables.timing import check_index_column, check_single_run
from . import binary, storage
from .cells import FLOATS, are_printed_doubles, read_cells
from .delimited import Row, split_text
from .storage import PathLike
from .table import make_table


@dataclass(frozen=True)
class ReadOptions:
    inputs: Selection = None
    outputs: Selection = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    layout: str | None = None
    floats: str = "decimal"
    gaps: str | None = None


def read_trajectory(
    path: PathLike,
    *,
    inputs: Selection = None,
    outputs: Selection = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    layout: str | None = None,
    floats: str = "decimal",
) -> Trajectory:
    """Read a text table, .xlsx, .mat or .npz file; "-" is standard input.

    ``inputs`` and ``outputs`` choose columns by name or 1-based position, or name the variables of
    a .mat or .npz file. The other options settle what a file leaves ambiguous.
    """
    options = ReadOptions(inputs, outputs, delimiter, decimal, encoding, sheet, layout, floats)
    return read_samples(path, options)


def read_runs(path: PathLike | list[PathLike], **options: Any) -> tuple[Trajectory, ...]:
    """The runs in one file or several."""
    paths = path if isinstance(path, list) else [path]
    files = ((storage.read_bytes(each), storage.source_name(each)) for each in paths)
    return tuple(run for file in files for run in runs_from_bytes(*file, ReadOptions(**options)))


def runs_from_bytes(content: bytes, source: str, options: ReadOptions) -> tuple[Trajectory, ...]:
    """The runs in a file that is in memory already. ``source`` is its name in messages."""
    return (_read(content, source, options, None),)


def read_samples(path: PathLike, options: ReadOptions, m: int | None = None) -> Trajectory:
    """With ``m``, read that many inputs and no outputs."""
    return _read(storage.read_bytes(path), storage.source_name(path), options, m)


@progress.task("reading")
def _read(content: bytes, source: str, options: ReadOptions, m: int | None) -> Trajectory:
    if options.floats not in FLOATS:
        raise InputError(f"floats must be one of {', '.join(FLOATS)}, not {options.floats!r}")
    if options.layout not in (None, "rows", "columns"):
        raise InputError(f"layout must be 'rows' or 'columns', not {options.layout!r}")
    kind = binary.kind_of(content, source)
    if kind in ("mat", "npz"):
        return _from_arrays(content, source, kind, options, inputs_only=m is not None)
    if options.layout == "columns":
        raise InputError(f"{source}: a table needs one sample per row; --layout is for .mat, .npz")
    if kind == "xlsx":
        return _from_rows(
            binary.read_sheet(content, source, options.sheet), None, source, options, m
        )
    text = storage.decode(content, source, options.encoding)
    if text[:100].lstrip().startswith("{"):
        raise InputError(f"{source} looks like JSON, but a table of samples is needed here")
    return _from_rows(*split_text(text, options.delimiter), source, options, m)


def _from_rows(
    rows: list[Row], delimiter: str | None, source: str, options: ReadOptions, m: int | None
) -> Trajectory:
    asked = selected_items(options.inputs) + selected_items(options.outputs)
    table = make_table(rows, [x for x in asked if isinstance(x, str) and not x.isdigit()], source)
    names, body, inputs = table.names, table.body, options.inputs
    if inputs is None and not any(names) and len(names) == m:
        inputs = range(1, len(names) + 1)
    columns = choose_columns(names, inputs, options.outputs, source, inputs_only=m is not None)
    places = [f"row {row.number}" for row in body]
    for j in columns.runs:
        check_single_run([row.cells[j] for row in body], places, names[j], source)
    # Without a header, a first column that was left out may be anything.
    for j in columns.times if any(names) else ():
        check_index_column([row.cells[j] for row in body], places, names[j], source)
    used = columns.inputs + columns.outputs
    q = len(used)
    if not any(names) and len(names) - q > len(body) + 1:
        warnings.warn(
            f"{source}: {len(body)} rows of {len(names)} columns looks transposed; "
            "save one sample per row",
            ExactidWarning,
            2,
        )
    values = read_cells(
        [row.cells[j] for row in body for j in used],
        lambda i: f"{source}, {places[i // q]}, {label(names, used[i % q])}",
        source,
        delimiter=delimiter,
        decimal=options.decimal,
        floats=options.floats,
    )
    samples = [tuple(values[i : i + q]) for i in range(0, len(values), q)]
    return from_samples(len(columns.inputs), len(columns.outputs), samples)


def _from_arrays(
    content: bytes, source: str, kind: binary.Kind, options: ReadOptions, inputs_only: bool
) -> Trajectory:
    inputs = [str(name) for name in selected_items(options.inputs)] or ["u"]
    outputs = [] if inputs_only else [str(x) for x in selected_items(options.outputs)] or ["y"]
    if len({*inputs, *outputs}) < len(inputs + outputs):
        raise InputError(f"{source}: a variable is chosen twice; {binary.SEPARATE}")
    arrays = binary.read_variables(
        content, source, kind, inputs + outputs, ["t", "time"], f"; {binary.SEPARATE}"
    )
    blocks = {x: _samples(arrays[x], x, source, kind, options) for x in inputs + outputs}
    shapes = ", ".join(f"{x} is {' x '.join(map(str, arrays[x].shape))}" for x in blocks)
    advice = "each row is one sample; for one channel per row give --layout columns"
    lengths = {len(rows) for rows in blocks.values()}
    if len(lengths) > 1:
        raise InputError(f"{source}: {shapes}, so the numbers of samples differ; {advice}")
    if not all(rows and rows[0] for rows in blocks.values()):
        raise InputError(f"{source}: {shapes}, so there are no samples")
    (length,), widths = lengths, {name: len(rows[0]) for name, rows in blocks.items()}
    if options.layout is None and min(widths.values()) > max(length, 3):
        warnings.warn(f"{source}: {shapes}, which looks transposed; {advice}", ExactidWarning, 2)
    for name in ("t", "time"):
        if name in arrays and name not in blocks and arrays[name].size == length:
            places = [f"row {i + 1}" for i in range(length)]
            check_index_column(list(map(str, arrays[name].flat)), places, name, source)
    samples = [tuple(chain(*parts)) for parts in zip(*(blocks[x] for x in inputs + outputs))]
    return from_samples(sum(widths[x] for x in inputs), sum(widths[x] for x in outputs), samples)


def _samples(array: Any, name: str, source: str, kind: str, options: ReadOptions) -> list[Vector]:
    if options.layout == "columns":
        array = array.T if array.shape[-1:] != (1,) else array
    elif options.layout is None and kind == "mat" and array.shape[0] == 1 < array.shape[-1]:
        # MATLAB has no flat arrays: this is how it stores one.
        warnings.warn(f"{source}: the row vector {name} is read as one channel", ExactidNote, 2)
        array = array.T
    floats: Floats = "binary" if options.floats == "binary" else "decimal"
    return to_rows(array, f"{source}: {name}", floats)


def trajectory_text(data: Trajectory) -> str:
    samples = to_record(data).samples
    names = [f"u{j + 1}" for j in range(data.m)] + [f"y{i + 1}" for i in range(data.p)]
    rows = [format_vector(sample) for sample in samples]
    if are_printed_doubles(list(chain(*rows)), list(chain(*samples))):
        rows = [list(map(str, sample)) for sample in samples]  # Ratios are always read as written.
    return "".join(",".join(row) + "\n" for row in [names, *rows])


def write_trajectory(path: PathLike, data: Trajectory) -> None:
    """Write CSV that reads back exactly."""
    storage.check_text_suffix(path, "CSV")
    storage.write_bytes(path, trajectory_text(data).encode())
