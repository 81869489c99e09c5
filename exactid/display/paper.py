"""What ``exactid paper`` prints."""

from __future__ import annotations

from ..paper import Reproduction
from .forms import text
from .steps import step_table
from .values import model_text
from .words import fill, table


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
        "The paper's inputs, fed through OnlineExperiment(L = 4, N = 4)",
        step_table(result.experiment.steps),
        *map(fill, notes(result)),
        table([("section", "figure", "printed", "computed", ""), *rows]),
    ]
    if result.model and result.match is not None:
        parts += ["The identified system", model_text(result.model)]
        parts += [f"The identified (1) and the true system (2)\n{result.match}"]
    wrong = sum(not figure.agrees for figure in result.figures)
    last = f"{wrong} of {len(rows)} figures differ." if wrong else f"All {len(rows)} figures agree."
    return "\n\n".join([*parts, last])
