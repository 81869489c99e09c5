"""The steps of an experiment as rows of a table, for a terminal or a notebook."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from ..design.conditioned import ProvenStep
from ..design.online import OnlineExperiment
from ..design.recorded import Steps
from ..design.step import Step
from ..rational.affine import AffineSet
from ..support.values import latex, text
from . import typeset
from .values import set_kind, set_text
from .words import count, formula_latex, point, table

HEADINGS = ("t", "k", "u(t)", "y(t)", "rank G", "rank H", "set to avoid", "avoided")
SHOWN_STEPS = 30
_DIGITS = 3
# Ever narrower tables: how many channels to show, and how long a set's equations may be.
_DETAIL = ((4, 28), (4, 14), (2, 28), (2, 14), (1, 14))
_TERMINAL_WIDTH, _NOTEBOOK_WIDTH = 100, 92
LEGEND = (
    "k is the depth: a column of the Hankel matrix H holds k + 1 consecutive samples, and G is H "
    "without the newest outputs. rank G is before the sample, rank H before -> after. An input "
    "that avoids the set is sure to raise rank H. ~ marks a number that is rounded for reading."
)


def _brief_point(values: Sequence[Fraction], channels: int) -> str:
    shown = point(values[:channels], _DIGITS)
    return shown if len(values) <= channels else f"{shown[:-1]}, ...)"


def _brief_set(avoid: AffineSet, room: int) -> str:
    return short if len(short := set_text(avoid, _DIGITS)) <= room else set_kind(avoid)


def cells(step: Step, detail: tuple[int, int] = _DETAIL[0]) -> tuple[str, ...]:
    """One row of the step table."""
    design, (channels, room) = step.phase == "design", detail
    return (
        str(step.time),
        str(step.depth),
        _brief_point(step.input, channels),
        _brief_point(step.output, channels),
        str(step.rank_G),
        f"{step.rank_H} -> {step.rank_H_after}",
        _brief_set(step.affine_set, room) if design else f"({step.phase})",
        ("yes" if step.outside else "no") if design else "",
    )


def _rows(steps: Sequence[Step], room: int) -> list[tuple[str, ...]]:
    """In the most detail that fits."""
    # With error bounds no set is worked out, which is not to say that it is empty.
    width = -2 if any(isinstance(step, ProvenStep) for step in steps) else None
    runs = ["run", *(str(step.run + 1) for step in steps)]
    for detail in _DETAIL:
        rows = [row[:width] for row in (HEADINGS, *(cells(step, detail) for step in steps))]
        if len(set(runs)) > 2:
            rows = [(run, *row) for run, row in zip(runs, rows)]
        if max(map(len, table(rows).splitlines())) <= room:
            break
    return rows


def step_table(steps: Sequence[Step]) -> str:
    return table(_rows(steps, _TERMINAL_WIDTH))


text.register(Steps, step_table)
latex.register(Steps, lambda steps: typeset.display(_table_latex(steps)))


@latex.register
def _experiment(run: OnlineExperiment) -> str:
    data = run._data
    runs = f" in {len(data.runs)} runs" if data.runs[1:] else ""
    state = "done" if run.done else "running"
    status = f"{count(len(data), 'sample')}{runs}, {run._settings.bounds}: {state}"
    if run._settings.conditioned:
        status += "; the ranks are lower bounds"
    rows = [_table_latex(run.steps)] if run.steps else []
    return typeset.display(*rows, rf"\text{{{status}}}")


def _table_latex(steps: Sequence[Step]) -> str:
    rows = _rows(steps[:SHOWN_STEPS], _NOTEBOOK_WIDTH)
    head, *body = (" & ".join(map(_typeset, row)) for row in rows)
    if len(steps) > SHOWN_STEPS:
        body.append(r"\vdots")
    columns = "".join("r" if name in ("run", "t", "k", "rank G") else "l" for name in rows[0])
    start = rf"\begin{{array}}{{{columns}}}"
    return start + head + r"\\ \hline " + r"\\ ".join(body) + r"\end{array}"


def _typeset(cell: str) -> str:
    cell = re.sub(r" ?(a )?[a-z]{2,}( [a-zA-Z]+)* ?", r"\\text{\g<0>}", cell)
    return formula_latex(cell).replace("->", r"\to")
