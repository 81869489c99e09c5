"""`fit` and `score` on records as people make them."""

import subprocess
import sys
from dataclasses import replace
from functools import cache
from math import log

import numpy as np
import pytest
from scipy.signal import lfilter

import exactid as ei
from exactid.data.trajectory import to_record
from exactid.inexact.search.least_squares import least_squares
from exactid.inexact.squares.misfits import squares
from exactid.rational.numbers import ONE

from ...cases import FIXTURES, MORE, arbitrary_data
from ...noisy_records import clear_record, rms, simulate

MEASURED = FIXTURES / "measured"
RNG = np.random.default_rng(0)
U, NOISE = RNG.normal(size=200).round(2), 0.02 * RNG.normal(size=200)


def record(name):
    return ei.read_trajectory(MEASURED / f"{name}.csv")


@cache
def fitted(name, max_states=2, **known):
    return ei.fit(record(name), max_states=max_states, **known)


def noisy(top, bottom, u=U, level=0):
    return ei.Trajectory(u, (lfilter(top, bottom, u) + level + NOISE[: len(u)]).round(4))


def codes(result):
    return [caution.code for caution in result.cautions]


def errors(model, data):
    return np.float64(np.array(model.simulate(data.u).y) - np.array(data.y))


@pytest.mark.parametrize("seed", range(4 * MORE))
def test_white_noise(seed):
    n, data, true = clear_record(seed)
    found = ei.fit(data, max_states=n + 1)
    row, true = found.orders[n], rms(true, found.scale)
    assert (found.states, found.cautions) == (n, ())
    assert true / 1.25 <= row.floor <= row.misfit <= true
    assert row.held_out == pytest.approx(true, rel=0.2)
    assert all(a.misfit >= b.misfit for a, b in zip(found.orders, found.orders[1:]))


def test_the_misfit_is_the_models_and_nothing_depends_on_the_limit():
    found = fitted("spike")
    for row in found.orders:
        assert 0.9998 * row.misfit < rms(errors(row.model, record("spike"))) <= row.misfit
    assert fitted("spike", 1).orders == found.orders[:2]


def test_a_step_leaves_the_gain_open_until_its_start_is_known():
    (caution,) = fitted("step").cautions
    assert (caution.code, "steady=True" in caution.text) == ("gain_open", True)
    found = fitted("step", steady=True)
    assert (found.states, found.cautions, found.gain[0][0]) == (2, (), pytest.approx(2, abs=0.01))
    resting = found.model.simulate([0] * 3).y
    assert resting[0] == resting[2]


def test_each_steady_run_starts_at_its_own_equilibrium():
    runs = []
    for first in (1, 4):
        u = np.r_[first, np.full(39, first + 2)]
        runs.append(ei.Trajectory(u, simulate((0.8, 0.4, 1, 0), u, [2 * first])[:, 0] + NOISE[:40]))
    found = ei.fit(runs, max_states=1, steady=True, offset=False)
    assert found.orders[1].misfit < rms(NOISE[:40])
    (one,), (four,) = found.model.initial_states
    assert four == 4 * one != 0


def test_a_constant_input_leaves_the_gain_open_unless_the_plant_was_at_rest():
    assert codes(fitted("constant-input", 1)) == ["gain_open"]
    data = noisy([0, 0.2], [1, -0.9], np.ones(60))
    assert "at_rest=True" in ei.fit(data, max_states=1).cautions[0].text
    found = ei.fit(data, max_states=1, at_rest=True)
    assert (found.cautions, found.model.x0) == ((), (0,))
    assert found.gain[0][0] == pytest.approx(2, abs=0.02)


def test_a_step_that_has_not_settled_leaves_the_gain_open():
    data = noisy([0, 0.002], [1, -0.998], 1.0 * (np.arange(200) >= 10))
    assert codes(ei.fit(data, max_states=1, steady=True)) == ["gain_open"]


