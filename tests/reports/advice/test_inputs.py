"""Inputs that were no free signal: under feedback, or with a few frequencies."""

import numpy as np
import pytest
from scipy.signal import lfilter

import exactid as ei

from ...cases import codes

TIMES = np.arange(200)


def switching(rng, hold=3):
    return np.repeat(rng.choice([-1.0, 1.0], len(TIMES)), hold)[: len(TIMES)]


def first_order(u):
    return lfilter([0, 0.2], [1, -0.9], u)


def saved(u, y):
    return ei.Trajectory(*(np.char.mod("%.4f", x).tolist() for x in (u, y)))


def loop(reference, integral, disturbance=0.0):
    """The plant 0.2/(z - 0.9) under P or PI control."""
    x = total = 0
    samples = []
    drift = lfilter([disturbance], [1, -0.95], np.random.default_rng(0).normal(size=len(TIMES)))
    for r, w in zip(reference, drift):
        total += (error := r - x - w)
        samples.append((u := 2 * error + integral * total, x + w))
        x = 0.9 * x + 0.2 * u
    return saved(*zip(*samples))


@pytest.mark.parametrize("integral", [0, 0.3])
def test_a_loop_that_only_disturbances_drive(integral):
    data = loop(0 * TIMES, integral, disturbance=0.1)
    assert codes(ei.fit(data, max_states=2))[0] == "no_input_effect"
    assert codes(ei.certify(data, max_states=2, error="auto"))[0] == "no_input_effect"


def test_a_random_set_point_mends_it():
    found = ei.fit(loop(switching(np.random.default_rng(1)), 0.3), max_states=2)
    assert (codes(found), round(found.gain[0][0], 2)) == ([], 2)


def test_a_loop_that_settles_and_a_sine_are_poor_inputs():
    sine = np.sin(TIMES / 10)
    for data in (loop(1 + 0 * TIMES, 0.3)[:80], saved(sine, first_order(sine))[100:]):
        assert "coefficients_open" in codes(ei.fit(data, max_states=2))


def test_a_smooth_input_to_a_usual_plant_gets_no_caution():
    rng = np.random.default_rng(2)
    u = lfilter([0.3], [1, -0.7], rng.normal(size=len(TIMES)))
    assert codes(ei.fit(saved(u, first_order(u) + 0.01 * rng.normal(size=len(u))))) == []
    assert codes(ei.certify(saved(u, first_order(u)), max_states=2, error="auto")) == []


def test_a_step_by_hand_is_not_taken_for_feedback():
    u = 1.0 * (TIMES >= 20)
    y = first_order(u) + 0.01 * np.random.default_rng(3).normal(size=len(u))
    report = ei.certify(saved(u, y), max_states=3, rms=0.012, offset=True)
    assert "follows the outputs" not in report.reason


def test_a_clean_step_response_from_rest_gets_no_caution():
    data = ei.Trajectory(np.ones(60), first_order(np.ones(60)))
    report = ei.certify(data, max_states=2, error="auto", at_rest=True)
    assert (report.states, codes(report)) == (1, [])


def test_a_step_at_the_first_row_asks_for_one_from_before():
    y = 20 + first_order(np.ones(80))
    (caution,) = ei.fit(saved(np.ones(80), y), max_states=1, steady=True).cautions
    assert "add a row" in caution.text
    found = ei.fit(saved([0, *np.ones(80)], [20, *y]), max_states=1, steady=True)
    assert (codes(found), round(found.gain[0][0], 2)) == ([], 2)


def test_larger_bounds_are_named_if_they_help():
    u = switching(np.random.default_rng(4))
    data = saved(u, first_order(np.r_[np.zeros(5), u[:-5]]))
    assert "max_lag=6, max_states=6" in ei.certify(data, max_states=3, error="auto").reason
    assert ei.certify(data, max_states=6, error="auto").states == 6


@pytest.mark.parametrize("u", [np.sin(TIMES[:50] / 5), np.linspace(0, 1, 50)])
def test_an_audit_sees_through_rounding(u):
    for plan in (u, u.round(4)):
        assert codes(ei.audit(plan, p=1, max_states=3)) == ["looks_rounded"]
    dither = np.random.default_rng(5).normal(size=len(u))
    assert codes(ei.audit(u + dither, p=1, max_states=3)) == []


@pytest.mark.parametrize("seed", range(10))
def test_a_shortest_random_plan_gets_no_caution(seed):
    plan = np.random.default_rng(seed).normal(size=(26, 2)).round(1 + seed % 3)
    assert codes(ei.audit(plan, p=2, max_states=4)) == []
