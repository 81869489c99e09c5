"""``validation="auto"``: the test on fresh samples, and the stop that rests on it."""

import pickle
import random
from fractions import Fraction

import pytest

import exactid as ei

from ..cases import BOUNDS, FIXTURES, PAPER

MOTOR = FIXTURES / "plants" / "motor.json"
SENSOR = {"max_states": 3, "error": "0.00005", "levels": (-12, 12)}
GAIN = {"max_states": 0, "error": "0.01", "validation": "auto"}


def step_error(data):
    """The largest error of the motor's step response, as a share of its last value."""
    model, true = ei.identify(data, max_states=3, error="0.00005"), ei.read_system(MOTOR)
    ours, theirs = (system.simulate([1] * 50).y for system in (model.system, true))
    return max(abs(a - b) for (a,), (b,) in zip(ours, theirs)) / theirs[-1][0]


def gain_of_two(length, off=0, at=-1):
    """y = 2 u, with one output that is off."""
    u = [(-1) ** t for t in range(length)]
    y = [Fraction(2 * x) for x in u]
    y[at] += Fraction(off)
    return ei.Trajectory(u, y)


def test_the_motor_gets_a_model_that_forecasts():
    short = ei.run_experiment(ei.read_model(MOTOR), **SENSOR)
    run = ei.run_experiment(ei.read_model(MOTOR), validation="auto", **SENSOR)
    assert (len(short.data), short.forecast, run.data[:10]) == (10, None, short.data)
    assert step_error(run.data) < 0.05 < step_error(short.data)
    assert run.forecast and not run.gave_up and len(run.data) <= 40
    # The miss is that of the model which a user would get from the earlier samples.
    earlier = run.forecast.earlier
    model = ei.identify(run.data[:earlier], max_states=3, error="0.00005")
    errors = [abs(a - b) for (a,), (b,) in zip(model.simulate(run.data.u).y, run.data.y)]
    assert run.forecast.miss == pytest.approx(float(max(errors[earlier:]) * 20_000), rel=0.01)
    assert earlier + run.forecast.fresh == len(run.data)
    assert pickle.loads(pickle.dumps(run)).forecast == run.forecast


@pytest.mark.parametrize(("off", "miss"), [(0, 0), ("0.05", 5), ("0.050001", 5.01)])
@pytest.mark.parametrize("at", [-1, -10])
def test_five_error_bounds_pass_and_no_more(off, miss, at):
    test = ei.OnlineExperiment(data=gain_of_two(14, off, at), **GAIN).forecast
    assert (test.earlier, test.fresh, test.miss, test.passed) == (4, 10, miss, miss <= 5)


def test_only_fresh_samples_count_and_a_long_record_has_more():
    data = gain_of_two(80, "0.07", at=59)
    test = ei.OnlineExperiment(data=data, max_states=0, rms="0.01", validation="auto").forecast
    assert (test.earlier, test.fresh, test.passed) == (60, 20, True)


def test_it_goes_on_from_a_log_as_it_would_have():
    options = {"max_states": 2, "error": "5e-5", "validation": "auto"}
    data = ei.run_experiment(ei.examples.heater, **options).data
    for t in range(len(data)):
        assert ei.OnlineExperiment(data=data[:t], **options).ask() == data.u[t]
    assert ei.OnlineExperiment(data=data, **options).done
    # A new run has an initial state of its own, which its earlier samples must show.
    again = ei.run_experiment(ei.examples.heater, data=[data, data[:0]], **options)
    assert again.forecast and len(again.runs[1]) >= again.forecast.fresh + 2


def test_exact_data_get_ten_more_samples():
    run = ei.run_experiment(PAPER, validation="auto", **BOUNDS)
    assert (len(run.data), run.forecast.miss, run.forecast.passed) == (24, 0, True)


def test_errors_in_the_inputs_are_allowed_for():
    draw = random.Random(0)
    run = ei.run_experiment(
        lambda u: round(100 * (u[0] + Fraction(draw.randint(-9, 9), 10_000)), 2),
        m=1, p=1, **GAIN | {"error": "0.001", "input_error": "0.001"},
    )  # fmt: skip
    assert (run.forecast.passed, len(run.data)) == (True, 11)


def test_outputs_that_do_not_move_test_nothing():
    with pytest.warns(ei.ExactidCaution, match="gave up before a model passed"):
        run = ei.run_experiment(lambda u: u[0] / 25, m=1, p=1, **GAIN)
    assert (bool(run.report), run.forecast.moved, run.gave_up) == (True, False, True)
    assert "wider levels" in str(run)
    assert ei.run_experiment(lambda u: u[0] / 15, m=1, p=1, **GAIN).forecast


def test_data_that_break_the_bounds_end_it():
    with pytest.warns(ei.ExactidWarning, match="outside"):
        run = ei.run_experiment(
            ei.read_model(MOTOR), validation="auto", **SENSOR | {"max_states": 2}
        )
    assert (run.report.verdict, run.gave_up) == ("inconsistent", False)


def test_on_the_command_line(cli):
    flags = "-N 2 --error 0.00005 --validation auto"
    result = cli(f"experiment heater {flags} -o log.csv")
    assert (result.status, "a test, not a proof" in " ".join(result.out.split())) == (0, True)
    done = cli(f"next log.csv {flags} --json").json
    assert (done["done"], done["gave_up"], done["forecast"]["passed"]) == (True, False, True)
    ei.write_trajectory("less.csv", ei.read_trajectory("log.csv")[:-1])
    assert cli(f"next less.csv {flags}").out.startswith("next input")
    assert cli("next less.csv -N 2 --error 0.00005").out.startswith("done")
    run = ei.run_experiment(ei.examples.heater, max_states=2, error="0.00005", validation="auto")
    assert cli(f"experiment heater {flags} --json").json["forecast"] == run.as_dict()["forecast"]


def test_giving_up_on_the_command_line(cli):
    flags = "-N 0 --error 5 --validation auto"
    assert cli(f"experiment heater {flags} -o log.csv").status == 4
    result = cli(f"next log.csv {flags}")
    assert (result.status, result.out.splitlines()[0]) == (4, "done: the experiment gives up")
    assert "--levels" in result.out
    assert "a count, or auto" in cli("next log.csv -N 1 --validation all").err
    with pytest.raises(ei.InputError, match='a whole number or "auto"'):
        ei.OnlineExperiment(m=1, p=1, max_states=1, validation="all")
