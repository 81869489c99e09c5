import re

import exactid as ei

from ..cases import BAD, BOUNDS, GOOD, PAPER
from ..certificates.test_check import RESULTS

RUN = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
PAIR = ei.counterexample(BAD, **BOUNDS)
HUGE = ei.System(10**200, 1, 1)
WIDE = ei.System([], [], [[]], [range(40)])


def views():
    values = [GOOD, PAPER, PAPER.system, HUGE, WIDE, RUN, PAIR, *RESULTS.values()]
    return [value._repr_latex_() for value in values + [step.affine_set for step in RUN.steps]]


def test_notebook_views_are_balanced_and_brief():
    for view in views():
        assert view.count("{") == view.count("}")
        assert re.findall(r"\\begin", view) == [r"\begin"] * view.count(r"\end")
        assert len(view) < 3000
    assert r"\cdots" in WIDE._repr_latex_()
