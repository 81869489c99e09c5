"""Reading and writing systems and models: JSON, and the variables of a .mat or .npz file."""

import re
from typing import Any

from ..data.tables.names import channel
from ..errors import InputError, at_place, note
from ..rational.numbers import Floats, format_number, quoted, to_number
from ..systems.model import Model, SystemLike, to_system
from ..systems.shapes import check_explicit
from ..systems.system import System
from . import binary, storage
from .exact_json import json_text, parse_json
from .forms import model_json, space_json
from .storage import PathLike
from .workspace import Workspace

FORMAT, VERSIONS = "exactid-system", ("1", "2", "3")
_REQUIRED, _PERIODS = ("A", "B", "C"), ("dt", "Ts", "tsam")
_SINCE_2 = ("initial_states", "state_offset", "output_offset")
_OPTIONAL = ("D", "x0", *_SINCE_2)
_DELAYS = ("InputDelay", "OutputDelay", "InternalDelay", "IODelay")
_DATA = "looks like a data file, but a system is needed here; `exactid identify` makes one"


def read_model(path: PathLike, *, floats: Floats = "decimal") -> Model:
    """Read a system and its initial state from a file.

    The file holds A, B and C, and perhaps D and x0, which are zero if absent::

        {"A": [[0.9]], "B": [["3/10"]], "C": [[1]], "D": [[0]], "x0": [1]}

    A JSON number is read from its text, never through a float. Offsets, the initial
    states of several runs and the sample time are read as ``write_system`` writes them.

    Parameters
    ----------
    path : str or path-like
        A JSON, .mat or .npz file. ``"-"`` is standard input.
    floats

    Returns
    -------
    Model

    Raises
    ------
    InputError
        If the file is no system, or a continuous-time one (its ``dt``, ``Ts`` or ``tsam``
        is 0), or has delays or a descriptor matrix E beside its matrices.
    MissingExtraError
        If the format needs a package that is not installed.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.write_system("plant.json", ei.examples.heater)
    >>> ei.read_model("plant.json") == ei.examples.heater
    True
    """
    source, content = storage.source_name(path), storage.read_bytes(path)
    kind = binary.kind_of(content, source)
    if kind in ("xlsx", "npy"):
        what = "a workbook" if kind == "xlsx" else "a single array"
        raise InputError(f"{source} is {what}; a system is read from JSON, .mat or .npz")
    if kind == "text":
        text = storage.decode(content, source)
        if "{" not in text and re.search(r"^[^\[\n]*\d|^[uU]\w*[,;\t ]", text[: 10**5], re.M):
            raise InputError(f"{source}, line 1: not JSON; it {_DATA}")
        fields = json_fields(parse_json(text, source), source)
    else:
        fields = _stored_fields(Workspace(content, source, kind))
    with at_place(source):
        check_discrete(fields)
        # Before version 3 a period was only checked, and such files give what they gave.
        dt = fields.get("dt") if fields.get("version") == "3" else None
        A, B, C = (fields[name] for name in _REQUIRED)
        system = System(A, B, C, fields.get("D"), floats=floats, dt=dt)
        check_explicit(system.n, fields.get("E"), {x: fields.get(x) for x in _DELAYS})
        later = {name: fields.get(name) for name in _SINCE_2}
        return Model(system, fields.get("x0"), floats=floats, **later)


def read_system(path: PathLike, *, floats: Floats = "decimal") -> System:
    """Read a system from a file, as ``read_model`` does, without initial states or offsets.

    Parameters
    ----------
    path : str or path-like
        A JSON, .mat or .npz file. ``"-"`` is standard input.
    floats

    Returns
    -------
    System

    Raises
    ------
    InputError
        If the file is no system, or a continuous-time one (its ``dt``, ``Ts`` or ``tsam``
        is 0), or has delays or a descriptor matrix E beside its matrices.
    MissingExtraError
        If the format needs a package that is not installed.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.write_system("plant.json", ei.examples.heater)
    >>> ei.read_system("plant.json").poles()
    (9/10, 7/10)
    """
    return read_model(path, floats=floats).system


def is_zero(period: Any) -> bool:
    """Whether a stored value is the single number 0."""
    try:
        return bool(to_number(period.item() if hasattr(period, "item") else period) == 0)
    except ValueError:
        return False


def check_discrete(fields: dict[str, Any]) -> None:
    """Refuse a system whose sampling period, under any of its names, is 0."""
    if any(is_zero(fields.get(name)) for name in _PERIODS):
        raise InputError("the sampling period is 0: sample a continuous-time model first")


def _meant(key: str) -> str | None:
    """The name of which ``key`` is a near miss."""
    spelt = {name.lower().replace("_", ""): name for name in _REQUIRED + _OPTIONAL}
    return spelt.get(key.lower().replace("_", ""))


