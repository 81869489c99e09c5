"""What ``exactid paper`` prints."""

from __future__ import annotations

from ..design.section_7 import Reproduction
from ..support.values import text
from .steps import LEGEND, step_table
from .values import model_text
from .words import fill, table

_FIGURES = (
    '"printed" is the paper\'s figure, and "computed" is ours. H_k,t is H at depth k after t '
    "samples. l_min and n_min are the shortest lag and the fewest states that explain the samples, "
    "L^a is the depth that the bounds then call for, and T is the length of the experiment."
)


def headline(result: Reproduction) -> str:
    lengths = result.lengths
    if not (result.experiment.report and result.match):
        return f"The {lengths.shortest} samples did NOT give back the paper's system."
    return (
        f"{lengths.shortest} samples instead of {lengths.persistent}, with a proof that they "
        f"determine the system. A persistently exciting input takes {lengths.persistent}, and "
        f"online design at a fixed depth takes {lengths.fixed_depth}."
    )


def notes(result: Reproduction) -> list[str]:
    return [
        f"The paper's u({step.time}) lies inside the set A_{step.time} ({step.affine_set}): "
        f"rank G stays at {step.rank_G}, yet rank H rises to {step.rank_H_after}. "
        "Lemma 5 is sufficient, not necessary."
        for step in result.experiment.steps
        if step.rank_rose and not step.outside
    ]


@text.register
def _reproduction(result: Reproduction) -> str:
    rows = [(*figure, "ok" if figure.agrees else "DIFFERS") for figure in result.figures]
    parts = [
        fill(headline(result)),
        f"The paper's inputs, fed through OnlineExperiment({result.experiment._settings.bounds})",
        step_table(result.experiment.steps),
        fill(LEGEND),
        *map(fill, notes(result)),
        table([("section", "figure", "printed", "computed", ""), *rows]),
        fill(_FIGURES),
    ]
    if result.model and result.match is not None:
        parts += ["The identified system", model_text(result.model)]
        parts += [f"The identified (1) and the true system (2)\n{result.match}"]
    wrong = sum(not figure.agrees for figure in result.figures)
    last = f"{wrong} of {len(rows)} figures differ." if wrong else f"All {len(rows)} figures agree."
    return "\n\n".join([*parts, last])
