"""Audits of a horizon and of several runs, against the ranks of literal Hankel matrices."""

import pickle
import random
from itertools import pairwise, product

import pytest
import sympy
from sympy.abc import a

import exactid as ei
from paper_examples import reference

from ..cases import FIXTURES, INPUTS, MORE, PAPER, poor_inputs, random_model
from ..certificates.test_check import forged

TWO = [[[1], [0], [0], [2]], [[0], [1], [3]]]


def window_rank(runs, samples):
    """The rank of the Hankel matrices of all runs, side by side."""
    starts = [(run, t) for run in runs for t in range(len(run) - samples + 1)]
    return reference.rank([[x for w in run[t : t + samples] for x in w] for run, t in starts])


def outcome(model, plans, L, N, horizon):
    """Whether its data determine a minimal plant within the bounds, and span its windows."""
    plant, runs = reference.Plain(model), []
    assert plant.is_minimal() and plant.lag() <= L and plant.n <= N
    for i, u in enumerate(plans):
        start = model.initial_states[i % len(model.initial_states)]
        y = reference.Plain(ei.Model(model.system, start)).simulate(u)
        runs.append([[*inputs, *outputs] for inputs, outputs in zip(u, y)])
    depth = min(L, N - plant.n + plant.lag())
    all_windows = horizon * plant.m + reference.rank(plant.observability(horizon - 1))
    return (
        window_rank(runs, depth + 1) == (depth + 1) * plant.m + plant.n,
        window_rank(runs, horizon) == all_windows,
    )


def random_plans(draw, m, order, columns):
    """Runs with about so many windows of this order between them, and perhaps one with none."""
    count = draw.randint(1, 3)
    cuts = [0, *sorted(draw.randint(0, columns) for _ in range(count - 1)), columns]
    lengths = [order - 1 + end - start for start, end in pairwise(cuts)]
    lengths += draw.choice([[], [], [draw.randint(0, order)]])
    if draw.random() < 0.25:
        return [poor_inputs(draw, m, length or 1) for length in lengths]
    return [[[draw.randint(-9, 9) for _ in range(m)] for _ in range(t or 1)] for t in lengths]


@pytest.mark.parametrize("seed", range(100 * MORE))
def test_the_order_is_enough_and_a_plant_defeats_any_less(seed):
    draw = random.Random(seed)
    m, p, L, N = draw.randint(1, 2), draw.randint(1, 2), draw.randint(0, 3), draw.randint(0, 3)
    horizon = draw.choice([None, 1, 2, 3, 4, 5, 6])
    order = min(N, p * L) + max(min(L, N) + 1, horizon or 1)
    columns = max(m * order + draw.choice([-9, -3, -1, -1, -1, 0, 0, 2]), 0)
    plans = random_plans(draw, m, order, columns)
    found = ei.audit(plans, p=p, max_lag=L, max_states=N, horizon=horizon)

    assert (found.required_order, found.runs, found.horizon) == (order, len(plans), horizon)
    assert found.sufficient is (window_rank(plans, order) == order * m)
    proof = ei.certificate(found)
    if not found:
        determined, spans = outcome(found.plant, plans, L, N, horizon or 1)
        assert not (determined and spans)
        assert determined == bool(ei.audit(plans, p=p, max_lag=L, max_states=N))
        assert ei.verify(proof).claim == ("misses_horizon" if determined else "not_informative")
        assert (proof["version"] == 4) == determined
        return
    assert ei.verify(proof, data=plans).claim == "sufficient"
    assert (proof["version"] == 4) == (len(plans) > 1 or (horizon or 1) > min(L, N) + 1)
    for _ in range(4):
        model = random_model(draw, n := draw.randint(0, N), m, p)
        starts = [[draw.randint(-2, 2) for _ in range(n)] for _ in plans]
        if (plant := reference.Plain(model)).is_minimal() and plant.lag() <= L:
            model = ei.Model(model.system, initial_states=starts)
            assert outcome(model, plans, L, N, horizon or 1) == (True, True)


def test_the_stated_length_is_enough_and_one_less_is_not():
    u = ei.persistent_input(m=2, order=16, levels=[0, 1])
    enough, short = (ei.audit(x, p=2, max_states=4, horizon=12) for x in (u, u[:-1]))
    assert (enough.sufficient, enough.required_samples, len(u)) == (True, 47, 47)
    assert outcome(short.plant, [u[:-1]], 4, 4, 12) == (True, False)


def test_further_samples_join_the_last_run():
    short = ei.audit([TWO[0], TWO[1][:1]], p=1, max_states=1)
    assert (short.samples, short.required_samples) == (5, 7)
    assert ei.audit(TWO, p=1, max_states=1) and not ei.audit(TWO[0], p=1, max_states=1)


@pytest.mark.parametrize("seed", range(40 * MORE))
def test_a_family_fails_exactly_at_its_exceptions(seed):
    draw = random.Random(seed)
    horizon, n = draw.choice([None, 2, 3, 4]), draw.randint(1, 2)
    samples = max(n + 1, horizon or 1)
    plans = random_plans(draw, 1, samples, samples + n + draw.choice([0, 0, 0, 1]))
    starts = [[draw.choice([0, 1, -1, a]) for _ in range(n)] for _ in plans]
    A = [[a]] if n == 1 else [[0, 1], [draw.choice([0, 1]), a]]
    B, C = [0, 1][-n:], [1, 0][:n]
    family = ei.Family(A, B, C, initial_states=starts[: draw.choice([1, len(plans)])])
    found = ei.audit(plans, plant=family, max_states=n, horizon=horizon)
    for value in {-1, 0, 1, 2, *(x for x in found.exceptions or () if x.is_Rational)}:
        determined, spans = outcome(family.at(a=value), plans, n, n, horizon or 1)
        causes = [cause for cause, zeros, _ in found.failures if zeros[0].subs(a, value) == 0]
        assert bool(causes) != (determined and spans)
        if causes and found.condition != 0:
            assert causes[0] == ("horizon" if determined else "input")
        one = ei.audit(plans, plant=family.at(a=value), max_states=n, horizon=horizon)
        claim = "spans_horizon" if spans else "misses_horizon"
        claim = "not_informative" if not determined else claim if horizon else "informative"
        assert (one.sufficient, ei.verify(ei.certificate(one)).claim) == (not causes, claim)


