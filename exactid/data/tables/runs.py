"""Tables into runs of exact samples, with nothing joined or dropped in silence.

A table is parted into pieces, one for each run: by its labels, where its time starts again, and on
request at its gaps. Their cells are then read as numbers.
"""

from bisect import bisect_right
from collections.abc import Callable, Container, Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from typing import NamedTuple, TypeAlias

from ...errors import InputError, note, warn
from ...rational.arrays import to_count
from ...rational.notation import Notation, notation_of
from ...rational.numbers import Floats, Number, Vector, check_floats, quoted, to_number
from ...support import progress
from ...support.limits import MAX_CHANNELS
from ...support.options import either, option
from .columns import listed
from .names import Trust, same_channel, unit_of
from .sample_time import UnclearTime, sample_time
from .table import Cell, CellError, Table, is_missing
from .timing import AGAIN, BACK, Clock, read_clocks

# It raises CellError, and may rewrite each cell as it was understood: 1,50 as 1.50.
Convert: TypeAlias = Callable[[list[Cell]], list[Number]]
_MOST_WARNINGS = 5
_OTHER_PERIOD = Fraction(6, 5)  # more than jitter explains, even in a short run


class Piece(NamedTuple):
    """The rows of a table that make one run; and once its cells are read, its samples."""

    table: Table
    indices: Sequence[int]
    start: str  # where it starts, and what shows that
    cut: bool = False  # This and ``after_gap`` are as in ``Origin``.
    after_gap: bool = False
    dt: Fraction | None = None
    unclear: str = ""  # why its clock gives no dt
    samples: Sequence[Vector] = ()
    notations: tuple[Notation, ...] | None = None  # how each channel was written

    @property
    def rows(self) -> Sequence[int]:
        """The numbers of its rows."""
        if isinstance(self.indices, range):
            return self.table.rows[self.indices.start : self.indices.stop]
        return [self.table.rows[i] for i in self.indices]


def as_given(floats: Floats, rewrite: Callable[[str], str] = str) -> Convert:
    """A reader for cells that need no interpretation beyond what ``rewrite`` does to text."""
    check_floats(floats)

    def convert(cells: list[Cell]) -> list[Number]:
        values: list[Number] = []
        try:
            for i, cell in enumerate(progress.counted(cells, "number")):
                if isinstance(cell, str):
                    cell = cells[i] = rewrite(cell)
                values.append(to_number(cell, floats))
        except InputError as error:
            raise CellError(len(values), error) from None
        return values

    return convert


def _labelled(table: Table, clocks: list[Clock]) -> list[Piece]:
    """The runs that the labels mark. A label holds until the next one, as in merged cells."""
    count = len(table.rows)
    starts, keys = {0: table.start}, [""] * count
    for column in table.labels:
        last, changes = "", {}
        for i, cell in enumerate(column.cells):
            text = "" if is_missing(cell) else str(cell).strip()
            if text not in ("", last):
                last, changes[i] = text, f"{table.place(i)}: {quoted(column.name)} changes"
            keys[i] += last + "\n"
        starts = changes | starts
    groups: dict[str, list[int]] = {}
    for i, key in enumerate(keys if len(starts) > 1 else ()):
        groups.setdefault(key, []).append(i)
    if 0 < len(groups) < len(starts) and clocks:
        steps = clocks[0].steps(range(count))
        if all(step is not None and step >= 0 for step in steps) and 0 in steps:
            return [Piece(table, rows, starts[rows[0]]) for rows in groups.values()]  # by time
    if table.chosen and len(groups) == count > 2:
        warn(f"{table.source}: {table.labels[0].label} differs in every row, so it marks no runs")
        starts = {0: table.start}
    return [Piece(table, range(a, b), starts[a]) for a, b in pairwise([*sorted(starts), count])]


def _parts(indices: Sequence[int], firsts: Container[int]) -> list[Sequence[int]]:
    """``indices`` cut before each of ``firsts``."""
    cuts = [k for k, i in enumerate(indices) if k and i in firsts] if firsts else []
    return [indices[a:b] for a, b in pairwise([0, *cuts, len(indices)])]


