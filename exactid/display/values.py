"""Data, bounds, sets, systems and models."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ..data.bounds import Bounds
from ..data.trajectory import Trajectory
from ..rational import matrices, polynomials
from ..rational.affine import AffineSet
from ..rational.decimals import nearest
from ..rational.numbers import Vector, exponent, height
from ..support.values import latex, text
from ..systems.model import Model
from ..systems.realization import Realization
from ..systems.system import System
from . import typeset
from .equations import as_shown, shown_equations
from .words import DIGITS, count, fill, fill_formula, number, plain, point, short, signed_sum

_READABLE_BITS = 6000
_SHOWN_EQUATIONS = 8
_COMPUTE = ": compute with the model itself, or its file."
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
    lines: list[str] = []
    for times in typeset.fit(list(map(max, widths)), typeset.NOTEBOOK_WIDTH - 12):
        for name, rows in signals.items():
            label = f"{name}_{{[{times[0]},{times[-1]}]}}"
            lines += typeset.named_lines({label: matrices.take(whole, rows, times)}, DIGITS)
    if more := len(data) - len(shown):
        lines.append(rf"\text{{and {count(more, 'more sample')}}}")
    return typeset.display(*lines or [rf"\text{{no samples, }} m = {data.m},\; p = {data.p}"])


def _readable(row: Vector) -> Vector:
    """Whole coefficients while they are small; otherwise the first is made 1."""
    if max(map(abs, row[:-1])) < 1000:
        return row
    lead = next(filter(None, row))
    return tuple(weight / lead for weight in row)


def set_formula(avoid: AffineSet, digits: int | None, most: int = _SHOWN_EQUATIONS) -> str:
    """Equations with one mark each, in place of one on each rounded number."""
    shown = []
    for row in map(_readable, avoid._rows[:most]):
        *weights, offset = rounded = short(row, digits)
        terms = ((plain(x), f"u{j}") for j, x in enumerate(weights, 1) if x)
        shown.append(f"{signed_sum(terms)} {'=' if rounded == row else '~'} {plain(offset)}")
    return ", ".join([*shown, "..."] if avoid._rows[most:] else shown)


@text.register
def set_text(avoid: AffineSet, digits: int | None = None) -> str:
    # Without SymPy, which would triple the time that `exactid next` takes.
    if avoid.dimension <= 0:
        return "empty" if avoid.is_empty else f"u = {point(avoid._point(), digits or DIGITS)}"
    return set_formula(avoid, digits) or "every input"


def set_kind(avoid: AffineSet) -> str:
    kinds = {-1: "empty", 0: "a point", 1: "a line", 2: "a plane", avoid.m: "every input"}
    return kinds.get(avoid.dimension, f"dimension {avoid.dimension}")


@latex.register
def _set_latex(avoid: AffineSet) -> str:
    space = rf"\mathbb{{R}}^{{{avoid.m}}}"
    if avoid.is_empty or not avoid._rows:
        return typeset.display(r"\emptyset" if avoid.is_empty else space)
    body = typeset.broken(set_formula(avoid, None))
    return typeset.display(rf"\big\{{u \in {space} : {body}\big\}}")


def named_matrices(model: Realization, state: str = "x0") -> typeset.Named:
    """The state has a column for each run. The constants, if there are any, are e and f."""
    n, named = model.space.n, model.space.named
    if model.constants:
        named["e"], named["f"] = map(matrices.column, (model.constants[:n], model.constants[n:]))
    return {**named, state: matrices.from_rows(model.states, n).transpose()}


def shown_matrices(
    model: Model, state: str, digits: int | None = None
) -> tuple[typeset.Named, int | None, set[str]]:
    """The matrices to show, to how many digits, and those that are rounded already."""
    shown, digits = as_shown(model, digits)
    named, exact = named_matrices(shown, state), named_matrices(model._exact, state)
    return named, digits, {name for name in named if named[name] != exact[name]}


def model_lines(
    model: Model | Realization, digits: int | None = None, *, page: bool = False
) -> list[str]:
    """For ``typeset.display``, or for ``typeset.gather`` on a ``page``."""
    model = model if isinstance(model, Model) else Model._of(model)
    lines = typeset.named_lines(*shown_matrices(model, "x_0", digits), page=page)
    if model._exact.constants:
        lines.append(_WITH_CONSTANTS.replace(", ", r",\quad "))
    if (runs := len(model._exact.states)) > 1:
        lines.append(rf"x_0 \text{{ has a column for each of {runs} runs}}")
    return lines


def rounding_note(model: Model) -> str:
    """Empty unless the intervals have changed what is shown."""
    if as_shown(model)[0].laws == model._exact.laws:
        return ""
    return (
        "Coefficients have the digits that their intervals support or the gain needs, and some "
        "whose intervals hold 0 may be left out. Rounded so, the model need not fit the data"
    )


@text.register
def _model(model: Model) -> str:
    exact, notes = model._exact, ""
    if exact.constants:
        notes += f"\n{_WITH_CONSTANTS} (state_offset and output_offset)"
    if len(exact.states) > 1:
        notes += f"\nx0 has a column for each of {len(exact.states)} runs (initial_states)"
    if note := rounding_note(model):
        notes += f"\n{fill(note + _COMPUTE)}"
    return typeset.pretty(*shown_matrices(model, "x0")) + (notes and f"\n{notes}")


@latex.register
def _model_latex(model: Model) -> str:
    note = rounding_note(model)
    return typeset.display(*model_lines(model), *typeset.paragraph(note and note + _COMPUTE))


text.register(System, lambda system: typeset.pretty(system._exact.named))
latex.register(System, lambda system: typeset.display(*typeset.named_lines(system._exact.named)))


def is_readable(model: Model) -> bool:
    """Whether the model is small enough to print whole."""
    system = model.system
    if max(system.n, system.m, system.p) > typeset.SHOWN:
        return False
    return sum(height(tuple(M.entries())) for M in system._exact) <= _READABLE_BITS


def _poles(model: Model, digits: int | None) -> Iterator[str]:
    for factor, power in polynomials.irreducible_factors(model._exact.space.A.charpoly()):
        if factor.degree() == 1 and short((factor[0],), digits) == (factor[0],):
            yield from [number(-factor[0])] * power
            continue
        for real, imaginary in polynomials.near_roots(factor**power):
            places = (digits or DIGITS) - 1 - exponent(max(abs(real), abs(imaginary)))
            a, b = (plain(nearest(part, places)) for part in (real, imaginary))
            if b == "0" or imaginary > 0:
                yield f"~{a}" if b == "0" else f"~{a} +/- {b}i"


def model_text(model: Model) -> str:
    """The matrices and, if the model is small, its poles, equations and transfer matrix."""
    lines, (shown, digits) = [str(model)], as_shown(model)
    if 0 < model.system.n <= typeset.SHOWN:
        title = "poles, before that rounding" if rounding_note(model) else "poles"
        lines += ["", fill(f"{title}: {', '.join(_poles(model, digits))}")]
    if is_readable(model):
        if equations := shown_equations(model):
            lines += ["", "difference equations:", *map(fill_formula, map(str, equations))]
        transfer = Model._of(shown).transfer_matrix()
        lines += ["", "transfer matrix, rounded:" if digits else "transfer matrix:"]
        lines += [
            fill_formula(f"u{j + 1} -> y{i + 1}:  {typeset.inline(transfer[i, j], digits)}")
            for i, j in product(range(model.p), range(model.m))
        ]
    if any("~" in line for line in lines):
        lines += ["", "~ marks what is rounded for reading; files and JSON are exact."]
    return "\n".join(lines)
