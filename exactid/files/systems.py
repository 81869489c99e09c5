"""System files."""

from __future__ import annotations

import re
from typing import Any

from ..data.tables.names import channel
from ..data.tables.notices import note
from ..errors import InputError
from ..rational.numbers import Floats, format_number, quoted, to_number
from ..systems.model import Model, to_system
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
    """Read a system and its x0 from JSON, .mat or .npz. D and x0 are zero if absent."""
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
    try:
        if any(is_zero(fields[name]) for name in _PERIODS if name in fields):
            raise InputError("the sampling period is 0: sample a continuous-time model first")
        # Before version 3 a period was only checked, and such files give what they gave.
        dt = fields.get("dt") if fields.get("version") == "3" else None
        system = System(
            fields["A"], fields["B"], fields["C"], fields.get("D"), floats=floats, dt=dt
        )
        check_explicit(system.n, fields.get("E"), {x: fields.get(x) for x in _DELAYS})
        later = {name: fields.get(name) for name in _SINCE_2}
        return Model(system, fields.get("x0"), floats=floats, **later)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def read_system(path: PathLike, *, floats: Floats = "decimal") -> System:
    """``read_model`` without the initial state."""
    return read_model(path, floats=floats).system


def is_zero(period: Any) -> bool:
    try:
        return bool(to_number(period.item() if hasattr(period, "item") else period) == 0)
    except ValueError:
        return False


def _meant(key: str) -> str | None:
    """The name of which ``key`` is a near miss."""
    spelt = {name.lower().replace("_", ""): name for name in _REQUIRED + _OPTIONAL}
    return spelt.get(key.lower().replace("_", ""))


def _stored_fields(space: Workspace) -> dict[str, Any]:
    """A saved workspace holds other variables too, and one struct may hold the system."""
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
            message = f"{space.source}: left out {quoted(key)}; if it is {meant}, call it so"
            note(message)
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
    if isinstance(value, list):
        for i, item in enumerate(value):
            _check_entries(item, f"{place}[{i}]")
    elif not isinstance(value, str):
        raise InputError(f"{place}: {quoted(json_text(value))} is not a number")


def system_document(value: System | Model) -> dict[str, Any]:
    system = to_system(value, "system")
    fields = model_json(value._exact) if isinstance(value, Model) else space_json(system._exact)
    if system.dt:
        return {"format": FORMAT, "version": 3, **fields, "dt": format_number(to_number(system.dt))}
    # A file that needs nothing new can be read by every release.
    return {"format": FORMAT, "version": 2 if fields.keys() & _SINCE_2 else 1, **fields}


def write_system(path: PathLike, system: System | Model) -> None:
    """Write JSON that reads back exactly."""
    storage.check_text_suffix(path, "JSON")
    storage.write_bytes(path, (json_text(system_document(system)) + "\n").encode())
