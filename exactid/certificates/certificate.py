"""Certificates as JSON documents: making and writing them."""

from __future__ import annotations

from ..files import storage
from ..files.exact_json import json_text
from ..files.forms import space_json
from ..files.storage import PathLike
from ..reports.report import Report
from ..support import progress
from ..systems.isomorphism import Isomorphism
from . import audits, error_bounds, fits, states, witnesses  # noqa: F401  They register.
from .claims import FORMAT, Document, about_data, claim_of, witness_of

_KEYS_OF_VERSION_1 = {"model", "prime", "minor", "first", "second", "markov", "depths"}


@claim_of.register
def _comparison(result: Isomorphism) -> Document:
    """The certificate that two systems are isomorphic, or are not."""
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
    """The certificate of a verdict, in the lowest version that has its witness."""
    found = result._basis
    witness = witness_of(found)
    is_newer = set(witness) - _KEYS_OF_VERSION_1 or "combinations" in witness.get("minor", ())
    return about_data(result.verdict.value, found.data, found.bounds, witness, 2 if is_newer else 1)


@progress.task("certificate")
def certificate(result: object) -> Document:
    """Return a self-contained proof of a result, for ``verify`` or the stand-alone checker.

    It holds the claim, the data or systems that it is about, and a witness. Its version is the
    oldest that can say all this, so that checkers which were sent out earlier still read it.

    Parameters
    ----------
    result : Report, StateReport, StateOverview, Audit, FitResult, OrderProfile or Isomorphism
        What to prove. A pickled fit or profile has lost its witnesses.

    Returns
    -------
    dict
        A JSON document, whose numbers are exact text.

    Raises
    ------
    NoWitnessError
        If the result is undecided, is about a family with symbols, or has no witness that the
        checker accepts.
    InputError
        If the result is of another kind.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> proof = ei.certificate(ei.certify(data, max_states=1))
    >>> proof["claim"], proof["version"], sorted(proof["witness"])
    ('informative', 1, ['minor', 'model', 'prime'])
    """
    return claim_of(result)


def write_certificate(path: PathLike, result: object) -> None:
    """Write ``certificate(result)`` to a file. Where no witness is found, nothing is written.

    Parameters
    ----------
    path : str or path
        The JSON file to write.
    result : object
        As for ``certificate``.

    Raises
    ------
    NoWitnessError
        As for ``certificate``.
    InputError
        If the result is of another kind, or the file cannot be written.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> ei.write_certificate("proof.json", ei.certify(data, max_states=1))
    >>> ei.verify("proof.json").holds
    True
    """
    storage.check_text_suffix(path, "JSON")
    storage.write_bytes(path, (json_text(certificate(result)) + "\n").encode())
