"""Data, bounds, sets, systems and models."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product

from ..data.bounds import Bounds
from ..data.trajectory import Trajectory
from ..rational import matrices, polynomials, symbolic
from ..rational.affine import AffineSet
from ..rational.decimals import nearest
from ..rational.numbers import Vector, exponent, height
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.system import System
from ..values import latex, text
from . import typeset
from .words import DIGITS, count, fill, fill_formula, number, number_latex, point, width

_READABLE_BITS = 6000
_SHOWN_EQUATIONS = 8
_WITH_CONSTANTS = "x(t + 1) = A x + B u + e, y = C x + D u + f"


@text.register
def _bounds(bounds: Bounds) -> str:
    return f"L = {bounds.max_lag}, N = {bounds.max_states}"


@latex.register
def _trajectory(data: Trajectory) -> str:
    shown = data._exact.samples[: 2 * typeset.SHOWN]
    whole = matrices.from_rows(shown, data.m + data.p).transpose()
    signals = {"u": range(data.m), "y": range(data.m, data.m + data.p)}
    widths = zip(
        *(
            typeset.column_widths(matrices.take(whole, rows, range(len(shown))))
            for rows in signals.values()
        )
    )
    lines = []
    for times in typeset.fit(list(map(max, widths)), typeset.NOTEBOOK_WIDTH - 10):
        for name, rows in signals.items():
            block = matrices.take(whole, rows, times)
            body = typeset.latex(symbolic.matrix(block) if len(rows) <= typeset.SHOWN else block)
            lines.append(f"{name}_{{[{times[0]},{times[-1]}]}} = {body}")
    if more := len(data) - len(shown):
        lines.append(rf"\text{{and {count(more, 'more sample')}}}")
    return typeset.display(*lines or [rf"\text{{no samples, }} m = {data.m},\; p = {data.p}"])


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


def _equations(avoid: AffineSet, digits: int) -> list[str]:
    shown = [_equation(_readable(row), digits) for row in avoid._rows[:_SHOWN_EQUATIONS]]
    return shown + ["..."] * (len(avoid._rows) > _SHOWN_EQUATIONS)


@text.register
def set_text(avoid: AffineSet, digits: int = DIGITS) -> str:
    # Without SymPy, which would triple the time that `exactid next` takes.
    if avoid.dimension <= 0:
        return "empty" if avoid.is_empty else f"u = {point(avoid._point(), digits)}"
    return ", ".join(_equations(avoid, digits)) or "every input"


def set_kind(avoid: AffineSet) -> str:
    kinds = {-1: "empty", 0: "a point", 1: "a line", 2: "a plane", avoid.m: "every input"}
    return kinds.get(avoid.dimension, f"dimension {avoid.dimension}")


def formula_latex(formula: str) -> str:
    """Our own plain text of equations in u1, u2, ..., for LaTeX's math mode."""
    formula = re.sub(r"u(\d+)", r"u_{\1}", number_latex(formula))
    return formula.replace("*", r"\,").replace("...", r"\ldots")


@latex.register
def _set_latex(avoid: AffineSet) -> str:
    space = rf"\mathbb{{R}}^{{{avoid.m}}}"
    if avoid.is_empty or not avoid._rows:
        return typeset.display(r"\emptyset" if avoid.is_empty else space)
    terms = re.split(r"(?<=,) | (?=[-+] )", ", ".join(_equations(avoid, DIGITS)))
    body = r"\\ &\qquad ".join(
        formula_latex(" ".join(terms[i] for i in line)).replace(", ", r",\; ")
        for line in typeset.fit([width(term) + 1 for term in terms], typeset.NOTEBOOK_WIDTH - 14)
    )
    return typeset.display(rf"\big\{{u \in {space} : {body}\big\}}")


def named_matrices(model: Realization, state: str = "x0") -> dict[str, matrices.Matrix]:
    """The state has a column for each run. The constants, if there are any, are e and f."""
    n, named = model.space.n, model.space.named
    if model.constants:
        named["e"], named["f"] = map(matrices.column, (model.constants[:n], model.constants[n:]))
    return {**named, state: matrices.from_rows(model.states, n).transpose()}


def model_lines(model: Realization) -> list[str]:
    """For ``typeset.display``."""
    lines = typeset.named_lines(named_matrices(model, "x_0"))
    if model.constants:
        lines.append(_WITH_CONSTANTS.replace(", ", r",\quad "))
    if len(model.states) > 1:
        lines.append(rf"x_0 \text{{ has a column for each of {len(model.states)} runs}}")
    return lines


@text.register
def _model(model: Model) -> str:
    exact, notes = model._exact, ""
    if exact.constants:
        notes += f"\n{_WITH_CONSTANTS} (state_offset and output_offset)"
    if len(exact.states) > 1:
        notes += f"\nx0 has a column for each of {len(exact.states)} runs (initial_states)"
    return typeset.pretty(named_matrices(exact)) + (notes and f"\n{notes}")


text.register(System, lambda system: typeset.pretty(system._exact.named))
latex.register(System, lambda system: typeset.display(*typeset.named_lines(system._exact.named)))
latex.register(Model, lambda model: typeset.display(*model_lines(model._exact)))


def is_readable(model: Model) -> bool:
    """Whether the model is small enough to print whole."""
    system = model.system
    if max(system.n, system.m, system.p) > typeset.SHOWN:
        return False
    return sum(height(tuple(M.entries())) for M in system._exact) <= _READABLE_BITS


def _poles(model: Model) -> Iterator[str]:
    for factor, power in polynomials.irreducible_factors(model._exact.space.A.charpoly()):
        if factor.degree() == 1:
            yield from [number(-factor[0])] * power
            continue
        for real, imaginary in polynomials.near_roots(factor**power):
            places = DIGITS - 1 - exponent(max(abs(real), abs(imaginary)))
            a, b = (number(nearest(part, places)) for part in (real, imaginary))
            if imaginary >= 0:
                yield f"~{a}" + f" +/- {b}i" * bool(imaginary)


def model_text(model: Model) -> str:
    """The matrices and, if the model is small, its poles, equations and transfer matrix."""
    lines = [str(model)]
    if 0 < model.system.n <= typeset.SHOWN:
        lines += ["", fill(f"poles: {', '.join(_poles(model))}")]
    if is_readable(model):
        system, transfer = model.system, model.system.transfer_matrix()
        if model._exact.laws:
            lines += ["", "difference equations:"]
            lines += [fill_formula(typeset.inline(equation)) for equation in model.equations]
        lines += ["", "transfer matrix:"]
        lines += [
            fill_formula(f"u{j + 1} -> y{i + 1}:  {typeset.inline(transfer[i, j])}")
            for i, j in product(range(system.p), range(system.m))
        ]
    if any("~" in line for line in lines):
        lines += ["", "~ marks a number that is rounded for reading; files and JSON are exact."]
    return "\n".join(lines)
