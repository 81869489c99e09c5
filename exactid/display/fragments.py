"""Values for the body of a paper: displays and sentences that need only amsmath."""

from __future__ import annotations

from collections.abc import Sequence
from functools import singledispatch

from ..audits.audit import Audit
from ..design.section_7 import Reproduction
from ..errors import InputError
from ..rational.affine import AffineSet
from ..reports.advice.cautions import Caution
from ..reports.counterexample import Counterexample
from ..reports.fit import FitOrder, FitResult
from ..reports.orders import Order
from ..reports.report import Report
from ..support.values import Displayed, formula, latex
from ..systems.model import Model
from ..systems.system import System
from . import typeset
from .audits import audit_latex
from .cautions import with_cautions_latex
from .comparisons import parting
from .equations import shown_equations
from .error_bounds import at_most, interval_formula
from .values import model_lines, rounding_note, set_formula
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


formula.register(Model, lambda model: _stacked(model_lines(model, page=True)))
formula.register(System, lambda x: _stacked(typeset.named_lines(x._exact.named, page=True)))
formula.register(Reproduction, lambda result: formula(result.experiment))


@singledispatch
def fragment(value: object, digits: int | None) -> str:
    """A value with no form of its own is set as in a notebook, which is wider than a page."""
    if not (view := latex(value)):
        raise InputError(
            f"a {type(value).__name__} has no LaTeX form. Give a system, model, report, "
            "isomorphism, affine set, audit or fit; sympy.latex takes SymPy's own values"
        )
    return f"{{\\footnotesize\\[\n{typeset.undelimited(view)}\n\\]}}"


fragment.register(Audit, lambda found, digits: audit_latex(found, digits).rstrip())


@fragment.register
def _system(system: System, digits: int | None) -> str:
    return typeset.gather(typeset.named_lines(system._exact.named, digits, page=True))


@fragment.register
def _set(avoid: AffineSet, digits: int | None) -> str:
    if avoid.is_empty or not avoid._rows:
        return typeset.gather([r"\emptyset" if avoid.is_empty else rf"\mathbf{{R}}^{{{avoid.m}}}"])
    equations = set_formula(avoid, digits, avoid.m)
    return typeset.flowing([rf"\{{u \in \mathbf{{R}}^{{{avoid.m}}} : {equations}\}}"])


@fragment.register
def _model(model: Model, digits: int | None) -> str:
    parts = [typeset.gather(model_lines(model, digits, page=True))]
    if equations := shown_equations(model, digits):
        parts.append(typeset.flowing(map(str, equations)))
    if note := rounding_note(model):
        parts.append(f"{note}.")
    if model.intervals and any(t.low < t.high for law in model.intervals for t in law.terms):
        intervals = typeset.flowing(map(interval_formula, model.intervals))
        parts += ["Every smallest system that fits obeys", intervals]
    elif model.misfit:
        parts.append("No intervals are proven for its coefficients.")
    return "\n".join(parts)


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
