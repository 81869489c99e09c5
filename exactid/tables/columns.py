"""Which columns of a table are inputs, outputs, time, or labels of runs."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..errors import ExactidNote, ExactidWarning, InputError
from ..options import option
from ..rational.arrays import is_sequence, to_count
from ..rational.numbers import ONE, Number, quoted

Selection: TypeAlias = str | int | Iterable[str | int] | None

_UNIT = r"\s*(?:\[[^\[\]]*\]|\([^()]*\))"
_CHANNEL = re.compile(
    r"(?:(u|in|inputs?)|y|out|outputs?)"
    rf"(?:[ _.-]*(\d{{1,6}})|_?[\[({{](\d{{1,6}})[\])}}])?(?:_[kt])?(?:{_UNIT}){{0,2}}"
)
_SECONDS = r"[mnuµμ]?s|secs?|(?:milli|micro)?seconds?|min|minutes?|h|hours?|d|days?"
_TIME = re.compile(
    r"|#|t|k|n|i|x|no\.?|nr\.?|row|idx|index|samples|unnamed: 0|zeit|uhrzeit|temps|tout|datum"
    r"|date([ _/]?time)?|x_value|x-axis|sequence|seconds?|elapsed([ _]time)?"
    rf"|(time|sample|step|t)[ _/]?(stamp|step|index|number|{_SECONDS})?"
)
# These also name a temperature, a current, a position, a speed or a step input.
_ALSO_SIGNALS = re.compile(r"[TKNIXnix]|(?i:step|t[ _/]?(min|[mnu]?s|[hd])|tout|seconds?)")
_RUN = re.compile(
    r"(run|trial|experiment|exp|episode|trace|traj|trajectory|batch)"
    r"[ _]?(id|no\.?|nr\.?|number|index|name|#)?"
)
ANY_NUMBER = 0  # as the m of a reader: inputs alone, however many there are
NO_INPUT = "a system is identified from its outputs together with the inputs that were applied"


@dataclass(frozen=True)
class Columns:
    """Zero-based positions."""

    inputs: list[int]
    outputs: list[int]
    times: list[int]
    runs: list[int]


def _advice() -> str:
    return f"choose them by name or position with {option(inputs=None)} and {option(outputs=None)}"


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


def is_surely_time(name: str) -> bool:
    """Of a name that ``is_time``: whether it can mean nothing else.

    >>> [is_surely_time(name) for name in ("t", "T", "T [ms]", "t [°C]", "Time (UTC)")]
    [True, False, True, False, True]
    """
    stem, unit = re.split(r"\s*[\[(]", name.strip())[0], unit_of(name)
    if unit and re.fullmatch(_SECONDS, unit.lower()):
        return True
    return not _ALSO_SIGNALS.fullmatch(stem) and not (unit not in ("", "-") and len(stem) == 1)


def is_counter(name: str) -> bool:
    return not re.search(r"time(?![ _]?(step|index))|^[tx]|zeit|dat|sec|elapsed", name.lower())


def seconds_per_unit(name: str) -> Number | None:
    words = re.findall(r"[^\W\d_]+", name.lower())
    units = {"ms": ONE / 1000, "us": ONE / 10**6, "min": 60 * ONE, "h": 3600 * ONE}
    return next((units[word] for word in words if word in units), None)


def is_run(name: str) -> bool:
    return _RUN.fullmatch(_bare(name)) is not None


def unit_of(name: str) -> str:
    """What stands in the last brackets, unless it is an index as in u[0] or y(t)."""
    match = re.search(r"[\[(]\s*([^\[\]()]*?)\s*[\])]\s*$", name[:200])
    return match[1] if match and not re.fullmatch(r"\d+|[kt]", match[1]) else ""


def same_channel(one: str, other: str) -> bool:
    """Whether two runs may mean one channel by these names. No name fits any."""
    first, second = channel(one), channel(other)
    if first and second:
        return first == second or (first[0] == second[0] and None in (first[1], second[1]))
    stems = [_bare(name) if unit_of(name) else _folded(name) for name in (one, other)]
    return not one or not other or stems[0] == stems[1]


def selected_items(selection: Selection) -> list[str | int]:
    if selection is None:
        return []
    if isinstance(selection, str):
        return [item.strip() for item in selection.split(",")]
    if isinstance(selection, Iterable) and is_sequence(selection):
        return list(selection)
    return [selection]  # type: ignore[list-item]


def is_position(item: str | int) -> bool:
    return not isinstance(item, str) or re.fullmatch(r"[0-9]{1,9}", item) is not None


def find_name(names: Sequence[str], wanted: str) -> list[int]:
    """The columns called ``wanted``: to the letter, else in any case, else without units."""
    for form in (str, _folded, _bare):
        if found := [j for j, name in enumerate(names) if name and form(name) == form(wanted)]:
            return found
    return []


def label(names: Sequence[str], j: int) -> str:
    return f"column {j + 1}" + (f" ({quoted(names[j])})" if names[j] else "")


def listed(things: Sequence[object], most: int = 12) -> str:
    return ", ".join(map(str, things[:most])) + ", ..." * (len(things) > most)


def _listing(names: Sequence[str]) -> str:
    if not any(names):
        return f"there are {len(names)} columns and no header"
    return f"the columns are {listed([quoted(name) for name in names[:13]])}"


def _position(names: Sequence[str], item: str | int, kind: str) -> int:
    if isinstance(item, str) and not is_position(item):
        found = find_name(names, item)
        if len(found) > 1:
            raise InputError(f"several columns are called {quoted(item)}; give a position")
        if not found:
            raise InputError(f"no column is called {quoted(item)}; {_listing(names)}")
        return found[0]
    position = to_count(int(item) if isinstance(item, str) else item, f"the position of an {kind}")
    if not 1 <= position <= len(names):
        raise InputError(f"there is no column {item}; positions run from 1 to {len(names)}")
    return position - 1


def _recognised(names: Sequence[str], kind: str, taken: Counter[int]) -> list[int]:
    found = [
        (stated[1], j)
        for j, name in enumerate(names)
        if j not in taken and (stated := channel(name)) and stated[0] == kind
    ]
    numbers = sorted({number for number, _ in found if number is not None})
    if len(found) > 1 and len(numbers) < len(found):
        clash = ", ".join(label(names, j) for _, j in found[:12])
        raise InputError(f"the {kind}s {clash} are not numbered apart; {_advice()}")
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
    taken = Counter(chosen["input"] + chosen["output"])
    if twice := [j for j, count in taken.items() if count > 1]:
        raise InputError(f"{label(names, twice[0])} is chosen twice")
    for kind in ("input",) if inputs_only else ("input", "output"):
        chosen[kind] = chosen[kind] or _recognised(names, kind, taken)
        if chosen[kind]:
            continue
        free = [name for j, name in enumerate(names) if j not in taken]
        if kind == "input" and all(x and (channel(x) or is_time(x) or is_run(x)) for x in free):
            raise InputError(f"there is no input: {_listing(names)}; {NO_INPUT} ({_advice()})")
        raise InputError(f"cannot tell which columns are {kind}s: {_listing(names)}; {_advice()}")
    used = set(chosen["input"] + chosen["output"])
    rest = [j for j in range(len(names)) if j not in used]
    # A nameless column counts as an index only where pandas puts one: first.
    # Without a header, a first column that was left out may be anything.
    leading = next((j for j, name in enumerate(names) if name), 0)
    times = [j for j in rest if (is_time(names[j]) if names[j] else j < leading)]
    runs = [j for j in rest if is_run(names[j])]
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
    asked = [str(item) for item in selected_items(inputs) + selected_items(outputs)]
    numbered = {name: j + 1 for j, name in enumerate(names) if is_position(name)}
    positions = [item for item in asked if is_position(item)]
    moved = [item for item in positions if numbered.get(item) != int(item)]
    if moved and all(item in numbered for item in positions):
        warnings.warn(
            f"{source}: {moved[0]} is taken as a position, counted from 1; the column that is "
            f"called {moved[0]} has position {numbered[moved[0]]}",
            ExactidWarning,
            2,
        )
    used = {*columns.inputs, *columns.outputs, *columns.runs}
    times = {j for j in columns.times if (is_surely_time(names[j]) if names[j] else j == 0)}
    if left_out := [
        label(names, j) + " as time or index" * (j in times)
        for j in range(len(names))
        if j not in used
    ]:
        warnings.warn(f"{source}: left out {listed(left_out, 30)}", ExactidNote, 2)
    return columns