def test_a_spike_is_named_and_can_be_cut_out(cli, tmp_path):
    found = fitted("spike")
    assert (codes(found), "row 72 " in found.cautions[0].text) == (["outlier"], True)
    assert (found.poles[0], found.gain[0][0]) == pytest.approx((0.9, 2.03), abs=0.005)
    lines = (MEASURED / "spike.csv").read_text().splitlines()
    lines[71] = lines[71].split(",")[0] + ","
    (tmp_path / "cut.csv").write_text("\n".join(lines))
    cut = cli("fit cut.csv -N 1 --gaps split --json").json
    assert (cut["cautions"], float(cut["orders"][1]["misfit"]) < 0.025) == ([], True)
    assert "row 73: the samples after a gap" in cli("fit cut.csv --gaps split --steady").err


def test_drifting_noise_gets_stable_models_and_no_further_states():
    found = fitted("drifting-noise", 4)
    assert found.states == 1
    for row in found.orders[1:]:
        assert max(abs(np.linalg.eigvals(np.array(row.model.A, dtype=float)))) <= 1


def test_an_integrator_away_from_zero():
    found = ei.fit(noisy([0, 0.1], [1, -1], U + 0.5, level=20), max_states=2)
    assert (found.states, found.poles[0]) == (1, pytest.approx(1, abs=2e-4))
    assert found.orders[1].misfit < rms(NOISE)
    assert found.gain is None or codes(found) == ["gain_open"]


def test_an_unstable_plant_in_closed_loop():
    x, u, y = np.zeros(2), [], []
    for reference, noise in zip(U, NOISE):
        u.append(round(reference - 0.7 * x[0], 3))
        y.append(round(x[0] - 2 * x[1] + noise, 3))
        x = [1.2, 0.6] * x + u[-1]
    found = ei.fit(ei.Trajectory(u, y), max_states=3)
    assert (codes(found), found.poles) == (["unstable"], pytest.approx((1.2, 0.6), abs=0.005))
    assert found.orders[2].misfit < rms(NOISE)
    assert ei.verify(ei.certificate(found))
    again = ei.score(found.model, ei.Trajectory(u[50:], y[50:]))
    assert (codes(again), again.fit[0] > 98) == (["unstable"], True)


def test_dead_time_is_named_found_and_saved():
    assert "dead_time" in codes(fitted("dead-time"))
    found = fitted("dead-time", delay="auto")
    assert (found.states, found.cautions, found.delay in (12, 13)) == (1, (), True)
    assert found.gain[0][0] == pytest.approx(2, abs=0.02)
    assert found.model.system.n == 1 + found.delay
    late = errors(found.model, record("dead-time"))
    assert not late[: found.delay].any()
    assert rms(late[found.delay :]) == pytest.approx(float(found.orders[1].misfit), rel=1e-4)


def test_dead_time_in_the_middle_of_a_lively_record():
    found = ei.fit(noisy([0] * 8 + [1, 0.3], [1, -1.2, 0.5])[30:], max_states=2, delay="auto")
    assert (found.delay, found.states) == (7, 2)


@pytest.mark.parametrize("steady", [True, False])
def test_a_dead_time_does_not_swallow_the_start_of_a_step_response(steady):
    u = np.r_[0, np.full(199, 10)]
    data = noisy([0] * 16 + [0.004], np.poly([0.96, 0.9]), u)
    found = ei.fit(data, max_states=2, steady=steady, delay="auto")
    assert (found.states, 12 <= found.delay <= 18) == (2, True)
    assert found.gain[0][0] == pytest.approx(1, abs=0.02) if steady else found.cautions


def test_no_feedthrough_is_named_where_it_holds():
    assert "feedthrough=False" in str(ei.fit(noisy([0, 1], [1, -0.5]), max_states=1))
    assert "feedthrough=False" not in str(ei.fit(noisy([1, 1], [1, -0.5]), max_states=1))
    assert fitted("fresh", 1, feedthrough=False).model.D.is_zero_matrix


