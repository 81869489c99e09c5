"""The cells of a text file as numbers.

They are read all together, since only that shows the decimal mark, and whether they are doubles.
"""

import re
from collections.abc import Sequence

from ..data.tables.runs import as_given
from ..data.tables.table import Cell, CellError
from ..errors import InputError, note
from ..rational.notation import are_printed_doubles, nearest_double
from ..rational.numbers import Number, is_placeholder, looks_numeric, plain, quoted, to_number
from ..support.options import option

FLOATS = ("decimal", "binary", "literal")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:{re.escape(group)}\d{{3}})+(?:{re.escape(mark)}\d*)?")
    for mark, group in (".,", ",.")
}
TRUTH = {"true": "1", "false": "0"}
_FEW = 5  # cells, which are soon corrected


def is_numeric(cell: str) -> bool:
    """Whether ``cell`` is meant as a number, under either decimal mark."""
    if "," not in cell:
        return looks_numeric(cell) or is_placeholder(cell)
    grouped = any(pattern.fullmatch(plain(cell)) for pattern in _GROUPED.values())
    return grouped or (cell.strip(",") == cell and looks_numeric(cell.replace(",", ".")))


def _decimal_mark(cells: Sequence[str], delimiter: str | None) -> str | None:
    """The mark in use, or None if the cells need no rewriting."""
    commas, points = ([i for i, cell in enumerate(cells) if mark in cell] for mark in ",.")
    commas = [i for i in commas if is_numeric(cells[i])]
    flag = f"give {option(decimal='point')} or {option(decimal='comma')}"
    if commas and points:
        rare, usual = sorted((commas, points), key=len)
        # The flag takes the other sign to group thousands, and would read a stray 1.022 as 1022.
        stray = len(rare) < min(len(usual), _FEW) and not set(rare) & set(usual)
        remedy = "correct that cell" if stray else f"correct it; if one groups thousands, {flag}"
        cause = "is among numbers with both commas and points"
        raise CellError(rare[0], f"{quoted(cells[rare[0]])} {cause}; {remedy}")
    # Semicolons go with decimal commas; elsewhere the point is usual. The other sign may group.
    unusual, mark = (points, ",") if delimiter == ";" else (commas, ".")
    if unusual and all(_GROUPED[mark].fullmatch(plain(cells[i])) for i in unusual):
        cause = "may have a decimal mark or a thousands separator"
        raise CellError(unusual[0], f"{quoted(cells[unusual[0]])} {cause}; {flag}")
    return "," if commas else None


def _with_point(cell: str, mark: str) -> str:
    """The cell with a point for its decimal ``mark``, and no thousands separators."""
    group = "." if mark == "," else ","
    if _GROUPED[mark].fullmatch(plain(cell)):
        cell = cell.replace(group, "")
    elif group in cell:
        raise InputError(f"{quoted(cell)} is not a number with the decimal mark {mark!r}")
    rewritten = cell.replace(mark, ".")
    return rewritten if looks_numeric(rewritten) else cell


def read_cells(
    cells: list[Cell], source: str, *, delimiter: str | None, decimal: str | None, floats: str
) -> list[Number]:
    """The exact values of the cells. Text is rewritten in place, as it was understood."""
    mark = {"point": ".", "comma": ","}.get(decimal or "", decimal)
    if mark not in (None, ".", ","):
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    mark = mark or _decimal_mark([x if isinstance(x, str) else "0" for x in cells], delimiter)

    def read(cell: str) -> str:
        cell = TRUTH.get(cell.lower(), cell)
        return _with_point(cell, mark) if mark else cell

    values = as_given("binary" if floats == "binary" else "decimal", read)(cells)
    if floats == "literal":
        return values
    written = [i for i, cell in enumerate(cells) if isinstance(cell, str)]
    if floats == "decimal":
        if not are_printed_doubles((cells[i] for i in written), (values[i] for i in written)):
            return values
        note(
            f"{source}: every number is a double printed at full length, and is read as its "
            f"shortest decimal ({option(floats='literal')} keeps the digits as written)"
        )
    for i in written:
        if (double := nearest_double(cells[i])) is not None:
            values[i] = to_number(double, "binary" if floats == "binary" else "decimal")
            if floats == "decimal":  # Its digits tell nothing of its precision.
                cells[i] = double
    return values
