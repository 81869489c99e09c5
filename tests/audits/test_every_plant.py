"""The audit for every plant, against the literal reference."""

import random
from fractions import Fraction

import pytest

import exactid as ei
from exactid.rational.modular import PRIME
from paper_examples import reference

from .. import definition
from ..cases import INPUTS, MORE, poor_inputs, random_model


def defeats(found, u):
    plant, L, N = reference.Plain(found.plant), found.max_lag, found.max_states
    data = ei.Trajectory(u, plant.simulate(u), m=found.m, p=found.p)
    within = plant.is_minimal() and plant.lag() <= L and plant.n <= N
    return within and definition.verdict_by_theorem_4(data, L, N) == "not_informative"


@pytest.mark.parametrize("seed", range(120 * MORE))
def test_sufficient_is_the_order_of_excitation_and_a_plant_defeats_the_rest(seed):
    draw = random.Random(seed)
    m, p, L, N = draw.randint(1, 2), draw.randint(1, 3), draw.randint(0, 3), draw.randint(0, 4)
    order = min(L, N) + min(N, p * L) + 1
    length = max((m + 1) * order - 1 + draw.choice([-9, -3, -2, -1, -1, 0, 0, 3, 8]), 1)
    rich = [[Fraction(draw.randint(-9, 9), 10) for _ in range(m)] for _ in range(length)]
    u = draw.choice([rich, poor_inputs(draw, m, length)])
    found = ei.audit(u, p=p, max_lag=L, max_states=N)

    H = reference.block_hankel(u, m, order, length - order + 1)
    assert found.sufficient is (reference.rank(H) == order * m)
    assert (found.required_order, found.required_samples) == (order, (m + 1) * order - 1)
    proof = ei.verify(ei.certificate(found))
    assert proof.claim == ("sufficient" if found else "not_informative")
    if not found:
        assert defeats(found, u)
        return
    assert found.plant is None
    for _ in range(3):
        model = random_model(draw, draw.randint(0, N), m, p)
        if (plant := reference.Plain(model)).is_minimal() and plant.lag() <= L:
            assert reference.conditions(model.simulate(u), L, N)[-1]


def test_the_papers_inputs_fail_on_a_plant_with_one_digit():
    found = ei.audit(INPUTS, p=2, max_states=4)
    assert (found.sufficient, found.required_samples, defeats(found, INPUTS)) == (False, 26, True)
    assert max(abs(x) for x in [*found.plant.B, *found.plant.x0]) < 10


def test_the_stated_length_is_enough_and_one_less_is_not():
    u = ei.persistent_input(m=2, order=9, levels=[0, 1])
    assert len(u) == 26 and ei.audit(u, p=2, max_states=4)
    assert defeats(ei.audit(u[:-1], p=2, max_states=4), u[:-1])


def test_an_annihilator_that_vanishes_at_zero():
    u = [[1], [2], *[[0]] * 8]
    found = ei.audit(u, p=1, max_states=1)
    assert found.plant.poles() != (0,) and defeats(found, u)


@pytest.mark.parametrize("u", [[], [0], [0] * 9, [1]])
@pytest.mark.parametrize("N", [1, 10_000])
def test_inputs_without_a_window(u, N):
    found = ei.audit(u, p=1, max_states=N)
    assert found.sufficient is False and found.plant.system.n == 1
    assert ei.certify(found.plant.simulate(u), max_states=1).verdict == "not_informative"


def test_a_certificate_avoids_a_prime_that_spoils_it():
    for u in ([0, 0, PRIME, 0, 0], [0, 0, 1, *[0] * 30, Fraction(1, PRIME)]):
        proof = ei.certificate(ei.audit(u, p=1, max_states=1))
        assert proof["witness"]["prime"] != PRIME and ei.verify(proof)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "number of outputs"),
        ({"p": 0}, "at least 1"),
        ({"p": 1, "any_start": True}, "needs plant="),
        ({"p": 1, "within": (0, 1)}, "needs plant="),
        ({"plant": "paper"}, "must be a Family"),
        ({"plant": ei.examples.by_hand}, "m = 1"),
        ({"plant": ei.examples.paper, "p": 1}, "p = 2"),
        ({"plant": ei.examples.paper, "within": (0, 1)}, "exactly one symbol"),
        ({"plant": ei.Model(ei.examples.paper, output_offset=[1, 0])}, "linear plants"),
    ],
)
def test_bad_calls(options, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.audit(INPUTS, max_states=4, **options)


def test_outputs_are_ignored():
    run = ei.examples.paper.simulate(INPUTS)
    assert ei.audit(run, p=2, max_states=4) == ei.audit(INPUTS, p=2, max_states=4)