def test_noise_alone_and_outputs_that_never_move():
    for y in (NOISE.round(4), 0 * U + 3):
        found = ei.fit(ei.Trajectory(U, y), max_states=1)
        assert (found.states, codes(found)) == (0, ["no_input_effect"])
    assert found.orders[0].misfit == 0


def test_units_and_scales_change_nothing_else():
    y = np.c_[lfilter([0, 1], [1, -0.5], U), lfilter([0, 2], [1, -0.5], U)] + NOISE[:, None]
    plain = ei.fit(ei.Trajectory(U, y), max_states=1, scale=[1, 2])
    other = ei.fit(ei.Trajectory(U * 1e-9, y * [1, 1e7] + 1e9), max_states=1, scale=[1, 2e7])
    assert float(other.orders[1].misfit) == pytest.approx(float(plain.orders[1].misfit), rel=1e-3)
    assert other.gain[1][0] == pytest.approx(1e16 * plain.gain[1][0], rel=1e-3)


def test_many_short_runs_and_empty_ones():
    data = noisy([0, 1], [1, -0.8], level=5)
    runs = [data[:0], data[:1], *(data[t : t + 9] for t in range(2, 190, 10))]
    found = ei.fit(runs, max_states=2)
    assert (found.states, found.poles[0]) == (1, pytest.approx(0.8, abs=0.005))
    assert ei.verify(ei.certificate(found), data=runs, model=found.model)


@pytest.mark.parametrize("seed", [5, 10, 12, 47, 79, *range(100, 100 + 4 * MORE)])
def test_any_data_give_a_proven_fit_or_are_too_short(seed):
    data, known = arbitrary_data(seed)[0], [{"steady": True}, {"at_rest": True}, {}][seed % 3 - 1]
    for row in ei.order_profile(data, max_states=2, offset=seed % 2) if len(data) else ():
        assert set(codes(row)) <= {"gain_open", "unstable"}
    try:
        found = ei.fit(data, max_states=3, **known)
    except ei.InputError:
        assert len(data) < 12
    else:
        assert ei.verify(ei.certificate(found), data=data, model=found.model)


def test_the_search_alone_honours_the_records_assumptions():
    data = to_record(noisy([0, 1], [1, -0.8]), at_rest=True)
    model = least_squares(data, 1, (ONE,))
    assert (model.states, model.constants) == (((0,),), ())
    assert float(squares(model, data).sums[0]) < np.sum(NOISE**2)
    assert least_squares(replace(data, at_rest=False, offset=True), 1, (ONE,)).constants


def test_the_command(cli, tmp_path):
    rows = zip(record("fresh").u, record("fresh").y)
    lines = [f"{t / 4},{float(u)},{float(y)}" for t, ((u,), (y,)) in enumerate(rows)]
    (tmp_path / "log.csv").write_text("\n".join(["time,u,y", *lines]))
    done = cli("fit log.csv -N 2 --json -o m.json --certificate c.json --plot f.svg")
    found, model = done.json, ei.read_model("m.json")
    assert (done.status, found["states"], found["delay"], found["cautions"]) == (0, 1, 0, [])
    assert found["gain"] == [[pytest.approx(2, abs=0.1)]]
    assert [set(row) for row in found["orders"]] == [{"states", "floor", "misfit", "held_out"}] * 3
    assert model.dt == model.system.to_scipy().dt == 0.25
    assert cli("verify c.json --data log.csv --model m.json").status == 0
    lasts = -0.25 / log(float(model.A[0]))
    assert f"time constants: {lasts:.3g} " in cli("fit log.csv -N 1").out
    assert cli("fit log.csv -N 2 --pick 2 --json").json["states"] == 2
    assert cli("score m.json log.csv --json --plot s.svg").json["fit"][0] > 95
    assert (tmp_path / "s.svg").stat().st_size and (tmp_path / "f.svg").stat().st_size


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--scale 0", "--scale must be positive"),
        ("--scale -1", "--scale must be positive"),
        ("--scale 1,2", "2 values"),
        ("--scale auto", "not a number"),
        ("--scale 1e999", "between"),
        ("--pick 7", "more than -N 6"),
        ("-N 40 --pick 30", "too short"),
        ("--delay 58", "too short"),
        ("--delay 60", "leaves nothing"),
        ("--delay 1.5", "whole number"),
        ("--steady --at-rest", "give one"),
    ],
)
def test_bad_calls(cli, flags, cause):
    done = cli(f"fit {flags}", MEASURED / "fresh.csv")
    assert (done.status, cause in done.err) == (2, True), done.err


