import pickle
import random
from fractions import Fraction

import pytest
import sympy

import exactid as ei
from paper_examples import reference

from .. import definition
from ..cases import BAD, BOUNDS, GOOD, MORE, OFFSET, PAPER, arbitrary_data


@pytest.mark.parametrize("seed", range(300 * MORE))
def test_certify_agrees_with_the_definitions(seed):
    data, L, N = arbitrary_data(seed)
    report, numbers = ei.certify(data, max_lag=L, max_states=N), reference.conditions(data, L, N)
    assert report.verdict == definition.verdict_by_theorem_4(data, L, N)
    if numbers:
        assert (report.lag, report.states, report.depth, report.rank) == numbers[:4]
        assert report.spare_samples == max(len(data) - report.depth, 0) - report.rank
    else:
        t = report.first_unexplained
        assert reference.conditions(data[:t], L, N)
        assert not reference.conditions(data[: t + 1], L, N)


@pytest.mark.parametrize("seed", range(150))
def test_the_smallest_model_explains_any_data(seed):
    data, _, _ = arbitrary_data(seed)
    model = ei.smallest_model(data[:14])
    plain = reference.Plain(model)
    assert plain.simulate(data[:14].u) == data[:14].y
    assert (plain.lag(), plain.n) == reference.lag_and_states(data[:14])


def test_the_difference_equations_hold_on_the_data():
    signals = {
        sympy.Function(f"{name}{j + 1}")(t): value
        for name, samples in (("u", GOOD.u), ("y", GOOD.y))
        for t, sample in enumerate(samples)
        for j, value in enumerate(sample)
    }
    equations = ei.identify(GOOD, **BOUNDS).equations
    gaps = [(e.lhs - e.rhs).subs("t", t).subs(signals) for e in equations for t in range(12)]
    assert gaps == [0] * 24


def test_a_long_record_is_confirmed_to_its_end():
    draw = random.Random(1)
    u = [[1, 0]] * 700 + [[draw.randint(-1, 1) for _ in "uu"] for _ in range(700)]
    data = PAPER.simulate(u)
    assert ei.certify(data[:700], **BOUNDS).verdict == "not_informative"
    assert ei.certify(data, **BOUNDS).spare_samples == 1400 - 14
    for t in (900, 1399):
        y = [list(sample) for sample in data.y]
        y[t][1] += Fraction(1, 10**40)
        report = ei.certify(ei.Trajectory(u, y), **BOUNDS)
        assert (report.verdict, report.first_unexplained) == ("inconsistent", t)
        assert f"without sample {t + 1} (t = {t})" in report.reason


def test_a_model_explains_only_its_own_samples():
    assert PAPER.explains(GOOD)
    assert not any(map(PAPER.explains, (GOOD[1:], OFFSET)))


def test_identify_raises_with_the_report():
    with pytest.raises(ei.VerdictError) as caught:
        ei.identify(BAD, **BOUNDS)
    assert pickle.loads(pickle.dumps(caught.value)).report == ei.certify(BAD, **BOUNDS)


def test_one_bound_implies_the_other():
    assert ei.certify(GOOD, max_states=4).max_lag == 4
    assert ei.certify(GOOD, max_lag=3).max_states == 6
    assert ei.actual_lag_bound(GOOD, **BOUNDS) == 3


@pytest.mark.parametrize("bound", [None, -1, 2.0, "4", True, 10**9, 10**5000], ids=type)
def test_bad_bounds_are_refused(bound):
    with pytest.raises(ei.InputError, match="max_states"):
        ei.certify(GOOD, max_states=bound)
