import random

import pytest

import exactid as ei
from paper_examples import reference
from paper_examples.reference import Plain

from .. import definition
from ..cases import BOUNDS, GOOD, minimal_case, poor_inputs, random_model


def after(model, data):
    plant = model.plant()
    for u in data.u:
        plant(u)
    return plant


@pytest.mark.parametrize("seed", range(400))
def test_the_experiment_stops_at_exactly_T(seed):
    case = minimal_case(seed)
    run = ei.run_experiment(case.model.plant(), **case.options)
    assert len(run.data) == case.T
    assert run.report.verdict == "informative"
    assert ei.certify(run.data[:-1], **case.bounds).verdict == "not_informative"
    found = ei.identify(run.data, **case.bounds)
    assert ei.isomorphism(found, case.model).isomorphic
    assert reference.same_behaviour(Plain(found), Plain(case.model))
    assert max(abs(x) for u in run.data.u for x in u) <= 1


@pytest.mark.parametrize("seed", range(40))
def test_each_step_is_recorded_as_the_definitions_say(seed):
    case = minimal_case(seed, most_states=3)
    m, p, plant = case.model.system.m, case.model.system.p, case.model.plant()
    run = ei.OnlineExperiment(**case.options)
    while not run.done:
        assert run.ask() == run.ask()
        assert run.ask() not in run.affine_set
        u = case.draw.choice([run.ask(), run.ask(), run.affine_set.point or (1,) * m])
        run.tell(u, plant(u))
    for step in run.steps:
        before, k = run.data[: step.time], step.depth
        G = [reference.rank(reference.G(before, j)) for j in range(k + 1)]
        H = [0] + [reference.rank(reference.H(before, j)) for j in range(k + 1)]
        assert [g < m + h for g, h in zip(G, H)] == [False] * k + [True]
        assert (step.rank_G, step.rank_H_shallower, step.rank_H) == (G[k], H[k], H[k + 1])
        assert step.rank_H_after == reference.rank(reference.H(run.data[: step.time + 1], k))
        assert step.rank_rose or not step.outside
        assert step.affine_set == ei.affine_set(before, k)
        for u in (step.input, step.affine_set.point or (0,) * m):
            longer = ei.Trajectory((*before.u, u), (*before.y, (0,) * p))
            assert (u in step.affine_set) == (reference.rank(reference.G(longer, k)) == G[k])


def test_the_papers_run():
    run = ei.OnlineExperiment(m=2, p=2, **BOUNDS)
    for u, y in zip(GOOD.u, GOOD.y):
        assert not run.done
        run.tell(u, y)
    assert run.done
    sets = {step.time: str(step.affine_set) for step in run.steps[2:]}
    assert sets == {
        **dict.fromkeys([2, 3, 5, 8, 11], "empty"),
        **dict.fromkeys([6, 7], "u1 + u2 = 1"),
        **{4: "u = (-1, 2)", 9: "u = (2, 3)", 10: "3*u1 - u2 = 4"},
        **{12: "u = (1, 0)", 13: "u1 + u2 = -2"},
    }
    assert [(s.time, s.rank_rose) for s in run.steps if not s.outside] == [(6, True)]
    with pytest.raises(ei.ExactidError, match="done"):
        run.ask()


@pytest.mark.parametrize("guided", [False, True])
@pytest.mark.parametrize("seed", range(100))
def test_any_record_is_completed_in_the_fewest_samples(seed, guided):
    case = minimal_case(seed, most_states=4)
    plain = Plain(case.model)
    data = case.model.simulate(poor_inputs(case.draw, plain.m, case.draw.randrange(case.T + 4)))
    depth = min(case.L, case.N - plain.n + plain.lag())
    missing = (depth + 1) * plain.m + plain.n - reference.rank(reference.H(data, depth))
    run = ei.run_experiment(after(case.model, data), data=data, guided=guided, **case.bounds)
    assert len(run.data) == max(len(data), depth) + missing
    assert run.report
    assert run.data[: len(data)] == data


@pytest.mark.parametrize("guided", [False, True])
@pytest.mark.parametrize("seed", range(120))
def test_it_ends_against_any_plant(seed, guided):
    draw = random.Random(seed)
    m, p, L, N = draw.randint(1, 2), draw.randint(1, 2), draw.randint(0, 3), draw.randint(0, 4)
    plants = [
        lambda u: [draw.randint(-1, 1) for _ in range(p)],
        lambda u: [u[0] ** 2 + 1] * p,
        random_model(draw, 4, m, p).plant(),
    ]
    run = ei.run_experiment(plants[seed % 3], m=m, p=p, max_lag=L, max_states=N, guided=guided)
    assert len(run.data) <= L + (L + 1) * m + N
    assert (
        run.report.verdict == definition.verdict_by_theorem_4(run.data, L, N) != "not_informative"
    )
