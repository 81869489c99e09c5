"""The floor and the misfit for each number of states: as a table, and as a picture."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from ..rational.numbers import Vector
from ..reports.orders import Order, OrderProfile
from ..support.values import latex, text
from . import canvas, typeset
from .canvas import GREEN, PALE, RED, Axes
from .cautions import with_cautions
from .error_bounds import at_most
from .values import model_text
from .words import count, fill, number, number_latex, table

_LEGEND = (
    "No system with that many states has a largest output error below the floor. "
    "The misfit is that of a model that was found, rounded up."
)


def _cells(rows: OrderProfile) -> list[tuple[str, str, str]]:
    return [(str(row.states), number(row.floor, 3), at_most(row.misfit)) for row in rows]


def _notes(rows: OrderProfile) -> str:
    notes = [_LEGEND]
    if idle := [str(b.states) for a, b in pairwise(rows) if a.misfit == b.misfit]:
        notes.append(f"For n = {', '.join(idle)}, the further state brought nothing.")
    if unstable := [str(row.states) for row in rows if row.is_unstable]:
        notes.append(
            f"Caution: for n = {', '.join(unstable)} the model is unstable, so its misfit holds "
            "only for these inputs and its exact initial state."
        )
    if needed := [row.states for row in rows if row.floor > rows[-1].misfit]:
        notes.append(
            f"To do as well as the last model takes at least {count(max(needed) + 1, 'state')}."
        )
    if scales := _scales(rows):
        notes.append(f"Each output's error is divided by its scale: {scales}.")
    if any(inputs := _errors(rows)[0]):
        bounds = ", ".join(number(bound, 3) for bound in inputs)
        notes.append(f"The floors hold for all inputs within {bounds}.")
    return " ".join(notes)


def _errors(rows: OrderProfile) -> tuple[Vector, Vector]:
    if rows._found is None:
        return (), ()
    errors, m = rows._found.data.errors or (), rows._found.data.m
    return errors[:m], errors[m:]


def _scales(rows: OrderProfile) -> str:
    """Empty if they are all the same."""
    scales = _errors(rows)[1]
    return ", ".join(number(scale, 3) for scale in scales) if len(set(scales)) > 1 else ""


@text.register
def _profile(rows: OrderProfile) -> str:
    return f"{table([('states', 'floor', 'misfit'), *_cells(rows)])}\n\n{fill(_notes(rows))}"


def picked_text(row: Order) -> str:
    lines = with_cautions(f"the model with {count(row.states, 'state')}", row.cautions)
    return "\n".join([*(lines if row.cautions else ()), model_text(row.model)])


@latex.register
def _profile_latex(rows: OrderProfile) -> str:
    body = r"\\ ".join(" & ".join(map(number_latex, row)) for row in _cells(rows))
    head = r"\text{states} & \text{floor} & \text{misfit}\\ \hline "
    array = rf"\begin{{array}}{{rll}}{head}{body}\end{{array}}"
    return typeset.display(array, *typeset.paragraph(_notes(rows)))


def plot_orders(profile: OrderProfile, ax: Axes | None = None) -> Axes:
    """The least possible error of each size lies in the band. Zeros lie on the bottom edge."""
    canvas.check_kind(profile, "profile", OrderProfile)
    what = "largest scaled output error" if _scales(profile) else "largest output error"
    return draw_bracket(canvas.axes(ax), [(row.floor, row.misfit) for row in profile], what)


def draw_bracket(ax: Axes, ends: Sequence[tuple[Fraction, Fraction]], what: str) -> Axes:
    """A floor and a misfit for each number of states."""
    states = range(len(ends))
    floors, misfits = ([float(min(x, 10**250)) for x in values] for values in zip(*ends))
    positive = [x for x in floors + misfits if x > 1e-250] or [1.0]
    bottom = min(positive) / (2 if len(positive) == 2 * len(states) else 10)
    floors, misfits = ([max(x, bottom) for x in values] for values in (floors, misfits))
    ax.fill_between(states, floors, misfits, color=PALE, label="the best possible")
    ax.plot(states, misfits, "o-", color=RED, clip_on=False, label="misfit: a model found")
    ax.plot(states, floors, "s-", color=GREEN, clip_on=False, label="floor: proven")
    ax.set(yscale="log", ylim=(bottom, 2 * max(positive)), xlabel="states n")
    ax.set_ylabel(f"{what} (0 on the axis)" if bottom in floors else what)
    canvas.whole_ticks(ax.xaxis)
    canvas.legend(ax)
    return ax
