import pickle
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import numpy
import pytest
from flint import fmpq

import exactid as ei
from exactid.data.trajectory import to_record
from exactid.inexact.pointwise.counts import Counts, positive_eigenvalues
from exactid.inexact.search.minimax import minimax
from exactid.systems.misfit import error_growth
from paper_examples import reference

from ... import planted
from ...benchmarks import formats
from ...cases import BOUNDS, GOOD, arbitrary_data, codes, remedy

HEATER, TANK, REACTOR = ei.examples.heater, ei.examples.four_tank, ei.examples.batch_reactor


def inputs(length, m=1, seed=0):
    draw = random.Random(seed)
    return [[draw.randint(-3, 3) for _ in range(m)] for _ in range(length)]


def rounded(data, places):
    return ei.Trajectory(data.u, [[round(y, places) for y in sample] for sample in data.y])


def in_floats(model, u):
    """As a simulator would, with its errors building up."""
    A, B, C, D = (planted.fractions(getattr(model.system, name)) for name in "ABCD")
    x, y = list(map(float, model.x0)), []
    for sample in u:
        y.append([float(reference.dot(c, x) + reference.dot(d, sample)) for c, d in zip(C, D)])
        x = [float(reference.dot(a, x) + reference.dot(b, sample)) for a, b in zip(A, B)]
    return ei.Trajectory(u, y)


def test_no_false_claim_on_planted_systems():
    verdicts = {planted.check_verdict(seed) for seed in range(35)}
    assert verdicts == {"informative", "not_informative", "undecided"}


@pytest.mark.parametrize("seed", range(7, 16))
def test_no_floor_is_above_the_true_error(seed):
    planted.check_orders(seed)


@pytest.mark.parametrize("seed", range(20))
def test_without_errors_the_count_is_the_rank(seed):
    data = arbitrary_data(seed)[0]
    counts = Counts(to_record(data))
    for k in range(min(len(data), 4)):
        assert counts.rank(k, counts.all_rows(k)) == reference.rank(reference.H(data, k))


def test_the_count_is_sharp_with_all_errors_at_their_bound():
    data = ei.Trajectory([0] * 9, [[1, -1]] * 9)
    verdicts = [ei.certify(data, max_states=0, error=e).verdict for e in (1, "0.999999")]
    assert verdicts == ["not_informative", "inconsistent"]


def test_a_bound_of_zero_gives_the_exact_verdict():
    report, model = ei.certify(GOOD, **BOUNDS, error=0), ei.identify(GOOD, **BOUNDS, error="auto")
    assert (report.reason, report.error) == (ei.certify(GOOD, **BOUNDS).reason, (0, 0))
    assert ei.certificate(report)["version"] == 1
    assert model.misfit == 0
    assert {term.high - term.low for law in model.intervals for term in law.terms} == {0}


@pytest.mark.parametrize("plant", [HEATER, TANK, REACTOR])
def test_short_decimals_come_back_from_floats(plant):
    data = in_floats(plant, inputs(40, plant.system.m))
    model = ei.identify(data, max_states=6, error="auto")
    assert ei.isomorphism(model, plant)
    assert 0 < model.misfit == planted.largest_error(model, [data])


def test_long_coefficients_are_not_passed_off_as_short():
    plant = ei.Model(ei.System("1/3", "2/7", 1))
    report = ei.certify(rounded(plant.simulate(inputs(40)), 8), max_states=2, error="auto")
    assert report.states == 1
    (law,) = ei.identify(report.data, max_states=2, error="auto").equations
    assert all(abs(weight).q > 10**6 for weight in law.rhs.as_coefficients_dict().values())


