"""Workbooks, MATLAB files and NumPy archives, through their established readers."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import prod
from typing import Any, Literal

from ..errors import ExactidError, InputError
from ..extras import require
from ..rational.numbers import quoted
from ..tables.timing import SEVERAL_RUNS
from .delimited import Row, comment_text
from .storage import check_size

Kind = Literal["text", "xlsx", "mat", "npz"]

SEPARATE = (
    "save the inputs and the outputs as separate matrices, called u and y "
    "or chosen with --inputs and --outputs"
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x93NUMPY": "a single array; save u and y with numpy.savez",
    b"MATLAB 7.3": "a MATLAB 7.3 file; save it with the option -v7",
}


@contextmanager
def _reading(source: str, what: str) -> Iterator[None]:
    """On damaged files these readers raise errors of every kind, and warn of what we ignore."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except ExactidError:
        raise
    except Exception as error:
        raise InputError(f"{source} is not a readable {what}: {error}") from None


def kind_of(content: bytes, source: str) -> Kind:
    for magic, advice in _OTHER_FORMATS.items():
        if content.startswith(magic):
            raise InputError(f"{source} is {advice}")
    if content.startswith(b"PK\x03\x04"):
        with _reading(source, "archive"):
            members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        check_size(sum(member.file_size for member in members), f"{source}, unpacked,")
        if all(member.filename.endswith(".npy") for member in members):
            return "npz"
        if any(member.filename.startswith("xl/") for member in members):
            return "xlsx"
        raise InputError(f"{source} is an archive, but neither .xlsx nor .npz; save it as CSV")
    version_4 = source.lower().endswith(".mat") and b"\0" in content[:20]
    return "mat" if version_4 or content[124:128] in (b"\0\1IM", b"\1\0MI") else "text"


def _rows(page: Any) -> list[Sequence[Any]]:
    page.reset_dimensions()  # The stated size may be wrong.
    return list(page.iter_rows(values_only=True))


def _values(page: Any, load: Callable[..., Any]) -> list[Sequence[Any]]:
    results = _rows(page)
    if not any(None in row for row in results):
        return results
    # A formula without a stored result looks empty; only a second reading tells them apart.
    missing = "=formula not yet computed by Excel"
    return [
        [missing if value is None and formula else value for value, formula in zip(*pair)]
        for pair in zip(results, _rows(load(data_only=False)[page.title]))
    ]


def read_sheet(content: bytes, source: str, sheet: str | None) -> list[Row]:
    openpyxl = require("openpyxl", "excel", "reading .xlsx")

    def load(*, data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)

    with _reading(source, "workbook"):
        book = load(data_only=True)
        sheets = {}
        for page in book.worksheets:
            if sheet in (None, page.title):
                values = _values(page, load)
                if any(value is not None for row in values for value in row):
                    sheets[page.title] = values
    if len(sheets) != 1:
        names = ", ".join(map(quoted, sheets or book.sheetnames))
        if sheets:
            raise InputError(f"{source} has the sheets {names}; choose one with --sheet")
        where = f"a sheet called {quoted(sheet)}" if sheet else "any sheet"
        raise InputError(f"{source} has no data in {where}; its sheets are {names}")
    (values,) = sheets.values()
    cells = [["" if value is None else str(value).strip() for value in row] for row in values]
    width = max(map(len, cells))
    rows = []
    for number, row in enumerate(cells, 1):
        row += [""] * (width - len(row)) if any(row) else []
        comment = comment_text(row[0]) if row else None
        rows.append(
            Row(number, row if comment is None else [comment, *row[1:]], comment is not None)
        )
    return rows


def read_variables(
    content: bytes,
    source: str,
    kind: Kind,
    required: Sequence[str],
    optional: Sequence[str],
    hint: str = "",
) -> dict[str, Any]:
    """The named arrays, as far as they are there. Stored objects are never loaded.

    ``hint`` ends the message about a missing one.
    """
    with _reading(source, f".{kind} file"):
        if kind == "npz":
            archive = require("numpy", "numpy", "reading .npz").load(
                io.BytesIO(content), allow_pickle=False
            )
            stored = _match(list(archive.files), source, required, optional, hint)
            arrays = {name: archive[key] for name, key in stored.items()}
        else:
            reader = require("scipy.io", "scipy", "reading .mat")
            listed = {name: rest for name, *rest in reader.whosmat(io.BytesIO(content))}
            stored = _match(list(listed), source, required, optional, hint)
            check_size(sum(8 * prod(listed[k][0]) for k in stored.values()), f"{source}, unpacked,")
            loaded = reader.loadmat(io.BytesIO(content), variable_names=list(stored.values()))
            arrays = {name: loaded[key] for name, key in stored.items()}
    for name, array in arrays.items():
        if array.dtype.kind in "OV":
            raise InputError(f"{source}: {name} is a cell array or a struct; {SEPARATE}")
        if array.ndim > 2:
            raise InputError(f"{source}: {name} has {array.ndim} dimensions; {SEVERAL_RUNS}")
    return arrays


def _match(
    stored: list[str], source: str, required: Sequence[str], optional: Sequence[str], hint: str
) -> dict[str, str]:
    found = {}
    for name in (*required, *optional):
        alike = [name] if name in stored else [key for key in stored if key.lower() == name.lower()]
        if len(alike) == 1:
            found[name] = alike[0]
        elif name in required:
            listing = ", ".join(map(quoted, stored[:20])) or "none"
            raise InputError(f"{source} has no variable {quoted(name)}; it has {listing}{hint}")
    return found
