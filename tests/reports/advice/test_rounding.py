import math
from fractions import Fraction

import numpy
import pytest

import exactid as ei

from ...cases import GOOD, codes
from ...inexact.pointwise.test_bounded import HEATER, REACTOR, TANK, in_floats, inputs

TEXT = ["{:.3f}", "{:.6f}", "{:.6g}", "{:.4e}", "{:.15g}", "{:.17g}", "{:.18e}", "{!r}"]


def saved(data, form):
    return ei.Trajectory(data.u, [[form.format(float(y)) for y in sample] for sample in data.y])


@pytest.mark.parametrize("form", TEXT)
@pytest.mark.parametrize("plant", [HEATER, TANK, REACTOR])
def test_every_verdict_warns_and_auto_covers_the_rounding(plant, form):
    exact = plant.simulate(inputs(40, plant.system.m))
    data = saved(in_floats(plant, exact.u), form)
    for N in (4, 13, 30):
        report = ei.certify(data, max_states=N)
        assert report.looks_rounded
        assert "error=" in report.reason
    bounds = ei.certify(data, max_states=0, error="auto").error
    for bound, true, recorded in zip(bounds, zip(*exact.y), zip(*data.y)):
        worst = max(abs(a - b) for a, b in zip(true, recorded))
        assert worst <= bound <= max(30 * worst, max(map(abs, true)) * Fraction("2e-12"))


def test_floats_in_other_forms():
    data = in_floats(HEATER, inputs(30))
    y = numpy.array(data.y, dtype=float)
    for other in (
        ei.Trajectory(data.u, y, floats="binary"),
        ei.Trajectory(data.u, y.astype("float32")),
        ei.Trajectory(data.u, y.astype("float32").astype(float)),
    ):
        assert ei.certify(other, max_states=3).looks_rounded
        assert ei.certify(other, max_states=3, error="auto").states == 2


def test_a_wrong_model_comes_with_a_warning():
    data = in_floats(ei.Model(HEATER.system, [1, 0]), inputs(13))
    with pytest.warns(ei.ExactidWarning, match="look rounded"):
        assert ei.identify(data, max_states=4).system.n > 2
    assert ei.identify(data, max_states=4, error=0).system.n > 2


def test_laws_that_are_decimals_by_chance_do_not_silence_it():
    system = ei.System(0.51, -0.7, [[0.86], [-0.86], [-0.74]], [[0.9], [0.24], [-0.26]])
    plant = system.plant()
    run = ei.run_experiment(lambda u: [round(y, 3) for y in plant(u)], m=1, p=3, max_states=6)
    assert (run.report.states, run.report.looks_rounded) == (6, True)


def test_a_response_that_has_settled_is_no_exact_delay_line():
    data = saved(ei.System(0.47, 1, 1).simulate([1] * 60), "{:.3f}")
    assert all(ei.certify(data, max_states=N).looks_rounded for N in (2, 20))


@pytest.mark.parametrize("step", [Fraction(1), Fraction(50), Fraction(1000, 256)])
def test_steps_of_a_converter_are_found_by_the_smaller_system_that_fits(step):
    exact = ei.Model(ei.System("3/7", 1, 1000), [1]).simulate([1, -2, -3, 3, -2, 3, 0])
    data = ei.Trajectory(exact.u, [round(y / step) * step for (y,) in exact.y])
    assert "a system with 1 state fits them" in ei.certify(data, max_states=2).reason
    report = ei.certify(data, max_states=2, error="auto")
    assert (report.states, report.error) == (1, (step / 2,))


def test_doubles_of_which_only_the_last_few_are_rounded():
    plant, wrong = ei.Model(ei.System([[0.37, 0.2], [0, -0.61]], [0, 1], [1, 0]), [1, 1]), 0
    for N in range(3, 7):
        for seed in range(4):
            exact = plant.simulate(inputs(3 * N + 1, seed=seed))
            report = ei.certify(saved(exact, "{!r}"), max_states=N)
            wrong += report.states != 2
            assert report.looks_rounded or report.states == 2
            assert not ei.certify(exact, max_states=N).looks_rounded
    assert wrong


