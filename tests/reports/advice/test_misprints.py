"""Where leaving one sample out makes the rest fit, the report names it, and no other."""

import random
from fractions import Fraction
from pathlib import Path

import pytest

import exactid as ei
from exactid.reports.report import suspect_samples

from ...cases import BOUNDS, FIXTURES, GOOD, MORE, PAPER, minimal_case
from ...inexact.pointwise.test_bounded import HEATER, NOISY, inputs, rounded

TYPO = FIXTURES / "misleading" / "typo.csv"


def misprinted(data, time, signal="y"):
    samples = {"u": list(map(list, data.u)), "y": list(map(list, data.y))}
    samples[signal][time][-1] += Fraction(1, 2)
    return ei.Trajectory(**samples)


@pytest.mark.parametrize("flags", ["-N 1", "-N 4", "-N 2 --error auto", "-N 2 --rms 0.001"])
def test_the_command_names_the_row_and_no_noise(cli, flags):
    result = cli(f"certify {TYPO} {flags}")
    words = " ".join(result.out.replace(str(TYPO), "typo.csv").split())
    assert (result.status, words.count("row")) == (3, 1)
    assert "sample 26 (t = 25; typo.csv, row 27), a system with 1 state fits" in words
    assert "nois" not in words


@pytest.mark.parametrize("row", ["1,", ","])
def test_the_advice_to_cut_it_out_works(cli, row):
    assert (
        "empty its cells and give --gaps split" in cli(f"certify {TYPO} -N 2 --json").json["reason"]
    )
    Path("cut.csv").write_text(TYPO.read_text().replace("1,1.535", row))
    found = cli("certify cut.csv -N 2 --error auto --gaps split --json").json
    assert (found["verdict"], found["states"], found["runs"]) == ("informative", 1, 2)


@pytest.mark.parametrize("time", [0, 1, 2, 5, 20, 38, 39])
@pytest.mark.parametrize("max_states", [2, 4])
def test_anywhere_in_an_exact_record(time, max_states):
    report = ei.certify(misprinted(HEATER.simulate(inputs(40)), time), max_states=max_states)
    assert (report.verdict, suspect_samples(report)) == ("inconsistent", [time])


@pytest.mark.parametrize("seed", range(12 * MORE))
def test_random_plants(seed):
    case = minimal_case(seed, 3)
    m, length = case.model.system.m, 3 * case.T + 20
    data = case.model.simulate(
        [[case.draw.randint(-9, 9) for _ in range(m)] for _ in range(length)]
    )
    time = case.draw.randrange(case.N + 1, length)
    assert time in suspect_samples(ei.certify(misprinted(data, time), **case.bounds))


def test_a_wrong_input_is_named_with_the_sample_that_it_first_moves():
    data = misprinted(ei.examples.by_hand.simulate(inputs(30)), 12, "u")
    report = ei.certify(data, max_states=2)
    assert suspect_samples(report) == [12, 13]
    assert "sample 13 (t = 12) or 14 (t = 13)" in report.reason


@pytest.mark.parametrize("options", [{}, {"at_rest": True}, {"offset": True}, {"guided": True}])
def test_in_the_second_of_two_runs(options):
    runs = [PAPER.system.simulate(u) for u in (inputs(50, 2)[:25], inputs(50, 2)[25:])]
    report = ei.certify([runs[0], misprinted(runs[1], 7)], **BOUNDS, **options)
    assert suspect_samples(report) == [32]
    assert "sample 8 of run 2" in report.reason


def test_none_is_named_where_the_rest_would_prove_nothing():
    assert "without sample" not in ei.certify(misprinted(GOOD, 13), max_states=3).reason


@pytest.mark.parametrize("error", [None, "0.001"])
def test_the_one_sample_that_shows_a_delay_is_not_blamed(error):
    step = ei.Trajectory([0] * 6 + [1] * 14, [0] * 7 + [1] * 13)
    report = ei.certify(step, max_states=0, error=error)
    assert report.verdict == "inconsistent" and "without sample" not in report.reason


@pytest.mark.parametrize("error", [None, "auto"])
def test_none_is_named_for_two_misprints(error):
    twice = misprinted(misprinted(rounded(HEATER.simulate(inputs(60)), 5), 20), 40)
    assert suspect_samples(ei.certify(twice, max_states=2, error=error)) == []


def test_no_row_is_blamed_for_rounding_or_noise():
    draw = random.Random(0)
    noise = ei.Trajectory(inputs(30), [round(draw.random(), 3) for _ in range(30)])
    for data in (NOISY, noise):
        report = ei.certify(data, max_states=2)
        assert (report.first_unexplained is not None, suspect_samples(report)) == (True, [])
