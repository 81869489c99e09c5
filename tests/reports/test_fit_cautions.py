"""Records on which a least-squares fit would mislead, and sentences that would be false."""

import pickle
import re
import shutil
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from scipy.signal import lfilter

import exactid as ei

from ..cases import FIXTURES, codes
from ..display.test_proofs import overfull
from ..noisy_records import clear_record, disturbed_record

pytestmark = pytest.mark.filterwarnings("ignore::exactid.ExactidNote")

MEASURED = FIXTURES / "measured"
RNG = np.random.default_rng(0)
U = np.repeat(RNG.integers(-2, 3, 30), 10)
NOISE = 0.02 * RNG.normal(size=len(U))
Y = 20 + lfilter([0, 0.2], [1, -0.9], U) + NOISE


def record(name):
    return ei.read_trajectory(MEASURED / f"{name}.csv")


@cache
def fitted(name, **known):
    return ei.fit(record(name), **known)


def fit_of(u, y, max_states=2, **known):
    return ei.fit(ei.Trajectory(np.round(u, 4), np.round(y, 4)), max_states=max_states, **known)


def flat(text):
    return " ".join(str(text).split())


@pytest.mark.parametrize(("name", "true"), [("drift", 2.62), ("load-step", 0.92)])
def test_a_bent_gain_is_named_beside_a_better_one(name, true):
    found = fitted(name, max_states=4)
    assert codes(found) == ["gain_open"]
    own, second = map(float, re.findall(r"has (-?[\d.]+)", found.cautions[0].text))
    assert own == pytest.approx(found.gain[0][0], rel=0.01)
    assert second == pytest.approx(true, rel=0.2)


def test_a_ramp_is_not_passed_off_as_an_integrator():
    _, states, _, data = disturbed_record(73)
    found = ei.fit(data, max_states=states + 1)
    assert "gain_open" in codes(found)