@pytest.mark.parametrize("assumed", [{}, {"at_rest": True}, {"offset": True}])
def test_runs_that_are_each_too_short(assumed):
    constants = (
        {"state_offset": [1, 0, 0, 2], "output_offset": [5, -7]} if "offset" in assumed else {}
    )
    draw, runs = random.Random(1), []
    for seed in range(20):
        x0 = [0 if "at_rest" in assumed else draw.randint(-3, 3) for _ in range(4)]
        plant = ei.Model(TANK.system, x0, **constants)
        runs.append(rounded(plant.simulate(inputs(7, 2, seed)), 5))
    assert not ei.certify(runs[0], max_states=6, error="5e-6", **assumed)
    model = ei.identify(runs, max_states=6, error="5e-6", **assumed)
    assert model.system.n == 4
    assert planted.largest_error(model, runs) == model.misfit <= Fraction("5e-6")


def test_an_unstable_plant_under_feedback():
    plant, draw, y, samples = ei.System("3/2", "1/3", 1).plant([1]), random.Random(0), 1, []
    for _ in range(300):
        u = round(-4 * y, 1) + draw.randint(-2, 2)
        samples.append((u, round(*plant([u]), 4)))
        y = y * Fraction(3, 2) + Fraction(u) / 3
    data = ei.Trajectory(*zip(*samples))
    report = ei.certify(data, max_states=2, error="5e-5")
    assert (report.verdict, report.states) == ("informative", 1)
    assert ei.verify(ei.certificate(report))


def test_a_long_record_gets_an_upper_bound_on_the_misfit():
    data = rounded(in_floats(ei.Model(ei.System("2/3", "1/7", 1)), inputs(700)), 6)
    model = ei.identify(data, max_states=2, error="auto")
    exact = planted.largest_error(model, [data])
    assert exact < model.misfit < exact * (1 + Fraction("1e-13")) < Fraction("5e-7")


@pytest.mark.parametrize("A", [[[0.5, 9], [0, 0.5]], [[1, 1], [0, 1]], [[0, 1.1], [-1, 0]], [[0]]])
def test_the_gain_bounds_the_sum_of_the_powers(A):
    matrix = ei.System(A, [1] * len(A), [1] * len(A))._exact.A
    power, total = matrix**0, 0
    for length in range(1, 1100):
        total += max(sum(map(abs, row)) for row in power.tolist())
        power *= matrix
        if length < 9 or length % 255 == 0:
            assert total <= error_growth(matrix, length)


@pytest.mark.parametrize("length", [50, 700])
def test_rounded_inputs_are_corrected(length):
    draw = random.Random(0)
    exact = in_floats(
        ei.Model(ei.System("6/11", 7, 1)), [[draw.gauss(0, 1)] for _ in range(length)]
    )
    data = ei.Trajectory(*([round(x, 3) for (x,) in signal] for signal in (exact.u, exact.y)))
    assert "input_error" in ei.certify(data, max_states=2, error="5e-4").reason
    report = ei.certify(data, max_states=2, error="auto")
    assert (report.verdict, report.states) == ("informative", 1)
    assert report.input_error == report.error == (Fraction("5e-4"),)


def test_without_the_extras():
    script = """if True:
        import random, sys
        sys.modules.update(numpy=None, scipy=None, sympy=None)
        import exactid as ei
        draw = random.Random(0)
        exact = ei.System("0.53", 7, 1).simulate([round(draw.gauss(0, 1), 6) for _ in range(50)])
        u, y = ([round(x, 3) for (x,) in signal] for signal in (exact.u, exact.y))
        assert ei.identify(ei.Trajectory(exact.u, y), max_states=2, error=5e-4).system.n == 1
        assert ei.certify(ei.Trajectory(exact.u, y), max_states=2).looks_rounded
        report = ei.certify(ei.Trajectory(u, y), max_states=2, error="auto")
        assert report.verdict == "undecided" and "exactid[scipy]" in report.reason
    """
    subprocess.run([sys.executable, "-c", script], check=True)


NOISY = rounded(HEATER.simulate(inputs(60)), 3)
STEP = rounded(HEATER.simulate([1] * 40), 3)
SHIFTED = rounded(ei.Model(HEATER.system, output_offset=[20]).simulate(inputs(60)), 8)


