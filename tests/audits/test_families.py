"""Families, against the literal reference on a grid of values."""

import random
from fractions import Fraction
from itertools import product

import pytest
import sympy
from sympy.abc import a, b, c
from sympy.tensor.array.expressions import ArraySymbol

import exactid as ei
from exactid.audits import failures, minors
from paper_examples import reference

from ..cases import INPUTS, MORE, PAPER, poor_inputs

FOUR = [1, 0, -1, 2]


def cause_at(family, values, u, L, N):
    model = family.at(**{symbol.name: value for symbol, value in values.items()})
    plant = reference.Plain(model)
    if not plant.is_minimal():
        return "not_minimal"
    if plant.lag() > L or plant.n > N:
        return "out_of_bounds"
    data = ei.Trajectory(u, plant.simulate(u), m=plant.m, p=plant.p)
    return None if reference.conditions(data, L, N)[-1] else "input"


def agrees(family, u, L, N, grid=(-1, 0, 1, 2)):
    """Returns the audit, having checked it."""
    found = ei.audit(u, plant=family, max_lag=L, max_states=N)
    grid = {*grid, *(x for x in found.exceptions or () if x.is_Rational)}
    for point in product(map(sympy.Rational, grid), repeat=len(family.symbols)):
        values = dict(zip(family.symbols, point))
        cause = cause_at(family, values, u, L, N)
        said = [x for x, zeros, _ in found.failures if not any(z.subs(values) for z in zeros)]
        assert bool(said) == (found.condition.subs(values) == 0)
        if cause:
            assert said and not found.sufficient
        if found.exact and found.condition != 0:
            assert next(iter(said), None) == cause
        assert cause or found.condition != 0
        if len(point) == 1 and found.exceptions is not None:
            assert (point[0] in found.exceptions) == bool(cause)
    return found


