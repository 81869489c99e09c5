"""What all certificates share. Each kind of result registers its own with ``claim_of``."""

from __future__ import annotations

from dataclasses import asdict
from functools import singledispatch
from typing import Any, TypeAlias

from ..data.bounds import Bounds
from ..data.record import Record
from ..errors import InputError
from ..files.forms import run_json
from ..identification.outcome import Outcome
from ..rational.numbers import format_vector

Document: TypeAlias = dict[str, Any]

FORMAT = "exactid-certificate"


@singledispatch
def claim_of(result: object) -> Document:
    """The whole certificate of a result."""
    raise InputError(
        "expected the result of certify, informative_for, fit, order_profile, audit or "
        f"isomorphism, not {type(result).__name__}"
    )


@singledispatch
def witness_of(found: Outcome) -> Document:
    """The witness of a verdict, by the method that reached it."""
    raise NotImplementedError


def about_data(
    claim: str, data: Record, bounds: Bounds, witness: object, version: int, **more: object
) -> Document:
    """The certificate of a claim about input-output data.

    ``version`` is what the witness needs, and ``more`` are further assumptions. What needs
    nothing new keeps its version, for the checkers that were sent out already.
    """
    runs = [run_json(run, data.m) for run in data.runs]
    assumptions: Document = {"at_rest": data.at_rest, "offset": data.offset, **more}
    if data.errors and any(data.errors):
        errors = format_vector(data.errors)
        if data.rms:
            assumptions["rms"], version = errors[data.m :], 3
        else:
            assumptions["errors"] = {"u": errors[: data.m], "y": errors[data.m :]}
    if len(runs) > 1 or any(assumptions.values()):
        version = max(version, 2)
    return {
        "format": FORMAT,
        "version": version,
        "claim": claim,
        "bounds": asdict(bounds),
        **({"assumptions": assumptions} if version > 1 else {}),
        "sizes": {"m": data.m, "p": data.p},
        "data": runs if len(runs) > 1 else runs[0],
        "witness": witness,
    }