@pytest.mark.parametrize(
    ("data", "N", "error", "verdict", "states", "cure"),
    [
        (NOISY, 4, "5e-4", "informative", (2, 2), None),
        (NOISY, 4, 9, "informative", (0, 0), None),
        (NOISY, 4, "1e-6", "inconsistent", (5, None), "error"),
        (NOISY, 1, "5e-4", "inconsistent", (2, None), "bounds"),
        (NOISY, 2, "3e-4", "undecided", (2, None), "error"),
        (NOISY, 4, "0.08", "undecided", (1, None), "richer"),
        (NOISY[:8], 4, "5e-4", "not_informative", (2, 2), "rest"),
        (NOISY[:0], 4, "5e-4", "not_informative", (0, None), "next"),
        (STEP, 4, "5e-4", "not_informative", (2, 2), "rest"),
        (SHIFTED, 4, "5e-9", "informative", (3, 3), "offset"),
        (SHIFTED, 2, "5e-9", "inconsistent", (3, None), "offset"),
    ],
)
def test_verdicts(data, N, error, verdict, states, cure):
    report = ei.certify(data, max_states=N, error=error)
    assert (report.verdict, report.states_at_least, report.states) == (verdict, *states)
    assert getattr(remedy(report), "code", None) == cure
    copy = pickle.loads(pickle.dumps(report))
    assert copy == report
    if verdict == "undecided":
        with pytest.raises(ei.NoWitnessError):
            ei.certificate(copy)
    else:
        assert ei.verify(ei.certificate(copy), data=data)
        assert "off by at most" in ei.latex_proof(copy)


def test_exact_outputs_beside_inputs_with_a_bound():
    data = ei.System("1/3", 1, 1).simulate(inputs(30))
    for options in ({"input_error": "1e-6"}, {"error": "1e-500", "input_error": "1e-500"}):
        assert ei.identify(data, max_states=3, **options).system.n == 1


def test_a_bound_that_swamps_the_start_of_a_growing_output_is_pointed_out():
    report = ei.certify(in_floats(REACTOR, inputs(160, 2)), max_states=6, error="auto")
    assert report.states_at_least < 4
    assert "coefficients_open" in codes(report)


def test_rest_is_pointed_out_either_way():
    step = rounded(HEATER.system.simulate([1] * 40), 6)
    assert "at_rest=True settles it" in ei.certify(step, max_states=3, error="auto").reason
    moving = rounded(ei.Model(HEATER.system, [1, 0]).simulate(inputs(40)), 6)
    report = ei.certify(moving, max_states=3, error="auto", at_rest=True)
    assert (remedy(report).code, remedy(report).states) == ("not_rest", 2)


def test_each_output_has_its_own_equation():
    system = ei.System(
        [[0.8, 0.1, 0], [-0.2, 0.7, 0.1], [0, 0, 0.5]], [1, 0, 1], [[1, 0, 1], [0, 25, 0]]
    )
    model = ei.identify(rounded(system.simulate(inputs(80)), 2), max_states=3, error="auto")
    subjects = [f"{law.signal}(t + {law.shift})" for law in model.intervals]
    assert [str(equation.lhs) for equation in model.equations] == subjects
    assert [law.signal for law in model.intervals] == ["y1", "y2"]


@pytest.mark.parametrize("seed", range(4))
def test_noise_is_not_shaved_by_wildly_unstable_modes(seed):
    draw, exact = random.Random(seed), HEATER.simulate(inputs(150, seed=seed))
    data = ei.Trajectory(exact.u, [round(float(y) + draw.gauss(0, 0.02), 3) for (y,) in exact.y])
    for row in ei.order_profile(data, max_states=4):
        assert all(abs(complex(pole)) < 1.5 for pole in row.model.poles())


def test_an_unstable_model_is_pointed_out():
    data = rounded(ei.System(1.2, 1, 1).simulate(inputs(20)), 3)
    assert "for n = 1 the model is unstable" in " ".join(
        str(ei.order_profile(data, max_states=1)).split()
    )
    assert "unstable" not in str(ei.order_profile(NOISY, max_states=2))