def random_case(seed, symbols):
    draw = random.Random(seed)
    n, m, p = draw.choice([0, 1, 2, 2, 3, 3]), draw.randint(1, 2), draw.randint(1, 2)
    pool = [
        0,
        0,
        0,
        1,
        1,
        1,
        -1,
        2,
        *symbols,
        *(draw.choice([s - 1, s**2, s / 2]) for s in symbols),
    ]
    shapes = [(n, n), (n, m), (p, n), (p, m), (n, 1)]
    family = ei.Family(
        *([[draw.choice(pool) for _ in range(w)] for _ in range(h)] for h, w in shapes)
    )
    L, N = max(n + draw.choice([-1, 0, 0, 1]), 0), n + draw.choice([0, 0, 1])
    k = min(L, N - n - (-n // p))
    length = k + (k + 1) * m + n + draw.choice([-1, 0, 0, 0, 1, 1, 2, 3, 6])
    rich = [[draw.randint(-1, 1) for _ in range(m)] for _ in range(length)]
    return family, draw.choice([rich, rich, poor_inputs(draw, m, length)]), L, N


@pytest.mark.parametrize("seed", range(90 * MORE))
def test_random_families(seed):
    symbols = [[a], [a], [a], [a], [a, b], []][seed % 6]
    agrees(*random_case(seed, symbols), grid=(-1, 0, 1, 2)[: 5 - len(symbols)])


def test_the_papers_plant_from_any_start():
    found = ei.audit(INPUTS, plant=PAPER, max_states=4, any_start=True)
    _, x2, x3 = found.symbols
    assert (found.condition, found.sufficient) == ((x3 - 1) * (x2 + x3 + 2), False)


@pytest.mark.parametrize("more", [[(1, 1)], [(1, 1), (0, 0)]])
def test_longer_inputs_fail_on_smaller_sets(more):
    family = ei.Family(PAPER.A, PAPER.B, PAPER.C, PAPER.D, [a, b, c])
    found = agrees(family, INPUTS + more, 4, 4, grid=(-4, 2))
    assert found.exact and found.sufficient is False
    assert all(len(zeros) > 1 for _, zeros, _ in found.failures)
    for _, zeros, _ in found.failures:
        (point,) = sympy.solve(zeros, [a, b, c], dict=True)[:1]
        free = {s: 5 for s in (a, b, c) if s not in point}
        point = free | {s: value.subs(free) for s, value in point.items()}
        assert cause_at(family, point, INPUTS + more, 4, 4) == "input"


def test_where_the_lag_grows_the_input_must_do_more():
    family = ei.Family([[0, 1], [0, 0]], [0, 1], [[1, 0], [0, a]], x0=[1, 2])
    u = [1, 0, 0, 1, 1, 0, 2]
    rows = [[x] for x in u]
    assert agrees(family, rows[:6], 2, 2).failures == (("input", (a,), (0,)),)
    assert agrees(family, rows[:6], 1, 2).failures == (("out_of_bounds", (a,), (0,)),)
    assert agrees(family, rows, 2, 2).exceptions == ()


def test_an_irrational_exception_is_a_drop_in_rank():
    found = ei.audit(FOUR, plant=ei.Family(a, 1, 1, x0=-1), max_states=1)
    assert found.exceptions == ((-1 - sympy.sqrt(5)) / 2, (-1 + sympy.sqrt(5)) / 2)
    for pole in found.exceptions:
        x = [-1, 1 - pole, pole - pole**2]
        assert sympy.Matrix([x, FOUR[:3], FOUR[1:]]).det().expand() == 0


def test_an_irrational_factor_of_one_minor_is_an_exception_only_if_all_have_it():
    assert ei.audit([*FOUR, 0], plant=ei.Family(a, 1, 1, x0=-1), max_states=1).exceptions == ()
    found = ei.audit([1, 2, 2, 2, 2, 2], plant=ei.Family(-1, 1, 1, x0=a**2 - 2), max_states=1)
    assert found.exceptions == (-sympy.sqrt(2), sympy.sqrt(2))


def test_ranges_include_their_ends_and_are_exact():
    def holds(start, low, high):
        family = ei.Family(a, 1, 1, x0=start)
        return ei.audit(FOUR, plant=family, max_states=1, within=(low, high)).sufficient

    ranges = [(0, 1), (0, 0), ("-3/2", -1), (-1.49, -0.01), (1e-300, 1)]
    assert [holds(-2, *ends) for ends in ranges] == [False, False, False, True, True]
    below = Fraction(int((sympy.sqrt(5) - 1) / 2 * 10**150), 10**150)
    assert (holds(-1, 0, below), holds(-1, 0, below + Fraction(1, 10**150))) == (True, False)
    for ends in ((1, 0), (0, 1, 2), 1):
        with pytest.raises(ei.InputError, match="two ends"):
            ei.audit(FOUR, plant=ei.Family(a, 1, 1), max_states=1, within=ends)


@pytest.mark.parametrize(
    ("gain", "sufficient"),
    [
        (a**2 + b**2 + 1, True),
        (a**2 + b**2, False),
        (a * b - 7, False),
        ((a**2 + a + 1) * (b**2 + 1), True),
        ((a - b) ** 2 + 1, None),
    ],
)
def test_several_symbols_are_decided_only_with_proof(gain, sufficient):
    found = ei.audit([0, 0, 1, 0, 0], plant=ei.Family("1/2", gain, 1), max_states=1)
    assert (found.sufficient, found.exceptions) == (sufficient, None)


def test_a_plant_with_no_symbols_gets_the_certificate_of_its_data():
    good, bad = (ei.audit(u, plant=PAPER, max_states=4) for u in (INPUTS, INPUTS[:13]))
    assert (good.condition, good.exceptions, bad.condition, bad.exceptions) == (1, (), 0, None)
    claims = [ei.verify(ei.certificate(found)).claim for found in (good, bad)]
    assert claims == ["informative", "not_informative"]
    for plant in (ei.Family(a, 1, 1), ei.System(1, 0, 1)):
        with pytest.raises(ei.NoWitnessError):
            ei.certificate(ei.audit(FOUR, plant=plant, max_states=1))


def test_symbols_keep_their_identity_and_must_not_clash():
    real = sympy.Symbol("a", real=True)
    found = ei.audit(FOUR, plant=ei.Family(real, 1, 1, x0=-2), max_states=1)
    assert found.condition.subs(real, 0) == 0
    with pytest.raises(ei.InputError, match="two different symbols"):
        ei.Family(real, a, 1)
    with pytest.raises(ei.InputError, match="x1 now names"):
        ei.audit(FOUR, plant=ei.Family("x1", 1, 1), max_states=1, any_start=True)
    replaced = ei.audit(FOUR, plant=ei.Family(1, 1, 1, x0="x1 + c"), max_states=1, any_start=True)
    assert replaced.exceptions == (sympy.Rational(-3, 4),)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 - a/2", 1 - a / 2),
        ("-a^2*b", -(a**2) * b),
        ("2^3^2 − 1e-3 * (a+1)**2", 512 - (a + 1) ** 2 / 1000),
        ("a/2/4 - b - 007", a / 8 - b - 7),
        ("2^-1*lambda", sympy.Symbol("lambda") / 2),
        ("I*E", sympy.Symbol("I") * sympy.Symbol("E")),
        ("τ₁^2", sympy.Symbol("τ₁") ** 2),
        (0.1 * a, a / 10),
        ("a - a", sympy.S.Zero),
    ],
)
def test_entries(text, value):
    family = ei.Family(text, 1, 1)
    assert (family.A[0], set(family.symbols)) == (value.expand(), value.free_symbols)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        *(
            (x, "not a polynomial")
            for x in ["2a", "exp(a)", "a.b", "a//2", "(a", "1,5", "()", "a'"]
        ),
        ("-" * 400 + "(" * 49 + "a", "not a polynomial"),
        *((x, "superscript or a fraction") for x in ["a² + 1", "½*a", "1 - ¾", "aⁿ"]),
        (sympy.sin(a), "not a polynomial"),
        (sympy.pi * a, "not a rational"),
        ("1/a", "cannot divide"),
        ("a/(1 - 1)", "divides by zero"),
        ("a^0.5", "whole number"),
        ("2^a", "whole number"),
        ("(a + b)^999999999", "degree"),
        ("a^5*b^5", "degree"),
        ("(a + b + c + d + 1)^8", "terms"),
        ("9^9^9", "limit"),
        ("a+" * 300 + "a", "longer"),
        ("2*NaN", "finite"),
        ("N/A", "finite"),
        ("", "empty"),
    ],
)
def test_refused_entries(entry, cause):
    with pytest.raises(ei.InputError, match=rf"A\[0\]\[0\]: .*{cause}"):
        ei.Family([[entry]], 1, 1)


