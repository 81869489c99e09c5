"""Values for the body of a paper: displays and sentences that need only amsmath."""

from __future__ import annotations

from collections.abc import Sequence
from functools import singledispatch

from ..audits.audit import Audit
from ..design.section_7 import Reproduction
from ..errors import InputError
from ..reports.advice.cautions import Caution
from ..reports.counterexample import Counterexample
from ..reports.fit import FitOrder, FitResult
from ..reports.orders import Order
from ..reports.report import Report
from ..support.values import Displayed, formula, latex
from ..systems.model import Model
from . import audits as _audits
from . import paper, typeset
from .blocks import View, blocks
from .cautions import with_cautions_latex
from .comparisons import parting
from .error_bounds import at_most
from .values import model_lines
from .verdicts import is_bounded, misfit_text, stated_errors
from .words import count, number, number_latex


def _stacked(lines: Sequence[str]) -> str:
    return typeset.undelimited(typeset.display(*lines))


@formula.register
def _formula(value: Displayed) -> str:
    """The notebook's view, or else the text."""
    lines = (part for line in str(value).splitlines() for part in typeset.paragraph(line))
    return typeset.undelimited(latex(value) if latex(value) else typeset.display(*lines))


@formula.register
def _fit_formula(found: FitResult) -> str:
    title = rf"\text{{a fit with {count(found.states, 'state')}}}"
    return _stacked([*with_cautions_latex(title, found.cautions), *model_lines(found.model)])


formula.register(Reproduction, lambda result: formula(result.experiment))


@singledispatch
def fragment(value: object, digits: int | None) -> str:
    """A value with no form of its own is set as in a notebook, which is wider than a page."""
    if found := list(blocks(value, View("paper", digits))):
        return paper.render(found).removeprefix("% Needs amsmath.\n").rstrip()
    if not (view := latex(value)):
        raise InputError(
            f"a {type(value).__name__} has no LaTeX form. Give a system, model, report, "
            "isomorphism, affine set, audit or fit; sympy.latex takes SymPy's own values"
        )
    return f"{{\\footnotesize\\[\n{typeset.undelimited(view)}\n\\]}}"


if hasattr(_audits, "audit_latex"):
    fragment.register(Audit, lambda found, digits: _audits.audit_latex(found, digits).rstrip())


@fragment.register
def _pair(pair: Counterexample, digits: int | None) -> str:
    first, second = (model_lines(x, digits, page=True) for x in (pair.first, pair.second))
    parts = ["The systems", typeset.gather(first), "and", typeset.gather(second)]
    return "\n".join([*parts, f"both reproduce every sample. {typeset.sentence(parting(pair))}"])


@fragment.register
def _fit(found: FitResult, digits: int | None) -> str:
    """Its floors have few digits, and are rounded down."""
    rows = [r"\text{states} & \text{floor} & \text{misfit}"]
    for row in found.orders:
        ends = at_most(-row.floor).lstrip("-"), at_most(row.misfit)
        rows.append(" & ".join([str(row.states), *map(number_latex, ends)]))
    notes = ["The errors are root mean squares."]
    if set(found.scale) != {1}:
        scales = ", ".join(number_latex(number(scale)) for scale in found.scale)
        notes.append(f"Those of the outputs are divided by ${scales}$.")
    if found.delay:
        notes.append(f"Outputs lag by a further {count(found.delay, 'sample')} of dead time.")
    return "\n".join(
        [
            f"A least-squares fit with {count(found.states, 'state')} gives",
            typeset.gather(model_lines(found._core, digits, page=True)),
            "No system of each size goes below the floor, and a model is within the misfit:",
            typeset.gather([r"\begin{array}{rll}" + r"\\ ".join(rows) + r"\end{array}"]),
            *notes,
        ]
    )


for kind in (Order, FitOrder):
    fragment.register(kind, lambda row, digits: fragment(row.model, digits))


def identified(model: Model, report: Report, digits: int | None) -> str:
    """With what its intervals and its error rest on."""
    if not is_bounded(report):
        return fragment(model, digits)
    given = f"Error bounds: {stated_errors(report)}. Before rounding, {misfit_text(model, report)}."
    return f"{fragment(model, digits)}\n{typeset.sentence(given)}"


def document(body: str, cautions: Sequence[Caution] = ()) -> str:
    warned = [rf"\paragraph{{Caution.}} {typeset.sentence(caution.text)}" for caution in cautions]
    return "% Needs amsmath.\n" + "\n\n".join([body, *warned]) + "\n"
