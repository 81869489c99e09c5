"""Results as JSON, with every number exact."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..data.trajectory import Data, to_record
from ..design.step import Step
from ..files.forms import matrix_json, model_json, run_json
from ..rational.affine import AffineSet
from ..rational.numbers import format_number, format_vector, to_number
from ..reports.counterexample import Counterexample
from ..systems.isomorphism import Isomorphism
from ..systems.model import Model


def samples_json(run: Data) -> dict[str, Any]:
    record = to_record(run)
    return run_json(record.samples, record.m)


def comparison_json(match: Isomorphism) -> dict[str, Any]:
    S = None if match._basis is None else matrix_json(match._basis)
    return {"isomorphic": match.isomorphic, "reason": match.reason, "S": S}


def set_json(avoid: AffineSet) -> dict[str, Any]:
    rows = list(map(format_vector, avoid._rows))
    normals, offsets = [row[:-1] for row in rows], [row[-1] for row in rows]
    return {"empty": avoid.is_empty, "normals": normals, "offsets": offsets}


def step_json(step: Step) -> dict[str, Any]:
    names = ["time", "depth", "phase", "rank_G", "rank_H", "rank_H_after", "rank_rose", "outside"]
    known = {name: getattr(step, name) for name in names}
    return {**known, "avoid": set_json(step.affine_set), "run": step.run}


def pair_json(pair: Counterexample) -> dict[str, Any]:
    return {
        "first": model_json(pair.first._exact),
        "second": model_json(pair.second._exact),
        "distinguishing_input": samples_json(pair.continuations[0])["u"],
    }


def _exact(value: Fraction) -> str:
    return format_number(to_number(value))


def fit_json(model: Model | None) -> dict[str, Any]:
    if model is None or model.misfit is None:
        return {"misfit": None, "intervals": None}
    laws = [
        {
            "signal": law.signal,
            "shift": law.shift,
            "terms": [
                t._asdict() | {"low": _exact(t.low), "high": _exact(t.high)} for t in law.terms
            ],
        }
        for law in model.intervals or ()
    ]
    return {"misfit": _exact(model.misfit), "intervals": laws or None}
