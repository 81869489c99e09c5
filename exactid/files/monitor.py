"""What a serial monitor shows, as Arduino's does: ``10:15:00.100 -> u:1,y:0.2``."""

import re
from collections import Counter

from .cells import is_numeric
from .delimited import Row, split_lines

_STAMP = re.compile(r"\s*\[?(\d\d:\d\d:\d\d(?:[.,]\d+)?)(?:\]| ?->| >)\s*")
_PAIR = re.compile(r"([^\W\d][^:=,;|\t]{0,40}?) ?[:=] *([-+.]*(?:\d|nan|inf)[\w.+-]*)[\s,;|]*")
_CLOCK = "monitor time"


def _labelled(line: str) -> dict[str, str]:
    """The values by their labels, if the line holds nothing else, and no label twice."""
    pairs = _PAIR.findall(line) if _PAIR.match(line) and not _PAIR.sub("", line) else []
    return dict(pairs) if len(dict(pairs)) == len(pairs) else {}


def split_log(
    lines: list[str], source: str, delimiter: str | None, stamp_first: bool
) -> tuple[list[Row], str]:
    """The rows and the delimiter, with any labels as a header and any stamps as a column."""
    filled = sum(map(bool, lines))
    if 2 * sum(":" in line or "=" in line for line in lines) <= filled:
        return split_lines(lines, source, delimiter)
    stamps = {k: match for k, match in enumerate(map(_STAMP.match, lines), 1) if match}
    stamps = stamps if 2 * len(stamps) > filled else {}
    lines = [line[stamps[k].end() :] if k in stamps else line for k, line in enumerate(lines, 1)]
    values = {k: found for k, line in enumerate(lines, 1) if (found := _labelled(line.strip()))}
    rows, delimiter = split_lines(lines, source, delimiter)
    if 2 * len(values) > filled:
        ((names, _),) = Counter(map(tuple, values.values())).most_common(1)
        cells = {k: [x.get(name, "") for name in names] for k, x in values.items()}
        rows = [Row(x.number, cells[x.number]) if any(cells.get(x.number, ())) else x for x in rows]
        first = next(i for i, row in enumerate(rows) if any(cells.get(row.number, ())))
        rows.insert(first, Row(rows[first].number - 1, list(names)))
        delimiter = ","
    for row in (row for row in rows if stamps and row.cells):
        stamp = stamps[row.number][1] if row.number in stamps else ""
        stamp = stamp if any(map(is_numeric, row.cells)) else _CLOCK
        row.cells.insert(0 if stamp_first else len(row.cells), stamp)
    return rows, delimiter
