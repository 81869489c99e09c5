from fractions import Fraction
from itertools import pairwise

import pytest

import exactid as ei
from exactid.rational import modular
from paper_examples import reference
from paper_examples.reference import Plain

from ..cases import BAD, BOUNDS, GOOD, minimal_case, poor_inputs


def check_pair(data, L, N):
    pair = ei.counterexample(data, max_lag=L, max_states=N)
    one, two = Plain(pair.first), Plain(pair.second)
    assert reference.is_counterexample(one, two, data, L, N)
    first, second = (s.simulate(data.u + pair.distinguishing_input) for s in (one, two))
    assert first[:-1] == second[:-1]
    assert first[-1] != second[-1]
    assert pair.continuations[1].y == second[len(data) :]
    assert ei.verify(ei.certificate(ei.certify(data, max_lag=L, max_states=N)))
    return pair


@pytest.mark.parametrize("seed", range(300))
def test_all_data_that_fall_short_have_a_pair(seed):
    case = minimal_case(seed, most_states=4)
    length = case.draw.choice([case.T - 1, case.draw.randrange(case.T + 6)])
    data = case.model.simulate(poor_inputs(case.draw, case.model.system.m, length))
    if ei.certify(data, **case.bounds):
        data = data[: case.T - 1]
    check_pair(data, case.L, case.N)


def test_section_7_2_gets_small_integers():
    pair = check_pair(BAD, 4, 4)
    for model in (pair.first, pair.second):
        entries = [x for name in "ABCD" for x in getattr(model.system, name)]
        assert all(x.is_Integer and abs(x) < 10 for x in entries)


def test_the_law_that_needs_room_is_not_always_the_longest():
    # u(t + 1) = y2(t) hides that y1 has lag 2: on these data it looks like u plus an offset.
    u = [1, 0, 2, -1, 3, 1, 1, 5, -2, 0, 4]
    data = ei.Trajectory(u[:-1], [(a + 1, b) for a, b in pairwise(u)])
    lag, states = reference.lag_and_states(data)
    check_pair(data, lag, states + 1)


def test_no_pair_where_no_minimal_system_fits():
    u = [0, 1, 3, 2, 7, 1, 4]
    data = ei.Trajectory(u, [(a + 1, b) for a, b in zip(u, [5, 1, 0, 2, 9, 4, 4])])
    assert ei.certify(data, max_lag=2, max_states=3).verdict == "inconsistent"
    with pytest.raises(ei.VerdictError):
        ei.counterexample(data, max_lag=2, max_states=3)


@pytest.mark.parametrize("gain", [modular.PRIME, Fraction(1, modular.PRIME)])
def test_no_one_prime_hides_the_pair(gain):
    check_pair(ei.Trajectory([1, 0, 0], [0, gain, 0]), 1, 1)


def test_informative_data_have_none():
    with pytest.raises(ei.VerdictError, match="informative"):
        ei.counterexample(GOOD, **BOUNDS)


def test_loose_bounds_still_give_a_small_pair():
    assert ei.counterexample(GOOD, max_states=10_000).second.system.n <= 5