def test_limits():
    with pytest.raises(ei.InputError, match="symbols is past the limit"):
        ei.Family(sum(sympy.symbols("s:11")), 1, 1)
    with pytest.raises(ei.InputError, match="20 states"):
        ei.audit(FOUR, plant=ei.System(sympy.eye(21), [1] * 21, [1] * 21), max_states=21)
    u = [random.Random(t).randint(-1, 1) for t in range(122)]
    with pytest.raises(ei.InputError, match="degree 400"):
        ei.audit(u, plant=ei.Family(a**8, 1, 1), max_states=60)


@pytest.mark.parametrize(
    "entry",
    [
        sympy.IndexedBase("k")[0],
        2 * sympy.IndexedBase("k")[0] + a,
        sympy.IndexedBase("k", shape=(2,))[sympy.Idx("i")],
        sympy.IndexedBase("k"),
        sympy.Idx("i"),
        sympy.MatrixSymbol("M", 2, 2)[0, 1],
        sympy.MatrixSymbol("M", 1, 1),
        sympy.MatrixSymbol("M", 1, 1) ** 2,
        ArraySymbol("T", (2,))[0],
        sympy.Function("f")(a),
        sympy.Function("f"),
        sympy.Symbol("q", commutative=False),
        sympy.Eq(a, 1),
        sympy.Poly(a + 1),
    ],
    ids=str,
)
def test_what_only_looks_like_a_symbol_is_refused(entry):
    for A in (entry, [[entry]]):
        with pytest.raises(ei.InputError, match=r"^A\S*: "):
            ei.Family(A, 1, 1)


# Where minors are left out, a set may be too large. It must then not count as a proof of failure.


def gains(*entries):
    """A plant with one state that is minimal unless all these entries of B are 0."""
    m = len(entries)
    u = [[int(t == 3 * j + 2) for j in range(m)] for t in range(3 * m + 2)]
    return ei.audit(u, plant=ei.Family("1/2", [list(entries)], 1), max_states=1)


@pytest.mark.parametrize(
    ("limit", "value"), [("_MOST_MINORS", 2), ("_MOST_TERMS", 0), ("_MOST_KEPT", 1)]
)
def test_a_set_from_some_of_the_minors_is_no_proof_of_failure(monkeypatch, limit, value):
    entries = (a, b, c**2 + 1)
    whole = gains(*entries)
    assert (whole.sufficient, whole.exact) == (True, True)
    monkeypatch.setattr(minors, limit, value)
    cut = gains(*entries)
    assert (cut.sufficient, cut.exact, cut.real) == (None, False, (True,))
    assert "at most where" in str(cut)


def test_all_minors_within_the_limit_are_a_proof(monkeypatch):
    monkeypatch.setattr(minors, "_MOST_MINORS", 3)
    monkeypatch.setattr(minors, "_MOST_KEPT", 3)
    found = gains(a, b, c)
    assert (found.sufficient, found.exact) == (False, True)


def test_a_set_that_is_split_stays_inexact(monkeypatch):
    monkeypatch.setattr(minors, "_MOST_MINORS", 2)
    found = gains(a * (a - 1), b, c**2 + 1)
    assert (found.sufficient, found.exact, len(found.failures)) == (None, False, 2)


def test_more_conditions_than_are_kept():
    names = sympy.symbols("s:7")
    found = gains(*names[:6], names[6] ** 2 + 1)
    assert (found.sufficient, found.exact) == (None, False)


@pytest.mark.parametrize("inexact", ["the lag", "the input"])
def test_at_a_longer_lag_both_sets_must_be_exact(monkeypatch, inexact):
    """Where a = b = 0 the lag is 2, and six samples are too few."""
    family = ei.Family([[0, 1], [0, 0]], [0, 1], [[1, 0], [0, a], [0, b]], x0=[1, 2])
    u = [[x] for x in (1, 0, 0, 1, 1, 0)]
    whole = agrees(family, u, 2, 2, grid=(0, 1))
    assert (whole.sufficient, whole.exact) == (False, True)
    name = "_rank_drops" if inexact == "the lag" else "_input_fails"
    original = getattr(failures.Failures, name)

    def cut_short(self, argument):
        zeros = original(self, argument)
        at_lag_2 = argument == 2 or getattr(argument, "width", None) == 3
        return zeros._replace(exact=False) if at_lag_2 else zeros

    monkeypatch.setattr(failures.Failures, name, cut_short)
    cut = ei.audit(u, plant=family, max_states=2)
    assert (cut.sufficient, cut.exact) == (None, False)