def test_a_load_step_does_not_leave_a_model_without_states():
    u = 1.0 * (np.arange(300) // 20 % 2 == 0)
    found = fit_of(u, lfilter([0, 0.2], [1, -0.9], u) + 1.5 * (np.arange(300) > 130) + NOISE, 3)
    assert found.states and "gain_open" in codes(found)


def test_coloured_noise_neither_hides_a_slow_mode_nor_adds_states():
    slow, process = fitted("slow-mode-dropped", max_states=3), fitted("process-noise")
    assert (slow.states, codes(slow), process.states, codes(process)) == (2, [], 2, [])
    assert slow.gain[0][0] == pytest.approx(1.25, rel=0.1)


def test_a_late_step_is_found_and_the_range_is_stated():
    found = fitted("late-step", max_states=3, steady=True, delay="auto")
    assert (found.states, found.delay, codes(found)) == (1, 40, [])
    assert "searched from 0 to 50" in str(found)


@pytest.mark.parametrize("late", [52, 60, 75])
def test_a_dead_time_beyond_the_search_gets_a_caution(late):
    u = 1.0 * (np.arange(100) >= 5)
    y = lfilter([0] * late + [0, 0.2], [1, -0.9], u) + NOISE[:100]
    found = fit_of(u, y, 4, steady=True, delay="auto")
    assert "dead_time" in codes(found) and "ends at 50 samples" in flat(found)


def test_a_dead_time_is_found_after_a_long_quiet_start():
    u = 1.0 * (np.arange(2400) >= 2200)
    y = lfilter([0] * 21 + [0.2], [1, -0.9], u) + np.tile(NOISE, 8)
    assert fit_of(u, y, 1, delay="auto").delay in (20, 21)


def test_the_misfit_promised_for_a_dead_time_is_that_of_the_whole_record():
    (caution,) = fitted("delay-promise", max_states=2).cautions
    assert "6 samples late" in caution.text and "about 0.19 with 1 state" in caution.text


@pytest.mark.parametrize(("name", "value"), [("fault-code", -999), ("dropouts", 0)])
def test_outliers_are_named_before_anything_is_concluded(name, value):
    (caution,) = fitted(name, max_states=2).cautions
    rows = [t + 2 for t, (y,) in enumerate(record(name).y) if y == value]
    assert (caution.code, f" {', '.join(map(str, rows))} of " in caution.text) == ("outlier", True)


@pytest.mark.parametrize("value", [-999, 0])
@pytest.mark.parametrize(
    ("times", "named"), [([0], "0"), ([299], "299"), (range(100, 115), "100 to 114")]
)
def test_a_fault_at_either_end_or_over_many_rows(times, named, value):
    y = Y.copy()
    y[list(times)] = value
    assert fit_of(U, y, 3).cautions[0].text.startswith(f"In t = {named}, y1 is")


def test_faults_that_wreck_the_model():
    for times in (range(5), range(296, 300), range(0, 300, 5)):
        y = Y.copy()
        y[list(times)] = 0
        assert codes(fit_of(U, y, 3)) == ["outlier"]
    u = np.where(np.arange(len(U)) == 77, -999, U)
    for delay in (None, 3):
        assert fit_of(u, Y, delay=delay).cautions[0].text.startswith("In t = 77, u1 is")


def test_what_is_no_outlier():
    assert not ei.fit(clear_record(78)[1], max_states=3).cautions  # a large initial state
    step = 1.0 * (np.arange(400) >= 10)
    coarse = lfilter([0, 0.6], [1, -0.7], step).round(1)
    assert "outlier" not in codes(fit_of(step, coarse))
    # A sensor that is a sample late at some steps, and not at others.
    u = np.repeat(np.arange(30) % 2, 20)
    y = np.where(np.arange(600) // 40 % 3, u, np.r_[0, u[:-1]]) + np.tile(NOISE, 2)
    assert "outlier" not in codes(fit_of(u, y))


@pytest.mark.parametrize("name", ["slow-multisine", "static-open-loop"])
def test_a_slow_or_held_input_gets_no_caution(name):
    assert codes(fitted(name, max_states=2)) == []


@pytest.mark.parametrize("gain", [2, -2])
def test_a_static_plant_on_a_smooth_input_is_not_taken_for_feedback(gain):
    u = lfilter([0.01], np.poly([0.9, 0.9]), U)
    assert "no_input_effect" not in codes(fit_of(u, gain * u + NOISE))


def test_many_outputs_are_refused_at_once():
    with pytest.raises(ei.InputError, match=r"300 samples of 64 outputs .* in groups"):
        fit_of(U, np.outer(Y, np.ones(64)))


@pytest.mark.parametrize("flag", ["steady", "feedthrough", "offset", "at_rest"])
@pytest.mark.parametrize("value", ["no", None, np.ones(2)])
def test_a_flag_is_true_or_false(flag, value):
    call = partial(ei.fit, record("fresh"), max_states=0)
    if value is None and flag in ("steady", "at_rest"):
        assert call(**{flag: None}) == call()
    else:
        with pytest.raises(ei.InputError, match=f"{flag} must be True or False"):
            call(**{flag: value})


def test_numbers_beyond_floats(cli):
    done = cli("orders -N 1 --at-rest --pick 0", MEASURED / "huge-values.csv")
    assert (done.status, "this model has -8.3e+398" in flat(done.out)) == (0, True)
    for command in ("fit -N 1", f"score {MEASURED / 'fitted-model.json'}"):
        done = cli(command, MEASURED / "huge-clock.csv")
        assert (done.status, "--sample-time" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("name", "known", "claim", "systems"),
    [
        ("not-at-rest", {"at_rest": True}, "from rest", "that start from rest, with no offset"),
        ("offset", {"offset": False}, "without an offset", "any initial state, with no offset"),
        ("offset", {"offset": True}, "", "any initial state, with any offset"),
    ],
)
@pytest.mark.parametrize("find", [ei.fit, ei.order_profile])
def test_floors_state_their_assumptions(find, name, known, claim, systems):
    found = find(record(name), max_states=2, **known)
    for shown in map(flat, (found, ei.latex(found), pickle.loads(pickle.dumps(found)))):
        assert systems in shown
        assert all(claim in said for said in re.findall(r"[Nn]o system .*?\.", shown))
    assert {"at_rest": False, "offset": False} | known == {
        key: found.as_dict()[key] for key in ("at_rest", "offset")
    }


def test_a_score_leaves_out_what_a_dead_time_would_explain():
    A, ends = np.eye(61, k=-1), np.eye(61)
    A[0, 0] = 0.9
    model = ei.System(A, ends[:, :1], ends[-1:])
    found = ei.score(model, record("noise"))
    assert (found.samples, codes(found)) == (2, ["no_spare_samples"])
    assert "even noise could score well" in flat(ei.latex(found))
    longer = ei.score(model, ei.Trajectory(0 * U, NOISE.round(4)))
    assert (longer.samples, codes(longer), longer.fit[0] < 2) == (240, [], True)


def test_a_score_doubts_many_short_runs():
    runs = [ei.Trajectory(U[t : t + 2], NOISE[t : t + 2].round(4)) for t in range(0, 100, 2)]
    assert codes(ei.score(ei.System(0.9, 0.001, 1), runs)) == ["no_spare_samples"]


@pytest.mark.parametrize(
    ("clock", "said"),
    [("Time (min)", "s (sample time 60 s)"), ("time", "clock units (sample time 1 clock unit)")],
)
def test_times_have_their_unit(cli, tmp_path, clock, said):
    rows = (f"{t},{u},{y:.3f}" for t, (u, y) in enumerate(zip(U, Y)))
    (tmp_path / "log.csv").write_text("\n".join([f"{clock},u,y", *rows]))
    assert said in cli("fit log.csv -N 1").out
    assert "samples (no sample time" in cli("fit -N 1", MEASURED / "fresh.csv").out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_fragments_keep_to_their_digits_and_fit_a_column(tmp_path):
    two = ei.Trajectory(np.c_[U, U[::-1]], np.c_[Y, 1e-7 * NOISE.cumsum()].round(12))
    late = fitted("late-step", max_states=3, steady=True, delay="auto")
    results = [fitted("load-step", max_states=4), late, ei.fit(two, max_states=3, pick=3)]
    results += [ei.order_profile(two[:30], max_states=2, error=[0.123, 1], input_error=0.0123)]
    results += [ei.score(results[2].model, two), results[3][1]]
    for result in results:
        decimals = re.findall(r"\d+\.\d+", ei.latex(result, digits=2))
        assert decimals and all(len(x.replace(".", "").strip("0")) <= 2 for x in decimals)
    assert not overfull([ei.latex(x, digits) for x in results for digits in (None, 12)], tmp_path)


def test_a_floor_stays_one_at_any_digits():
    found = fitted("load-step", max_states=4)
    rows = re.findall(r"\$\d\$ & \$([\d.]+)\$ & \$([\d.]+)\$", ei.latex(found, digits=1))
    assert len(rows) == 5
    for row, (floor, misfit) in zip(found.orders, rows):
        assert Fraction(floor) <= row.floor and row.misfit <= Fraction(misfit)


@pytest.mark.parametrize(
    ("A", "x0"),
    [
        ([["0.8998"]], [1]),
        ([["0.7071", "-0.7071"], ["0.7071", "0.7071"]], [1, 0]),
        ([["1.5", 0], [0, "1/3"]], ["1/7", 1]),
    ],
)
def test_rounded_outputs_are_the_exact_ones_rounded(cli, tmp_path, A, x0):
    ei.write_system("m.json", ei.Model(ei.System(A, [[1]] * len(A), [[1] * len(A)]), x0))
    (tmp_path / "u.csv").write_text("\n".join(["u", *map(str, U)]))
    exact, short = (cli(f"simulate m.json u.csv --json {x}").json["y"] for x in ("", "--digits 6"))
    for (y,), (rounded,) in zip(exact, short, strict=True):
        assert Fraction(rounded) == Fraction(f"{float(Fraction(y)):.6g}")


def test_long_exact_outputs_are_announced(cli, tmp_path):
    (tmp_path / "u.csv").write_text("\n".join(["u", *map(str, np.tile(U, 6))]))
    call = f"simulate {MEASURED / 'fitted-model.json'} u.csv"
    done, short = cli(call), cli(f"{call} --digits 8")
    assert "6 MB" in done.err and "--digits" in done.err and 5e6 < len(done.out) < 7e6
    assert "MB" not in short.err and len(short.out) < 20 * 1800
    assert cli(f"{call} --digits 0").status == 2


def test_fit_does_not_advise_itself():
    (caution,) = ei.fit(disturbed_record(262)[3]).cautions
    assert caution.code == "gain_open" and "fit settles" not in caution.text


def test_far_errors_at_an_assumed_start_put_it_in_doubt():
    data = ei.read_trajectory(FIXTURES / "measured" / "not-at-rest.csv")
    (caution,) = ei.fit(data, max_states=2, at_rest=True).cautions
    assert "leave out at_rest" in caution.text
    assert "outlier" not in [caution.code for caution in ei.fit(data, max_states=2).cautions]
