import pytest

import exactid as ei
from exactid.design.settings import METHODS
from paper_examples import reference

from ..cases import PAPER, minimal_case


@pytest.mark.parametrize(("L", "N", "lengths"), [(4, 4, (14, 17, 26)), (3, 6, (14, 14, 29))])
@pytest.mark.parametrize(
    "options", [{}, {"levels": (-1, 1)}, {"seed": 9}, {"guided": True}], ids=str
)
def test_the_three_methods_on_the_papers_system(L, N, lengths, options):
    bounds = {"max_lag": L, "max_states": N}
    assert ei.experiment_lengths(m=2, lag=2, states=3, **bounds) == ei.Lengths(*lengths)
    for method, length in zip(METHODS, lengths):
        run = ei.run_experiment(PAPER.plant(), m=2, p=2, method=method, **bounds, **options)
        assert (len(run.data), bool(run.report)) == (length, True)


@pytest.mark.parametrize("seed", range(60))
def test_fixed_depth_fills_H_at_depth_L(seed):
    case = minimal_case(seed, most_states=4)
    run = ei.run_experiment(case.model.plant(), method="fixed-depth", **case.options)
    full = (case.L + 1) * run.data.m + case.model.system.n
    assert reference.rank(reference.H(run.data, case.L)) == full == len(run.data) - case.L
    assert {step.depth for step in run.steps[case.L :]} == {case.L}
