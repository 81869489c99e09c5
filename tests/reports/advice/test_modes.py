"""States that are no part of the plant: an operating point, a drift, a hum."""

import numpy as np
import pytest
from scipy.signal import lfilter

import exactid as ei
from exactid.data.trajectory import to_record
from exactid.reports.advice.modes import undriven

from ...cases import codes

TIMES = np.arange(120)
U = np.random.default_rng(0).integers(-3, 4, len(TIMES))
Y = lfilter([0, 0.2], [1, -0.5], U)
DISTURBANCES = {
    "at 1": 0.01 * TIMES,
    "at 0.97": 2 - 2 * 0.97**TIMES,
    "at 0.54 +/- 0.841i": 0.2 * np.sin(TIMES),
}


def saved(y, u=U):
    return ei.Trajectory(u, np.char.mod("%.4f", y).tolist())


@pytest.mark.parametrize("level", [0.1, 20, 300])
def test_a_forgotten_operating_point_is_named(level):
    report = ei.certify(saved(Y + level), max_states=3, error="auto")
    assert (report.states, codes(report)) == (2, ["coefficients_open"])
    assert "offset=True" in report.cautions[0].text
    mended = ei.certify(saved(Y + level), max_states=3, error="auto", offset=True)
    assert (mended.states, codes(mended)) == (1, [])


@pytest.mark.parametrize("pole", DISTURBANCES)
def test_a_disturbance_is_not_passed_off_as_the_plant(pole):
    y = Y + 20 + DISTURBANCES[pole]
    noise = 0.0003 * np.random.default_rng(1).normal(size=len(y))
    report = ei.certify(saved(y), max_states=4, error="auto", offset=True)
    for found in (report, ei.fit(saved(y + noise), max_states=4)):
        assert found.states > 1
        assert codes(found)[0] == "coefficients_open"
        assert f"pole {pole}," in found.cautions[0].text


def test_a_weak_mode_of_the_plant_gets_no_caution():
    u = np.random.default_rng(2).choice([-1, 1], 2000)
    y = lfilter([0, 1], [1, -0.5], u) + lfilter([0, 0.01], [1, 0.8], u)
    found = ei.fit(saved(y + 0.03 * np.random.default_rng(3).normal(size=len(u)), u), max_states=3)
    assert (found.states, codes(found)) == (2, [])


def test_a_constant_input_does_not_make_the_pole_a_drift():
    found = ei.fit(saved(2 - 2 * 0.9**TIMES, np.ones(len(TIMES))), max_states=1)
    assert codes(found) == ["gain_open"]


@pytest.mark.parametrize("pole", [0, 0.5, 1])
def test_a_repeated_pole_is_driven(pole):
    A = pole * np.eye(3) + np.eye(3, k=1)
    plant = ei.Model(ei.System(A, [[0], [0], [1]], [[1, 0, 0]]), [1, 2, 3])
    data = to_record(plant.simulate(U[:30]))
    assert undriven(data, plant._exact, [data.sizes[1] / 1000]) is None


def test_an_integrator_is_doubted_only_if_the_errors_wander():
    noise = 0.05 * np.random.default_rng(1).normal(size=len(U))
    for errors, doubted in ((noise, False), (np.cumsum(noise), True)):
        found = ei.fit(saved(np.cumsum(0.1 * U) + errors), max_states=1)
        assert found.poles[0].real > 0.99
        assert any("whitens" in caution.text for caution in found.cautions) == doubted


def test_an_input_that_was_logged_late_is_named():
    noise = 0.001 * np.random.default_rng(0).normal(size=len(U) - 2)
    found = ei.fit(saved(Y[2:] + noise, U[:-2]), max_states=3)
    assert (codes(found), "alignment" in found.cautions[0].text) == (["unstable"], True)
