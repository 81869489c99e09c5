"""Tables from the arrays of a .mat, .npz or .npy file."""

from contextlib import suppress
from typing import Any

from ..data.tables.columns import (
    ANY_NUMBER,
    NO_INPUT,
    Choice,
    for_states,
    is_position,
    listed,
    no_output,
    selected_items,
)
from ..data.tables.frames import cells_of
from ..data.tables.names import Trust, channel, is_run, trust
from ..data.tables.table import Column, Table
from ..errors import InputError, note, warn
from ..rational.numbers import quoted, to_number
from ..support.options import option
from .workspace import Workspace

Pick = tuple[str, int | None]  # an array, and one of its channels (from 1) or all
_LETTERS = {"input": "u", "output": "y", "time": "t"}
_STEPS = ("Ts", "dt", "tsam")  # the names of a sample time; the last is Octave's
_UNPACKING = "u = z.InputData; y = z.OutputData, or table2array"


def _flags() -> str:
    """The options that choose channels, as the front end words them."""
    return f"{option(inputs=None)} and {option(outputs=None)}"


def _size(array: Any) -> str:
    """The shape of an array, for messages."""
    return " x ".join(map(str, array.shape)) or "a single number"


def _sizes(arrays: dict[str, Any]) -> str:
    return listed([f"{name} is {_size(array)}" for name, array in arrays.items()])


def _stem(name: str) -> str:
    """The struct in a full name, with its dot: "log." in "log.u"."""
    return name[: name.rfind(".") + 1]


def _matrices(space: Workspace, least: int) -> list[str]:
    """The arrays of numbers that are large enough to hold so many channels."""
    return [
        name
        for name in space.names
        if space[name]
        and all(x.dtype.kind in "biuf" and x.size > 1 for x in space[name])
        and (least == 1 or sum(size > 1 for size in space[name][0].shape) > 1)
    ]


def _chosen(space: Workspace, item: str | int, kind: str, least: int) -> Pick:
    """What an item picks: ``log`` an array, ``log:2`` a channel, ``2`` one of the only matrix."""
    text = str(item)
    if found := space.find(text) or space.find(f"{text}.{_LETTERS[kind]}"):
        return found, None
    name, _, position = text.rpartition(":")
    if is_position(position) and not name:
        matrices = _matrices(space, least)
        if len(matrices) == 1:
            return matrices[0], int(position)
        if matrices:
            raise InputError(
                f"{space.source} has the matrices {listed([quoted(x) for x in matrices])}; say "
                f"which is meant, as in {option(inputs=f'{matrices[0]}:1')}"
            )
    if is_position(position) and name and (found := space.find(name)):
        return found, int(position)
    raise space.lacks(text, f"choose among these with {_flags()}", _UNPACKING)


def _usual(space: Workspace, kind: str, stem: str | None) -> list[str]:
    """The arrays with the usual names, beside ``stem`` or else in the one struct that has them."""
    for place in dict.fromkeys((stem or "", "")):
        if found := space.find(place + _LETTERS[kind]):
            return [found]
    groups: dict[str, dict[str, int | None]] = {}
    for name in space.names:
        if (stated := channel(name[len(_stem(name)) :])) and stated[0] == kind:
            groups.setdefault(_stem(name), {})[name] = stated[1]
    fitting = [groups[stem]] if stem in groups else list(groups.values())
    if len(fitting) != 1:
        return []
    (names,) = fitting
    if len(names) > 1 and len(set(names.values()) - {None}) < len(names):
        return []
    return sorted(names, key=lambda name: names[name] or 0)


def _choose(space: Workspace, choice: Choice, m: int | None) -> tuple[list[Pick], list[Pick]]:
    """The inputs and the outputs: as the user chose them, else by their usual names."""
    asked = {"input": selected_items(choice.inputs), "output": selected_items(choice.outputs)}
    least = 1 if m in (1, ANY_NUMBER) else 2
    kinds = ("input", "output") if m is None else ("input",)
    chosen = {kind: [_chosen(space, item, kind, least) for item in asked[kind]] for kind in kinds}
    for kind in kinds:
        if chosen[kind]:
            continue
        stem = next((_stem(name) for given in chosen.values() for name, _ in given), None)
        names = _usual(space, kind, stem)
        if not names and m is not None and len(matrices := _matrices(space, least)) == 1:
            names = [x for x in matrices if not channel(x)]
        if not names:
            advice = f"choose variables, or the columns of one matrix, with {_flags()}"
            if all(channel(x) or trust(x) for x in space.names or ["?"]):
                advice = f"there is no {kind}; " + (NO_INPUT if kind == "input" else no_output())
            raise space.lacks(_LETTERS[kind], advice, _UNPACKING)
        if [name.lower() for name in names] not in (["u"], ["y"]):
            note(f"{space.source}: read {listed(names)} as the {kind}s")
        chosen[kind] = [(name, None) for name in names]
    both = chosen["input"] + chosen.get("output", [])
    whole = {name for name, j in both if j is None}
    if len(set(both)) < len(both) or any(name in whole and j for name, j in both):
        raise InputError(
            f"{space.source}: a variable is chosen twice; the channels of one matrix are chosen by "
            f"position, as in {option(inputs='1', outputs='2')}"
        )
    return chosen["input"], chosen.get("output", [])


