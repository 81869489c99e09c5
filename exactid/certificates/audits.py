"""The certificate of an audit: that the input excites, or what the data of one plant show."""

from __future__ import annotations

from bisect import bisect_left
from contextlib import suppress

from ..audits.audit import Audit
from ..audits.plan import to_plan
from ..data.excitation import input_hankel
from ..data.record import Record
from ..errors import NoWitnessError
from ..rational import modular
from ..rational.numbers import format_vector
from ..reports.report import certify
from ..systems.model import Model
from .claims import FORMAT, Document, claim_of
from .horizons import horizon_claim
from .witnesses import independent_columns


@claim_of.register
def _audit(found: Audit) -> Document:
    """The certificate of an audit of one plant, or of every plant within the bounds."""
    if found.symbols:
        raise NoWitnessError("a family has no certificate; put numbers for its symbols to get one")
    if any(cause in ("not_minimal", "out_of_bounds") for cause, _, _ in found.failures):
        raise NoWitnessError("certificates are about minimal plants within the bounds")
    plant = found.family.at() if found.family else found.plant
    return _about_plant(found, plant) if plant else _about_every_plant(found)


def _about_plant(found: Audit, plant: Model) -> Document:
    """The certificate of the data that this plant gives."""
    starts = plant.initial_states  # one for each run, or one for all
    data = [plant.system.simulate(u, starts[i % len(starts)]) for i, u in enumerate(found._runs)]
    report = certify(data, max_lag=found.max_lag, max_states=found.max_states)
    if report and found.horizon:
        return horizon_claim(report._found, found.horizon)
    return claim_of(report)


def _about_every_plant(found: Audit) -> Document:
    """Version 3 has one run, and its order covers every horizon up to L + 1."""
    u = to_plan(found.u)
    runs = [{"u": list(map(format_vector, run))} for run in u.runs]
    needs_more = found.required_order > found._identifying_order
    return {
        "format": FORMAT,
        "version": 4 if needs_more or runs[1:] else 3,
        "claim": "sufficient",
        "bounds": {"max_lag": found.max_lag, "max_states": found.max_states},
        **({"assumptions": {"horizon": found.horizon}} if needs_more else {}),
        "sizes": {"m": found.m, "p": found.p},
        "data": runs if runs[1:] else runs[0],
        "witness": _nonzero_minor(u, found.required_order - 1),
    }


def _nonzero_minor(u: Record, depth: int) -> Document:
    """A prime, and columns of H_k(u) that span everything modulo it."""
    H = input_hankel(u, depth)
    for prime in modular.primes():
        with suppress(ZeroDivisionError):
            if len(ends := independent_columns(H, prime)) == len(H.rows):
                return {"prime": prime, "columns": [bisect_left(H.ends, end) for end in ends]}
    raise NoWitnessError("every prime divides the minor")
