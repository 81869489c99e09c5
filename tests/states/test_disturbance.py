"""Gains under a bound on the disturbance, and the least bound with which a plant fits."""

import random
from fractions import Fraction

import pytest

import exactid as ei

from ..cases import MORE
from . import reference as ref
from .reference import NO_GAIN, ONE_GAIN, exact

BOUND = Fraction(1, 1000)


def within(data, bound):
    return ei.informative_for(data, "stabilization", disturbance=bound)


def test_most_unstable_plants_get_a_gain_and_none_a_gain_that_fails():
    count, proven = 40 * MORE, 0
    for seed in range(count):
        A, B, data = ref.noisy_case(seed)
        found = within(data, BOUND)
        assert ref.misses(exact(found.plant.A), exact(found.plant.B), [data]) * 1000 <= 1
        if found:
            assert ref.stable(A + B * exact(found.K)), seed
            assert ei.verify(ei.certificate(found), data=data)
            proven += 1
    assert proven >= 0.9 * count


def test_a_gain_serves_the_corners_of_the_set():
    """With n + m transitions, every disturbance within the bound gives a plant that fits."""
    data = ref.simulate([[2, 1], [0, -1]], [[0], [1]], [1, 0], [[-3], [5], [1]])
    before, inputs, after = ref.blocks([data])
    bounds = [Fraction(2**k, 1000) for k in range(12)]
    bound = max(bound for bound in bounds if within(data, bound))
    graph = ref.stack(ref.eye(2), exact(within(data, bound).K))
    for corner in range(2**6):
        E = ref.mat([[bound * (-1) ** (corner >> 3 * i + j) for j in range(3)] for i in (0, 1)], 3)
        assert ref.stable((after - E) * ref.stack(before, inputs).inv() * graph)
    assert bounds[2] < bound < bounds[-1]


def test_the_scalar_case_is_sharp():
    """x(1) = a x(0) within ε leaves |a| up to 1/2 + ε."""
    data = ei.StateData([1, 0.5])
    assert within(data, "0.499999") and within(data, "0.5").verdict == "undecided"
    with pytest.raises(ei.NoWitnessError):
        ei.certificate(within(data, "0.5"))


def test_too_few_samples_to_identify_may_still_prove_a_gain():
    assert within(ONE_GAIN, BOUND).K == ei.informative_for(ONE_GAIN, "stabilization").K
    found = within(NO_GAIN, BOUND)
    assert (found.verdict, found.K, found.direction) == ("undecided", None, (0, 1))
    assert within(ei.StateData([[1]], [[1]]), BOUND).verdict == "undecided"


def test_undecided_holds_out_no_hope_where_a_plant_that_fits_exactly_fails():
    for data in (
        ei.StateData([1, 2, 4], [0, 0]),
        ei.StateData([1, 2, 4]),
        ei.StateData([0, 0], [1]),
    ):
        found = within(data, "0.01")
        assert found.verdict == "undecided" and "is not stabilizable" in found.reason
        assert not ref.stable_roots(ref.hidden_modes(exact(found.plant.A), exact(found.plant.B)))
        assert "tighter" not in str(found)


def test_the_least_bound_is_exact():
    """Below it a certificate shows that no plant fits, and at it one does."""
    tried = 0
    for seed in range(60 * MORE):
        draw = random.Random(seed)
        n, m, T = draw.randint(1, 3), draw.randint(0, 2), draw.choice([3, 8, 40])
        values = draw.choice([[0, 0, 1], [-1, 0, 1], range(-9, 10)])
        rows = [[draw.choice(values) for _ in range(n + m)] for _ in range(T)]
        data = ei.StateData([row[:n] for row in rows], [row[n:] for row in rows] if m else None)
        found = ei.informative_for(data, "stabilization")
        if found.least_disturbance is None:
            continue
        least = Fraction(str(found._evidence.answer.least_disturbance))
        assert least <= found.least_disturbance < least * Fraction(11, 10)
        below, plant = within(data, least - Fraction(1, 10**30)), within(data, least).plant
        assert below.verdict == "inconsistent" and ei.verify(ei.certificate(below))
        assert str(ref.misses(exact(plant.A), exact(plant.B), [data])) == str(least)
        tried += 1
    assert tried > 30


def test_a_simulation_in_floats_is_led_to_a_gain():
    draw = random.Random(0)
    A, B = [[1.17, 0.26, 0], [-0.13, 1.04, 0.195], [0.065, 0, 0.78]], [[1, 0], [0, 0.5], [0.3, 1]]
    data = ref.simulate(A, B, [1, -1, 0.5], [[draw.random(), draw.random()] for _ in range(30)])
    first = ei.informative_for(data, "stabilization")
    assert first.verdict == "inconsistent" and 0 < first.least_disturbance < 1e-12
    assert f"disturbance={float(first.least_disturbance):.2g}" in str(first)
    assert ref.stable(
        ref.mat(A, 3) + ref.mat(B, 2) * exact(within(data, first.least_disturbance).K)
    )
    assert within(data, 1e-10).plant.A == ei.System(A, B, [[1, 0, 0]]).A


def test_a_closed_loop_in_floats_proves_its_own_gain():
    x, u = [[1.0, 0.3]], []
    for _ in range(12):
        u.append(-0.7 * x[-1][0] - 1.3 * x[-1][1])
        x.append([1.1 * x[-1][0] + x[-1][1], 0.9 * x[-1][1] + u[-1]])
    found = within(ei.StateData(x, u), 1e-12)
    assert [float(k) for k in found.K] == pytest.approx([-0.7, -1.3], abs=1e-3)
    assert ei.verify(ei.certificate(found))


@pytest.mark.parametrize("bound", [-1, "much", float("nan"), float("inf"), [1, 2], True])
def test_a_bad_bound_is_refused(bound):
    with pytest.raises(ei.InputError, match="disturbance must be"):
        within(ONE_GAIN, bound)


def test_a_bound_is_for_stabilization_only():
    with pytest.raises(ei.InputError, match="stabilization"):
        ei.informative_for(ONE_GAIN, "deadbeat", disturbance=1)
    with pytest.raises(ei.InputError, match="stabilization"):
        ei.state_overview(ONE_GAIN, disturbance=1)