def _runs_first(space: Workspace, cubes: dict[str, Any], layout: str | None) -> tuple[bool, str]:
    """Whether arrays with three axes have the runs along the first, and a note that says so.

    MATLAB stacks runs along the last axis and NumPy along the first, where the sizes allow.
    """

    def merit(first: bool) -> tuple[bool, bool, bool]:
        sizes = [x.shape if first else (x.shape[2], *x.shape[:2]) for x in cubes.values()]
        sizes = [(r, c, t) if layout == "columns" else (r, t, c) for r, t, c in sizes]
        agree = len({size[:2] for size in sizes}) == 1
        more_samples_than_channels = layout is None and all(t > c for _, t, c in sizes)
        return agree, more_samples_than_channels, first != (space.kind == "mat")

    first = max((True, False), key=merit)
    axes = ["channel", "sample"] if layout == "columns" else ["sample", "channel"]
    order = " x ".join(["run", *axes] if first else [*axes, "run"])
    return first, f"{_sizes(cubes)}, read as {order}"


def _runs(space: Workspace, name: str, first: bool) -> list[Any]:
    """A matrix for each run of an array. ``first`` says which of three axes counts the runs."""
    runs = []
    for array in space[name]:
        if array.ndim > 3 or array.dtype.kind == "V":
            raise InputError(f"{space.source}: {name} is {_size(array)}, and no table of numbers")
        if not array.size:
            cause = f"there is no input; {NO_INPUT}" if name[-1] == "u" else "there are no samples"
            raise InputError(f"{space.source}: {name} is {_size(array)}, so {cause}")
        if _is_cube(space, array):
            runs += list(array if first else array.transpose(2, 0, 1))
        else:
            runs.append(array if array.ndim == 2 else array.reshape(-1, 1))
    if not runs:
        raise InputError(f"{space.source}: {name} is empty, so there are no samples")
    return runs


def _is_cube(space: Workspace, array: Any) -> bool:
    """Whether the array stacks runs along a third axis. Simulink's 1 x 1 x T is one signal."""
    return bool(array.ndim == 3 and not (space.kind == "mat" and array.shape[:2] == (1, 1)))


def _by_rows(
    space: Workspace, name: str, runs: list[Any], picked: list[int], layout: str | None
) -> list[Any]:
    """The runs of one array with one sample per row. ``picked`` are the channels asked for."""
    if layout == "columns":
        cubes = _is_cube(space, space[name][0])
        return [run.T if run.shape[1] > 1 or cubes else run for run in runs]
    rows, columns = (max(run.shape[axis] for run in runs) for axis in (0, 1))
    if layout or _is_cube(space, space[name][0]) or rows >= columns:
        return runs
    told = f"{space.source}: {name} is {rows} x {columns}"
    if picked and max(picked) <= rows and columns > 2 * rows:  # as Simulink's To File saves it
        note(f"{told}, and is read as one channel per row ({option(layout='rows')} if it is not)")
    elif picked:
        warn(f"{told}, which looks transposed; {_layout()}")
        return runs
    elif space.kind == "mat" and rows == 1:  # MATLAB has no flat arrays: this is how it stores one.
        note(f"{space.source}: the row vector {name} is read as one channel")
    else:
        return runs
    return [run.T for run in runs]


def _layout() -> str:
    """The advice for an array that may be transposed."""
    return f"each row is one sample; for one channel per row give {option(layout='columns')}"


def _words(space: Workspace, name: str) -> list[str]:
    """The entries of a variable as text, such as the names that an iddata object keeps."""
    found = space.find(name)
    return [str(x.flat[0]) if x.size else "" for x in space[found]] if found else []


def _columns(space: Workspace, pick: Pick, arrays: dict[str, Any]) -> list[Column]:
    """The channels that ``pick`` takes from the arrays of one run."""
    name, position = pick
    run, width = arrays[name], arrays[name].shape[1]
    if position is not None and not 1 <= position <= width:
        raise InputError(f"{space.source}: {name} has no channel {position}; it has {width}")
    field = {"u": "InputName", "y": "OutputName"}.get(name[len(_stem(name)) :], "")
    names = _words(space, _stem(name) + field)
    names = names if len(names) == width else [""] * width
    return [
        Column(names[j], f"channel {j + 1} of {name}" if width > 1 else name, cells_of(run[:, j]))
        for j in (range(width) if position is None else [position - 1])
    ]


