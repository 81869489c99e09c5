"""Worksheets into rows. A cell keeps the number, truth value, date or duration that it holds."""

import io
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import Any

from ..data.tables.columns import listed
from ..data.tables.table import Cell
from ..errors import InputError
from ..rational.numbers import quoted
from ..support import progress
from ..support.extras import require
from .binary import reading
from .delimited import Row, comment_text

_UNCOMPUTED = "=formula not yet computed by Excel"


def _stored(page: Any) -> Iterator[Any]:
    """The cells that the file holds. A row comes padded up to its last one, however far out."""
    padding = require("openpyxl.cell.read_only", "excel", "reading .xlsx").EMPTY_CELL
    page.reset_dimensions()  # The stated size may be wrong.
    for row in progress.counted(page.iter_rows(), "row"):
        yield from (cell for cell in row if cell is not padding)


def _value(cell: Any, epoch: datetime) -> Cell:
    """What a cell holds, with text stripped and a duration as one."""
    value = cell.value
    if isinstance(value, datetime) and value.year <= 1904:  # a duration, shown as a time of day
        days = require("openpyxl.utils.datetime", "excel", "reading .xlsx").to_excel(value, epoch)
        return timedelta(days=days)
    return value.strip() if isinstance(value, str) else value


def _rows(page: Any, load: Callable[..., Any]) -> list[Row]:
    """The rows of a worksheet. ``load`` opens its workbook again."""
    found: dict[int, dict[int, Cell]] = {}
    blank = set()
    for cell in _stored(page):
        if cell.value is None:
            if cell.data_type != "str":  # That is a formula whose result is empty text.
                blank.add((cell.row, cell.column))
        elif (value := _value(cell, page.parent.epoch)) != "":
            found.setdefault(cell.row, {})[cell.column] = value
    # A formula without a stored result looks empty; only a second reading tells them apart.
    for cell in _stored(load(data_only=False)[page.title]) if blank else ():
        if cell.data_type == "f" and (cell.row, cell.column) in blank:
            found.setdefault(cell.row, {})[cell.column] = _UNCOMPUTED
    rows: list[Row] = []
    for number, values in sorted(found.items()):
        if rows and number > rows[-1].number + 1:
            rows.append(Row(rows[-1].number + 1, []))
        cells = [values.get(j + 1, "") for j in range(max(values))]
        comment = comment_text(cells[0]) if isinstance(cells[0], str) else None
        if comment is not None:
            cells = [comment, *cells[1:]] if comment or cells[1:] else []
        rows.append(Row(number, cells, comment is not None))
    return rows


def read_sheets(
    content: bytes, source: str, sheet: str | None
) -> tuple[dict[str, list[Row]], set[str]]:
    """The sheets that are not empty, or the one called ``sheet``, and which are hidden."""
    openpyxl = require("openpyxl", "excel", "reading .xlsx")

    def load(*, data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)

    with reading(source, "workbook"):
        book = load(data_only=True)
        pages = [page for page in book.worksheets if sheet in (None, page.title)]
        sheets = {page.title: rows for page in pages if (rows := _rows(page, load))}
    if not sheets:
        where = f"a sheet called {quoted(sheet)}" if sheet else "any sheet"
        names = listed([quoted(name) for name in book.sheetnames])
        raise InputError(f"{source} has no data in {where}; its sheets are {names}")
    return sheets, {page.title for page in pages if page.sheet_state != "visible"}
