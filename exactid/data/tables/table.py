"""What every reader hands over: the columns that matter, with their cells as they came."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ...errors import InputError
from ...rational.numbers import Number, is_placeholder
from .columns import Columns, label
from .names import Trust, seconds_per_unit

# Text, or the number, truth value, date or duration that a library gave. "" is an empty cell.
Cell: TypeAlias = Any
_NO_VALUE = re.compile(r"\s*(-*|\?|—)\s*")


class Column(NamedTuple):
    """One column of a table, or one channel of an array."""

    name: str  # empty if it has none
    label: str  # what messages call it
    cells: Sequence[Cell]
    position: int = 0  # in its table
    trust: Trust = Trust.SURE  # that it is a clock, if it is among the times
    unit: str = ""  # if it is stated apart from the name

    @property
    def seconds_per_unit(self) -> Number | None:
        """The seconds in its unit of time, if its name or its unit states one, and not two."""
        stated = {seconds_per_unit(self.name), seconds_per_unit(self.unit)} - {None}
        return stated.pop() if len(stated) == 1 else None


@dataclass(frozen=True)
class Table:
    """The columns that matter, by their roles. It is one run, unless labels or times part it."""

    source: str
    rows: Sequence[int]  # the number of each, for messages
    inputs: Sequence[Column]
    outputs: Sequence[Column]
    times: Sequence[Column] = ()
    labels: Sequence[Column] = ()  # of runs
    holes: Mapping[int, str] = field(default_factory=dict)  # what was skipped above an index
    chosen: bool = False  # The user chose the channels, so no guess at another column is binding.
    start: str = ""  # where it starts, if another table came before it
    stated_steps: Sequence[Column] = ()  # such as Ts, each with one cell

    @property
    def channels(self) -> list[Column]:
        return [*self.inputs, *self.outputs]

    def place(self, index: int) -> str:
        """Where a row is, for messages."""
        return f"{self.source}, row {self.rows[index]}"


class CellError(InputError):
    """A cell that is no number, known only by its ``index`` among those that were read."""

    def __init__(self, index: int, cause: object) -> None:
        super().__init__(cause)
        self.index = index


def gather(
    names: Sequence[str], columns: Columns, cells: Callable[[int], Sequence[Cell]]
) -> Iterator[list[Column]]:
    """The inputs, outputs, times and labels. ``cells`` gives those at a position."""
    for positions in columns:
        trusts = {j: columns.times.get(j, Trust.SURE) for j in positions}
        yield [Column(names[j], label(names, j), cells(j), j, x) for j, x in trusts.items()]


def is_missing(cell: Cell) -> bool:
    """Whether ``cell`` says that there is no value, as opposed to holding a wrong one."""
    if isinstance(cell, float):
        return not math.isfinite(cell)
    if isinstance(cell, str):
        return not cell[-1:].isdigit() and (is_placeholder(cell) or bool(_NO_VALUE.fullmatch(cell)))
    return not hasattr(cell, "denominator") and is_missing(str(cell))
