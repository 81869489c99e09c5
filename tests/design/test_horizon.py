"""Experiments that go on until the record spans a horizon, against literal ranks."""

import pickle
import random

import pytest

import exactid as ei
from exactid.design.settings import METHODS
from paper_examples import reference

from ..cases import BOUNDS, MORE, PAPER, minimal_case, poor_inputs


def rank(runs, horizon, at_rest=False, offset=False):
    """Of all windows of the runs, side by side."""
    windows = []
    for run in runs:
        samples = [(*u, *y) for u, y in zip(run.u, run.y)]
        samples = [(0,) * (run.m + run.p)] * (horizon - 1) * at_rest + samples
        for t in range(len(samples) - horizon + 1):
            windows.append(
                [x for sample in samples[t : t + horizon] for x in sample] + [1] * offset
            )
    return reference.rank(windows) if windows else 0


def dimension(system, horizon):
    """Of the true windows."""
    rows = [row for k in range(horizon) for row in (system.C * system.A**k).tolist()]
    return horizon * system.m + (reference.rank(rows) if system.n else 0)


def horizon_case(seed):
    case = minimal_case(seed, most_states=3)
    return case, case.model.system, case.draw.randint(1, 7)


@pytest.mark.parametrize(("method", "length"), list(zip(METHODS, (38, 38, 47))))
@pytest.mark.parametrize("options", [{}, {"guided": True}, {"levels": (0, 1)}], ids=str)
def test_the_papers_plant_at_12(method, length, options):
    run = ei.run_experiment(PAPER, horizon=12, method=method, **BOUNDS, **options)
    assert (len(run.data), ei.rank_H(run.data, 11), run.report.spans_horizon) == (length, 27, True)
    assert not run.gave_up
    assert ei.experiment_lengths(m=2, lag=2, states=3, horizon=12, **BOUNDS) == ei.Lengths(
        38, 38, 47
    )


@pytest.mark.parametrize("seed", range(48 * MORE))
def test_it_has_the_least_length(seed):
    case, system, horizon = horizon_case(seed)
    known = [{}, {"at_rest": True}, {"offset": True}][seed % 3]
    model = [case.model, system, ei.Model(system, case.model.x0, output_offset=[3] * system.p)]
    options = [{}, {"guided": True}, {"levels": (0, 1)}, {"seed": 1}][seed % 4]
    run = ei.run_experiment(model[seed % 3], horizon=horizon, **case.bounds, **known, **options)
    assert run.report and run.report.spans_horizon
    assert rank(run.runs, horizon, **known) == dimension(system, horizon) + ("offset" in known)
    # No run is shorter, since H needs as many columns as its rank, for each of the two goals.
    window = max(horizon, min(case.L, case.N - system.n + system.lag) + 1)
    columns = dimension(system, window) + ("offset" in known)
    assert len(run.data) == columns + (0 if "at_rest" in known else window - 1)
    sizes = {"m": system.m, "lag": system.lag, "states": system.n}
    assert len(run.data) == ei.shortest_length(horizon=horizon, **sizes, **case.bounds, **known)


@pytest.mark.parametrize("seed", range(24 * MORE))
def test_any_run_is_completed_in_the_fewest_samples(seed):
    case, system, horizon = horizon_case(seed)
    data = case.model.simulate(poor_inputs(case.draw, system.m, case.draw.randrange(25)))
    window = max(horizon, min(case.L, case.N - system.n + system.lag) + 1)
    run = ei.run_experiment(case.model, data=data, horizon=horizon, guided=seed % 2, **case.bounds)
    missing = dimension(system, window) - rank([data], window)
    assert len(run.data) == max(len(data), window - 1) + missing
    assert rank(run.runs, horizon) == dimension(system, horizon)


@pytest.mark.parametrize("seed", range(24 * MORE))
def test_earlier_runs_count(seed):
    case, system, horizon = horizon_case(seed)
    first = case.model.simulate(poor_inputs(case.draw, system.m, case.draw.randrange(1, 25)))
    options = {"horizon": horizon, "method": METHODS[seed % 2], **case.bounds}
    run = ei.run_experiment(system, data=[first, first[:0]], **options)
    assert run.report and rank(run.runs, horizon) == dimension(system, horizon)
    assert len(run.runs[1]) <= len(ei.run_experiment(system, **options).data)


