"""Whether a certificate that holds is about the user's own data and model, entry by entry."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..data.record import Record
from ..data.states import StateRecord
from ..files.systems import system_document
from ..rational.numbers import Vector, parse_number
from ..systems.model import Model
from ..systems.system import System
from . import check
from .claims import Document


def same_data(document: Document, data: Record | StateRecord, inputs_only: bool) -> Document:
    """What was compared and found equal. Raises ``check.Fails`` at the first difference."""
    if isinstance(data, StateRecord):
        signals, cut, mismatch = ["u", "x"], False, _state_mismatch(document, data)
    else:
        signals, cut = ["u"] if inputs_only else ["u", "y"], data.is_cut
        mismatch = _mismatch(document, data, inputs_only)
    if mismatch:
        raise check.Fails(f"it is not about these data: {mismatch}")
    return {"signals": signals, "cut_at_gaps": cut}


def _numbers(rows: list[list[str]]) -> list[Vector]:
    return [tuple(map(parse_number, row)) for row in rows]


def _state_mismatch(document: Document, data: StateRecord) -> str | None:
    """Where the certificate first differs from these measured states, if it does."""
    runs, sizes = document["data"], document["sizes"]
    if len(runs) != len(data.runs):
        return f"the numbers of runs are {len(runs)} and {len(data.runs)}"
    for r, (stated, run) in enumerate(zip(runs, data.runs), 1):
        where = f" in run {r}" if len(runs) > 1 else ""
        both = [(len(stated["u"]), sizes["n"], sizes["m"]), (len(run.u), data.n, data.m)]
        if both[0] != both[1]:
            has, given = (f"{t} transitions with n = {n}, m = {m}" for t, n, m in both)
            return f"it has {has}{where}, and the data have {given}"
        for name, samples in run._asdict().items():
            for t, (written, sample) in enumerate(zip(_numbers(stated[name]), samples)):
                if written != sample:
                    return f"{name}({t}){where} differs"
    return None


def _mismatch(document: Document, data: Record, inputs_only: bool) -> str | None:
    """Where the certificate first differs from these samples, if it does."""
    if "data" not in document:
        return "it compares two systems"
    stated, channels = document["data"], document["sizes"]
    runs = stated if isinstance(stated, list) else [stated]
    if len(runs) != len(data.runs):
        return f"the numbers of runs are {len(runs)} and {len(data.runs)}"
    p = channels["p"] if inputs_only and not data.p else data.p
    for r, (run, samples) in enumerate(zip(runs, data.runs), 1):
        where = f" in run {r}" if len(runs) > 1 else ""
        sizes = [(len(run["u"]), channels["m"], channels["p"]), (len(samples), data.m, p)]
        if sizes[0] != sizes[1]:
            has, given = (f"{t} samples with m = {m}, p = {p}" for t, m, p in sizes)
            return f"it has {has}{where}, and the data have {given}"
        for t, sample in enumerate(samples):
            written = run["u"][t] if inputs_only else run["u"][t] + run["y"][t]
            if tuple(map(parse_number, written)) != sample[: len(written)]:
                return f"sample {t + 1} (t = {t}){where} differs"
    if (late := data.after_gap) and document.get("assumptions", {}).get("at_rest"):
        return (
            f"it takes every run from rest, but in {late.source}, row {late.rows[0]}, "
            "the samples after a gap do not start from rest"
        )
    return None


def _models(value: Any, place: str = "") -> Iterator[tuple[str, Document]]:
    """Each model in a checked certificate, and its place. A ``part`` has other inputs."""
    if isinstance(value, dict) and "A" in value:
        yield place.lstrip("."), value
    elif isinstance(value, dict):
        for key in (key for key in value if key not in ("data", "part")):
            yield from _models(value[key], f"{place}.{key}")
    elif isinstance(value, list):
        for i, item in enumerate(value):
            yield from _models(item, f"{place}[{i}]")


def _entries(model: Document) -> Document:
    """A model's matrices as numbers; unless it is a bare system, also its states and offsets."""
    if "C" not in model:  # Its state is measured.
        states = range(len(model["A"]))
        identity = [[str(int(i == j)) for j in states] for i in states]
        model = {**model, "C": identity, "D": [["0"] * len(row) for row in model["B"]]}
    named = {key: model[key] for key in "ABCD"}
    if "x0" in model:
        named["initial_states"] = model.get("initial_states", [model["x0"]])
        named["state_offset"] = [model.get("state_offset", ["0"] * len(model["A"]))]
        named["output_offset"] = [model.get("output_offset", ["0"] * len(model["D"]))]
    return {key: _numbers(rows) for key, rows in named.items()}


def same_model(document: Document, model: Model | System) -> Document:
    """Which of the certificate's models equals this one. Raises ``check.Fails`` if none does."""
    own, misses = _entries(system_document(model)), []
    for place, stated in _models(document):
        theirs = _entries(stated)
        keys = [key for key in own if key in theirs]
        if len(own["A"]) != len(theirs["A"]):
            misses.append(f"{place} has n = {len(theirs['A'])}, not {len(own['A'])}")
        elif differing := [key for key in keys if own[key] != theirs[key]]:
            misses.append(f"{place} differs in {', '.join(differing)}, compared entry by entry")
        else:
            return {"place": place, "states": len(own["A"]), "entries": keys}
    raise check.Fails(f"it is not about this model: {'; '.join(misses) or 'it holds no model'}")
