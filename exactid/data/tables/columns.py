"""Which columns of a table are inputs, outputs, time, or labels of runs."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

from ...errors import InputError, at_place, note, warn
from ...rational.arrays import is_sequence, to_count
from ...rational.numbers import quoted
from ...support.options import Command, command, current_front_end, either, option
from .names import Trust, bare, channel, folded, is_run, is_time, trust

Selection: TypeAlias = str | int | Iterable[str | int] | None

ANY_NUMBER = 0  # as the m of a reader: inputs alone, however many there are
NO_INPUT = (
    "exactid needs an input: a system is identified from its outputs together with the inputs "
    "that were applied"
)


class ColumnError(InputError):
    """The channels were not found."""


class Choice(NamedTuple):
    """The columns that the user named."""

    inputs: Selection = None
    outputs: Selection = None
    time: Selection = None


class Columns(NamedTuple):
    """The positions of the columns in each role, from 0."""

    inputs: list[int]
    outputs: list[int]
    times: dict[int, Trust]  # Any column that is left out may tell the time.
    runs: list[int]


def _advice() -> str:
    return f"choose them by name or position with {option(inputs=None)} and {option(outputs=None)}"


def no_output() -> str:
    """What to do with data that have no output, as far as this front end can."""
    audit = f"to learn whether planned inputs will do, use {command('audit')}"
    offered = current_front_end().offers(Command("audit"))
    return f"{audit}; {for_states()}" if offered else "exactid needs the measured outputs too"


def for_states() -> str:
    """Where data with measured states belong."""
    if not current_front_end().offers(Command("states")):
        return "measured states are not taken here"
    return f"for measured states, use {either(shell=command('states'), python='informative_for()')}"


def selected_items(selection: Selection) -> list[str | int]:
    """The names and positions in a selection."""
    if selection is None:
        return []
    if isinstance(selection, str):
        return [item.strip() for item in selection.split(",")]
    if isinstance(selection, Iterable) and is_sequence(selection):
        return list(selection)
    return [selection]  # type: ignore[list-item]


def is_position(item: str | int) -> bool:
    """Whether an item of a selection counts columns, as opposed to naming one."""
    return not isinstance(item, str) or re.fullmatch(r"[0-9]{1,9}", item) is not None


def find_name(names: Sequence[str], wanted: str) -> list[int]:
    """The columns called ``wanted``: to the letter, else in any case, else without units."""
    for form in (str, folded, bare):
        if found := [j for j, name in enumerate(names) if name and form(name) == form(wanted)]:
            return found
    return []


def label(names: Sequence[str], j: int) -> str:
    """What messages call column j."""
    return f"column {j + 1}" + (f" ({quoted(names[j])})" if names[j] else "")


def listed(things: Sequence[object], most: int = 12) -> str:
    """The first things, with commas between them."""
    return ", ".join(map(str, things[:most])) + (", ..." if len(things) > most else "")


def _listing(names: Sequence[str]) -> str:
    if not any(names):
        return f"there are {len(names)} columns and no header"
    return f"the columns are {listed([quoted(name) for name in names[:13]])}"


def _position(names: Sequence[str], item: str | int, kind: str) -> int:
    """The column that an item selects, from 0."""
    if isinstance(item, str) and not is_position(item):
        found = find_name(names, item)
        if len(found) > 1:
            raise InputError(f"several columns are called {quoted(item)}; give a position")
        if not found:
            raise InputError(f"no column is called {quoted(item)}; {_listing(names)}")
        return found[0]
    position = to_count(int(item) if isinstance(item, str) else item, f"the position of the {kind}")
    if not 1 <= position <= len(names):
        raise InputError(f"there is no column {item}; positions run from 1 to {len(names)}")
    return position - 1


def _recognised(names: Sequence[str], kind: str, taken: Counter[int]) -> list[int]:
    """The free columns whose names make them inputs, or outputs, in the order of their numbers."""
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
        warn(f"the {kind}s are numbered {numbers}: is one missing?")
    return [j for _, j in sorted(found)]


def _choose(names: Sequence[str], choice: Choice, inputs_only: bool) -> Columns:
    """The role of each column: by the user's choice, else by its name."""
    chosen = {
        kind: [_position(names, item, kind) for item in selected_items(selection)]
        for kind, selection in zip(("input", "output", "time"), choice)
    }
    taken = Counter(chain(*chosen.values()))
    if twice := [j for j, count in taken.items() if count > 1]:
        raise InputError(f"{label(names, twice[0])} is chosen twice")
    for kind in ("input",) if inputs_only else ("input", "output"):
        chosen[kind] = chosen[kind] or _recognised(names, kind, taken)
        if chosen[kind]:
            continue
        free = [name for j, name in enumerate(names) if j not in taken]
        why = NO_INPUT if kind == "input" else no_output()
        if all(x and (channel(x) or is_time(x) or is_run(x)) for x in free):
            raise InputError(f"there is no {kind}: {_listing(names)}; {why} ({_advice()})")
        unknown = f"cannot tell which columns are {kind}s: {_listing(names)}; {_advice()}"
        signals = [x for x in names if not x or not is_time(x)]
        if taken or any(map(channel, names)) or len(signals) < (2 if any(names) else 3):
            unknown += f". If there is none: {why}"
        raise InputError(unknown)
    used = set(chain(*chosen.values()))
    runs = [j for j, name in enumerate(names) if j not in used and is_run(name)]
    times = {j: trust(x) if x else Trust.NONE for j, x in enumerate(names)}
    # A nameless column counts as an index only where pandas puts one: before all names.
    for j in range(next((j for j, name in enumerate(names) if name), 0)):
        times[j] = Trust.LETTER if j else Trust.SURE
    times = {j: x for j, x in times.items() if j not in used and j not in runs}
    times = dict.fromkeys(chosen["time"], Trust.SURE) or times
    return Columns(chosen["input"], [] if inputs_only else chosen["output"], times, runs)


def choose_columns(
    names: Sequence[str], choice: Choice, source: str, *, inputs_only: bool = False
) -> Columns:
    """Settle the columns, and name those left out. A missing header is a list of empty names."""
    with at_place(source, ColumnError):
        columns = _choose(names, choice, inputs_only)
    asked = [str(item) for item in chain(*map(selected_items, choice))]
    numbered = {name: j + 1 for j, name in enumerate(names) if is_position(name)}
    positions = [item for item in asked if is_position(item)]
    moved = [item for item in positions if numbered.get(item) != int(item)]
    if moved and all(item in numbered for item in positions):
        warn(
            f"{source}: {moved[0]} is taken as a position, counted from 1; the column that is "
            f"called {moved[0]} has position {numbered[moved[0]]}"
        )
    used = {*columns.inputs, *columns.outputs, *columns.runs}
    clocks = {j for j, level in columns.times.items() if level is Trust.SURE}
    left_out = [j for j in range(len(names)) if j not in used]
    if labels := [label(names, j) + (" as time or index" if j in clocks else "") for j in left_out]:
        note(f"{source}: left out {listed(labels, 30)}")
    return columns