def test_without_spare_samples_nothing_tests_the_values():
    assert codes(ei.certify(GOOD, max_states=4)) == ["no_spare_samples"]


def test_a_lost_zero_does_not_turn_digits_into_places():
    u = [3, 1, -3, 0, 2, 1, -1, 3, 1, 0, 2, -2, -3, -1, 1, -3, -1, 2, -1, 1]
    data = saved(ei.Model(ei.System("3/7", 1, 1), [1]).simulate(u), "{:.4g}")
    report = ei.certify(data, max_states=1, error="auto")
    assert (report.verdict, report.error) == ("informative", (Fraction("5e-4"),))


def test_auto_covers_the_coarsest_of_several_formats():
    exact = ei.System(0.9, 0.3, 1).simulate(inputs(60))
    runs = [saved(exact, "{:.6f}"), saved(exact, "{:.3f}")]
    twice = saved(runs[0], "{:g}")
    for data, bound in ((runs, "5e-4"), (twice, "5e-6")):
        report = ei.certify(data, max_states=3, error="auto")
        assert (report.states, report.error) == (1, (Fraction(bound),))


@pytest.mark.parametrize(
    "answer",
    [
        ei.informativity_map,
        lambda data: ei.first_informative(data, max_states=4),
        lambda data: ei.predict(data, data[:4], [1], max_states=4),
    ],
)
def test_answers_without_a_report_warn_too(answer):
    with pytest.warns(ei.ExactidWarning, match="look rounded"):
        answer(in_floats(ei.Model(HEATER.system, [1, 0]), inputs(13)))


def test_many_spare_samples_silence_it():
    A, C = [[0, 0.45, -0.35], [0, 0, -0.45], [0, 0, 0]], [[0.1, -0.8, 0], [0, 0.4, 0.6]]
    data = ei.System(A, [0, -0.6, 0.4], C, [-0.7, 0.1]).simulate(inputs(100))
    assert not any(ei.certify(data, max_states=N).looks_rounded for N in (1, 4, 40))


MIXED = ei.Model(ei.System([[0, 0], [0, 0.9]], [0.731, 1], [[1, 0], [0, 1]]))
HALVES = ei.Model(ei.System(0.5, 1, 1), [4])
DELAYS = ei.Model(ei.System([[0, 1], [0, 0]], [0.125, 0.731], [1, 0.25]))
SLOW = ei.Model(ei.System([[0, 1, 0], [0, 0, 1], [0.3, 0, 0]], [0, 0, 1], [1, 0, 0]))


@pytest.mark.parametrize("plant", [HEATER, TANK, REACTOR, HALVES, SLOW])
def test_exact_simulations_never_set_it_off(plant):
    for seed in range(2):
        data = plant.simulate(inputs(60, plant.system.m, seed))
        for length in [*range(30), 45, 60]:
            assert not ei.certify(data[:length], max_states=1).looks_rounded, (seed, length)


def test_exact_short_decimals_do_not_set_it_off():
    thousandths = ei.Trajectory(GOOD.u, [[y / 1000 for y in sample] for sample in GOOD.y])
    for data in (thousandths, DELAYS.simulate(inputs(40)), MIXED.simulate(inputs(12))):
        for N in (1, 2, 4, 6):
            assert not ei.certify(data, max_states=N).looks_rounded
    assert not ei.run_experiment(DELAYS, max_states=2, levels=[1, 2, 7]).report.looks_rounded


def test_an_input_is_not_exciting_through_its_rounding():
    data = in_floats(HEATER, [[2 * math.sin(0.4 * t)] for t in range(30)])
    assert ei.certify(data, max_states=2)._adviser.excitation == (2, 5, True)
    assert codes(ei.certify(data[:13], max_states=4))[:2] == ["looks_rounded"] * 2
    assert "looks_rounded" in codes(ei.certify(data, max_states=2, error=1e-12))
    assert ei.certify(data, max_states=2, error="auto").verdict == "undecided"
