"""Certificates as JSON documents: making and writing them."""

from __future__ import annotations

from ..files import storage
from ..files.exact_json import json_text
from ..files.forms import space_json
from ..files.storage import PathLike
from ..reports.report import Report
from ..support import progress
from ..systems.isomorphism import Isomorphism
from . import audits, error_bounds, fits, witnesses  # noqa: F401  They register.
from .claims import FORMAT, Document, about_data, claim_of, witness_of

_FIRST_WITNESSES = {"model", "prime", "minor", "first", "second", "markov", "depths"}


@claim_of.register
def _comparison(result: Isomorphism) -> Document:
    return {
        "format": FORMAT,
        "version": 1,
        "claim": "isomorphic" if result else "not_isomorphic",
        "first": space_json(result.first._exact),
        "second": space_json(result.second._exact),
        "witness": witnesses.comparison_witness(result),
    }


@claim_of.register
def _verdict(result: Report) -> Document:
    found = result._basis
    witness = witness_of(found)
    first = set(witness) <= _FIRST_WITNESSES and "combinations" not in witness.get("minor", ())
    return about_data(result.verdict.value, found.data, found.bounds, witness, 1 if first else 2)


@progress.task("certificate")
def certificate(result: object) -> Document:
    """A self-contained proof of a verdict, fit, profile, audit or comparison; or NoWitnessError."""
    return claim_of(result)


def write_certificate(path: PathLike, result: object) -> None:
    """Write ``certificate(result)``. Where no witness is found, nothing is written."""
    storage.check_text_suffix(path, "JSON")
    storage.write_bytes(path, (json_text(certificate(result)) + "\n").encode())
