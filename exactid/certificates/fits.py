"""The witnesses for sums of squared errors. docs/theory/measured.md says why each one suffices."""

from __future__ import annotations

from typing import Any

from ..files.forms import model_json
from ..noisy.floors import Spectrum
from ..noisy.squares import Squares
from ..rational.numbers import format_number, format_vector


def spectrum_json(witness: Spectrum) -> dict[str, Any]:
    return {
        "depth": witness.depth,
        "relations": list(map(format_vector, witness.relations)),
        "unit": format_number(witness.unit),
        "slack": str(witness.slack),
        "factor": [list(map(str, row)) for row in witness.factor],
        "eigenvalues": list(map(str, witness.eigenvalues)),
    }


def squares_json(fit: Squares) -> dict[str, Any]:
    return {"model": model_json(fit.model), "places": fit.places}
