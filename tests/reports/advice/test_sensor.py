"""What the cautions advise for a motor with a sensor helps, and what they leave out does not."""

import random
from fractions import Fraction

import pytest

import exactid as ei

from ...cases import FIXTURES
from ...inexact.pointwise.test_bounded import rounded

MOTOR = ei.read_system(FIXTURES / "plants" / "motor.json")


def recorded(length=110, level=12, places=4, hold=1):
    draw = random.Random(1)
    u = [value for _ in range(length) for value in [draw.choice([-level, level])] * hold]
    data = rounded(MOTOR.simulate(u[:length]), places)
    return ei.certify(data, max_states=3, error=Fraction(1, 2 * 10**places))


def width(report):
    return max(high - low for law in report._basis.box.ends for low, high in law)


@pytest.fixture(scope="module")
def report():
    return recorded()


def test_the_caution_says_that_intervals_are_the_worst_case(report):
    (caution,) = report.cautions
    assert "worst case" in caution.text and "larger inputs" in caution.text
    assert not {"hold", "longer", "more"} & set(caution.text.split())
    assert "worst case" in report.explain()


@pytest.mark.parametrize("change", [{"level": 120}, {"places": 5}])
def test_larger_inputs_or_a_smaller_error_narrow_them(report, change):
    assert width(recorded(**change)) * 5 < width(report)


@pytest.mark.parametrize("change", [{"hold": 5}, {"hold": 20}, {"length": 220}])
def test_longer_inputs_or_records_do_not(report, change):
    assert width(recorded(**change)) * 2 > width(report)


def test_a_short_experiment_is_told_how_to_go_on():
    options = {"max_states": 3, "error": "0.00005"}
    run = ei.run_experiment(MOTOR, levels=(-12, 12), **options)
    assert ['validation="auto"' in caution.text for caution in run.report.cautions] == [True, True]


def test_an_input_held_for_longer_moves_a_silent_output():
    slow = ei.System("0.999", "0.0004", 1)

    def codes(u):
        report = ei.certify(rounded(slow.simulate(u), 2), max_states=1, error="0.005")
        return [getattr(concern, "cause", None) for concern in report._adviser.concerns]

    assert "silence" in codes([1, -1, -1, 1, 1, -1] * 20)
    assert "silence" not in codes([1] * 80 + [-1] * 40)
