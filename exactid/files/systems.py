"""System files."""

from __future__ import annotations

import warnings
from typing import Any

from ..errors import ExactidNote, InputError
from ..rational.numbers import Floats, quoted, to_number
from ..systems.model import Model, to_system
from ..systems.system import System
from . import binary, storage
from .exact_json import json_text, parse_json
from .forms import model_json, space_json
from .storage import PathLike

FORMAT, VERSION = "exactid-system", 1
_REQUIRED, _OPTIONAL, _PERIODS = ("A", "B", "C"), ("D", "x0"), ("dt", "Ts")


def read_model(path: PathLike, *, floats: Floats = "decimal") -> Model:
    """Read a system and its x0 from JSON, .mat or .npz. D and x0 are zero if absent."""
    source, content = storage.source_name(path), storage.read_bytes(path)
    kind = binary.kind_of(content, source)
    if kind == "xlsx":
        raise InputError(f"{source} is a workbook; a system is read from JSON, .mat or .npz")
    if kind == "text":
        fields = _json_fields(parse_json(storage.decode(content, source), source), source)
    else:
        fields = binary.read_variables(content, source, kind, _REQUIRED, _OPTIONAL + _PERIODS)
        fields = {name: x if x.ndim else x[()] for name, x in fields.items()}
    try:
        if any(_is_zero(fields[name]) for name in _PERIODS if name in fields):
            raise InputError("the sampling period is 0: sample a continuous-time model first")
        system = System(fields["A"], fields["B"], fields["C"], fields.get("D"), floats=floats)
        return Model(system, fields.get("x0"), floats=floats)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def read_system(path: PathLike, *, floats: Floats = "decimal") -> System:
    """``read_model`` without the initial state."""
    return read_model(path, floats=floats).system


def _is_zero(period: Any) -> bool:
    try:
        return bool(to_number(period.item() if hasattr(period, "item") else period) == 0)
    except ValueError:
        return False


def _json_fields(document: Any, source: str) -> dict[str, Any]:
    if not isinstance(document, dict):
        raise InputError(f"{source} must hold a JSON object with A, B and C")
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(f"{source} has the format {quoted(str(document['format']))}, not {FORMAT}")
    if document.get("version", str(VERSION)) != str(VERSION):
        raise InputError(
            f"{source} has version {quoted(str(document['version']))}, and this exactid reads "
            f"version {VERSION}; a newer file needs a newer exactid"
        )
    known = _REQUIRED + _OPTIONAL
    unknown = [key for key in document if key not in (*known, *_PERIODS, "format", "version")]
    for key in unknown:
        if meant := [name for name in known if name.lower() == key.lower().replace("_", "")]:
            raise InputError(f"{source}: the key {quoted(key)} must be spelt {meant[0]}")
    if missing := [name for name in _REQUIRED if name not in document]:
        raise InputError(f"{source} lacks {' and '.join(missing)}")
    if unknown:
        warnings.warn(f"{source}: left out {', '.join(map(quoted, unknown))}", ExactidNote, 2)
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
    space = to_system(value, "system")._exact
    fields = model_json(value._exact) if isinstance(value, Model) else space_json(space)
    return {"format": FORMAT, "version": VERSION, **fields}


def write_system(path: PathLike, system: System | Model) -> None:
    """Write JSON that reads back exactly."""
    storage.check_text_suffix(path, "JSON")
    storage.write_bytes(path, (json_text(system_document(system)) + "\n").encode())
