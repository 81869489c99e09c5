import pickle
import random
from fractions import Fraction

import numpy
import pytest

import exactid as ei

from ..benchmarks.rounded import float_plant

TANK = ei.examples.four_tank


@pytest.mark.parametrize("error", [1e-12, "auto"])
@pytest.mark.parametrize(("true", "T"), [(TANK, 18), (ei.examples.batch_reactor, 15)])
def test_a_numpy_plant_comes_back_exactly_from_T_samples(true, T, error):
    matrices = [numpy.array(getattr(true.system, name), dtype=float) for name in "ABCD"]
    plant = float_plant(matrices, numpy.array(true.x0, dtype=float))
    run = ei.run_experiment(plant, m=2, p=true.system.p, max_states=6, error=error)
    assert len(run.data) == T
    assert ei.isomorphism(ei.identify(run.data, max_states=6, error=error), true)
    assert run.steps[-1].rank_H_after == run.report.required_rank


@pytest.mark.parametrize(
    ("options", "T"),
    [({"at_rest": True}, 14), ({"offset": True}, 19), ({"validation": 3}, 21), ({"seed": 1}, 18)],
)
def test_with_other_options(options, T):
    run = ei.run_experiment(TANK.system, max_states=6, error="5e-7", **options)
    assert (len(run.data), run.report.verdict, run.report.states) == (T, "informative", 4)
    assert all(y * 10**6 % 1 == 0 for sample in run.data.y for y in sample)


def test_a_resumed_experiment_goes_on_as_it_would_have():
    options = {"max_states": 3, "error": "5e-5", "validation": 2, "levels": [0, 1, 5]}
    whole = ei.run_experiment(ei.examples.heater, **options).data
    for t in range(len(whole)):
        resumed = pickle.loads(pickle.dumps(ei.OnlineExperiment(data=whole[:t], **options)))
        assert resumed.ask() == whole.u[t]
    assert ei.OnlineExperiment(data=whole, **options).done


def test_earlier_runs_count():
    first = ei.run_experiment(TANK, max_states=6, error="5e-7").data[:12]
    run = ei.run_experiment(TANK, data=[first, first[:0]], max_states=6, error="5e-7")
    assert run.report
    assert len(run.data[1]) < 18


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        ({"error": "0.001", "validation": 3}, "inconsistent"),
        ({"error": 2, "input_error": 5}, "undecided"),
    ],
)
def test_it_ends_against_noise_and_says_why(options, verdict):
    draw = random.Random(0)
    run = ei.run_experiment(
        lambda u: Fraction(draw.randint(-99, 99), 99), m=1, p=1, max_states=2, **options
    )
    assert run.report.verdict == verdict
    assert len(run.data) <= 20
    assert ("gives up" in run.report.reason) == (verdict == "undecided")


def test_a_long_poor_record_is_completed():
    idle = ei.Trajectory([0] * 100, [0] * 100)
    run = ei.run_experiment(ei.examples.heater, data=idle, max_states=2, error="5e-7")
    assert (run.report.verdict, run.report.states) == ("informative", 2)