@pytest.mark.parametrize("options", [*({"method": x} for x in METHODS), {"error": "5e-7"}], ids=str)
def test_validation_follows_the_horizon_also_from_a_log(options):
    options = {"max_states": 2, "horizon": 5, **options}
    plain = ei.run_experiment(ei.examples.heater, **options).data
    data = ei.run_experiment(ei.examples.heater, validation=3, **options).data
    assert (data[:-3], len(plain)) == (plain, 13 if "persistent" in options.values() else 11)
    for t in range(len(data)):
        resumed = ei.OnlineExperiment(data=data[:t], validation=3, **options)
        assert pickle.loads(pickle.dumps(resumed)).ask() == data.u[t]
    assert ei.OnlineExperiment(data=data, validation=3, **options).done


@pytest.mark.parametrize(
    ("known", "length"), [({}, 38), ({"at_rest": True}, 27), ({"offset": True}, 39)]
)
def test_under_an_error_bound_the_rank_is_proven(known, length):
    options = {"horizon": 12, "error": "5e-7", **BOUNDS, **known}
    run = ei.run_experiment(PAPER.system, **options)
    assert (len(run.data), ei.certify(run.data, **options).spans_horizon) == (length, True)


def test_it_gives_up_where_the_errors_hide_the_rank():
    options = {"max_states": 0, "input_error": 0.45, "error": 0.01, "levels": (-1, 1)}
    assert not ei.run_experiment(lambda u: 0, m=1, p=1, **options).gave_up
    with pytest.warns(ei.ExactidCaution, match="gave up before the data were shown to span"):
        run = ei.run_experiment(lambda u: 0, m=1, p=1, horizon=8, **options)
    assert (bool(run.report), run.report.spans_horizon, run.gave_up) == (True, False, True)


def test_it_stops_once_no_minimal_system_fits():
    constant = {"m": 1, "p": 1, "max_states": 1}
    run = ei.run_experiment(lambda u: 1, horizon=9, **constant)
    assert (run.report.verdict, run.gave_up) == ("inconsistent", False)
    assert run.data == ei.run_experiment(lambda u: 1, **constant).data


@pytest.mark.parametrize("guided", [False, True])
def test_samples_for_the_horizon_test_the_bounds(guided):
    draw = random.Random(0)
    run = ei.run_experiment(
        lambda u: draw.random(), m=1, p=1, max_states=2, horizon=30, guided=guided
    )
    assert (run.report.verdict, len(run.data)) == ("inconsistent", 8)


@pytest.mark.parametrize("horizon", [0, 1.5, "3", 10**6])
def test_a_bad_horizon(horizon):
    with pytest.raises(ei.InputError, match="horizon"):
        ei.OnlineExperiment(m=1, p=1, max_states=1, horizon=horizon)


def test_on_the_command_line(cli):
    result = cli("experiment paper -N 4 --horizon 12 --json").json
    assert result == ei.run_experiment(PAPER, max_states=4, horizon=12).as_dict()
    assert (result["samples"], result["spans_horizon"]) == (38, True)
    cli("experiment paper -N 4 --horizon 12 -o log.csv")
    assert cli("next log.csv -N 4 --horizon 12 --json").json["spans_horizon"] is True
    assert cli("next log.csv -N 4 --horizon 13 --json").json["depth"] == 12
    assert cli("next good.csv -N 4 --horizon 4").out.startswith("done")
    assert cli("experiment paper -N 4 --horizon 10000").status == 2


def test_a_second_run_adds_only_the_columns_that_are_missing():
    first = ei.run_experiment(PAPER, **BOUNDS).data
    run = ei.run_experiment(PAPER, data=[first, first[:0]], horizon=12, **BOUNDS)
    assert len(run.runs[1]) == 11 + 27 - rank([first], 12)