@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
def test_orders_stop_where_the_record_does(cli):
    assert len(ei.fit(record("ten-rows"), max_states=10_000).orders) == 2
    assert len(ei.order_profile(record("ten-rows"), max_states=10_000)) == 11
    assert len(ei.order_profile(record("ten-rows"), max_states=12)) == 13
    assert cli("orders -N 10000 --pick 11", MEASURED / "ten-rows.csv").status == 2
    for rows, cause in ((0, "no samples"), (4, "too short")):
        with pytest.raises(ei.InputError, match=cause):
            ei.fit(record("fresh")[:rows])


@pytest.mark.parametrize(
    ("name", "states", "expected"),
    [("step", 2, ["gain_open"]), ("constant-input", 1, ["gain_open"]), ("fresh", 1, [])],
)
def test_orders_says_when_the_gain_is_open(cli, name, states, expected):
    done = cli(f"orders -N {states} --pick {states} --offset --json", MEASURED / f"{name}.csv")
    assert [caution["code"] for caution in done.json["cautions"]] == expected


def test_a_score_fits_the_initial_state_and_nothing_else():
    assert ei.score(fitted("spike").model, record("fresh")).fit[0] > 95
    system, data = ei.System(0.8, 1, 1), noisy([0, 1], [1, -0.8])
    found = ei.score(system, [data[20:90], data[100:]])
    true = np.r_[NOISE[20:90], NOISE[100:]]
    assert 0.98 * rms(true) < found.rms[0] <= 1.001 * rms(true)
    spread = np.std(np.float64(data.y[20:90] + data.y[100:]))
    assert found.fit[0] == pytest.approx(100 * (1 - found.rms[0] / spread))
    assert ei.score(system, noisy([0, 1], [1, -0.8], level=3)).rms[0] > 2.9


def test_a_score_of_a_model_with_many_states():
    data = noisy([0] * 21 + [1], [1, -0.8])
    found = ei.fit(data, max_states=1, delay=20)
    assert ei.score(found.model, data[40:]).rms[0] < rms(NOISE)
    with pytest.raises(ei.InputError, match="too short"):
        ei.score(found.model, data[:21])
    with pytest.raises(ei.InputError, match="m = 2"):
        ei.score(ei.examples.four_tank, data)


def test_pictures_hold_the_data_and_the_model():
    found, data = fitted("dead-time", delay="auto"), record("dead-time")
    _, outputs, _, inputs = ei.plot_fit(found).child_axes
    dots, line = outputs.lines
    assert dots.get_xydata()[0].tolist() == [found.delay, float(data.y[found.delay][0])]
    own = np.float64(found.model.simulate(data.u).y)[found.delay :, 0]
    assert line.get_ydata() == pytest.approx(own, abs=0.005)
    assert inputs.lines[0].get_ydata()[-1] == 10
    assert len(ei.plot_score(ei.score(found.model, data)).child_axes) == 3


def test_without_numpy():
    script = """if True:
        import sys
        sys.modules["numpy"] = sys.modules["scipy"] = None
        import exactid as ei
        from exactid.inexact.squares.floors import floors
        data = ei.read_trajectory(sys.argv[1])[:20]
        print(floors(data._exact, [1], (1,)), ei.order_profile(data, max_states=1)[1].cautions)
        ei.fit(data)
    """
    call = [sys.executable, "-c", script, MEASURED / "fresh.csv"]
    done = subprocess.run(call, capture_output=True, text=True)
    assert (done.stdout, "exactid[scipy]" in done.stderr) == ("None ()\n", True)
