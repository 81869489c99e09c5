"""Advice is tested by its codes. Whatever it tells the user to give, we give, and it must help."""

import pickle
import random
import re
from fractions import Fraction

import numpy
import pytest

import exactid as ei
from exactid.reports.advice.adviser import Adviser

from ...benchmarks import formats
from ...benchmarks.rounded import simulate, stable_system
from ...cases import BAD, BOUNDS, FIXTURES, GOOD, OFFSET, PAPER, codes, grounds, remedy
from ...inexact.pointwise.test_bounded import (
    HEATER,
    NOISY,
    SHIFTED,
    STEP,
    TANK,
    in_floats,
    inputs,
    rounded,
)
from .following import followed

CASES = FIXTURES / "misleading"
TWICE = PAPER.simulate(GOOD.u * 2)


@pytest.mark.parametrize(
    ("data", "bounds", "verdict", "why", "cure"),
    [
        (GOOD, BOUNDS, "informative", ["Determined"], None),
        (GOOD[:13], BOUNDS, "not_informative", ["Shortfall"], "next"),
        (BAD, BOUNDS, "not_informative", ["Shortfall"], "next"),
        (OFFSET, {"max_states": 0}, "inconsistent", ["Exceeded"], "offset"),
        (OFFSET, {"max_states": 1}, "inconsistent", ["Stuck"], "offset"),
        (
            ei.Trajectory([0, 1, 3, 2, 7], [1, 3, 7, 10, 23]),
            {"max_lag": 1},
            "inconsistent",
            ["Stuck"],
            None,
        ),
        (GOOD, {"max_states": 2}, "inconsistent", ["Exceeded"], "bounds"),
        (NOISY, BOUNDS, "inconsistent", ["Exceeded"], "fit"),
    ],
)
def test_grounds_and_remedies(data, bounds, verdict, why, cure):
    report = ei.certify(data, **bounds)
    assert (report.verdict, grounds(report)) == (verdict, why)
    assert getattr(remedy(report), "code", None) == cure
    assert str(report).startswith(verdict.replace("_", " "))
    assert "Theorem 4" in report.explain()


def test_a_shortfall_has_its_numbers():
    def shortfall(data, **bounds):
        return ei.certify(data, **bounds)._adviser.advice.grounds[0][:5]

    assert shortfall(GOOD[:13], **BOUNDS) == (3, 3, 1, 1, ())
    assert shortfall(BAD, **BOUNDS) == (3, 3, 0, 1, ())
    assert shortfall(ei.Trajectory([0] * 9, [0] * 9), max_states=2)[4] == (0,)


def test_the_verdict_waits_for_no_advice(monkeypatch):
    for part in ("concerns", "advice", "first_unexplained"):
        monkeypatch.setattr(Adviser, part, None)
    assert repr(ei.certify(NOISY, **BOUNDS)).startswith("Report(verdict=")
    assert ei.certify(NOISY, **BOUNDS).verdict == "inconsistent"
    assert ei.certify(NOISY, **BOUNDS, error="5e-4").states == 2


def test_the_paper_s_verdict_is_short(cli):
    assert len(cli("certify good.csv -N 4").out.split()) <= 70
    assert "Proposition" not in cli("certify good.csv -N 4").out
    assert "Hankel" in cli("certify good.csv -N 4 --explain --json").json["explanation"]


@pytest.mark.parametrize(
    "line",
    [
        "certify good.csv",
        "identify good.csv",
        "next good.csv",
        "experiment plant.json",
    ],
)
def test_cautions_stand_under_the_headline_and_in_json(cli, line):
    (caution,) = cli(f"{line} -N 4 --json").json["cautions"]
    assert caution["code"] == "no_spare_samples"
    assert re.search(r"(?m)^informative: .*; 1 caution\n! No spare", cli(f"{line} -N 4").out)


def test_cautions_are_stored_and_typeset():
    report = ei.certify(NOISY, **BOUNDS)
    assert pickle.loads(pickle.dumps(report)).cautions == report.cautions
    assert report.cautions[0].text in report.reason
    assert "1 caution" in report._repr_latex_()


