"""The floor and the misfit for each number of states: as a table, and as a picture."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ..reports.fit import FitOrder
from ..reports.orders import Order, OrderProfile
from ..support.sentences import Text, joined
from . import canvas, formulas, terminal
from .blocks import Block, Gap, Headline, Paragraph, View, blocks
from .canvas import GREEN, PALE, RED, Axes
from .floors import cautions_within, floor_table, restriction, what_floors_assume
from .models import model_text
from .words import count


def _orders_named(rows: Sequence[Order]) -> Text:
    return formulas.math("n = ") + formulas.math(", ".join(str(row.states) for row in rows))


def _notes(rows: OrderProfile, view: View) -> Iterator[Text]:
    """The sentences below the table."""
    assumed = rows._assumptions
    yield (
        f"No system with that many states{restriction(assumed)} has a largest output error below "
        "the floor. The misfit is that of a model that was found, rounded up."
    )
    yield what_floors_assume(assumed, view)
    if idle := [b for a, b in pairwise(rows) if a.misfit == b.misfit]:
        yield "For ", _orders_named(idle), ", the further state brought nothing."
    if unstable := [row for row in rows if row.is_unstable]:
        yield (
            "Caution: for ",
            _orders_named(unstable),
            " the model is unstable, so its misfit holds only for these inputs and its exact "
            "initial state.",
        )
    if beaten := [row.states for row in rows if row.floor > rows[-1].misfit]:
        needed = count(max(beaten) + 1, "state")
        yield f"For such a system to do as well as the last model takes at least {needed}."


@blocks.register
def _profile(rows: OrderProfile, view: View) -> Iterator[Block]:
    yield floor_table(rows, view)
    yield Gap()
    yield Paragraph(joined(" ", _notes(rows, view)))


@blocks.register(Order)
@blocks.register(FitOrder)
def _row(row: Order | FitOrder, view: View) -> Iterator[Block]:
    """In a paper, one row stands for its model."""
    if view.paper:
        yield from blocks(row.model, view)
        yield from cautions_within(row.cautions if isinstance(row, Order) else (), view)


def picked_text(row: Order) -> str:
    """For a terminal: one row's model, below its cautions if it has any."""
    if not row.cautions:
        return model_text(row.model)
    headline = Headline(f"the model with {count(row.states, 'state')}")
    return f"{terminal.render([headline, *row.cautions])}\n{model_text(row.model)}"


def plot_orders(profile: OrderProfile, ax: Axes | None = None) -> Axes:
    """Draw the floor and the misfit for each number of states, on a logarithmic scale.

    The least possible error of each order lies in the band between them. Zeros lie on the bottom
    edge.

    Parameters
    ----------
    profile : OrderProfile
        What ``order_profile`` returned.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1, 1, 0, 0, 0], [0, 1, 0.5, 0.25, 1.13, 1.56, 0.78, 0.39])
    >>> ei.plot_orders(ei.order_profile(data, max_states=1)).get_xlabel()
    'states n'
    """
    canvas.check_kind(profile, "profile", OrderProfile)
    assumed, ends = profile._assumptions, [(row.floor, row.misfit) for row in profile]
    what = "largest scaled output error" if set(assumed.scales) - {1} else "largest output error"
    return draw_bracket(canvas.axes(ax), ends, what, restriction(assumed))


def draw_bracket(
    ax: Axes, ends: Sequence[tuple[Fraction, Fraction]], what: str, condition: str
) -> Axes:
    """Draw a floor and a misfit for each number of states. ``what`` names the error.

    ``condition`` holds the words that narrow the floors' claim, if any.
    """
    states = range(len(ends))
    floors, misfits = ([float(min(x, 10**250)) for x in values] for values in zip(*ends))
    positive = [x for x in floors + misfits if x > 1e-250] or [1.0]
    bottom = min(positive) / (2 if len(positive) == 2 * len(states) else 10)
    floors, misfits = ([max(x, bottom) for x in values] for values in (floors, misfits))
    ax.fill_between(states, floors, misfits, color=PALE, label="the best possible")
    ax.plot(states, misfits, "o-", color=RED, clip_on=False, label="misfit: a model found")
    proven = f"floor: proven{condition}"
    ax.plot(states, floors, "s-", color=GREEN, clip_on=False, label=proven)
    ax.set(yscale="log", ylim=(bottom, 2 * max(positive)), xlabel="states n")
    ax.set_ylabel(f"{what} (0 on the axis)" if bottom in floors else what)
    canvas.whole_ticks(ax.xaxis)
    canvas.legend(ax)
    return ax
