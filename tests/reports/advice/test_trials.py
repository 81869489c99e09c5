"""The error bound that a report offers for noisy data must work."""

import random

import pytest

import exactid as ei

from ...cases import FIXTURES, remedy
from ...inexact.pointwise.test_bounded import inputs
from .following import followed, offered

TANK = ei.read_trajectory(FIXTURES / "misleading" / "noisy-tank.csv")


@pytest.mark.parametrize(
    ("max_states", "bound"),
    [
        (1, {"error": "auto"}),
        (2, {"error": "auto"}),
        (4, {"error": "auto"}),
        (2, {"error": "0.0055"}),
        (2, {"error": "0.01"}),
        (2, {"rms": "0.001"}),
    ],
)
def test_the_noisy_tank_gets_its_model_without_numpy(max_states, bound, request):
    if "error" in bound:
        request.getfixturevalue("without_extras")
    after = followed(ei.certify(TANK, max_states=max_states, **bound))
    assert (after.verdict, after.states, after.cautions) == ("informative", 1, ())
    (pole,) = ei.identify(TANK, max_states=1, error=after.error, rms=after.rms).poles()
    assert abs(pole - 0.9) < 0.005


def test_the_inputs_keep_their_bounds():
    report = ei.certify(TANK, max_states=1, error="0.001", input_error="0.001")
    assert offered(report)[0]["input_error"] == ["0.001"]
    assert followed(report).verdict == "informative"


def test_pure_noise_gets_no_bound():
    draw = random.Random(0)
    noise = ei.Trajectory(inputs(60), [round(draw.gauss(0, 1), 2) for _ in range(60)])
    report = ei.certify(noise, max_states=1, error="auto")
    assert (remedy(report).code, offered(report)) == ("fit", [])


def test_dropping_an_assumption_is_a_value_too():
    report = ei.certify(ei.examples.by_hand.simulate(inputs(12)), max_states=1, at_rest=True)
    assert offered(report) == [{"at_rest": False}]
    assert "starts from rest" in report.reason
    assert followed(report).verdict == "informative"
