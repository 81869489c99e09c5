"""What can only be told from all the numbers of a file together: its decimal mark, and doubles."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

from ..data.tables.notices import note
from ..data.tables.runs import as_given
from ..data.tables.table import Cell, CellError
from ..errors import InputError
from ..rational.numbers import (
    Floats,
    Number,
    decimal_parts,
    is_placeholder,
    looks_numeric,
    parse_number,
    plain,
    quoted,
    to_number,
)
from ..support.options import option

FLOATS = ("decimal", "binary", "literal")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:{re.escape(group)}\d{{3}})+(?:{re.escape(mark)}\d*)?")
    for mark, group in (".,", ",.")
}
TRUTH = {"true": "1", "false": "0"}
_FULL_LENGTH = 17  # digits that tell any two doubles apart
_LONGEST_DOUBLE = 1100  # characters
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
    group = "." if mark == "," else ","
    if _GROUPED[mark].fullmatch(plain(cell)):
        cell = cell.replace(group, "")
    elif group in cell:
        raise InputError(f"{quoted(cell)} is not a number with the decimal mark {mark!r}")
    rewritten = cell.replace(mark, ".")
    return rewritten if looks_numeric(rewritten) else cell


def _double(cell: str) -> float | None:
    if len(cell) > _LONGEST_DOUBLE or decimal_parts(cell) is None:
        return None
    value = float(plain(cell).lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def are_printed_doubles(cells: Iterable[str], values: Iterable[Number]) -> bool:
    """Whether each cell is a double rounded to 17 digits or more, as numpy.savetxt writes.

    Some cell must show that rounding. Exact data such as 2^-24 are doubles too, and stay exact.
    """
    longer = False
    for cell, value in zip(cells, values):
        double, parts = _double(cell), decimal_parts(cell)
        if double is None or parts is None:
            return False
        if value == to_number(double, "binary"):
            continue
        digits = len("".join(parts).lstrip("0"))
        if len(parts[1]) < _FULL_LENGTH or parts[0].strip("0") or "e" in cell.lower():
            digits = max(digits, _FULL_LENGTH)  # %.17g drops trailing zeros
        if value != parse_number(f"{double:.{digits - 1}e}"):
            return False
        longer = longer or value != to_number(double)
    return longer


def are_shortened_doubles(values: Iterable[Number]) -> bool:
    """Whether some are the shortest decimals of doubles with bits to spare, and the rest doubles.

    A double that was rounded uses all its 53 bits. Those with 8 to spare are likely exact.
    """
    shortened = False
    for value in (x for x in values if x.q & (x.q - 1)):  # no binary fraction
        double = float(value) if value.height_bits() < 1000 else math.pi
        if math.frexp(double)[0] * 2**45 % 1 or value != to_number(double):
            return False
        shortened = True
    return shortened


def read_cells(
    cells: list[Cell], source: str, *, delimiter: str | None, decimal: str | None, floats: str
) -> list[Number]:
    """A cell that came as a number keeps its value. The rest of this module is about text."""
    mark = {"point": ".", "comma": ","}.get(decimal or "", decimal)
    if mark not in (None, ".", ","):
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    mark = mark or _decimal_mark([x if isinstance(x, str) else "0" for x in cells], delimiter)
    doubles: Floats = "binary" if floats == "binary" else "decimal"

    def read(cell: str) -> str:
        cell = TRUTH.get(cell.lower(), cell)
        return _with_point(cell, mark) if mark else cell

    values = as_given(doubles, read)(cells)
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
        if (double := _double(cells[i])) is not None:
            values[i] = to_number(double, doubles)
            if floats == "decimal":  # Its digits tell nothing of its precision.
                cells[i] = double
    return values
