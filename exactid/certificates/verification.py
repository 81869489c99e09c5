"""Running the independent checker, and tying a proof to the user's files."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..audits.plan import to_plan
from ..data.record import Record
from ..data.trajectory import Data, Trajectory, to_record
from ..errors import InputError
from ..files import storage
from ..files.storage import PathLike
from ..files.systems import read_model, system_document
from ..rational.arrays import ArrayLike, items
from ..rational.numbers import parse_number
from ..support import progress
from ..support.values import Displayed
from ..systems.model import Model
from ..systems.system import System
from . import check
from .claims import Document

_LONG = 100_000  # bytes; such a proof can take the checker seconds


@dataclass(frozen=True)
class Verification(Displayed):
    """``message`` is the statement proved if the proof ``holds``, and else the step that fails.

    A proof that holds has the ``bounds`` and ``assumptions`` that it rests on, as the certificate
    writes them. ``compared`` says what was found equal, under the keys ``data`` and ``model``.
    """

    holds: bool
    claim: str | None
    message: str
    bounds: Document | None = field(default=None, repr=False, compare=False)
    assumptions: Document | None = field(default=None, repr=False, compare=False)
    compared: Document | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.holds


class Proof(NamedTuple):
    """A certificate that was read, and is not checked yet."""

    source: str
    document: Any
    is_long: bool = False

    @property
    def inputs_only(self) -> bool:
        data = self.document.get("data") if isinstance(self.document, dict) else None
        run = data[0] if isinstance(data, list) and data else data
        return isinstance(run, dict) and set(run) == {"u"}


def read_proof(path: PathLike) -> Proof:
    source, content = storage.source_name(path), storage.read_bytes(path)
    try:
        return Proof(source, check.load(content), len(content) > _LONG)
    except check.Unreadable as error:
        raise InputError(f"{source}: {error}") from None


@progress.task("verifying")
def verify(
    proof: PathLike | Document | Proof,
    *,
    data: Data | ArrayLike | None = None,
    model: Model | System | PathLike | None = None,
) -> Verification:
    """Run the independent checker on a certificate or its file. An unreadable one is an error.

    With ``data``, the proof must also be about exactly those samples, or for an audit those inputs.
    With ``model``, or its file, one of the certificate's models must equal it entry by entry.
    """
    if not isinstance(proof, Proof):
        proof = Proof("the certificate", proof) if isinstance(proof, dict) else read_proof(proof)
    record = None if data is None else _record(data, proof.inputs_only)
    if model is not None and not isinstance(model, (Model, System)):
        model = read_model(model)
    progress.update("in plain Python", before_long_step=proof.is_long)
    document, compared = proof.document, {}
    try:
        statement, claim = check.check(document), check.claimed(document)
        if record is not None:
            compared["data"] = _same_data(document, record, proof.inputs_only)
        if model is not None:
            compared["model"] = _same_model(document, model)
    except check.Unreadable as error:
        raise InputError(f"{proof.source}: {error}") from None
    except check.Fails as failure:
        return Verification(False, None, str(failure))
    bounds = {key: document["bounds"][key] for key in claim.bounds.split()}
    implied = check.ASSUMED_IN_VERSION_1 if claim.about is check.about_data else {}
    assumptions = deepcopy(document.get("assumptions", implied))
    return Verification(True, claim.name, statement, bounds, assumptions, compared)


def _record(data: Any, inputs_only: bool) -> Record:
    if not inputs_only or isinstance(data, Trajectory):
        return to_record(data)
    given = items(data, "data")
    has_outputs = any(isinstance(run, Trajectory) for run in given)
    return to_record(given) if has_outputs else to_plan(given, "data")


def _same_data(document: Document, data: Record, inputs_only: bool) -> Document:
    if mismatch := _mismatch(document, data, inputs_only):
        raise check.Fails(f"it is not about these data: {mismatch}")
    cut = any(origin and origin.cut for origin in data.origins)
    return {"signals": ["u"] if inputs_only else ["u", "y"], "cut_at_gaps": cut}


def _mismatch(document: Document, data: Record, inputs_only: bool) -> str | None:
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
    late = next((x for x in data.origins if x and x.after_gap and x.rows), None)
    if late and document.get("assumptions", {}).get("at_rest"):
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
    """As numbers, with what a file leaves out. A bare system has the matrices alone."""
    named = {key: model[key] for key in "ABCD"}
    if "x0" in model:
        named["initial_states"] = model.get("initial_states", [model["x0"]])
        named["state_offset"] = [model.get("state_offset", ["0"] * len(model["A"]))]
        named["output_offset"] = [model.get("output_offset", ["0"] * len(model["D"]))]
    return {key: [list(map(parse_number, row)) for row in rows] for key, rows in named.items()}


def _same_model(document: Document, model: Model | System) -> Document:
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