def _timed(runs: list[Piece], clocks: list[Clock]) -> tuple[list[Piece], dict[int, str]]:
    """The runs parted where time starts again, and the jumps in time by row."""
    table, restarts, jumps = runs[0].table, {}, {}
    spans = [run.indices for run in runs]
    for clock in clocks:
        clock.find_grain(spans, table.source)
        period = clock.period(spans)
        faults = [fault for span in spans for fault in clock.faults(span, period)]
        # Even a "t" is more likely a temperature if it wanders up and down.
        wanders = len(clock.column.name) == 1 and any(kind == BACK for *_, kind in faults)
        trust = clock.column.trust
        binding = (trust and not table.chosen) or (trust >= Trust.HINT and not wanders)
        for before, i, kind in faults:
            text = f"{table.place(i)}: {clock.what} {kind}"
            if kind == AGAIN and binding:
                restarts[i] = text
            else:
                text += f", from {clock.shown(before)} to {clock.shown(i)}"
                jumps[i] = f"{text}; the rows are read as consecutive samples"
    parted = []
    for run in runs:
        for k, part in enumerate(_parts(run.indices, restarts)):
            piece = Piece(table, part, restarts[part[0]] if k else run.start)
            try:
                parted.append(piece._replace(dt=sample_time(table, clocks, part)))
            except UnclearTime as cause:
                parted.append(piece._replace(unclear=str(cause)))
    return parted, jumps


def _without_gaps(run: Piece, gaps: dict[int, str], missing: set[int]) -> Iterator[Piece]:
    """The parts of a run between its ``gaps`` and its rows with ``missing`` values."""
    firsts = {i for before, i in pairwise(run.indices) if i in gaps or missing & {before, i}}
    parts = _parts(run.indices, firsts)
    for k, part in enumerate(parts):
        if not part or part[0] not in missing:
            yield run._replace(indices=part, cut=len(parts) > 1, after_gap=k > 0)


def _runs_in(table: Table, split: bool, remedy: str) -> tuple[list[Piece], list[str], list[int]]:
    """The runs, what is doubtful about them, and the rows at which gaps were cut."""
    clocks = read_clocks(table, split, remedy)
    runs, gaps = _timed(_labelled(table, clocks), clocks)
    for k, run in enumerate(runs if table.labels else ()):  # A label alone is a run yet to start.
        cells = [column.cells[i] for i in run.indices[:1] for column in table.channels]
        if len(run.indices) == 1 and all(isinstance(cell, str) and not cell for cell in cells):
            runs[k] = run._replace(indices=range(0))
    gaps |= table.holes
    for run in runs:
        gaps.pop(run.indices[0] if run.indices else -1, None)
    if not split:
        return runs, [f"{gaps[i]}; {remedy} cuts the record there" for i in sorted(gaps)], []
    missing = {i for x in table.channels for i, cell in enumerate(x.cells) if is_missing(cell)}
    missing |= {i for x in clocks if x.sure for i, time in enumerate(x.times) if time is None}
    missing &= {i for run in runs for i in run.indices}
    pieces = [piece for run in runs for piece in _without_gaps(run, gaps, missing)]
    return pieces, [], [table.rows[i] for i in sorted({*gaps, *missing})]


def read_pieces(
    tables: Sequence[Table], convert: Convert, gaps: str | None, reader: str
) -> list[Piece]:
    """The runs in the tables of one source. ``reader`` is the function that takes ``gaps``."""
    if gaps not in (None, "split"):
        raise InputError(f"gaps must be 'split' or None, not {gaps!r}")
    source, flag = tables[0].source, option(gaps="split")
    remedy = either(shell=flag, python=f"{reader} with {flag}")
    for table in tables:
        for kind, columns in (("inputs", table.inputs), ("outputs", table.outputs)):
            to_count(len(columns), f"{source}: the number of {kind}", most=MAX_CHANNELS)
    found = [_runs_in(table, gaps == "split", remedy) for table in tables]
    runs, doubts, cuts = (list(chain(*lists)) for lists in zip(*found))
    if not runs:
        raise InputError(f"{source}: {_why_no_sample(tables)}")
    pieces = _converted(runs, convert, remedy)
    if len(doubts) > _MOST_WARNINGS:
        doubts[_MOST_WARNINGS:] = [f"{source}: {len(doubts) - _MOST_WARNINGS} more uneven steps"]
    if len(pieces) > 2 and all(len(piece.samples) == 1 for piece in pieces):
        doubts.append(f"{source}: each of the {len(pieces)} runs has just one sample")
    for doubt in doubts:
        warn(doubt)
    if cuts:
        note(f"{source}: cut at the gaps in or above row {listed(cuts)}")
    return pieces