def test_each_run_has_its_own_unknown_start():
    plans, plant = [[[1], [0], [2]], [[0], [1]]], ei.System("1/2", 1, 1)
    found = ei.audit(plans, plant=plant, max_states=1, any_start=True)
    assert [symbol.name for symbol in found.symbols] == ["x1_1", "x1_2"]
    assert pickle.loads(pickle.dumps(found)) == found
    fails = set()
    for starts in product([-2, 0, 1], ["-1/2", 0, "1/2", "3/4"]):
        point = dict(zip(found.symbols, map(sympy.Rational, starts)))
        model = ei.Model(plant, initial_states=starts)
        assert outcome(model, plans, 1, 1, 1)[0] == (found.condition.subs(point) != 0)
        fails.add(found.condition.subs(point) == 0)
    assert fails == {True, False}


def test_runs_may_be_trajectories_arrays_or_lists():
    numpy = pytest.importorskip("numpy")
    found = ei.audit(TWO, p=1, max_states=1)
    assert found.u == (((1,), (0,), (0,), (2,)), ((0,), (1,), (3,)))
    for same in ([ei.Trajectory(u, u) for u in TWO], map(numpy.array, TWO), found.u):
        assert ei.audit(same, p=1, max_states=1) == found
    assert ei.audit(numpy.ones((3, 5, 2)), p=1, max_states=1).runs == 3


@pytest.mark.parametrize(
    ("u", "options", "cause"),
    [
        ([[1, 0, 0, 2], [0, 1, 3]], {}, "several runs as lists"),
        ([[[1], [0]], [[1, 2]]], {}, "1 and 2 channels"),
        ([[[1], [0]], [["x"]]], {}, r"u\[1\]\[0\]\[0\]"),
        (TWO, {"horizon": 0}, "at least 1"),
        (TWO, {"horizon": 2.5}, "whole number"),
        (TWO, {"horizon": 10**9}, "limit"),
        (TWO * 2, {"plant": ei.Family(1, 1, 1, initial_states=[0, 1])}, "2 of the 4 runs"),
    ],
)
def test_bad_calls(u, options, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.audit(u, p=1, max_states=1, **options)


def proofs():
    long = ei.persistent_input(m=1, order=5)
    audits = {
        "every": ei.audit(long, p=1, max_states=1, horizon=4),
        "runs": ei.audit(TWO, p=1, max_states=1),
        "spans": ei.audit(long[1:], plant=ei.Model(ei.System(2, 1, 1), 3), max_states=1, horizon=4),
        "misses": ei.audit(INPUTS, plant=PAPER, max_states=4, horizon=5),
    }
    return {name: ei.certificate(found) for name, found in audits.items()}


@pytest.mark.parametrize(
    ("name", "path", "value", "step"),
    [
        ("every", "assumptions.horizon", 5, "length 6"),
        ("every", "assumptions.horizon", 0, "horizon is 0"),
        ("every", "assumptions", {"horizon": 4, "at_rest": True}, "exactly the fields"),
        ("every", "bounds", {"max_lag": 2, "max_states": 2}, "length 6"),
        ("every", "version", 3, "exactly the fields"),
        ("runs", "version", 3, "exactly the fields u"),
        ("runs", "data.1.u", [["1"], ["0"], ["0"]], "not independent"),
        ("runs", "data.1.u", [["0"], ["1"]], "a column"),
        ("spans", "assumptions.horizon", 5, "needs 10 samples"),
        ("spans", "assumptions.horizon", 3, "minor"),
        ("spans", "version", 3, "unknown in version 3"),
        ("misses", "witness.relation", ["0"] * 20, "keeps the relation"),
        ("misses", "witness.relation", ["1"] * 20, "a column of H breaks"),
        ("misses", "witness.inputs", [["0", "0"]] * 5, "keeps the relation"),
        ("misses", "assumptions.horizon", 4, "length 16"),
        ("misses", "bounds.max_states", 2, "more than N"),
        ("misses", "data.y.13", ["9", "9"], "does not explain"),
    ],
)
def test_a_forgery_is_rejected_at_its_step(name, path, value, step):
    proof = proofs()[name]
    assert ei.verify(proof)
    result = ei.verify(forged(proof, path, value))
    assert not result and step in result.message


def test_a_window_of_an_uncontrollable_model_proves_no_miss():
    proof = ei.certificate(ei.audit([0, 0, 1, 0, 0], p=1, max_states=1, horizon=4))
    proof["data"]["y"] = [["0"]] * 5
    proof["witness"]["model"] |= {"B": [["0"]], "D": [["0"]], "x0": ["0"]}
    assert "controllable" in ei.verify(proof).message


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("every", "sufficient"),
        ("runs", "sufficient"),
        ("spans", "spans_horizon"),
        ("misses", "misses_horizon"),
    ],
)
def test_stored_certificates_hold(name, claim):
    assert ei.verify(FIXTURES / "v4" / f"audit-{name}.json").claim == claim