def _beside(space: Workspace, stem: str, used: list[str], k: int, length: int) -> list[Column]:
    """The clocks, steps and run labels of run k in this struct, or else in the one around it."""
    found, near = [], space.names if stem else space.top
    for name in (x for x in near if _stem(x) == stem and x not in used):
        short = name.removeprefix(stem)
        if is_run(short) or trust(short) >= Trust.HINT or short in ("T", "tout", *_STEPS):
            with suppress(InputError, IndexError, StopIteration):  # Nobody asked for it.
                cells = cells_of(space[name][k if len(space[name]) > 1 else 0].ravel())
                is_step = short in _STEPS and len(cells) == 1
                if to_number(cells[0]) > 0 if is_step else len(cells) == length:
                    found.append(Column(short, name, cells, 0, trust(short)))
    return found or (_beside(space, _stem(stem[:-1]), used, k, length) if stem else [])


def _check_lengths(
    place: str,
    runs: dict[str, Any],
    stored: dict[str, Any],
    outputs: list[Pick],
    layout: str | None,
) -> None:
    """Refuse one run's arrays unless they have equally many samples. The first is an input.

    ``runs`` has them with a sample per row, and ``stored`` as they lie in the file.
    """
    differ = len(set(map(len, runs.values()))) > 1
    rows, columns = next(iter(stored.values())).shape
    for name in (name for name, _ in outputs if max(rows, columns) + 1 in stored[name].shape):
        may_be_states = columns >= rows and not layout and not channel(name[len(_stem(name)) :])
        if differ or may_be_states:
            raise InputError(f"{place}: {_sizes(stored)}, one sample more; {for_states()}")
    if differ:
        raise InputError(f"{place}: {_sizes(runs)}, so the numbers of samples differ; {_layout()}")


def variable_tables(
    space: Workspace, choice: Choice, layout: str | None, m: int | None
) -> list[Table]:
    """A table for each run in the arrays. With ``m``, it has inputs and no outputs."""
    source, (u, y) = space.source, _choose(space, choice, m)
    t = [_chosen(space, item, "time", 2) for item in selected_items(choice.time)]
    names = list(dict.fromkeys(name for name, _ in u + y + t))
    stem = _stem(names[0])
    domain = _words(space, stem + "Domain") + _words(space, stem + "timedomain")  # Octave's is 0.
    if {"frequency", "0"} & set(map(str.lower, domain)):
        raise InputError(f"{source}: {stem[:-1]} holds frequency-domain data, not samples in time")
    cubes = {name: x for name in names for x in space[name][:1] if _is_cube(space, x) and x.size}
    first, axes = _runs_first(space, cubes, layout) if cubes else (False, "")
    stored = {name: _runs(space, name, first) for name in names}
    picked = {name: [j for x, j in u + y + t if x == name and j] for name in names}
    runs = {name: _by_rows(space, name, stored[name], picked[name], layout) for name in names}
    count = len(runs[names[0]])
    if any(len(each) != count for each in runs.values()):
        counts = ", ".join(f"{len(each)} in {name}" for name, each in runs.items())
        counts += f" ({axes})" if axes else ""
        raise InputError(f"{source}: several runs need as many in each variable, not {counts}")
    if axes:
        note(f"{source}: {axes}")
    unit = "".join(_words(space, stem + "TimeUnit")[:1])
    chosen = choice.inputs is not None and choice.outputs is not None
    tables, start = [], f"{source}: {names[0]} holds {count} runs"
    for k in range(count):
        place = f"{source}, run {k + 1}" if count > 1 else source
        run = {name: runs[name][k] for name in names}
        _check_lengths(place, run, {name: stored[name][k] for name in names}, y, layout)
        rows = range(1, len(run[names[0]]) + 1)
        narrowest = min(run[name].shape[1] if j is None else 1 for name, j in u + y)
        if layout is None and not k and narrowest > max(len(rows), 3):
            warn(f"{place}: {_sizes(run)}, which looks transposed; {_layout()}")
        inputs, outputs = ([c for x in side for c in _columns(space, x, run)] for side in (u, y))
        stems = dict.fromkeys(map(_stem, names))
        others = [x for stem in stems for x in _beside(space, stem, names, k, len(rows))]
        labels = [x for x in others if is_run(x.name)]
        steps = [x for x in others if x.name in _STEPS and len(x.cells) == 1 and not t]
        clocks = [x for x in others if x not in labels + steps]
        if t:
            clocks = [c._replace(name=x[0]) for x in t for c in _columns(space, x, run)]
        elif u[0][1] and (lead := (u[0][0], 1)) not in u + y:  # A matrix may have the time first.
            clocks += [_columns(space, lead, run)[0]._replace(trust=Trust.NONE)]
        clocks, steps = ([x._replace(unit=unit) for x in each] for each in (clocks, steps))
        tables.append(Table(place, rows, inputs, outputs, clocks, labels, {}, chosen, start, steps))
    return tables
