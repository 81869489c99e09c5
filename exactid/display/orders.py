"""The floor and the misfit for each number of states: as a table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..reports.fit import FitOrder
from ..reports.orders import Order, OrderProfile
from ..support.sentences import Text, joined
from . import formulas, terminal
from .blocks import Block, Gap, Headline, Paragraph, View, blocks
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
