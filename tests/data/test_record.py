"""Several runs, rest and operating points, through everything that builds on a Record."""

import pickle
import random

import pytest

import exactid as ei
from paper_examples import reference
from paper_examples.reference import Plain

from .. import definition
from ..cases import BOUNDS, GOOD, MORE, PAPER, minimal_case, poor_inputs

TANK = ei.examples.four_tank
ASSUMED = [{}, {"at_rest": True}, {"offset": True}]


def started(system, draw, at_rest=False, offset=False, constants=0):
    """From a new state. Equal ``constants`` give the same operating point."""
    x0 = [0 if at_rest else draw.randint(-2, 2) for _ in range(system.n)]
    if not offset:
        return ei.Model(system, x0)
    point = random.Random(constants)
    e, f = ([point.randint(-3, 3) for _ in range(size)] for size in (system.n, system.p))
    return ei.Model(system, x0, state_offset=e, output_offset=f)


def short_runs(case, assumed):
    system, draw, constants = case.model.system, case.draw, case.draw.random()
    return [
        started(system, draw, **assumed, constants=constants).simulate(
            poor_inputs(draw, system.m, draw.randint(0, case.T))
        )
        for _ in range(draw.randint(2, 5))
    ]


@pytest.mark.parametrize("seed", range(240 * MORE))
def test_several_runs_agree_with_definition_2(seed):
    case, assumed = minimal_case(seed, most_states=3), ASSUMED[seed % 3]
    runs = short_runs(case, assumed)
    report = ei.certify(runs, **case.bounds, **assumed)
    assert report.verdict == definition.verdict(runs, case.L, case.N, **assumed) != "inconsistent"
    assert report == ei.certify(runs, **case.bounds, **assumed, guided=True)
    assert ei.verify(ei.certificate(report), data=runs).claim == report.verdict
    assert (
        ei.informativity_map(runs, **case.bounds, **assumed).verdict(**case.bounds)
        == report.verdict
    )
    if report:
        model = ei.identify(runs, **case.bounds, **assumed)
        assert reference.same_behaviour(Plain(model), Plain(case.model))
        assert model.explains(runs)
        assert len(model.initial_states) == len(runs)
    else:
        pair = ei.counterexample(runs, **case.bounds, **assumed)
        assert pair.first.explains(runs)
        assert pair.second.explains(runs)
        assert pair.continuations[0].y[-1] != pair.continuations[1].y[-1]


