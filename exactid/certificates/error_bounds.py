"""The witnesses for data with error bounds. docs/theory/error-bounds.md has the proofs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..data.bounds import Bounds
from ..data.record import Record
from ..errors import NoWitnessError
from ..files.forms import model_json
from ..identification.informativity import Verdict
from ..inexact.pointwise.counts import Count
from ..inexact.pointwise.verdict import Finding
from ..rational.numbers import format_number, format_vector
from ..reports.orders import OrderProfile
from ..systems.intervals import Enclosure
from ..systems.misfit import SimulatedModel
from .claims import Document, about_data, claim_of, witness_of
from .fits import spectrum_json


def _places(data: Record, depth: int, rows: Sequence[int]) -> list[int]:
    """The numbers of these rows of H in the paper's order, which certificates use."""
    position = {row: i for i, row in enumerate(data.paper_rows(depth))}
    return [position[row] for row in rows]


def _count(data: Record, count: Count) -> dict[str, Any]:
    """The witness of a lower bound on a rank."""
    if count.spectrum:
        return {"spectrum": spectrum_json(count.spectrum)}
    rows = sorted(_places(data, count.depth, count.rows))
    chosen = {"columns": list(count.columns)} if count.columns else {}
    return {"depth": count.depth, "rows": rows, **chosen}


def _intervals(data: Record, box: Enclosure) -> dict[str, Any]:
    """The ends of each coefficient's interval, with the terms in the paper's order."""
    places = _places(data, max(box.degrees), box.rows)
    ends = [[format_vector(pair) for _, pair in sorted(zip(places, law))] for law in box.ends]
    return {"degrees": list(box.degrees), "ends": ends}


def _fit(fit: SimulatedModel) -> dict[str, Any]:
    """A model, with the inputs and the precision at which its simulation fits."""
    inputs = fit.inputs and [format_vector(u) for run in fit.inputs for u in run]
    return {"model": model_json(fit.model), "inputs": inputs, "places": fit.places}


@witness_of.register
def finding_witness(found: Finding) -> dict[str, Any]:
    """The witness of a verdict under an error bound."""
    if found.verdict is Verdict.UNDECIDED:
        raise NoWitnessError("the verdict is undecided, so there is nothing to prove")
    data = found.data
    witness = {"fewest": _count(data, found.fewest)}
    if found.verdict is Verdict.INCONSISTENT:
        return witness
    box = found.box and _intervals(data, found.box)
    smallest = {**witness, "fit": found.fit and _fit(found.fit), "intervals": box}
    if found.verdict is Verdict.NOT_INFORMATIVE:
        return smallest
    return {**smallest, "lag": _count(data, found.lag[1]), "full": _count(data, found.full)}


@claim_of.register
def _orders(rows: OrderProfile) -> Document:
    """The certificate of a profile: a floor and a model for each number of states."""
    if (found := rows._found) is None:
        raise NoWitnessError("a stored profile has no witnesses; call order_profile again")
    witness = [
        {
            "floor": format_number(rung.floor),
            "count": _count(found.data, rung.witness),
            "misfit": format_number(rung.misfit),
            "fit": _fit(rung.fit),
        }
        for rung in found.rungs
    ]
    return about_data("orders", found.data, Bounds(len(rows) - 1, len(rows) - 1), witness, 2)
