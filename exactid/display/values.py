"""Data, bounds, sets, systems and models."""

from __future__ import annotations

from itertools import product

from ..data.bounds import Bounds
from ..data.trajectory import Trajectory
from ..rational import matrices, symbolic
from ..rational.affine import AffineSet
from ..rational.numbers import Vector, height
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.system import System
from . import typeset
from .forms import latex, text
from .words import DIGITS, number, point

_READABLE_BITS = 6000
_SHOWN_EQUATIONS = 8


@text.register
def _bounds(bounds: Bounds) -> str:
    return f"L = {bounds.max_lag}, N = {bounds.max_states}"


@latex.register
def _trajectory(data: Trajectory) -> str:
    shown = data._exact.samples[: 2 * typeset.SHOWN]
    channels = matrices.rows_of(matrices.from_rows(shown, data.m + data.p).transpose())
    lines = []
    for name, rows in (("u", channels[: data.m]), ("y", channels[data.m :])):
        whole = len(shown) == len(data) and len(rows) <= typeset.SHOWN
        block = matrices.from_rows(rows, len(shown))
        body = typeset.latex(symbolic.matrix(block) if whole and shown else block)
        lines.append(f"{name}_{{[0,{len(data) - 1}]}} = {body}")
    return typeset.display(*lines)


def _first(equations: list[str], dots: str, comma: str) -> str:
    return comma.join(equations[:_SHOWN_EQUATIONS] + [dots] * (len(equations) > _SHOWN_EQUATIONS))


def _readable(row: Vector) -> Vector:
    """Whole coefficients while they are small; otherwise the first is made 1."""
    if max(map(abs, row[:-1])) < 1000:
        return row
    lead = next(filter(None, row))
    return tuple(weight / lead for weight in row)


def _equation(row: Vector, digits: int) -> str:
    terms = [
        ("- " if weight < 0 else "+ ")
        + ("" if abs(weight) == 1 else f"{number(abs(weight), digits)}*")
        + f"u{j + 1}"
        for j, weight in enumerate(row[:-1])
        if weight
    ]
    return f"{' '.join(terms).removeprefix('+ ')} = {number(row[-1], digits)}"


@text.register
def set_text(avoid: AffineSet, digits: int = DIGITS) -> str:
    # Without SymPy, which would triple the time that `exactid next` takes.
    if avoid.dimension <= 0:
        return "empty" if avoid.is_empty else f"u = {point(avoid._point(), digits)}"
    equations = [_equation(_readable(row), digits) for row in avoid._rows]
    return _first(equations, "...", ", ") or "every input"


@latex.register
def _set_latex(avoid: AffineSet) -> str:
    if avoid.is_empty:
        return typeset.display(r"\emptyset")
    space = rf"\mathbb{{R}}^{{{avoid.m}}}"
    body = _first([typeset.latex(e) for e in avoid.equations], r"\ldots", r",\; ")
    return typeset.display(rf"\left\{{u \in {space} : {body}\right\}}" if body else space)


def named_matrices(model: Realization, state: str = "x0") -> dict[str, matrices.Matrix]:
    return {**model.space.named, state: matrices.column(model.states[0])}


text.register(System, lambda system: typeset.pretty(system._exact.named))
text.register(Model, lambda model: typeset.pretty(named_matrices(model._exact)))
latex.register(System, lambda system: typeset.display(typeset.named_latex(system._exact.named)))


@latex.register
def _model(model: Model) -> str:
    return typeset.display(typeset.named_latex(named_matrices(model._exact, "x_0")))


def is_readable(model: Model) -> bool:
    """Whether the model is small enough to print whole."""
    system = model.system
    if max(system.n, system.m, system.p) > typeset.SHOWN:
        return False
    return sum(height(tuple(M.entries())) for M in system._exact) <= _READABLE_BITS


def model_text(model: Model) -> str:
    """The matrices and, if the model is small, its equations and transfer matrix."""
    if not is_readable(model):
        return str(model)
    system, transfer = model.system, model.system.transfer_matrix()
    lines = [str(model), "", "difference equations:"]
    lines += [f"  {typeset.inline(equation)}" for equation in model.equations]
    lines += ["", "transfer matrix:"]
    lines += [
        f"  u{j + 1} -> y{i + 1}:  {typeset.inline(transfer[i, j])}"
        for i, j in product(range(system.p), range(system.m))
    ]
    return "\n".join(lines)
