"""The rule of ``auto``, line by line."""

import random

import numpy
import pytest

import exactid as ei
from exactid.inexact.quantization import near_step
from exactid.rational.numbers import to_number

from ...benchmarks import formats
from ...cases import BAD, FIXTURES, GOOD, codes
from ...inexact.pointwise.test_bounded import HEATER, inputs

CASES = FIXTURES / "misleading"
PLANT = [numpy.array(M) for M in ([[0.61, 0.2], [-0.3, 0.47]], [[1.0], [0.4]], [[1, 0.5]], [[0.0]])]


def bounds(u, y, N=4, **options):
    report = ei.certify(ei.Trajectory(u, y), max_states=N, **{"error": "auto", **options})
    return (*map(float, report.input_error + report.error), report.states)


def response(u):
    return formats.simulate(PLANT, numpy.array(u, dtype=float), numpy.array([1.0, -1.0]))


def normal(length, seed=0):
    return numpy.random.default_rng(seed).normal(size=(length, 1))


def printed(form, x):
    return formats.printed(form)(x)


@pytest.mark.parametrize(("name", "N", "error"), [("three", 4, "0.0005"), ("four", 3, "0.00005")])
def test_places_are_taken_as_written(cli, name, N, error):
    found = cli(f"certify -N {N} --error auto --json", CASES / f"{name}-places.csv").json
    assert (found["error"], found["input_error"], found["states"]) == ([error], ["0"], 2)


@pytest.mark.parametrize(("form", "bound"), [("%.3f", 5e-4), ("%g", 5e-6), ("%.4e", 5e-5)])
def test_formats(form, bound):
    u = inputs(40)
    assert bounds(u, printed(form, response(u))) == (0, bound, 2)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("length", [13, 80])
def test_other_rounded_inputs_have_a_bound(length, seed):
    u = normal(length, seed)
    found = bounds(printed("%.2f", u), printed("%g", response(u)))
    assert (found[0], found[2]) == (0.005, 2)


def test_the_inputs_alone(cli):
    found = cli("certify -N 4 --input-error auto --json", CASES / "closed-loop.csv").json
    assert found["input_error"] == ["0.005"]


@pytest.mark.parametrize("levels", [[-1, 1], [0.35, 0.71, 1.13], range(-100, 101)])
def test_inputs_that_were_set_are_exact(levels):
    draw = random.Random(0)
    u = [[draw.choice(levels)] for _ in range(40)]
    for written in (u, printed("%.3f", u)):
        assert bounds(written, printed("%.6f", response(u))) == (0, 5e-7, 2)


def test_whole_inputs_get_half_a_step_if_no_system_fits_without():
    u = 300 * normal(60)
    assert bounds(printed("%.0f", u), printed("%.3f", response(u))) == (0.5, 5e-4, 2)


@pytest.mark.parametrize("about", [0.003, 0.95, 9, 20, 95, 950, 3e8])
def test_single_precision_at_any_magnitude(about):
    u = inputs(40)
    y = (about * (1 + response(u) / 200)).astype("float32")
    for saved in (y, y.astype(float), [str(x) for (x,) in y]):
        _, bound, states = bounds(u, saved, offset=True)
        assert (1e-6 <= bound / about <= 2.1e-6, states) == (True, 2)
        assert ei.certify(ei.Trajectory(u, saved), max_states=4).looks_rounded


@pytest.mark.parametrize("form", ["%.4f", "%g", "%.17g"])
@pytest.mark.parametrize("length", [13, 60])
def test_the_step_of_a_converter_is_found(form, length):
    u, step = inputs(length), 20 / 4095
    y = numpy.round((response(u) + 10) / step) * step - 10
    _, bound, states = bounds(u, printed(form, y))
    assert (step / 2 <= bound < step / 1.8, states) == (True, 2)


def test_values_on_no_grid_have_no_step():
    for seed in range(200):
        values = {to_number(round(x, 4)) for (x,) in normal(5 + seed % 40, seed).tolist()}
        assert near_step(values, to_number("5e-5")) == 0


def test_exact_data_stay_exact():
    for data in (GOOD, BAD, HEATER.simulate(inputs(9)), HEATER.simulate(inputs(60))):
        report = ei.certify(data, max_states=4, error="auto")
        assert not any(report.error + report.input_error)
    as_floats = [[repr(float(y)) for y in sample] for sample in GOOD.y]
    assert bounds(GOOD.u, as_floats) == (0, 0, 0, 0, 3)


def test_a_few_levels_beside_rounded_outputs_take_their_format():
    u = inputs(40)
    y = [(round(a, 5), b) for (a,), (b,) in zip(response(u).tolist(), [[0], *u])]
    assert bounds(u, y) == (0, 5e-6, 5e-6, 3)


@pytest.mark.parametrize("kind", formats.KINDS)
def test_no_format_misleads(kind):
    verdict, cautious, wrong = formats.outcome(*formats.KINDS[kind](numpy.random.default_rng(1)))
    assert verdict != "inconsistent"
    assert cautious or not wrong


def test_a_stated_input_bound_is_not_doubted():
    u = normal(13)
    data = ei.Trajectory(printed("%.2f", u), printed("%.4f", response(u)))
    assert "looks_rounded" in codes(ei.certify(data, max_states=4, error=5e-5))
    assert "looks_rounded" not in codes(ei.certify(data, max_states=4, error=5e-5, input_error=0))
