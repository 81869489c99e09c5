"""Reading and writing data files.

A file's bytes become tables of cells (``blocks`` for text and workbooks, ``variables`` for arrays),
and ``data.tables`` turns those into runs.
"""

import os
import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, Literal

from ..data.tables.columns import Choice, ColumnError, Selection, listed, selected_items
from ..data.tables.runs import Convert, Piece, as_given, only, read_pieces
from ..data.trajectory import Data, SampleTime, Trajectory, from_pieces, to_record
from ..errors import InputError, note
from ..rational.arrays import is_sequence
from ..rational.notation import are_printed_doubles, are_shortened_doubles
from ..rational.numbers import format_vector, quoted
from ..support import progress
from ..support.options import option
from . import binary, storage
from .blocks import Sheet
from .cells import FLOATS, read_cells
from .labview import LABVIEW, Segments, read_labview, with_stated_clocks
from .monitor import split_log
from .storage import PathLike
from .variables import variable_tables
from .workbooks import read_sheets
from .workspace import Workspace


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of ``read_runs``, which are also the reading flags of the commands."""

    inputs: Selection = None
    outputs: Selection = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    layout: str | None = None
    floats: str = "decimal"
    gaps: str | None = None
    time: Selection = None
    sample_time: SampleTime = None

    def __post_init__(self) -> None:
        if self.floats not in FLOATS:
            raise InputError(f"floats must be one of {', '.join(FLOATS)}, not {self.floats!r}")
        if self.layout not in (None, "rows", "columns"):
            raise InputError(f"layout must be 'rows' or 'columns', not {self.layout!r}")

    @property
    def choice(self) -> Choice:
        return Choice(self.inputs, self.outputs, self.time)


def read_trajectory(
    path: PathLike,
    *,
    inputs: Selection = None,
    outputs: Selection = None,
    time: Selection = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    layout: str | None = None,
    floats: str = "decimal",
    sample_time: SampleTime = None,
) -> Trajectory:
    """Read one run from a file.

    The format shows in the content: a text table, a serial monitor's log, .lvm, .xlsx,
    .mat, .npz or .npy. A table headed ``u1,y1`` needs no options; they settle what a file
    leaves open. An ``ExactidNote`` names what was left out, and an ``ExactidWarning`` a
    row that can be read in two ways.

    Parameters
    ----------
    path : str or path-like
        The file. ``"-"`` is standard input.
    inputs
    outputs
    time
    delimiter
    decimal
    encoding
    sheet
    layout
    floats : {"decimal", "binary", "literal"}, default "decimal"
        What a double means, also one that is printed at full length: its shortest decimal,
        its exact binary value, or the digits as written.
    sample_time

    Returns
    -------
    Trajectory

    Raises
    ------
    InputError
        If the file cannot be read, with the row and the cause; or if it holds several
        runs, which ``read_runs`` takes.
    MissingExtraError
        If the format needs a package that is not installed.

    Examples
    --------
    >>> import exactid as ei
    >>> from pathlib import Path
    >>> _ = Path("log.csv").write_text("pump;level\\n1;0\\n0;0,5\\n")
    >>> ei.read_trajectory("log.csv", inputs="pump", outputs="level").y
    ((Fraction(0, 1),), (Fraction(1, 2),))
    """
    options = ReadOptions(
        inputs, outputs, delimiter, decimal, encoding, sheet, layout, floats, time=time
    )
    pieces = pieces_from_bytes(storage.read_bytes(path), storage.source_name(path), options)
    return from_pieces([only(pieces, "read_runs")], sample_time)[0]


def read_runs(
    path: PathLike | Iterable[PathLike],
    *,
    gaps: Literal["split"] | None = None,
    inputs: Selection = None,
    outputs: Selection = None,
    time: Selection = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    layout: str | None = None,
    floats: str = "decimal",
    sample_time: SampleTime = None,
) -> tuple[Trajectory, ...]:
    """Read every run in one file or several.

    The formats are those of ``read_trajectory``. A new run starts with each file, and
    within one at a change in a column such as ``run``, a repeated header or title, a time
    that starts again, or each cell or step along a third axis of an array.

    Parameters
    ----------
    path : str, path-like, or a sequence of them
        The files, each with all channels. ``"-"`` is standard input.
    gaps : {"split", None}, default None
        ``"split"`` cuts a run at missing values, empty rows and jumps in time. Otherwise
        the first is an error, and the others get a warning.
    inputs
    outputs
    time
    delimiter
    decimal
    encoding
    sheet
    layout
    floats : {"decimal", "binary", "literal"}, default "decimal"
        What a double means, also one that is printed at full length: its shortest decimal,
        its exact binary value, or the digits as written.
    sample_time

    Returns
    -------
    tuple of Trajectory
        The runs, which every function takes as ``data``.

    Raises
    ------
    InputError
        If a file cannot be read, with the row and the cause, or the runs differ in their
        channels.
    MissingExtraError
        If the format needs a package that is not installed.

    Examples
    --------
    >>> import exactid as ei
    >>> from pathlib import Path
    >>> _ = Path("log.csv").write_text("run,u,y\\n1,1,0\\n1,0,1\\n2,5,0\\n")
    >>> [len(run) for run in ei.read_runs("log.csv")]
    [2, 1]
    """
    u, y, t = (None if x is None else selected_items(x) for x in (inputs, outputs, time))
    options = ReadOptions(u, y, delimiter, decimal, encoding, sheet, layout, floats, gaps, t)
    return read_files(path, replace(options, sample_time=sample_time))


def read_files(
    path: PathLike | Iterable[PathLike], options: ReadOptions, m: int | None = None
) -> tuple[Trajectory, ...]:
    """The runs in one file or several. With ``m``, they have that many inputs and no outputs."""
    several = not isinstance(path, (str, os.PathLike)) and is_sequence(path)
    paths: list[Any] = list(path) if several else [path]  # type: ignore[arg-type]
    if not paths or hasattr(path, "read") or hasattr(path, "columns"):
        raise InputError(f"expected the path of a file or a list of paths, not {quoted(str(path))}")
    files = ((storage.read_bytes(each), storage.source_name(each)) for each in paths)
    try:
        pieces = [piece for file in files for piece in pieces_from_bytes(*file, options, m)]
    except ColumnError as error:
        if len(paths) == 1:
            raise
        raise InputError(
            f"{error}. Each file is a run, and needs all channels. If u is in one file and y in "
            "another, join them side by side first, as with `paste -d, u.csv y.csv > run.csv`"
        ) from None
    return from_pieces(pieces, options.sample_time)


@progress.task("reading")
def pieces_from_bytes(
    content: bytes, source: str, options: ReadOptions, m: int | None = None
) -> list[Piece]:
    """The runs in a file's content, each with the table that it came from."""
    storage.check_size(len(content), source)
    kind = binary.kind_of(content, source)
    if kind in ("mat", "npz", "npy"):
        space = Workspace(content, source, kind)
        tables = variable_tables(space, options.choice, options.layout, m)
        convert = as_given("binary" if options.floats == "binary" else "decimal")
    else:
        sheet, convert, segments = open_sheet(content, source, options, m)
        tables = sheet.tables(m, bool(options.gaps))
        if segments and options.time is None:
            tables = [with_stated_clocks(table, segments) for table in tables]
    pieces = read_pieces(tables, convert, options.gaps, "read_runs")
    if are_shortened_doubles(x for piece in pieces for sample in piece.samples for x in sample):
        note(
            f"{source}: the numbers are read as short decimals, but their doubles have bits to "
            f"spare; if they are exact binary fractions, give {option(floats='binary')}"
        )
    return pieces