def _why_no_sample(tables: Sequence[Table]) -> str:
    """Why cutting at the gaps would leave nothing; empty if some row has all its values."""
    rows = [row for table in tables for row in zip(*(x.cells for x in table.channels))]
    if any(not any(map(is_missing, row)) for row in rows):
        return ""
    columns = zip(tables[0].channels, zip(*rows))
    empty = [f"{x.label} is empty throughout, so " for x, y in columns if all(map(is_missing, y))]
    return "".join(empty[:1]) + "every sample has a missing value"


def _converted(runs: list[Piece], convert: Convert, remedy: str) -> list[Piece]:
    """The runs with their samples. Only all cells together show their decimal mark."""
    cells: list[Cell] = []
    starts = [0]
    for table, indices, *_ in runs:
        columns = [column.cells for column in table.channels]
        cells += [column[i] for i in indices for column in columns]
        starts.append(len(cells))
    try:
        values = convert(cells)
    except CellError as error:
        k = bisect_right(starts, error.index) - 1
        table, indices, *_ = runs[k]
        i, j = divmod(error.index - starts[k], len(table.channels))
        text = f"{table.place(indices[i])}, {table.channels[j].label}: {error}"
        if is_missing(cells[error.index]):
            text += "; " + (_why_no_sample([table]) or f"{remedy} cuts the record there")
        raise InputError(text) from None
    pieces = []
    for run, (a, b) in zip(runs, pairwise(starts)):
        width = len(run.table.channels)
        notations = tuple(notation_of(cells[a + j : b : width]) for j in range(width))
        samples = list(zip(*[iter(values[a:b])] * width))
        pieces.append(run._replace(samples=samples, notations=notations if samples else None))
    return pieces


def only(pieces: list[Piece], reader: str) -> Piece:
    """The one run. The error for several names ``reader``, the function that takes them."""
    if len(pieces) > 1:
        remedy = f"{reader} returns each of the {len(pieces)}"
        raise InputError(f"{pieces[1].start}; several runs are never joined, and {remedy}")
    return pieces[0]


def _described(pieces: Sequence[Piece], k: int) -> str:
    """Run k and its channels, for messages."""
    piece, table = pieces[k], pieces[k].table
    inputs, outputs = (
        listed([quoted(x.name) for x in columns]) if any(x.name for x in columns) else "unnamed"
        for columns in (table.inputs, table.outputs)
    )
    row = f", from row {piece.rows[0]}" if piece.samples else ""
    sizes = f"m = {len(table.inputs)} ({inputs}) and p = {len(table.outputs)} ({outputs})"
    return f"run {k + 1} ({table.source}{row}) has {sizes}"


def check_alike(pieces: Sequence[Piece]) -> None:
    """Refuse runs with different channels, and warn of different units or sample times."""
    tables = [piece.table for piece in pieces]
    model = next((k for k, table in enumerate(tables) if table.inputs[0].name), 0)
    doubts: dict[str, str] = {}
    for k, table in enumerate(tables):
        if k and table is tables[k - 1]:
            continue
        pairs = [(a.name, b.name) for a, b in zip(tables[model].channels, table.channels)]
        counts = {(len(x.inputs), len(x.outputs)) for x in (tables[model], table)}
        if len(counts) > 1 or not all(a == b or same_channel(a, b) for a, b in pairs):
            one, other = (_described(pieces, j) for j in sorted((model, k)))
            raise InputError(f"{one}, but {other}; all runs need the same channels, in one order")
        for a, b in pairs:
            if a != b and "" != unit_of(a) != unit_of(b) != "":
                doubts[a] = f"run {model + 1} has {quoted(a)}, but run {k + 1} has {quoted(b)}"
    periods = sorted((x.dt, k) for k, x in enumerate(pieces) if x.dt)
    if periods and periods[-1][0] > periods[0][0] * _OTHER_PERIOD:
        j, k = sorted((periods[0][1], periods[-1][1]))
        both = f"runs {j + 1} ({tables[j].source}) and {k + 1} ({tables[k].source})"
        doubts[""] = f"{both} have different sampling periods"
    for doubt in doubts.values():
        warn(f"{doubt}; they are read as runs of one system")
