"""Which columns of a table are inputs, outputs, time, or labels of runs."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..errors import ExactidNote, ExactidWarning, InputError
from ..rational.arrays import to_count
from ..rational.numbers import quoted

Selection: TypeAlias = str | int | Sequence[str | int] | None

_UNIT = r"\s*(?:\[[^\[\]]*\]|\([^()]*\))"
_CHANNEL = re.compile(
    r"(?:(u|in|inputs?)|y|out|outputs?)"
    rf"(?:[ _.-]*(\d{{1,6}})|_?[\[({{](\d{{1,6}})[\])}}])?(?:_[kt])?(?:{_UNIT}){{0,2}}"
)
_TIME = re.compile(
    r"|#|t|k|n|i|no\.?|nr\.?|row|idx|index|step|samples?|unnamed: 0|zeit|temps|date|datetime"
    r"|(time|sample|step|t)[ _]?(stamp|step|index|number|s|ms|sec|min)?"
)
_RUN = re.compile(r"(run|trial|experiment|exp|episode|trace|trajectory|batch)[ _]?(id|no|number)?")
_FLAGS = "choose them by name or position with --inputs and --outputs (inputs=, outputs= in Python)"


@dataclass(frozen=True)
class Columns:
    """Zero-based positions."""

    inputs: list[int]
    outputs: list[int]
    times: list[int]
    runs: list[int]


def _folded(name: str) -> str:
    return " ".join(name[:200].casefold().split())


def _bare(name: str) -> str:
    return re.sub(rf"(?:{_UNIT})+$", "", _folded(name))


def channel(name: str) -> tuple[str, int | None] | None:
    """The kind and number that a name states.

    >>> channel("U_2 [V]"), channel("output"), channel("flow")
    (('input', 2), ('output', None), None)
    """
    match = _CHANNEL.fullmatch(_folded(name))
    if not match:
        return None
    number = match[2] or match[3]
    return "input" if match[1] else "output", int(number) if number else None


def is_time(name: str) -> bool:
    return _TIME.fullmatch(_bare(name)) is not None


def selected_items(selection: Selection) -> list[str | int]:
    if selection is None:
        return []
    if isinstance(selection, str):
        return [item.strip() for item in selection.split(",")]
    return list(selection) if isinstance(selection, Sequence) else [selection]


def find_name(names: Sequence[str], wanted: str) -> list[int]:
    """The columns called ``wanted``: to the letter, else in any case, else without units."""
    for form in (str, _folded, _bare):
        if found := [j for j, name in enumerate(names) if name and form(name) == form(wanted)]:
            return found
    return []


def label(names: Sequence[str], j: int) -> str:
    return f"column {j + 1}" + (f" ({quoted(names[j])})" if names[j] else "")


def _listing(names: Sequence[str]) -> str:
    if not any(names):
        return f"there are {len(names)} columns and no header"
    shown = ", ".join(map(quoted, names[:12]))
    return f"the columns are {shown}{', ...' if len(names) > 12 else ''}"


def _position(names: Sequence[str], item: str | int, kind: str) -> int:
    if isinstance(item, str):
        found = find_name(names, item)
        if len(found) > 1:
            raise InputError(f"several columns are called {quoted(item)}; give a position")
        position = int(item) if re.fullmatch(r"[0-9]{1,9}", item) else None
        if found and position not in (None, found[0] + 1):
            raise InputError(f"{quoted(item)} is both a name and a position; rename the column")
        if found:
            return found[0]
        if position is None:
            raise InputError(f"no column is called {quoted(item)}; {_listing(names)}")
        item = position
    if not 1 <= to_count(item, f"the position of an {kind}") <= len(names):
        raise InputError(f"there is no column {item}; positions run from 1 to {len(names)}")
    return item - 1


def _recognised(names: Sequence[str], kind: str, taken: list[int]) -> list[int]:
    found = [
        (stated[1], j)
        for j, name in enumerate(names)
        if j not in taken and (stated := channel(name)) and stated[0] == kind
    ]
    numbers = sorted({number for number, _ in found if number is not None})
    if len(found) > 1 and len(numbers) < len(found):
        clash = ", ".join(label(names, j) for _, j in found[:12])
        raise InputError(f"the {kind}s {clash} are not numbered apart; {_FLAGS}")
    if numbers and (numbers[0] > 1 or numbers[-1] - numbers[0] >= len(numbers)):
        warnings.warn(f"the {kind}s are numbered {numbers}: is one missing?", ExactidWarning, 2)
    return [j for _, j in sorted(found)]


def _choose(
    names: Sequence[str], inputs: Selection, outputs: Selection, inputs_only: bool
) -> Columns:
    chosen = {
        kind: [_position(names, item, kind) for item in selected_items(selection)]
        for kind, selection in (("input", inputs), ("output", outputs))
    }
    taken = chosen["input"] + chosen["output"]
    if len(set(taken)) < len(taken):
        twice = next(j for j in taken if taken.count(j) > 1)
        raise InputError(f"{label(names, twice)} is chosen twice")
    for kind in ("input",) if inputs_only else ("input", "output"):
        chosen[kind] = chosen[kind] or _recognised(names, kind, taken)
        if not chosen[kind]:
            raise InputError(f"cannot tell which columns are {kind}s: {_listing(names)}; {_FLAGS}")
    used = set(chosen["input"] + chosen["output"])
    rest = [j for j in range(len(names)) if j not in used]
    # A nameless column counts as an index only where pandas puts one: first.
    times = [j for j in rest if is_time(names[j]) and (names[j] or j == 0)]
    runs = [j for j in rest if _RUN.fullmatch(_bare(names[j]))]
    return Columns(chosen["input"], chosen["output"], times, runs)


def choose_columns(
    names: Sequence[str],
    inputs: Selection,
    outputs: Selection,
    source: str,
    *,
    inputs_only: bool = False,
) -> Columns:
    """Settle the columns, and name those left out. A missing header is a list of empty names."""
    try:
        columns = _choose(names, inputs, outputs, inputs_only)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    used = {*columns.inputs, *columns.outputs}
    if left_out := [
        label(names, j) + (" as time or index" if j in columns.times and any(names) else "")
        for j in range(len(names))
        if j not in used
    ]:
        warnings.warn(f"{source}: left out {', '.join(left_out)}", ExactidNote, 2)
    return columns
