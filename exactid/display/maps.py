"""The map of verdicts over (L, N), as a table."""

from __future__ import annotations

from collections.abc import Iterator

from ..identification.informativity import Verdict
from ..reports.maps import InformativityMap
from .blocks import Block, Paragraph, Table, View, blocks

_MARKS = {Verdict.NOT_INFORMATIVE: ".", Verdict.INCONSISTENT: "x"}
_CORNER = "L \\ N"
_KEY = "number: informative from that many samples on   .: not informative   x: inconsistent"


@blocks.register
def _map(found: InformativityMap, view: View) -> Iterator[Block]:
    side = found.max_states + 1
    marks = [_MARKS.get(x["verdict"]) or str(x["first_informative"]) for x in found.cells()]
    widest = max(map(len, [*marks, str(found.max_states)]))
    label_width, width = (len(_CORNER), widest) if view.terminal else (0, 0)

    def row(label: object, cells: list[str]) -> list[str]:
        return [str(label).rjust(label_width), *(cell.rjust(width) for cell in cells)]

    rows = [row(L, marks[L * side : (L + 1) * side]) for L in range(found.max_lag + 1)]
    yield Table(row(_CORNER, list(map(str, range(side)))), rows, "r" * (side + 1))
    yield Paragraph(_KEY)
