"""The steps of an experiment as a table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..design.conditioned import ProvenStep
from ..design.recorded import Steps
from ..design.step import Step
from ..rational.affine import AffineSet
from ..support.sentences import Math, Text, plain_text
from . import formulas, layout, paper, terminal, words
from .blocks import Block, Gap, Paragraph, Table, View, blocks
from .formulas import math
from .sets import set_kind, set_text

LEGEND = (
    "k is the depth: a column of the Hankel matrix H holds k + 1 consecutive samples, and G is H "
    "without the newest outputs. rank G is before the sample, rank H before -> after. An input "
    "that avoids the set is sure to raise rank H. ~ marks a number that is rounded for reading."
)
_PROVEN_LEGEND = (
    "k is the depth. The ranks are lower bounds, proven for all data within the errors. There is "
    "no set to avoid: each input is chosen to keep H well conditioned."
)
_DIGITS, _PAPER_DIGITS = 3, 4
# Ever narrower tables: how many channels to show, and how many characters a set may take.
_DETAIL = ((4, 28), (4, 14), (2, 28), (2, 14), (1, 14))
_TERMINAL_WIDTH, _NOTEBOOK_WIDTH = 100, 92  # characters

Column = tuple[Text, str, Sequence[Text]]  # its head, its alignment and its cells


def step_blocks(steps: Sequence[Step], view: View) -> Iterator[Block]:
    """The table in the most detail that fits. In a paper, what its symbols mean comes first."""
    if view.paper:
        yield Paragraph(list(_paper_legend(steps)))
        yield _table(steps, list(_paper_columns(steps, view.digits or _PAPER_DIGITS)))
        return
    room = _TERMINAL_WIDTH if view.terminal else _NOTEBOOK_WIDTH
    for detail in _DETAIL:
        table = _table(steps, list(_screen_columns(steps, *detail)))
        if max(map(len, terminal.render([table]).splitlines())) <= room:
            break
    yield table


blocks.register(Steps, step_blocks)


def steps_text(steps: Sequence[Step]) -> str:
    """The table and its legend, for a terminal."""
    legend = Paragraph(LEGEND if _has_sets(steps) else _PROVEN_LEGEND)
    return terminal.render([*step_blocks(steps, View()), Gap(), legend])


def _table(steps: Sequence[Step], columns: list[Column]) -> Table:
    """These columns, after those that say which sample a row is about."""
    keys: list[Column] = [(math("t"), "r", [math(step.time) for step in steps])]
    if len({step.run for step in steps}) > 1:
        keys.insert(0, ("run", "r", [math(step.run + 1) for step in steps]))
    depths: Column = (math("k"), "r", [math(step.depth) for step in steps])
    heads, aligns, cells = zip(*keys, depths, *columns)
    return Table(heads, list(zip(*cells)), "".join(aligns), len(keys))


def _has_sets(steps: Sequence[Step]) -> bool:
    """Whether the steps have sets to avoid. Under error bounds none is worked out."""
    return not any(isinstance(step, ProvenStep) for step in steps)


def _number(value: Fraction, digits: int | None) -> Math:
    """A number to these ``digits``. Without any, a short one stays exact, and others get three."""
    if digits:
        return formulas.number(value, digits)
    return formulas.numeral(words.number(value, _DIGITS))


def _point(values: Sequence[Fraction], channels: int, digits: int | None = None) -> Math:
    """A sample, with dots after so many channels."""
    shown = [_number(value, digits) for value in values[:channels]]
    return formulas.vector([*shown, formulas.DOTS] if values[channels:] else shown)


def _set(avoid: AffineSet, digits: int | None = None) -> Text:
    if avoid.dimension == 0 and avoid.point:
        return "u = " + _point(avoid.point, avoid.m, digits)
    return set_text(avoid, digits or _DIGITS)


def _screen_columns(steps: Sequence[Step], channels: int, room: int) -> Iterator[Column]:
    """The columns for a screen. A set that takes more than ``room`` characters is only named."""

    def avoid(step: Step) -> Text:
        if step.phase != "design":
            return f"({step.phase})"
        whole = _set(step.affine_set)
        return whole if len(plain_text(whole)) <= room else set_kind(step.affine_set)

    def avoided(step: Step) -> Text:
        return ("yes" if step.outside else "no") if step.phase == "design" else ""

    arrow = Math(" -> ", r" \to ")
    yield math("u(t)"), "l", [_point(step.input, channels) for step in steps]
    yield math("y(t)"), "l", [_point(step.output, channels) for step in steps]
    yield ("rank ", math("G")), "r", [math(step.rank_G) for step in steps]
    yield ("rank ", math("H")), "l", [f"{x.rank_H}" + arrow + f"{x.rank_H_after}" for x in steps]
    if _has_sets(steps):
        yield "set to avoid", "l", list(map(avoid, steps))
        yield "avoided", "l", list(map(avoided, steps))


def _paper_columns(steps: Sequence[Step], digits: int) -> Iterator[Column]:
    """The columns for a paper: one for each channel, so that a wide table can be split."""

    def avoid(step: Step) -> Text:
        if step.phase != "design":
            return f"({step.phase})"
        whole = math(r"\emptyset") if step.affine_set.is_empty else _set(step.affine_set, digits)
        fits = layout.width(paper.inline(whole)) <= layout.COLUMN_WIDTH - 40
        mark = () if step.outside else math(r"\;\dagger")
        return whole if fits else set_kind(step.affine_set), mark

    for name, samples in (("u", [x.input for x in steps]), ("y", [x.output for x in steps])):
        for j, channel in enumerate(zip(*samples), 1):
            yield formulas.symbol(f"{name}{j}"), "r", [_number(x, digits) for x in channel]
    yield math("g"), "r", [math(step.rank_G) for step in steps]
    yield math("h"), "r", [math(step.rank_H) for step in steps]
    yield math("h'"), "r", [math(step.rank_H_after) for step in steps]
    if _has_sets(steps):
        yield math(r"\mathcal{A}_t"), "l", list(map(avoid, steps))


def _paper_legend(steps: Sequence[Step]) -> Iterator[Text]:
    H, G = math("H_k"), math("G_k")
    ranks = "the ranks" if _has_sets(steps) else "proven lower bounds on the ranks"
    yield "Sample ", math("t"), " is taken at depth ", math("k"), ". A column of the Hankel matrix "
    yield H, " holds ", math("k + 1"), " consecutive samples, and ", G, " is ", H
    yield " without the newest outputs. Below, ", math("g"), " and ", math("h"), f" are {ranks} of "
    yield G, " and ", H, " before the sample, and ", math("h'"), " is that of ", H, " after it."
    if _has_sets(steps):
        yield " An input outside the set ", math(r"\mathcal{A}_t"), " raises both ranks"
        inside = any(step.phase == "design" and not step.outside for step in steps)
        yield ("; ", math(r"\dagger"), " marks an input inside it.") if inside else "."
