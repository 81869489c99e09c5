"""The certificate of an audit: a nonzero minor, or that of a plant's data."""

from __future__ import annotations

from contextlib import suppress

from ..audits.audit import Audit
from ..data.excitation import input_hankel
from ..data.record import Record
from ..errors import NoWitnessError
from ..rational import modular
from ..rational.arrays import to_rows
from ..rational.numbers import format_vector
from ..reports.report import certify
from .claims import FORMAT, Document, claim_of


@claim_of.register
def _audit(found: Audit) -> Document:
    bounds = {"max_lag": found.max_lag, "max_states": found.max_states}
    if found.symbols:
        raise NoWitnessError("a family has no certificate; put numbers for its symbols to get one")
    if any(cause != "input" for cause, _, _ in found.failures):
        raise NoWitnessError("certificates are about minimal plants within the bounds")
    if plant := found.family.at() if found.family else found.plant:
        data = plant.simulate(found.u)
        return claim_of(certify(data, max_lag=found.max_lag, max_states=found.max_states))
    u = Record(found.m, 0, (tuple(to_rows(found.u, "u")),))
    return {
        "format": FORMAT,
        "version": 3,
        "claim": "sufficient",
        "bounds": bounds,
        "sizes": {"m": found.m, "p": found.p},
        "data": {"u": list(map(format_vector, u.samples))},
        "witness": _nonzero_minor(u, found.required_order - 1),
    }


def _nonzero_minor(u: Record, depth: int) -> Document:
    H = input_hankel(u, depth)
    ends = H.dependencies().columns
    for prime in modular.primes():
        with suppress(ZeroDivisionError):
            samples = [modular.residues(sample, prime) for sample in u.samples]
            values = u.entries(depth, H.rows, ends, samples)
            windows = modular.from_residues(len(ends), len(H.rows), values, prime)
            chosen = modular.independent_columns(windows.transpose())
            if len(chosen) == len(H.rows):
                return {"prime": prime, "columns": [ends[j] - depth for j in chosen]}
    raise NoWitnessError("every prime divides the minor")