def test_columns_that_are_all_zero():
    data = ei.Trajectory([0, 0], [[0, 1], [0, -3]])
    assert ei.certify(data, max_states=2, error=[0, 1], at_rest=True).verdict == "not_informative"
    data = ei.Trajectory([0, 0], [[0, 2], [-2, 0]])
    assert ei.order_profile(data, max_states=1, error=["1e-6", 1], at_rest=True)[1].misfit == 2e6


def test_the_lag_bound_limits_the_states():
    report = ei.certify(NOISY, max_lag=1, max_states=5, error="5e-4")
    assert report.verdict == "inconsistent"
    assert "a lag of L allows 1" in report.reason


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"error": -1}, "must not be negative"),
        ({"error": "small"}, "'small' is not a number"),
        ({"error": float("nan")}, "not a finite number"),
        ({"error": True}, "not a number"),
        ({"error": [1, 2, 3]}, "3 values for 2 outputs"),
        ({"error": []}, "0 values"),
        ({"input_error": [[1], [2]]}, "input_error"),
    ],
)
def test_bad_bounds(options, words):
    with pytest.raises(ei.InputError, match=words):
        ei.certify(GOOD, **BOUNDS, **options)


def test_models_and_profiles_can_be_stored():
    model, rows = (
        ei.identify(NOISY, max_states=3, error="auto"),
        ei.order_profile(NOISY, max_states=2),
    )
    copy, stored = pickle.loads(pickle.dumps((model, rows)))
    assert (copy, copy.misfit, copy.intervals) == (model, model.misfit, model.intervals)
    assert (stored, str(stored)) == (rows, str(rows))


def test_orders_of_exact_data_end_at_zero():
    rows = ei.order_profile(ei.System("1/3", 1, 1).simulate(inputs(20)), max_states=2)
    assert [(row.floor > 0, row.misfit > 0) for row in rows] == [(1, 1), (0, 0), (0, 0)]
    assert ei.verify(ei.certificate(rows))


def test_orders_weigh_outputs_by_their_scales():
    exact = HEATER.simulate(inputs(40))
    data = ei.Trajectory(exact.u, [(round(y, 5), round(1000 * y)) for (y,) in exact.y])
    row = ei.order_profile(data, max_states=2, error=["1e-5", 1])[2]
    assert Fraction(1, 20) < row.floor < row.misfit <= Fraction(1, 2)
    assert row.model.misfit <= row.misfit


def test_minimax_agrees_with_a_linear_program():
    from scipy.optimize import linprog

    draw = random.Random(0)
    rows = [[draw.choice([-1, 0, 1]) for _ in range(6)] for _ in range(200)]
    target = [draw.choice([-1, 0.3, 1]) * draw.random() + row[0] / 2 for row in rows]
    sides = [([s * x for x in row] + [-1], s * b) for row, b in zip(rows, target) for s in (1, -1)]
    best = linprog([0] * 6 + [1], *zip(*sides), bounds=(None, None)).fun
    z = minimax(rows, target, 2)
    found = max(abs(b - reference.dot(row, z)) for row, b in zip(rows, target))
    assert found == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_a_tall_matrix_is_counted_without_building_Q(seed):
    draw = random.Random(seed)
    data = arbitrary_data(seed)[0][: draw.randint(0, 5)]
    errors = tuple(fmpq(draw.choice([0, 1, 1, 9]), 8) for _ in range(data.m + data.p))
    counts = Counts(replace(to_record(data, at_rest=seed % 2), errors=errors))
    for k in range(5):
        rows = counts.all_rows(k)
        short, whole = counts._short_form(k, rows, ()), counts.form(k, rows)
        assert positive_eigenvalues(short) == positive_eigenvalues(whole)


@pytest.mark.parametrize("seed", [9, 15, 31])
def test_inputs_that_are_much_coarser_than_the_outputs(seed):
    rng = numpy.random.default_rng([10, seed])
    matrices, data = formats.open_loop(rng, "inputs at 2 places, outputs `%g`")
    report = ei.certify(data, max_states=4, error="auto")
    assert (report.verdict, report.states) == ("informative", len(matrices[0]))
