"""LaTeX for papers. This module works out the witness of a proof, and ``display`` typesets it."""

from __future__ import annotations

from contextlib import suppress

from .certificates.witnesses import verdict_witness
from .display import paper
from .display.blocks import PROOF, Block, View, blocks
from .display.error_bound_proofs import ErrorBoundProof, ModelWithinBounds
from .display.proofs import ExactProof
from .errors import InputError, NoWitnessError
from .identification.informativity import Assessment, Verdict
from .inexact.pointwise.verdict import Finding
from .rational.arrays import to_count
from .reports.models import equations, fitted_model
from .reports.report import Report
from .systems.isomorphism import Isomorphism
from .systems.model import Model, is_system, to_system

_MOST_DIGITS = 50


def to_digits(digits: int | None, name: str = "digits") -> int | None:
    """The number of significant digits that the user asked for, checked."""
    return None if digits is None else to_count(digits, name, 1, _MOST_DIGITS)


def _with_witness(report: Report) -> ExactProof | ErrorBoundProof:
    """The verdict with the witness that its certificate holds. Raises NoWitnessError."""
    found = report._basis
    if isinstance(found, Assessment):
        return ExactProof(found.verdict, found.data, found.bounds, verdict_witness(found))
    assert isinstance(found, Finding)
    if found.verdict is Verdict.UNDECIDED:
        raise NoWitnessError("the verdict is undecided, so there is nothing to prove")
    model = fitted_model(found.fit, equations(found.data, found.box)) if found.fit else None
    return ErrorBoundProof(found, model)


def _proof_blocks(result: object, view: View) -> list[Block]:
    if isinstance(result, Report):
        return [*blocks(_with_witness(result), view), *result.cautions]
    return list(blocks(result, view))


def latex_proof(result: object, digits: int | None = None) -> str:
    """Return a claim with its proof as LaTeX, for a paper's appendix.

    The fragment needs only amsmath, and fits a column of 252 pt. It shows the witness that the
    certificate of the result holds, and points there for a very large matrix.

    Parameters
    ----------
    result : Report, Isomorphism, or the result of informative_for
        What to prove.
    digits : int, optional
        As for `latex`.

    Returns
    -------
    str
        Paragraphs for the body of a document, followed by any cautions.

    Raises
    ------
    NoWitnessError
        If the result is undecided, or no witness was found.
    InputError
        If the result is of another kind.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, -1, 2])
    >>> "By Theorem~4" in ei.latex_proof(ei.certify(data, max_states=1))
    True
    """
    found = _proof_blocks(result, View("paper", to_digits(digits)))
    if PROOF in found:
        return paper.render(found)
    if isinstance(result, Isomorphism):
        raise NoWitnessError(result.reason)
    if hasattr(result, "verdict"):
        raise NoWitnessError(f"the verdict is {result.verdict}, and there is no proof to show")
    raise InputError(
        "expected the result of certify, isomorphism or informative_for, "
        f"not {type(result).__name__}"
    )


def latex_model(model: Model, report: Report, digits: int | None) -> str:
    """An identified model as LaTeX, with the error bounds and the cautions that go with it."""
    found = report._basis
    shown: Model | ModelWithinBounds = model
    if isinstance(found, Finding):
        shown = ModelWithinBounds(model, found.data, bool(found.fit and found.fit.inputs))
    return paper.render([*blocks(shown, View("paper", digits)), *report.cautions])


def latex(value: object, digits: int | None = None) -> str:
    """Return a value or a result as LaTeX, for the body of a paper.

    The fragment has its own math environments, needs only amsmath, and fits a column of 252 pt.
    A matrix that is too wide comes in parts: A(:,1:3) is the first three columns of A. For a bare
    formula with no delimiters, use ``sympy.latex(value)``.

    Parameters
    ----------
    value : object
        Data, a system, a model, an affine set, a table of steps, or a result such as a report, an
        isomorphism, an audit or a fit. A result comes with its proof, if it has one.
    digits : int, optional
        Round every number to so many significant digits, from 1 to 50. By default a matrix stays
        exact if no entry has over 12 digits, and otherwise gets six. A coefficient never gets more
        than its interval supports. Whatever is rounded follows ≈ in place of =.

    Returns
    -------
    str
        The fragment, followed by any cautions.

    Raises
    ------
    InputError
        If the value has no LaTeX form, or digits is out of range.

    Examples
    --------
    >>> import exactid as ei
    >>> print(ei.latex(ei.System([[0.8187]], [[1]], [[1]]), digits=2))
    % Needs amsmath.
    ...
    A \\approx \\left[\\begin{array}{c}0.82\\end{array}\\right],...
    """
    view = View("paper", to_digits(digits))
    with suppress(NoWitnessError):
        if found := _proof_blocks(value, view):
            return paper.render(found)
    if not (found := list(blocks(value, view))) and is_system(value):
        found = list(blocks(to_system(value, "value"), view))
    if not found:
        raise InputError(
            f"a {type(value).__name__} has no LaTeX form. Give data, a system, a model or a result "
            "of exactid; sympy.latex takes SymPy's own values"
        )
    return paper.render(found)
