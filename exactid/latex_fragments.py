"""LaTeX for papers. It works out what a proof needs, and ``display`` typesets that."""

from __future__ import annotations

from contextlib import suppress
from functools import singledispatch
from typing import Any

from .certificates.witnesses import verdict_witness
from .display import paper, proofs
from .display.blocks import View, blocks
from .display.fragments import document, fragment, identified
from .errors import InputError, NoWitnessError
from .identification.informativity import Assessment, Verdict
from .rational.arrays import to_count
from .reports.advice.cautions import grave
from .reports.models import equations, fitted_model
from .reports.report import Report
from .systems.isomorphism import Isomorphism
from .systems.model import Model

_MOST_DIGITS = 50  # Two such numbers no longer fit side by side on a page.


def to_digits(digits: int | None, name: str = "digits") -> int | None:
    return None if digits is None else to_count(digits, name, 1, _MOST_DIGITS)


@singledispatch
def _proof(found: Any, report: Report, digits: int | None) -> str:
    """For every kind of error bound."""
    if report.verdict is Verdict.UNDECIDED:
        raise NoWitnessError("the verdict is undecided, so there is nothing to prove")
    model = fitted_model(found.fit, equations(found.data, found.box)) if found.fit else None
    return proofs.bounded_proof(report, found, model, digits)


@_proof.register
def _exact_proof(found: Assessment, report: Report, digits: int | None) -> str:
    witness = found.rivals if found.verdict is Verdict.NOT_INFORMATIVE else verdict_witness(found)
    return proofs.exact_proof(report, found, witness, digits)


def latex_proof(result: Report | Isomorphism, digits: int | None = None) -> str:
    """The claim and its proof, for a paper's appendix. ``digits`` is as for ``latex``."""
    digits = to_digits(digits)
    if isinstance(result, Report):
        return document(_proof(result._basis, result, digits), grave(result.cautions))
    if not isinstance(result, Isomorphism):
        kind = type(result).__name__
        raise InputError(f"expected the result of certify or isomorphism, not {kind}")
    if result.isomorphic is None:
        raise NoWitnessError(result.reason)
    return document(proofs.comparison_proof(result, digits))


def latex_model(model: Model, report: Report, digits: int | None) -> str:
    return document(identified(model, report, digits), grave(report.cautions))


def latex(value: object, digits: int | None = None) -> str:
    """A system, model, report, isomorphism, affine set, audit or fit, for the body of a paper.

    The result has its own math environments, and needs only amsmath. A report or an isomorphism
    comes with its proof, if it has one. Numbers are rounded to ``digits`` significant digits. By
    default short ones stay exact, and the rest get six; a coefficient never gets more than its
    interval supports. Whatever is rounded follows ≈ in place of =.
    """
    digits = to_digits(digits)
    if isinstance(value, (Report, Isomorphism)):
        with suppress(NoWitnessError):
            return latex_proof(value, digits)
    if found := list(blocks(value, View("paper", digits))):
        return paper.render(found)
    if isinstance(value, (Report, Isomorphism)):
        return document(fragment(value, digits))  # The notebook's view has the cautions.
    return document(fragment(value, digits), grave(getattr(value, "cautions", ())))
