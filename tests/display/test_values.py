import re
from fractions import Fraction

import exactid as ei
from exactid.display import models, words

from ..cases import BAD, BOUNDS, GOOD, PAPER
from ..certificates.test_check import RESULTS

RUN = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
PAIR = ei.counterexample(BAD, **BOUNDS)
HUGE = ei.System(10**200, 1, 1)
WIDE = ei.System([], [], [[]], [range(40)])


def views():
    shown = [GOOD, PAPER, PAPER.system, HUGE, WIDE, RUN, PAIR, *RESULTS.values()]
    return [value._repr_latex_() for value in shown + [step.affine_set for step in RUN.steps]]


def test_notebook_views_are_balanced_and_brief():
    for view in views():
        assert view.count("{") == view.count("}")
        assert re.findall(r"\\begin", view) == [r"\begin"] * view.count(r"\end")
        assert len(view) < 3000
    assert r"\cdots" in WIDE._repr_latex_()


def test_a_model_shows_its_constants_and_every_start():
    system = ei.System("1/2", 1, 1)
    model = ei.Model(system, state_offset=[7], output_offset=[20], initial_states=[[3], [4]])
    assert "e = [7]    f = [20]    x0 = [3  4]" in str(model)
    assert "B u + e" in str(model) and "each of 2 runs" in str(model)
    for part in (r"{c}7\end", r"{c}20\end", "3 & 4", "B u + e", "each of 2 runs"):
        assert part in model._repr_latex_()
    assert "e =" not in str(ei.Model(system))


def test_wide_matrices_come_in_parts_and_lose_nothing():
    entries = [[Fraction(12 * i + j + 1, 10**9 + 7) for j in range(12)] for i in range(12)]
    system = ei.System(entries, [1] * 12, [1] * 12)
    text, view = str(system), system._repr_latex_()
    assert max(map(len, text.splitlines())) <= words.LINE_WIDTH
    assert all(words.number(x) in text for row in entries for x in row)
    assert view.count("10^{-") == 144 and r"A({:},1{:}7) \approx" in view


def test_real_plants_read_well():
    for plant in (ei.examples.four_tank, ei.examples.batch_reactor):
        run = ei.run_experiment(plant, max_states=5)
        pair = ei.counterexample(run.data[:-1], max_states=5)
        model = models.model_text(ei.identify(run.data, max_states=5))
        sets = [str(step.affine_set) for step in run.steps]
        text = "\n".join([str(ei.steps(run.data, max_states=5)), model, str(pair), *sets])
        assert max(map(len, text.splitlines())) <= 100
        assert "~" in text and not re.search(r"\d{16}|\d\.\.\.", text)


def test_a_sum_keeps_its_signs_before_the_marks():
    third = Fraction(10**10, 3 * 10**10 + 1)
    model = ei.identify(ei.System(-third, -third, 1).simulate([1, 0, 0, 1]), max_states=1)
    assert "y1(t + 1) ~ -0.333333*u1(t) - 0.333333*y1(t)" in models.model_text(model)


def test_systems_that_barely_differ_are_told_apart():
    one, two = (ei.System(0, 1, 1 + Fraction(k, 10**40)) for k in (0, 1))
    assert ei.isomorphism(one, two).reason.endswith(": 1 against 1 + 1e-40")


def test_a_notebook_shows_every_sample_that_a_label_names():
    view = GOOD._repr_latex_()
    assert "u_{[0,13]}" in view and r"\cdots" not in view
