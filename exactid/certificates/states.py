"""The certificates for measured states. docs/theory/states.md says why each witness suffices."""

from __future__ import annotations

from ..errors import NoWitnessError
from ..files.forms import matrix_json
from ..identification.informativity import Verdict
from ..rational.numbers import format_number, format_vector, to_number
from ..reports.states import StateOverview, StateReport
from .claims import FORMAT, Document, claim_of


@claim_of.register
def _one_purpose(report: StateReport) -> Document:
    """The certificate of the answer to one question."""
    return _document(report.verdict.value, report, _witness(report), purpose=report.purpose)


@claim_of.register
def _all_purposes(overview: StateOverview) -> Document:
    """One certificate for all six answers, or that of the conflict if no plant fits."""
    first = overview["identification"]
    if not overview.consistent:
        return _one_purpose(first)
    answers = {
        purpose: {"claim": report.verdict.value, "witness": _witness(report)}
        for purpose, report in overview.items()
    }
    return _document("overview", first, answers)


def _document(claim: str, report: StateReport, witness: Document, **more: str) -> Document:
    """The certificate of a claim about the report's data. ``more`` are further assumptions."""
    bound = format_number(to_number(report.disturbance)) if report.disturbance else None
    return {
        "format": FORMAT,
        "version": 4,
        "claim": claim,
        "assumptions": {"measured_states": True, "disturbance": bound, **more},
        "sizes": {"n": report.n, "m": report.m},
        "data": [
            {"x": list(map(format_vector, run.x)), "u": list(map(format_vector, run.u))}
            for run in report._evidence.plants.record.runs
        ],
        "witness": witness,
    }


def _witness(report: StateReport) -> Document:
    """The witness of one answer: a conflict, or a plant that fits and what proves the verdict."""
    answer = report._evidence.answer
    if report.verdict is Verdict.UNDECIDED:
        raise NoWitnessError("the verdict is undecided, so there is nothing to prove")
    if answer.conflict:
        columns, weights = answer.conflict
        return {"columns": list(columns), "weights": format_vector(weights)}
    assert answer.plant is not None
    plant = {"A": matrix_json(answer.plant.A), "B": matrix_json(answer.plant.B)}
    return {"plant": plant, **(_of_yes(report) if report else _of_no(report))}


def _of_yes(report: StateReport) -> Document:
    """What proves a yes, beside the plant."""
    evidence = report._evidence
    if robust := evidence.answer.robust:
        return {name: matrix_json(getattr(robust, name)) for name in ("K", "weights", "P")}
    columns = {"columns": list(evidence.plants.columns)}
    if report.purpose == "identification":
        return columns
    if report.purpose in ("controllability", "stabilizability"):
        return {**columns, "Thetas": [matrix_json(minor.Theta) for minor in evidence.minors]}
    return {**columns, "Theta": matrix_json(evidence.Theta), "K": matrix_json(evidence.gain)}


def _of_no(report: StateReport) -> Document:
    """What proves a no beside the plant, where that alone does not."""
    answer = report._evidence.answer
    if answer.unmoved:
        return {"W": matrix_json(answer.unmoved.W), "M": matrix_json(answer.unmoved.M)}
    return {"direction": format_vector(answer.direction)} if answer.direction else {}
