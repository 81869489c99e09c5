"""``behavior``, against windows that the literal reference simulates."""

import random
from fractions import Fraction

import pytest

import exactid as ei
from paper_examples import reference

from ..cases import BAD, BOUNDS, GOOD, MORE, PAPER, minimal_case, random_model


def columns(W):
    return [[Fraction(int(x.p), int(x.q)) for x in column] for column in W.T.tolist()]


def true_windows(system, horizon):
    """Those from each unit state and each unit pulse, which span them all."""
    n, m = system.n, system.m
    for k in range(n + horizon * m):
        unit = [int(i == k) for i in range(n + horizon * m)]
        u = [unit[n + t * m : n + (t + 1) * m] for t in range(horizon)]
        y = reference.Plain(ei.Model(system, unit[:n])).simulate(u)
        yield [x for sample in [*y, *u] for x in sample]


def is_basis(W, windows):
    windows = list(windows)
    ranks = map(reference.rank, (columns(W), windows, columns(W) + windows))
    return set(ranks) == {W.cols}


@pytest.mark.parametrize("seed", range(50 * MORE))
def test_the_shortest_record_gives_exactly_the_true_windows(seed):
    case = minimal_case(seed, most_states=4)
    system, horizon = case.model.system, case.draw.choice([1, 1, 2, 3, 5, 8])
    data = ei.run_experiment(case.model, **case.bounds).data
    W = ei.behavior(data, horizon, **case.bounds)
    assert W.rows == horizon * (system.m + system.p)
    assert is_basis(W, true_windows(system, horizon))
    assert W == ei.behavior(system, horizon) == ei.behavior(case.model, horizon)


@pytest.mark.parametrize("seed", range(40 * MORE))
def test_a_system_need_not_be_minimal(seed):
    draw = random.Random(seed)
    model = random_model(draw, draw.randint(0, 4), draw.randint(1, 2), draw.randint(1, 2))
    horizon = draw.randint(1, 6)
    assert is_basis(ei.behavior(model, horizon), true_windows(model.system, horizon))


def test_the_weights_are_the_first_outputs_and_the_inputs():
    (window,) = reference.transpose(reference.H(GOOD[2:], 11), 1)
    weights = [window[0], window[1], window[3], *window[24:]]
    W = ei.behavior(GOOD, 12, **BOUNDS)
    assert [reference.dot(row, weights) for row in W.tolist()] == window


def test_several_runs_rest_and_the_guide():
    W, system = ei.behavior(PAPER, 9), PAPER.system
    assert ei.behavior([GOOD[:9], GOOD[6:]], 9, **BOUNDS) == W
    assert ei.behavior(GOOD, 9, guided=True, **BOUNDS) == W
    short = ei.run_experiment(system, at_rest=True, **BOUNDS).data
    assert len(short) < 14 and ei.behavior(short, 9, at_rest=True, **BOUNDS) == W


def test_about_an_operating_point():
    model = ei.Model(PAPER.system, PAPER.x0, state_offset=[1, 0, 2], output_offset=["1/2", -3])
    data = ei.run_experiment(model, offset=True, **BOUNDS).data
    W = ei.behavior(data, 6, offset=True, **BOUNDS)
    (base,) = reference.transpose(reference.H(data[:6], 5), 1)
    assert is_basis(W, [[1, *base], *([0, *x] for x in true_windows(PAPER.system, 6))])
    assert list(W[0, :]) == [1] + [0] * 15
    assert ei.behavior(model, 6, offset=True) == W
    assert W[1:, 1:] == ei.behavior(model.system, 6)
    with pytest.raises(ei.InputError, match="offset=True"):
        ei.behavior(model, 6)


def test_models_of_other_libraries():
    control, signal = pytest.importorskip("control"), pytest.importorskip("scipy.signal")
    W = ei.behavior(ei.System("0.9", "0.1", 1), 4)
    assert ei.behavior(control.tf([0.1], [1, -0.9], True), 4) == W
    assert ei.behavior(control.ss(0.9, 0.1, 1, 0, 0.5), 4) == W
    assert ei.behavior(signal.dlti([0.1], [1, -0.9]), 4) == W
    with pytest.raises(ei.InputError, match="continuous"):
        ei.behavior(control.tf([1], [1, 1]), 4)


def test_data_that_do_not_determine_the_system_are_refused():
    with pytest.raises(ei.VerdictError) as refused:
        ei.behavior(BAD, 12, **BOUNDS)
    assert refused.value.report.verdict == "not_informative"
    u = [random.Random(t).randint(0, 3) for t in range(60)]
    y = [round(float(y), 4) for (y,) in ei.examples.heater.simulate(u).y]
    with pytest.raises(ei.VerdictError, match="exact data only"):
        ei.behavior(ei.Trajectory(u, y), 12, max_states=2)


@pytest.mark.parametrize(
    ("source", "horizon", "options", "cause"),
    [
        (GOOD, 12, {}, "at least one bound"),
        (PAPER, 0, {}, "at least 1"),
        (PAPER, None, {}, "give the horizon"),
        (PAPER, 1.5, {}, "whole number"),
        (PAPER, 3, {"at_rest": True}, "about data"),
        ("paper", 3, {}, "source must be"),
        ([[1, 2]], 3, BOUNDS, "must be a Trajectory"),
        (PAPER, 10_000, {}, "shorter horizon"),
        (ei.System("1e-300", 1, 1), 1000, {}, "shorter horizon"),
    ],
)
def test_bad_calls(source, horizon, options, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.behavior(source, horizon, **options)
