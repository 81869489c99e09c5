import itertools
import pickle
import random

import pytest

import exactid as ei
from exactid.design import online
from exactid.design.guide import Guide
from exactid.rational import modular
from exactid.rational.arrays import to_vector

from . import reference
from .cases import BOUNDS, GOOD, PAPER, arbitrary_data, minimal_case, poor_inputs, random_model
from .reference import Plain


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


@pytest.mark.parametrize("method", online.METHODS)
@pytest.mark.parametrize("seed", range(15))
def test_the_data_are_the_only_state(seed, method):
    case = minimal_case(seed, most_states=3)
    options = {**case.options, "method": method, "validation": 2}
    data = ei.run_experiment(case.model.plant(), **options).data
    for t in range(len(data)):
        assert ei.OnlineExperiment(data=data[:t], **options).ask() == data.u[t]
    assert ei.OnlineExperiment(data=data, **options).done


@pytest.mark.parametrize("seed", range(90))
def test_levels_cost_no_samples(seed):
    case = minimal_case(seed, most_states=4)
    m = case.model.system.m
    each = [[(0, 1)] * m, [(-1, 1)] * m, [(j + 2, 7.5) for j in range(m)]][seed % 3]
    run = ei.run_experiment(
        case.model.plant(), levels=each if seed % 3 == 2 else each[0], **case.options
    )
    assert (len(run.data), bool(run.report)) == (case.T, True)
    assert all(x in allowed for u in run.data.u for x, allowed in zip(u, each))


@pytest.mark.parametrize(
    "levels", [[1], [], [2, "2.0"], [(0, 1), (3,)], [(0, 1)] * 3, "01", ["x", 1]]
)
def test_useless_levels_are_refused_at_the_start(levels):
    with pytest.raises(ei.InputError, match="levels"):
        ei.OnlineExperiment(m=2, p=2, levels=levels, **BOUNDS)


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
    assert run.report.verdict == reference.verdict(run.data, L, N) != "not_informative"


def test_validation_samples_test_the_bounds():
    run = ei.run_experiment(PAPER.plant(), m=2, p=2, validation=5, **BOUNDS)
    assert (len(run.data), run.report.spare_samples) == (19, 5)
    assert [step.phase for step in run.steps] == ["design"] * 14 + ["validation"] * 5
    delay = ei.System.from_transfer_function([1, 0, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 0, 0])
    options = {"m": 1, "p": 1, "max_states": 1}
    assert ei.run_experiment(delay.plant(), **options).report.verdict == "informative"
    assert (
        ei.run_experiment(delay.plant(), validation=9, **options).report.verdict == "inconsistent"
    )


@pytest.mark.parametrize("failure", [OSError("unplugged"), KeyboardInterrupt()], ids=repr)
def test_a_failing_plant_loses_nothing(failure):
    plant, calls = PAPER.plant(), itertools.count()

    def flaky(u):
        if next(calls) == 6:
            raise failure
        return plant(u)

    with pytest.raises((ei.PlantError, KeyboardInterrupt)) as caught:
        ei.run_experiment(flaky, m=2, p=2, **BOUNDS)
    run = pickle.loads(pickle.dumps(caught.value.experiment))
    assert len(run.data) == 6
    assert len(run.run(flaky).data) == 14


@pytest.mark.parametrize(("u", "y"), [((1,), (1, 1)), ((1, 1), (1, float("nan"))), ((1, 1), None)])
def test_a_refused_sample_changes_nothing(u, y):
    run = ei.OnlineExperiment(data=GOOD[:5], **BOUNDS)
    asked = run.ask()
    with pytest.raises(ei.InputError, match=r"[uy]\(5\)"):
        run.tell(u, y)
    assert (run.data, run.ask(), run.steps) == (GOOD[:5], asked, ())


@pytest.mark.parametrize(("L", "N", "lengths"), [(4, 4, (14, 17, 26)), (3, 6, (14, 14, 29))])
@pytest.mark.parametrize(
    "options", [{}, {"levels": (-1, 1)}, {"seed": 9}, {"guided": True}], ids=str
)
def test_the_three_methods_on_the_papers_system(L, N, lengths, options):
    bounds = {"max_lag": L, "max_states": N}
    assert ei.experiment_lengths(m=2, lag=2, states=3, **bounds) == ei.Lengths(*lengths)
    for method, length in zip(online.METHODS, lengths):
        run = ei.run_experiment(PAPER.plant(), m=2, p=2, method=method, **bounds, **options)
        assert (len(run.data), bool(run.report)) == (length, True)


@pytest.mark.parametrize("seed", range(60))
def test_fixed_depth_fills_H_at_depth_L(seed):
    case = minimal_case(seed, most_states=4)
    run = ei.run_experiment(case.model.plant(), method="fixed-depth", **case.options)
    full = (case.L + 1) * run.data.m + case.model.system.n
    assert reference.rank(reference.H(run.data, case.L)) == full == len(run.data) - case.L
    assert {step.depth for step in run.steps[case.L :]} == {case.L}


def test_seeded_inputs_repeat_and_differ():
    runs = [ei.run_experiment(PAPER.plant(), m=2, p=2, seed=s, **BOUNDS).data for s in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


@pytest.mark.parametrize("prime", [2, 3, 5, modular.PRIME])
@pytest.mark.parametrize("seed", range(50))
def test_an_unlucky_prime_costs_no_sample(seed, prime, monkeypatch):
    monkeypatch.setattr(modular, "PRIME", prime)
    case = minimal_case(seed)
    levels = (-1, 1) if seed % 2 else None
    run = ei.run_experiment(case.model.plant(), guided=True, levels=levels, **case.options)
    assert (len(run.data), run.report.verdict) == (case.T, "informative")
    assert reference.same_behaviour(Plain(ei.identify(run.data, **case.bounds)), Plain(case.model))


@pytest.mark.parametrize("seed", range(60))
def test_the_guide_knows_every_rank(seed):
    data, L, _ = arbitrary_data(seed)
    guide = Guide(data.m, data.p, L)
    for t, (u, y) in enumerate(zip(data[:14].u, data.y)):
        depths = range(min(t, L) + 1)
        foreseen = [guide.rank_G(k) + guide.raises_rank_G(k, to_vector(u, "u")) for k in depths]
        guide.push(to_vector(u + y, "w"))
        assert foreseen == [reference.rank(reference.G(data[: t + 1], k)) for k in depths]
        assert all(guide.rank_H(k) == reference.rank(reference.H(data[: t + 1], k)) for k in depths)


def test_a_large_run_suggests_the_guide(monkeypatch):
    monkeypatch.setattr(online, "LARGE_RUN", 10)
    with pytest.warns(ei.ExactidNote, match="--guided"):
        ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
