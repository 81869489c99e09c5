"""Each step that decides an audit, at its edge. The tests are quick, for a mutation run."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest
import sympy
from flint import fmpq, fmpq_poly
from sympy.abc import a, b, c, d

import exactid as ei
from exactid.audits import minors
from exactid.audits.entries import ring_of, to_expression, to_polynomial
from exactid.audits.minors import Algebra, LazyMatrix, Zeros
from exactid.audits.roots import have_real_zero, real_roots

from .test_families import FOUR, gains
from .test_horizons_and_runs import TWO, outcome

NAMES = ["a", "b", "c"]
GRID = list(product(map(fmpq, (-1, 0, 1, 2)), repeat=3))


def polynomials(*given):
    return tuple(to_polynomial(sympy.sympify(x), NAMES) for x in given)


def points(*sets):
    """The points of the grid that lie in any of these sets."""
    return {x for x in GRID for zeros in sets if not any(f(*x) for f in zeros.polynomials)}


def lazy(rows):
    columns = [polynomials(*column) for column in zip(*rows)]
    return LazyMatrix(len(rows), len(columns), columns.__getitem__)


def test_a_minor_has_no_factor_of_the_pivots():
    rows = [[a, 1, 2], [b + 1, b, 1], [c - 1, 3, c]]
    found = to_expression(Algebra(ring_of(NAMES)).minor(lazy(rows)), [a, b, c])
    determinant = sympy.Matrix(rows).det().expand()
    assert found in (determinant, -determinant)


@pytest.mark.parametrize("seed", range(12))
def test_the_parts_are_where_the_rank_drops(seed):
    draw, algebra = random.Random(seed), Algebra(ring_of(NAMES))
    pool = [0, 1, a, b, c, a - 1, b * c, a * (b - 1), a + c]
    rows = [[draw.choice(pool) for _ in range(3)] for _ in range(2)]
    matrix = lazy(rows)
    pairs = combinations(map(matrix.column, range(3)), 2)
    every_minor = Zeros(tuple(x[0] * y[1] - x[1] * y[0] for x, y in pairs))
    parts = algebra.parts(algebra.rank_drops(matrix))
    assert all(part.exact for part in parts) and points(*parts) == points(every_minor)


@pytest.mark.parametrize("finished", [True, False])
@pytest.mark.parametrize(
    "given",
    [
        ((c - 2) * a * (a - 1), (c - 2) * b),
        (a, b * (b - 1), c * (c + 1)),
        (a * b - 1, a * c - b, a * b * c + a - 2),
        (a * b, a * b + a + b - 1, b * c - a),
    ],
)
def test_parts_keep_every_zero_and_add_none(monkeypatch, given, finished):
    if not finished:
        monkeypatch.setattr(minors, "_GROEBNER_LIMITS", (len(given), 300, 4000))
    zeros = Zeros(polynomials(*given))
    parts = Algebra(ring_of(NAMES)).parts(zeros)
    assert points(*parts) == points(zeros) != set()
    assert sum(len(part.polynomials) == 1 for part in parts) == (len(given) == 2)


def test_polynomials_that_generate_a_constant_leave_no_set():
    assert Algebra(ring_of(NAMES)).parts(Zeros(polynomials(a, b, a + b + 1))) == []


def test_work_past_the_limit_is_refused(monkeypatch):
    for limit in ("_MAX_STEP", "_MAX_WORK", "MAX_TERMS"):
        with monkeypatch.context() as patch, pytest.raises(ei.InputError, match="past the limit"):
            patch.setattr(minors, limit, 1)
            ei.audit(FOUR, plant=ei.Family(a + 1, 1, 1, x0=b), max_states=1)


@pytest.mark.parametrize(
    ("given", "real"),
    [
        ((a**2 + b**2 + 1,), False),
        ((-(a**2) - b**4 - 1,), False),
        ((a**2 - b**2 + 1,), True),
        ((a**2 + b**2 - 1,), True),
        ((a**3 + b**2 + 1,), True),
        ((a**2 * b**3 + 1,), True),
        ((a**2 - 2,), True),
        ((a**2 + a + 1, b), False),
        ((a - b, a**2 - 4), True),
        ((a - b**2 - 1, a + c**2), None),
        ((a - b**2 - 1, a + 1, c), None),
        ((a + b * c, b**2 * c**2 + 1), False),
        ((a - b * c, b - c**2, c**2 - 2), True),
        ((a**2 - b, b**2 - 49), True),
        ((a**2 - b, b**2 + 8 * b + 7), None),
        ((a**2 + b**2, a * b + c**2 + 1), None),
        ((a * b - 1, b**2), None),
        ((a * c - 1, a * c + c - 1), None),
        ((a * c, b * c), True),
    ],
    ids=str,
)
def test_a_real_zero_is_shown_or_ruled_out_or_left_open(given, real):
    assert have_real_zero(polynomials(*given)) is real


@pytest.mark.parametrize("square", [2, 3, 5, 7])
def test_a_root_is_on_the_right_side_of_an_end_however_close(square):
    unit = fmpq(1, 10**300)
    below = int(sympy.integer_nthroot(square * 10**600, 2)[0]) * unit
    factor = fmpq_poly([-square, 0, 1])
    for end in (below, below + unit):
        low, high = real_roots([factor], [-end])[0].near, real_roots([factor], [end])[1].near
        assert (high < end) == (low > -end) == (end**2 > square)
        _, *close = real_roots([factor, fmpq_poly([-end, 1])])
        assert (close[0].factor == factor) == (end**2 > square)


def test_each_failure_has_its_own_roots():
    found = gains((a - 1) * (a**2 + 1) * (a + 2))
    assert {zeros: (near, real) for (_, zeros, near), real in found._marked_failures} == {
        (a - 1,): ((1,), True),
        (a + 2,): ((-2,), True),
        (a**2 + 1,): ((), False),
    }
    assert [x["real"] for x in found.as_dict()["failures"]] == list(found.real)
    assert [x["real"] for x in replace(found, real=()).as_dict()["failures"]] == [None] * 3
    assert gains(0 * a).real == (True,)


def test_one_set_with_a_real_point_is_a_no_and_one_open_set_is_no_yes(monkeypatch):
    assert gains((a**2 + b**2 + 1) * (a - b)).sufficient is False
    assert gains((a**2 + b**2 + 1) * ((a - b) ** 2 + 1)).sufficient is None
    assert gains(a, b).condition == a**2 + b**2
    monkeypatch.setattr(minors, "_MOST_MINORS", 2)
    found = gains(d * a, d * b, d * c)
    assert (found.sufficient, found.exact) == (False, False)


@pytest.mark.parametrize("B", [[a, b], [b, a]])
def test_a_factor_of_one_minor_is_no_failure_for_lying_on_an_earlier_set(monkeypatch, B):
    monkeypatch.setattr(minors, "_MOST_MINORS", 1)
    u = [(1, 0), (0, 0), (0, 0), (0, 1), (0, 0), (0, 0), (1, 0)]
    found = ei.audit(u, plant=ei.Family(0, [B], 1), max_states=1)
    assert [(cause, set(zeros)) for cause, zeros, _ in found.failures] == [("not_minimal", {a, b})]


def test_one_state_or_one_lag_too_many_is_out_of_bounds():
    u = ei.persistent_input(m=1, order=5)
    seen_whole = ei.System([[0, 1], [0, 0]], [0, 1], [[1, 0], [0, 1]])
    seen_in_two = ei.System([[0, 1], [0, 0]], [0, 1], [1, 0])
    for plant, L, N in [(seen_whole, 1, 1), (seen_in_two, 1, 2)]:
        found = ei.audit(u, plant=plant, max_lag=L, max_states=N)
        assert [cause for cause, _, _ in found.failures] == ["out_of_bounds"]
        assert ei.audit(u, plant=plant, max_lag=plant.lag, max_states=2)


@pytest.mark.parametrize(
    ("horizon", "order", "samples"), [(None, 2, 4), (1, 2, 4), (2, 2, 4), (3, 3, 6), (4, 4, 8)]
)
def test_what_a_horizon_asks_of_one_plant(horizon, order, samples):
    u, plant = [1, 0, -1, 2, 0, 5, 1, 1], ei.Model(ei.System(2, 1, 1), 3)
    enough, short = (
        ei.audit(u[:t], plant=plant, max_states=1, horizon=horizon) for t in (samples, samples - 1)
    )
    assert enough and (enough.required_order, enough.required_samples) == (order, samples)
    assert short.failures[0][0] == ("horizon" if order > 2 else "input")


def test_a_lag_that_grows_within_loose_bounds():
    """At a = 0 the lag is 2, and the depth 3; elsewhere they are 1 and 2."""
    family = ei.Family([[0, 1], [0, 0]], [0, 1], [[1, 0], [0, a]], x0=[1, 2])
    u = [1, 0, 0, 1, 1, 0, 2, 5, 1]
    found = [ei.audit(u[:t], plant=family, max_lag=9, max_states=3) for t in (6, 7, 8, 9)]
    assert [x.exceptions for x in found] == [None, (0,), (0,), ()]


@pytest.mark.parametrize(("N", "horizon"), [(0, 5), (1, 3), (2, None), (3, None)])
def test_a_defeating_plant_has_a_state_for_each_run(N, horizon):
    plant = ei.audit(TWO, p=1, max_states=N, horizon=horizon).plant
    assert len(plant.initial_states) == 2 and not all(outcome(plant, TWO, N, N, horizon or 1))


def test_the_range_is_kept():
    found = [
        ei.audit(FOUR, plant=ei.Family(a, 1, 1), max_states=1, within=x) for x in (None, [0, 1])
    ]
    assert [x.within for x in found] == [None, (Fraction(0), Fraction(1))]
    assert ei.audit([], plant=ei.examples.paper, max_states=4).m == 2