def open_sheet(
    content: bytes, source: str, options: ReadOptions, m: int | None = None
) -> tuple[Sheet, Convert, Segments]:
    """The rows of a text file or a workbook, how to read their cells, and LabVIEW's settings."""
    if options.layout == "columns":
        raise InputError(
            f"{source}: a table needs one sample per row; {option(layout=None)} is for arrays"
        )
    segments: Segments = {}
    if binary.kind_of(content, source) == "xlsx":
        sheet = _worksheet(content, source, options, m)
    else:
        text = storage.decode(content, source, options.encoding)
        if text[:100].lstrip().startswith("{"):
            raise InputError(f"{source} looks like JSON, but a table of samples is needed here")
        lines = re.split(r"\r*\n|\r", text) if "\r" in text else text.split("\n")
        if LABVIEW.match(text):
            rows, delimiter, mark, segments = read_labview(lines, source, options.delimiter)
            options = replace(options, decimal=options.decimal or mark)
        else:
            # Whoever takes column 1 for a channel does not count a monitor's stamp.
            asked = map(str, selected_items(options.inputs) + selected_items(options.outputs))
            rows, delimiter = split_log(lines, source, options.delimiter, "1" not in asked)
        sheet = Sheet(rows, source, delimiter, options.choice)
    convert = partial(
        read_cells,
        source=source,
        delimiter=sheet.delimiter,
        decimal=options.decimal,
        floats=options.floats,
    )
    return sheet, convert, segments