def test_rounding_is_seen_after_a_long_rest():
    y = [0] * 900 + [round(1 - 0.9**t, 4) for t in range(40)]
    assert codes(ei.certify(ei.Trajectory([0] * 900 + [1] * 40, y), **BOUNDS)) == ["looks_rounded"]


def test_the_explanation_says_how_exciting_the_input_is():
    draw = random.Random(0)
    noise = ei.Trajectory([1] * 2000, [draw.randint(0, 999) for _ in range(2000)])
    assert ei.certify(noise, **BOUNDS)._adviser.excitation == (1, 9, False)
    assert ei.certify(NOISY, **BOUNDS)._adviser.excitation == (9, 9, False)


# What the data leave open.


@pytest.mark.parametrize("error", ["auto", "5e-6"])
def test_feedback_is_named(error):
    data = ei.read_trajectory(CASES / "closed-loop.csv")
    report = ei.certify(data, max_states=4, error=error)
    assert codes(report)[0] == "no_input_effect"
    assert report._adviser.concerns[0].cause == "feedback"
    assert report.input_error == (Fraction("0.005") * (error == "auto"),)


@pytest.mark.parametrize("seed", range(6))
def test_no_closed_loop_passes_without_a_caution(seed):
    data = formats.closed_loop(numpy.random.default_rng(seed))[1]
    assert "no_input_effect" in codes(ei.certify(data, max_states=4, error="auto"))


def test_a_signal_of_one_s_own_mends_a_closed_loop():
    plant, y, samples = HEATER.system.plant([5, 0]), 5, []
    for (own,) in inputs(40):
        u = own - y / 12
        (y,) = plant([u])
        samples.append((f"{float(u):.4f}", f"{float(y):.5f}"))
    report = ei.certify(ei.Trajectory(*zip(*samples)), max_states=4, error="auto")
    assert (report.verdict, report.states, report.cautions) == ("informative", 2, ())


def test_an_input_that_does_nothing_is_named():
    data = rounded(ei.System("3/7", [[1, 0]], 1).simulate(inputs(40, 2)), 4)
    with pytest.warns(ei.ExactidCaution, match="No effect of u2"):
        ei.identify(data, max_states=2, error="auto")


def test_outputs_that_never_moved():
    for error in (None, "auto"):
        data = ei.Trajectory(inputs(20), ["0.00"] * 20)
        assert codes(ei.certify(data, max_states=2, error=error)) == ["no_input_effect"]


def test_a_slow_plant_leaves_its_gain_open():
    data = rounded(ei.System("0.9993", "0.0031", 1).simulate(inputs(60), [1]), 3)
    report = ei.certify(data, max_states=2, error="auto")
    assert (report.verdict, codes(report)) == ("informative", ["coefficients_open"])


@pytest.mark.parametrize("seed", [11, 12, 20, 28])
def test_a_short_coarse_record_that_hides_a_mode_gets_a_caution(seed):
    rng = numpy.random.default_rng([77, seed])
    plant = stable_system(rng, (rng.integers(1, 4), 1, 1))
    u = rng.integers(-3, 4, (13, 1))
    y = simulate(plant, u, rng.normal(size=len(plant[0])))
    report = ei.certify(ei.Trajectory(u, formats.printed("%.1f")(y)), max_states=4, error="auto")
    assert report.states < len(plant[0]) and codes(report) == ["coefficients_open"]


def test_noise_gets_a_bound_that_works_and_a_loose_one_gets_a_caution():
    draw, exact = random.Random(0), HEATER.simulate(inputs(200))
    data = ei.Trajectory(exact.u, [round(float(y) + draw.gauss(0, 0.02), 3) for (y,) in exact.y])
    report = ei.certify(data, max_states=2, error=0.005)
    assert "fit()" in report.reason
    assert followed(report).verdict == "informative"
    loose = ei.certify(data, max_states=4, error=0.4)
    assert (loose.verdict, loose.states < 2) == ("informative", True)
    assert "coefficients_open" in codes(loose)


