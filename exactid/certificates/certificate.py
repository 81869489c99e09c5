"""Certificates as JSON documents: making, writing and verifying them."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from .. import progress
from ..data.bounds import Bounds
from ..data.record import Record
from ..data.trajectory import Data, to_record
from ..errors import InputError, NoWitnessError
from ..files import storage
from ..files.exact_json import json_text
from ..files.forms import run_json, space_json
from ..files.storage import PathLike
from ..identification.bounded.orders import OrderProfile
from ..identification.informativity import Assessment
from ..identification.report import Report
from ..rational.numbers import format_vector, parse_number
from ..systems.isomorphism import Isomorphism
from ..values import Displayed
from . import bounded, check, witnesses

FORMAT = "exactid-certificate"
_FIRST_WITNESSES = {"model", "prime", "minor", "first", "second", "markov", "depths"}


@progress.task("certificate")
def certificate(result: Report | OrderProfile | Isomorphism) -> dict[str, Any]:
    """A self-contained proof of a verdict, a profile or a comparison, or NoWitnessError."""
    header = {"format": FORMAT, "version": 1}
    if isinstance(result, Isomorphism):
        return {
            **header,
            "claim": "isomorphic" if result else "not_isomorphic",
            "first": space_json(result.first._exact),
            "second": space_json(result.second._exact),
            "witness": witnesses.comparison_witness(result),
        }
    witness: Any
    if isinstance(result, OrderProfile):
        if result._found is None:
            raise NoWitnessError("a stored profile has no witnesses; call order_profile again")
        data, witness = result._found.data, bounded.orders_witness(result._found)
        claim, bounds = "orders", Bounds(len(result) - 1, len(result) - 1)
    elif isinstance(result, Report):
        found, claim = result._basis, result.verdict.value
        data, bounds = found.data, found.bounds
        witness = (
            witnesses.verdict_witness(found)
            if isinstance(found, Assessment)
            else bounded.finding_witness(found)
        )
    else:
        kind = type(result).__name__
        raise InputError(
            f"expected the result of certify, order_profile or isomorphism, not {kind}"
        )
    runs = [run_json(run, data.m) for run in data.runs]
    assumptions: dict[str, Any] = {"at_rest": data.at_rest, "offset": data.offset}
    if data.errors and any(data.errors):
        errors = format_vector(data.errors)
        assumptions["errors"] = {"u": errors[: data.m], "y": errors[data.m :]}
    # What needs nothing new stays version 1, for the checkers that were sent out already.
    new = len(runs) > 1 or any(assumptions.values()) or not set(witness) <= _FIRST_WITNESSES
    new = new or "combinations" in witness.get("minor", ())
    return {
        **header,
        "claim": claim,
        "bounds": asdict(bounds),
        **({"version": 2, "assumptions": assumptions} if new else {}),
        "sizes": {"m": data.m, "p": data.p},
        "data": runs if len(runs) > 1 else runs[0],
        "witness": witness,
    }


def write_certificate(path: PathLike, result: Report | OrderProfile | Isomorphism) -> None:
    """Write ``certificate(result)``. Where no witness is found, nothing is written."""
    storage.check_text_suffix(path, "JSON")
    storage.write_bytes(path, (json_text(certificate(result)) + "\n").encode())


@dataclass(frozen=True)
class Verification(Displayed):
    """``message`` is the statement proved if the proof ``holds``, and else the step that fails."""

    holds: bool
    claim: str | None
    message: str

    def __bool__(self) -> bool:
        return self.holds


@progress.task("verifying")
def verify(proof: PathLike | dict[str, Any], *, data: Data | None = None) -> Verification:
    """Run the independent checker on a certificate or its file. An unreadable one is an error.

    With ``data``, the proof must also be about exactly those samples.
    """
    record = None if data is None else to_record(data)
    source = "the certificate" if isinstance(proof, dict) else storage.source_name(proof)
    content = None if isinstance(proof, dict) else storage.read_bytes(proof)
    progress.update("in plain Python", before_long_step=len(content or b"") > 100_000)
    try:
        document = proof if content is None else check.load(content)
        statement = check.check(document)
    except check.Unreadable as error:
        raise InputError(f"{source}: {error}") from None
    except check.Fails as failure:
        return Verification(False, None, str(failure))
    assert isinstance(document, dict)
    if record is not None and (mismatch := _mismatch(document, record)):
        return Verification(False, None, f"it is not about these data: {mismatch}")
    return Verification(True, document["claim"], statement)


def _mismatch(document: dict[str, Any], data: Record) -> str | None:
    if "data" not in document:
        return "it compares two systems"
    stated, channels = document["data"], document["sizes"]
    runs = stated if isinstance(stated, list) else [stated]
    if len(runs) != len(data.runs):
        return f"the numbers of runs are {len(runs)} and {len(data.runs)}"
    for r, (run, samples) in enumerate(zip(runs, data.runs), 1):
        where = f" in run {r}" * (len(runs) > 1)
        sizes = [(len(run["u"]), channels["m"], channels["p"]), (len(samples), data.m, data.p)]
        if sizes[0] != sizes[1]:
            has, given = (f"{t} samples with m = {m}, p = {p}" for t, m, p in sizes)
            return f"it has {has}{where}, and the data have {given}"
        for t, (u, y, sample) in enumerate(zip(run["u"], run["y"], samples)):
            if tuple(map(parse_number, u + y)) != sample:
                return f"sample {t + 1} (t = {t}){where} differs"
    return None