def _worksheet(content: bytes, source: str, options: ReadOptions, m: int | None) -> Sheet:
    """The one sheet of a workbook that holds data; failing that, the one with numbers."""
    pages, hidden = read_sheets(content, source, options.sheet)
    if len(pages) == 1 and (options.sheet or not hidden):
        return Sheet(next(iter(pages.values())), source, None, options.choice)
    # Of a sheet: 1 has a block of numbers, 2 has the channels, 3 has samples of them too.
    merits, sheets = {}, {}
    for name, rows in pages.items():
        with warnings.catch_warnings(), suppress(InputError):
            warnings.simplefilter("ignore")
            sheet = sheets[name] = Sheet(rows, source, None, options.choice)
            merits[name] = int(len(sheet.shape.numbers) > 1)
            columns = sheet.columns(sheet.blocks[0].names, m)
            named = sheet.header and (sheet.wanted or not sheet.inputs)
            if named or sheet.shape.numbers >= {*columns.inputs, *columns.outputs}:
                merits[name] = 3 if sheet.blocks[0].rows else 2
    if any(merit for name, merit in merits.items() if name not in hidden):
        merits = {name: merit for name, merit in merits.items() if name not in hidden}
    best = [name for name in merits if merits[name] == max(merits.values()) > 0] or list(pages)
    if len(best) > 1:
        names = listed([quoted(name) for name in best])
        raise InputError(f"{source} has the sheets {names}; choose one with {option(sheet=None)}")
    which = listed([quoted(name) for name in pages if name in hidden])
    aside = f"; hidden in the workbook: {which}" if which else ""
    note(f"{source}: read the sheet {quoted(best[0])}{aside}")
    return sheets.get(best[0]) or Sheet(pages[best[0]], source, None, options.choice)


def trajectory_text(data: Data) -> str:
    """The CSV that ``write_trajectory`` writes."""
    record = to_record(data)
    names = [f"u{j + 1}" for j in range(record.m)] + [f"y{i + 1}" for i in range(record.p)]
    runs = [list(map(format_vector, run)) for run in record.runs]
    if are_printed_doubles(chain(*chain(*runs)), chain(*record.samples)):
        # Ratios are always read as written.
        runs = [[list(map(str, sample)) for sample in run] for run in record.runs]
    rows = [names, *runs[0]]
    if len(runs) > 1:  # A run without samples is a label alone.
        labelled = ([str(k), *row] for k, run in enumerate(runs, 1) for row in run or [[]])
        rows = [["run", *names], *(row + [""] * (len(names) + 1 - len(row)) for row in labelled)]
    return "".join(",".join(row) + "\n" for row in rows)


def write_trajectory(path: PathLike, data: Data) -> None:
    """Write samples as CSV that reads back exactly.

    The header is ``u1,...,um,y1,...,yp``, and entries are integers, finite decimals or
    ratios. Several runs get a first column ``run``, for ``read_runs``. The sample time is
    not written.

    Parameters
    ----------
    path : str or path-like
        The file. One that exists is replaced, in one step.
    data

    Raises
    ------
    InputError
        If the file cannot be written, or its name ends as a binary format's does.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.write_trajectory("run.csv", ei.Trajectory([1, 0], [0.25, "1/3"]))
    >>> from pathlib import Path
    >>> Path("run.csv").read_text().split()
    ['u1,y1', '1,0.25', '0,1/3']
    """
    storage.check_text_suffix(path, "CSV")
    storage.write_bytes(path, trajectory_text(data).encode())