@pytest.mark.parametrize("plant", [HEATER, TANK, ei.examples.batch_reactor])
def test_a_good_record_gets_no_caution(plant):
    exact = plant.simulate(inputs(40, plant.system.m))
    for data in (exact, rounded(exact, 6), in_floats(plant, exact.u)):
        report = ei.certify(data, max_states=4, error="auto")
        assert (report.verdict, report.cautions) == ("informative", ())


# Following the advice.


def coarse_inputs(length, places):
    draw = random.Random(1)
    exact = ei.System("6/11", 7, 1).simulate([draw.gauss(0, 1) for _ in range(length)])
    return ei.Trajectory([round(u, places) for (u,) in exact.u], rounded(exact, 4).y)


def faint_mode():
    draw, plant = random.Random(0), ei.System([[0.53, 0], [0, -0.4]], [1, 0.001], [1, 1])
    return rounded(plant.simulate([round(draw.gauss(0, 1), 2) for _ in range(60)]), 9)


@pytest.mark.parametrize(
    ("data", "flags", "states"),
    [
        (GOOD, "-N 2", 3),
        (OFFSET, "-N 0", 0),
        (OFFSET, "-N 1 --at-rest", 0),
        (SHIFTED, "-N 4 --error 5e-9", 2),
        (STEP, "-N 3 --error 5e-4", 2),
        (HEATER.system.simulate([1] * 12), "-N 3", 2),
        (NOISY, "-N 4", 2),
        (NOISY[:13], "-N 4", 2),
        (NOISY, "-N 2 --error 3e-4", 2),
        (coarse_inputs(50, 2), "-N 2 --error 5e-5", 1),
        (coarse_inputs(13, 2), "-N 4 --error 5e-5", 1),
        (faint_mode(), "-N 3 --error auto", 2),
    ],
)
def test_the_flags_that_advice_gives_help(cli, data, flags, states):
    ei.write_trajectory("log.csv", data)
    before = cli(f"certify log.csv {flags} --json").json
    assert (before["verdict"], before["states"]) != ("informative", states)
    named = r"(?:give|Try|rest,) ((?:--?[A-Za-z-]+(?: auto| [\d.e,-]*\d)? ?)+)"
    advised = re.findall(named, before["reason"])[0].removesuffix(" ")
    if "and no --at-rest" in before["reason"]:
        flags = flags.replace("--at-rest", "")
    after = cli(f"certify log.csv {flags} {advised} --json").json
    assert (after["verdict"], after["states"]) == ("informative", states)


@pytest.mark.parametrize("error", [None, "1e-6"])
def test_rest_is_not_advised_for_a_plant_that_starts_elsewhere(error):
    data = ei.examples.by_hand.simulate([1, 0, 0, 0])
    assert remedy(ei.certify(data, max_states=1, error=error)).code == "next"


def test_an_experiment_that_has_seen_nothing_says_what_to_change(cli):
    line = f"experiment {CASES / 'slow-plant.json'} -N 4 --error 0.005 --validation 10 --json"
    (caution,) = cli(line).json["cautions"]
    assert caution["code"] == "no_input_effect"
    after = cli(line, *re.search(r"--levels \S+\d", caution["text"])[0].split()).json
    assert after["states_at_least"] > 0


def test_validation_brings_spare_samples(cli):
    (caution,) = cli("experiment paper -N 4 --json").json["cautions"]
    advised = re.search(r"--validation \d+", caution["text"])[0]
    assert cli(f"experiment paper -N 4 --json {advised}").json["cautions"] == []


def test_a_function_without_error_bounds_does_not_advise_one():
    with pytest.raises(
        ei.VerdictError, match=r'exact data only. identify\(error="auto"\)'
    ) as caught:
        ei.predict(NOISY, NOISY[:4], [1], max_states=4)
    assert "give error=" not in str(caught.value)
