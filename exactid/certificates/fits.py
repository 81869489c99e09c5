"""The witnesses for sums of squared errors. docs/theory/measured.md says why each one suffices."""

from __future__ import annotations

from typing import Any

from ..data.bounds import Bounds
from ..errors import NoWitnessError
from ..files.forms import model_json
from ..inexact.squares.floors import Spectrum
from ..rational.numbers import format_number, format_vector, to_number
from ..reports.fit import FitResult
from .claims import Document, about_data, claim_of


def spectrum_json(witness: Spectrum) -> dict[str, Any]:
    """The witness of the floors that one depth proves."""
    return {
        "depth": witness.depth,
        "relations": list(map(format_vector, witness.relations)),
        "unit": format_number(witness.unit),
        "slack": str(witness.slack),
        "factor": [list(map(str, row)) for row in witness.factor],
        "eigenvalues": list(map(str, witness.eigenvalues)),
    }


@claim_of.register
def _fit(result: FitResult) -> Document:
    """The certificate of a fit: a floor and a model for each number of states."""
    if (proof := result._proof) is None:
        raise NoWitnessError("a stored fit has no witnesses; call fit again")
    orders = [
        {
            "floor": format_number(to_number(row.floor)),
            "misfit": format_number(to_number(row.misfit)),
            "fit": {"model": model_json(row.model._exact), "places": places},
        }
        for row, places in zip(result.orders, proof.places)
    ]
    witness = {"spectra": list(map(spectrum_json, proof.spectra)), "orders": orders}
    scales, most = format_vector(tuple(map(to_number, result.scale))), len(orders) - 1
    bounds = Bounds(most, most)
    return about_data("fit", proof.data, bounds, witness, 3, scales=scales, delay=result.delay)