def _stored_fields(space: Workspace) -> dict[str, Any]:
    """The parts of a system in a workspace, which may hold other variables, or a struct."""
    stem = ""
    if not space.find("A"):
        stems = {name[:-1] for name in space.names if name.lower().endswith(".a")}
        stem = stems.pop() if len(stems) == 1 else ""
    found = {name: space.find(stem + name) for name in _REQUIRED + _OPTIONAL}
    for name in _PERIODS + _DELAYS:  # An ss object keeps these in its part "lti".
        found[name] = space.find(stem + name) or space.find(f"{stem}lti.{name}")
    for name in _REQUIRED + _OPTIONAL:
        if not found[name] and (name in _REQUIRED or stem + name in space.objects):
            samples = any(channel(key.rpartition(".")[2]) for key in space.names)
            advice = f"it {_DATA}" if samples and name == "A" else "a system needs A, B and C"
            raise space.lacks(name, advice, "[A, B, C, D] = ssdata(sys)")
    capitals = sum(found[name] == stem + name for name in _REQUIRED)
    if capitals == len(_REQUIRED) and found["D"] != stem + "D":
        found["D"] = None  # Beside A, B and C, a d is something else.
    elif not capitals:
        found["D"] = space.find(stem + "d")
    descriptor = stem + ("E" if capitals else "e")
    found["E"] = descriptor if space.find(descriptor) == descriptor else None
    for key in space.names if stem else space.top:
        meant = _meant(key.removeprefix(stem)) if key.startswith(stem) else None
        if meant and not found[meant]:
            note(f"{space.source}: left out {quoted(key)}; if it is {meant}, call it so")
    fields = {}
    for name, key in ((name, key) for name, key in found.items() if key):
        if len(space[key]) != 1 or space[key][0].ndim > 2:
            if name in (*_PERIODS, "E"):
                continue
            raise InputError(f"{space.source}: {key} is not one matrix")
        (array,) = space[key]
        # MATLAB writes 0 or [] for zeros of any size.
        if name not in ("D", "x0") or not (array.shape == (0, 0) or is_zero(array)):
            fields[name] = array if array.ndim else array[()]
        elif name == "D" and array.size:
            fields[name] = 0
    return fields


def json_fields(document: Any, source: str) -> dict[str, Any]:
    """The parsed JSON of a system file, with its format, version, keys and entries checked."""
    if not isinstance(document, dict):
        raise InputError(f"{source} must hold a JSON object with A, B and C")
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(f"{source} has the format {quoted(str(document['format']))}, not {FORMAT}")
    version = document.get("version", VERSIONS[0])
    if version not in VERSIONS:
        newer = isinstance(version, str) and re.fullmatch("[1-9][0-9]*", version)
        raise InputError(
            f"{source} has version {quoted(str(version))}, and this exactid reads "
            f"versions {VERSIONS[0]} to {VERSIONS[-1]}; "
            + ("a newer file needs a newer exactid" if newer else "write it as a whole number")
        )
    known = _REQUIRED + _OPTIONAL
    unknown = [key for key in document if key not in (*known, *_PERIODS, "format", "version")]
    for key in unknown:
        if meant := _meant(key):
            raise InputError(f"{source}: the key {quoted(key)} must be spelt {meant}")
    if missing := [name for name in _REQUIRED if name not in document]:
        raise InputError(f"{source} lacks {' and '.join(missing)}")
    if unknown:
        note(f"{source}: left out {', '.join(map(quoted, unknown))}")
    for name in known:
        if document.get(name) is not None:
            _check_entries(document[name], f"{source}: {name}")
    return document


def _check_entries(value: Any, place: str) -> None:
    """Refuse what is neither a list nor a number, which the parser has left as text."""
    if isinstance(value, list):
        for i, item in enumerate(value):
            _check_entries(item, f"{place}[{i}]")
    elif not isinstance(value, str):
        raise InputError(f"{place}: {quoted(json_text(value))} is not a number")


def system_document(value: SystemLike) -> dict[str, Any]:
    """What a system file holds, ready for JSON."""
    system = to_system(value, "system")
    fields = model_json(value._exact) if isinstance(value, Model) else space_json(system._exact)
    if system.dt:
        return {"format": FORMAT, "version": 3, **fields, "dt": format_number(to_number(system.dt))}
    # A file that needs nothing new can be read by every release.
    return {"format": FORMAT, "version": 2 if fields.keys() & _SINCE_2 else 1, **fields}


def write_system(path: PathLike, system: SystemLike) -> None:
    """Write a system or a model as JSON that reads back exactly.

    The file has the lowest version that holds all: 2 for offsets or several initial
    states, and 3 for a sample time.

    Parameters
    ----------
    path : str or path-like
        The file. An earlier one is replaced, in one step, unless it holds samples.
    system : System, Model, or a discrete-time python-control or SciPy model
        What to write.

    Raises
    ------
    InputError
        If the file seems to hold samples or cannot be written, or its name ends as a
        binary format's does.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.write_system("plant.json", ei.System("1/3", 1, 1))
    >>> ei.read_system("plant.json").A
    Matrix([[1/3]])
    """
    storage.check_text_suffix(path, "JSON")
    storage.write_bytes(path, (json_text(system_document(system)) + "\n").encode())
