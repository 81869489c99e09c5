"""Systems and models: their matrices, poles, difference equations and transfer matrix."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ..rational import polynomials
from ..rational.decimals import nearest
from ..rational.matrices import Matrix, column, from_rows
from ..rational.numbers import exponent, height
from ..support.sentences import Math
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.system import System
from . import formulas, matrices, terminal
from .blocks import Block, Formula, Gap, Heading, Matrices, Paragraph, View, blocks
from .equations import as_shown, shown_equations
from .error_bounds import interval_terms
from .escaping import in_math_mode
from .words import DIGITS, number, plain, short

_READABLE_BITS = 6000
_WITH_CONSTANTS = formulas.COMMA.join(
    map(formulas.math, ["x(t + 1) = A x + B u + e", "y = C x + D u + f"])
)


def named_matrices(model: Realization, state: str = "x0") -> dict[str, Matrix]:
    """A, B, C, D, the constants e and f if there are any, and a column of states for each run."""
    n, named = model.space.n, model.space.named
    if model.constants:
        named["e"], named["f"] = column(model.constants[:n]), column(model.constants[n:])
    return {**named, state: from_rows(model.states, n).transpose()}


def shown_matrices(
    model: Model, state: str = "x0", digits: int | None = None
) -> tuple[dict[str, Matrix], int | None, set[str]]:
    """The matrices to show, to how many digits, and those that are rounded already."""
    shown, digits = as_shown(model, digits)
    named, exact = named_matrices(shown, state), named_matrices(model._exact, state)
    return named, digits, {name for name in named if named[name] != exact[name]}


def rounding_note(model: Model) -> str:
    """How the intervals have changed what is shown, without a full stop; empty if they have not."""
    if as_shown(model)[0].laws == model._exact.laws:
        return ""
    return (
        "Coefficients have the digits that their intervals support or the gain needs, and some "
        "whose intervals hold 0 may be left out. Rounded so, the model need not fit the data"
    )


def is_readable(model: Model) -> bool:
    """Whether the model is small enough to print whole."""
    system = model.system
    if max(system.n, system.m, system.p) > matrices.SHOWN:
        return False
    return sum(height(tuple(M.entries())) for M in system._exact) <= _READABLE_BITS


def model_matrices(model: Model, view: View) -> Iterator[Block]:
    """The matrices of a model, and what its constants and its columns of states are."""
    yield Matrices(*shown_matrices(model, digits=view.digits))
    runs = len(model._exact.states)
    if model._exact.constants:
        names = " (state_offset and output_offset)" if view.terminal else ""
        yield Formula([_WITH_CONSTANTS + names], indented=False)
    if runs > 1:
        name = " (initial_states)" if view.terminal else "."
        yield Paragraph((formulas.symbol("x0"), f" has a column for each of {runs} runs{name}"))


@blocks.register
def _system(system: System, view: View) -> Iterator[Block]:
    yield Matrices(system._exact.named, view.digits)


@blocks.register
def _model(model: Model, view: View) -> Iterator[Block]:
    yield from model_matrices(model, view)
    note = rounding_note(model)
    if not view.paper:
        if note:
            yield Paragraph(f"{note}: compute with the model itself, or its file.")
        return
    yield from (Formula(law.formula()) for law in shown_equations(model, view.digits))
    if note:
        yield Paragraph(f"{note}.")
    if model.intervals and any(t.low < t.high for law in model.intervals for t in law.terms):
        yield Paragraph("Every smallest system that fits obeys")
        yield from (Formula(interval_terms(law, view.digits)) for law in model.intervals)
    elif model.misfit:
        yield Paragraph("No intervals are proven for its coefficients.")


def _poles(model: Model, digits: int | None) -> Iterator[str]:
    """Each real pole and each pair, exact if it is a short rational number."""
    for factor, power in polynomials.irreducible_factors(model._exact.space.A.charpoly()):
        if factor.degree() == 1 and short((factor[0],), digits) == (factor[0],):
            yield from [number(-factor[0])] * power
            continue
        for real, imaginary in polynomials.near_roots(factor**power):
            places = (digits or DIGITS) - 1 - exponent(max(abs(real), abs(imaginary)))
            a, b = (plain(nearest(part, places)) for part in (real, imaginary))
            if b == "0" or imaginary > 0:
                yield f"~{a}" if b == "0" else f"~{a} +/- {b}i"


def _transfer_matrix(model: Model) -> Iterator[Block]:
    """The transfer function from each input to each output, of the model as it is shown."""
    shown, digits = as_shown(model)
    transfer = Model._of(shown).transfer_matrix()
    yield Heading("transfer matrix, rounded" if digits else "transfer matrix")
    for i, j in product(range(model.p), range(model.m)):
        entry = f"u{j + 1} -> y{i + 1}:  {matrices.inline(transfer[i, j], digits)}"
        terms = entry.replace(" + ", "\n+ ").replace(" - ", "\n- ").splitlines()
        yield Formula([Math(term, in_math_mode(f"{term} ", notebook=False)) for term in terms])


def model_details(model: Model) -> list[Block]:
    """The matrices, and a small model's poles, difference equations and transfer matrix."""
    found = list(blocks(model, View()))
    if 0 < model.system.n <= matrices.SHOWN:
        title = "poles, before that rounding" if rounding_note(model) else "poles"
        found += [Gap(), Paragraph(f"{title}: {', '.join(_poles(model, as_shown(model)[1]))}")]
    if is_readable(model):
        if laws := [Formula(law.formula()) for law in shown_equations(model)]:
            found += [Gap(), Heading("difference equations"), *laws]
        found += [Gap(), *_transfer_matrix(model)]
    return found


def model_text(model: Model) -> str:
    """A model's matrices, poles, equations and transfer matrix, for a terminal."""
    text = terminal.render(model_details(model))
    key = "~ marks what is rounded for reading; files and JSON are exact."
    return f"{text}\n\n{key}" if "~" in text else text
