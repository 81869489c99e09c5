import pickle
import random
from fractions import Fraction

import pytest
import sympy

import exactid as ei

from . import reference
from .cases import BAD, BOUNDS, FIXTURES, GOOD, OFFSET, PAPER, arbitrary_data, minimal_case


@pytest.mark.parametrize("seed", range(500))
def test_certify_agrees_with_the_definitions(seed):
    data, L, N = arbitrary_data(seed)
    report, numbers = ei.certify(data, max_lag=L, max_states=N), reference.conditions(data, L, N)
    assert report.verdict == reference.verdict(data, L, N)
    if numbers:
        assert (report.lag, report.states, report.depth, report.rank) == numbers[:4]
        assert report.spare_samples == max(len(data) - report.depth, 0) - report.rank
    else:
        t = report.first_unexplained
        assert reference.conditions(data[:t], L, N)
        assert not reference.conditions(data[: t + 1], L, N)


@pytest.mark.parametrize("seed", range(120))
def test_the_papers_objects_agree_with_the_definitions(seed):
    data, k, _ = arbitrary_data(seed)
    for build, literal, rank, kernel in (
        (ei.hankel_H, reference.H, ei.rank_H, ei.left_kernel_H),
        (ei.hankel_G, reference.G, ei.rank_G, ei.left_kernel_G),
    ):
        matrix, expected, basis = build(data, k), literal(data, k), kernel(data, k)
        assert matrix.shape == (len(expected), max(len(data) - k, 0))
        assert list(matrix) == [x for row in expected for x in row]
        assert rank(data, k) == reference.rank(expected)
        assert basis.rows == reference.rank(basis.tolist()) == matrix.rows - rank(data, k)
        assert not any(basis * matrix)
    assert [ei.delta(data, j) for j in (-1, k)] == [reference.delta(data, j) for j in (-1, k)]
    assert (ei.shortest_lag(data), ei.fewest_states(data)) == reference.lag_and_states(data)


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
        assert "check that sample" in report.reason


@pytest.mark.parametrize(
    ("data", "bounds", "verdict", "words"),
    [
        (GOOD, BOUNDS, "informative", "no spare samples"),
        (PAPER.simulate(GOOD.u * 2), BOUNDS, "informative", "14 spare samples"),
        (GOOD[:13], BOUNDS, "not_informative", "samples is 13, 1 short of 14"),
        (GOOD[:3], BOUNDS, "not_informative", "If the system is the smallest one that fits"),
        (BAD, BOUNDS, "not_informative", "rank 10, 1 short of 11"),
        (ei.Trajectory([0] * 9, [0] * 8 + [1]), {"max_states": 9}, "not_informative", "zero"),
        (
            ei.Trajectory(range(9), range(5, 14)),
            {"max_states": 0},
            "inconsistent",
            "the first sample:",
        ),
        (
            ei.Trajectory(OFFSET.u * 3, OFFSET.y * 3),
            {"max_states": 0},
            "inconsistent",
            "constant offset",
        ),
        (OFFSET, {"max_states": 1}, "inconsistent", "constant offset"),
        (
            ei.Trajectory([0, 1, 3, 2, 7], [1, 3, 7, 10, 23]),
            {"max_lag": 1},
            "inconsistent",
            "z = 2",
        ),
        (GOOD, {"max_states": 2}, "inconsistent", "lag 2 and 3 states explains all"),
    ],
)
def test_reasons(data, bounds, verdict, words):
    report = ei.certify(data, **bounds)
    assert (report.verdict, bool(report)) == (verdict, verdict == "informative")
    assert words in report.reason


@pytest.mark.parametrize("digits", ["{:.3f}", "{:.6g}", "{!r}"])
def test_rounded_data_are_named_as_such(digits):
    draw = random.Random(0)
    u = [[draw.randint(0, 9) for _ in "uu"] for _ in range(120)]
    exact = ei.read_model(FIXTURES / "four-tank.json").simulate(u)
    y = [[digits.format(float(x)) for x in sample] for sample in exact.y]
    reason = ei.certify(ei.Trajectory(u, y), **BOUNDS).reason
    assert "rounded or noisy" in reason
    assert "exciting of order 40" in reason
    assert "would have been informative" in reason
    assert "rounded" not in ei.certify(exact, max_states=2).reason


def test_rounding_is_seen_after_a_long_rest():
    y = [0] * 900 + [round(1 - 0.9**t, 4) for t in range(40)]
    assert "4 decimal places" in ei.certify(ei.Trajectory([0] * 900 + [1] * 40, y), **BOUNDS).reason


def test_noise_under_a_constant_input_promises_nothing():
    draw = random.Random(0)
    data = ei.Trajectory([1] * 2000, [draw.randint(0, 999) for _ in range(2000)])
    reason = ei.certify(data, **BOUNDS).reason
    assert "noisy" in reason
    assert "not persistently exciting" in reason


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


@pytest.mark.parametrize("seed", range(60))
def test_the_map_agrees_with_certify(seed):
    data, _, _ = arbitrary_data(seed)
    for cell in ei.informativity_map(data, max_lag=3, max_states=4).cells():
        at = {"max_lag": cell["max_lag"], "max_states": cell["max_states"]}
        assert cell["verdict"] == ei.certify(data, **at).verdict
        if length := cell["first_informative"]:
            assert ei.certify(data[:length], **at)
            assert not ei.certify(data[: length - 1], **at)
            assert ei.first_informative(data, **at) == length


def test_the_map_without_bounds_shows_the_whole_corner():
    regions = ei.informativity_map(GOOD)
    assert (regions.lag, regions.states, regions.lengths) == (2, 3, (11, 14))
    assert regions.verdict(max_lag=5, max_states=6) == "not_informative"
    assert regions.first_informative(max_lag=5, max_states=4) == 14


def test_the_map_without_bounds_stays_small_on_long_records():
    draw = random.Random(0)
    u, noise = ([[draw.randint(-9, 9) for _ in "ab"] for _ in range(2000)] for _ in "uy")
    for data, verdict in (
        (PAPER.simulate(u), "informative"),
        (ei.Trajectory(u, noise), "inconsistent"),
    ):
        regions = ei.informativity_map(data)
        assert regions.max_lag <= 12
        assert regions.verdict(**BOUNDS) == verdict


def test_values_compare_and_pickle():
    run = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
    values = [GOOD, PAPER, PAPER.system, run.report, run.steps[5], run.steps[5].affine_set]
    values += [ei.counterexample(BAD, **BOUNDS), ei.isomorphism(PAPER, PAPER)]
    values += [ei.Trajectory([10**5000], [Fraction(1, 10**5000)]), minimal_case(3).model]
    assert PAPER.system.lag == 2  # Cached FLINT matrices must not get in the way.
    for value in values:
        copy = pickle.loads(pickle.dumps(value))
        assert (copy, hash(copy)) == (value, hash(value))
        with pytest.raises(AttributeError):
            value.m = 1
