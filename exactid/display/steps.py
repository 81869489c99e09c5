"""The steps of an experiment as rows of a table, for a terminal or a notebook."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from ..design.online import OnlineExperiment
from ..design.step import Step
from ..rational.affine import AffineSet
from . import typeset
from .forms import latex
from .values import set_text
from .words import number_latex, point, table

HEADINGS = ("t", "k", "u(t)", "y(t)", "rank G", "rank H", "set to avoid", "avoided")
SHOWN_STEPS = 30
_WIDEST_SET = 28
_DIGITS = 3


def _brief_point(values: Sequence[Fraction]) -> str:
    shown = point(values[:4], _DIGITS)
    return shown if len(values) <= 4 else f"{shown[:-1]}, ...)"


def _brief_set(avoid: AffineSet) -> str:
    if len(text := set_text(avoid, _DIGITS)) <= _WIDEST_SET:
        return text
    return {0: "a point", 1: "a line"}.get(avoid.dimension, f"dimension {avoid.dimension}")


def cells(step: Step) -> tuple[str, ...]:
    """One row of the step table."""
    design = step.phase == "design"
    return (
        str(step.time),
        str(step.depth),
        _brief_point(step.input),
        _brief_point(step.output),
        str(step.rank_G),
        f"{step.rank_H} -> {step.rank_H_after}",
        _brief_set(step.affine_set) if design else f"({step.phase})",
        ("yes" if step.outside else "no") if design else "",
    )


def step_table(steps: Sequence[Step]) -> str:
    return table([HEADINGS, *map(cells, steps)])


@latex.register
def _experiment(run: OnlineExperiment) -> str:
    status = f"{len(run.data)} samples, {run._settings.bounds}: {'done' if run.done else 'running'}"
    return typeset.display(_table_latex(run.steps), rf"\text{{{status}}}")


def _table_latex(steps: Sequence[Step]) -> str:
    head, *body = (
        " & ".join(map(_typeset, row)) for row in [HEADINGS, *map(cells, steps[:SHOWN_STEPS])]
    )
    body += [r"\vdots"] * (len(steps) > SHOWN_STEPS)
    return r"\begin{array}{rrllrlll}" + head + r"\\ \hline " + r"\\ ".join(body) + r"\end{array}"


def _typeset(cell: str) -> str:
    cell = re.sub(r" ?(a )?[a-z]{2,}( [a-zA-Z]+)* ?", r"\\text{\g<0>}", number_latex(cell))
    return re.sub(r"u(\d+)", r"u_{\1}", cell).replace("->", r"\to").replace("*", r"\,")