@pytest.mark.parametrize("seed", range(150 * MORE))
def test_runs_that_clash_get_no_wrong_verdict(seed):
    case, assumed = minimal_case(seed, most_states=2), ASSUMED[seed % 3]
    runs, draw = short_runs(case, ASSUMED[seed // 3 % 3]), case.draw
    if runs[0] and seed % 2:
        runs[0] = ei.Trajectory(runs[0].u, [(y[0] + 1, *y[1:]) for y in runs[0].y])
    L, N = case.L + draw.randint(0, 1), case.N + draw.randint(0, 1)
    report = ei.certify(runs, max_lag=L, max_states=N, **assumed)
    truth = definition.verdict(runs, L, N, **assumed)
    assert report.verdict == truth
    if truth != "inconsistent" or report.rank in (None, report.required_rank):
        assert ei.verify(ei.certificate(report), data=runs).claim == truth


@pytest.mark.parametrize("seed", range(150))
def test_rest_saves_the_depth_and_an_offset_costs_one_sample(seed):
    case, assumed = minimal_case(seed, most_states=4), ASSUMED[1 + seed % 2]
    system = case.model.system
    true = started(system, case.draw, **assumed, constants=seed)
    run = ei.run_experiment(true, guided=seed % 3 == 0, **case.bounds, **assumed)
    depth = min(case.L, case.N - system.n + system.lag)
    assert len(run.data) == case.T + (1 if "offset" in assumed else -depth)
    sizes = {"m": system.m, "lag": system.lag, "states": system.n}
    assert len(run.data) == ei.shortest_length(**sizes, **case.bounds, **assumed)
    assert run.report.required_samples == len(run.data)
    model, u = ei.identify(run.data, **case.bounds, **assumed), poor_inputs(case.draw, system.m, 9)
    assert model.simulate(u) == true.simulate(u)


@pytest.mark.parametrize("method", ["shortest", "fixed-depth", "persistent"])
@pytest.mark.parametrize("seed", range(60))
def test_the_last_run_is_continued(seed, method):
    case, assumed = minimal_case(seed, most_states=3), ASSUMED[seed % 3]
    system, draw = case.model.system, case.draw
    models = [started(system, draw, **assumed) for _ in range(3)]
    runs = [model.simulate(poor_inputs(draw, system.m, draw.randint(1, 6))) for model in models]
    runs[-1] = runs[-1][: draw.choice([0, 0, 3])]
    options = {"method": method, **case.bounds, **assumed}
    run = ei.run_experiment(models[-1], data=runs, **options)
    assert run.report.verdict == "informative"
    assert run.data[:-1] == tuple(runs[:-1])
    alone = ei.run_experiment(models[-1], data=runs[-1], **options)
    assert len(run.steps) <= len(alone.steps)
    assert [step.time for step in run.steps] == list(range(len(runs[-1]), len(run.data[-1])))
    assert all(step.outside for step in run.steps)
    copy = pickle.loads(pickle.dumps(run))
    assert (copy.data, copy.report, copy.steps) == (run.data, run.report, run.steps)


def test_the_four_tank_from_runs_that_are_each_too_short():
    draw = random.Random(0)
    inputs = [[[draw.randint(-3, 3) for _ in "uu"] for _ in range(8)] for _ in range(4)]
    runs = [started(TANK.system, draw).simulate(u) for u in inputs]
    assert not any(ei.certify(run, max_states=6) for run in runs)
    assert ei.isomorphism(ei.identify(runs, max_states=6), TANK)
    future = started(TANK.system, draw).simulate(inputs[0])
    assert ei.predict(runs, future[:2], future.u[2:], max_states=6) == future[2:]


def test_the_four_tank_from_its_impulse_and_step_responses():
    for later in (0, 1):
        runs = [
            TANK.system.simulate([u] + [(later * u[0], later * u[1])] * 9) for u in ((1, 0), (0, 1))
        ]
        assert "at_rest=True settles it" in ei.certify(runs, max_states=6).reason
        model = ei.identify(runs, max_states=6, at_rest=True)
        assert ei.isomorphism(model, TANK)
        assert not any(model.x0)


def test_the_four_tank_about_an_operating_point(tmp_path):
    true = ei.Model(
        TANK.system, TANK.x0, state_offset=[0.1, 0, 0.02, 0], output_offset=[12.4, 12.7]
    )
    run = ei.run_experiment(true, max_states=6, offset=True, validation=8)
    assert len(run.data) == 18 + 1 + 8
    for N in (4, 6):
        report = ei.certify(run.data, max_states=N)
        assert (report.verdict, "offset=True" in report.reason) == ("inconsistent", True)
    model = ei.identify(run.data, max_states=6, offset=True)
    assert ei.isomorphism(model, TANK)
    assert pickle.loads(pickle.dumps(model)).simulate(GOOD.u) == true.simulate(GOOD.u)
    future = true.simulate(GOOD.u)
    assert ei.predict(run.data, future[3:5], future.u[5:], max_states=6, offset=True) == future[5:]


def test_a_plant_that_was_not_at_rest():
    report = ei.certify(PAPER.simulate(GOOD.u * 2), at_rest=True, **BOUNDS)
    assert "at_rest=False" in report.reason
    early = ei.certify(ei.Trajectory([0, 1], [1, 0]), max_states=10_000, at_rest=True)
    assert (early.verdict, early.first_unexplained) == ("inconsistent", 0)
    assert ei.verify(ei.certificate(early))


def test_messages_name_the_run():
    wrong = ei.Trajectory(GOOD.u[:5], [*GOOD.y[:4], (9, 9)])
    report = ei.certify([PAPER.simulate(GOOD.u * 2), wrong], max_states=3)
    assert (report.first_unexplained_run, report.first_unexplained) == (1, 4)
    assert "sample 5 of run 2" in report.reason.lower()
    with pytest.raises(ei.InputError, match=r"run 1 has m = 2, p = 2, but run 2 has m = 1"):
        ei.certify([GOOD, ei.Trajectory([1], [1])], **BOUNDS)
    with pytest.raises(ei.InputError, match="exclude each other"):
        ei.certify(GOOD, at_rest=True, offset=True, **BOUNDS)
