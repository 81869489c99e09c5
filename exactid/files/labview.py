"""LabVIEW's measurement files (.lvm): a table, with settings above each of its segments."""

from __future__ import annotations

import re

from .delimited import Row, split_text
from .headers import is_word

_START = re.compile(r'\s*"?LabVIEW Measurement')
_WITH_COMMA, _WITH_POINT = (re.compile(rf"[-+]?\d+[{mark}][-+\dEe]+") for mark in ",.")


def is_labview(text: str) -> bool:
    return _START.match(text) is not None


def read_labview(text: str, delimiter: str | None) -> tuple[list[Row], str, str | None]:
    """The rows without the settings, their delimiter, and the decimal mark if it shows."""
    stated = re.search(r"[\r\n]Separator([\t,;])", text)
    rows, delimiter = split_text(text, delimiter or (stated[1] if stated else "\t"))
    kept: list[Row] = []
    settings: dict[str, str] = {}
    special, header = None, None
    for row in rows:
        key = row.cells[0] if row.cells else ""
        if key == "***Start_Special***":
            special = len(kept)
        elif key == "***End_Special***" and special is not None:
            del kept[special:]
            special = None
        elif key == "***End_of_Header***":
            while kept and (not kept[-1].cells or is_word(kept[-1].cells[0])):
                name, value, *_ = *kept.pop().cells, "", ""
                settings[name] = value
        # A loop that logs one point at a time makes a segment of each.
        elif not (row.cells == header and settings.get("Samples") == "1"):
            kept.append(row)
            header = row.cells if key == "X_Value" else header
    # LabVIEW never groups thousands, so any comma in a number is the decimal mark.
    commas = any(_WITH_COMMA.fullmatch(cell) for row in kept[:200] for cell in row.cells)
    points = any(_WITH_POINT.fullmatch(cell) for row in kept[:200] for cell in row.cells)
    return kept, delimiter, None if commas == points else "," if commas else "."
