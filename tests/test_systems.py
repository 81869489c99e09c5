import random
from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy

import exactid as ei

from . import reference
from .cases import GOOD, PAPER, random_model
from .reference import Plain

z = sympy.Symbol("z")


def any_model(seed):
    draw = random.Random(seed)
    return random_model(draw, draw.randint(0, 4), draw.randint(1, 2), draw.randint(1, 2)), draw


def scrambled(system, draw):
    while True:
        S = [[draw.randint(-2, 2) for _ in range(system.n)] for _ in range(system.n)]
        if reference.rank(S) == system.n:
            return system.change_basis(S)


@pytest.mark.parametrize("seed", range(80))
def test_a_system_agrees_with_the_definitions(seed):
    model, draw = any_model(seed)
    system, plain = model.system, Plain(model)
    u = [[draw.randint(-3, 3) for _ in range(system.m)] for _ in range(6)]
    assert model.simulate(u).y == plain.simulate(u)
    assert (system.lag, system.is_minimal) == (plain.lag(), plain.is_minimal())
    assert system.is_controllable == (reference.rank(plain.controllability()) == system.n)
    assert [row for h in system.markov_parameters(4) for row in h.tolist()] == plain.markov(4)
    resolvent = (17 * sympy.eye(system.n) - system.A).inv()
    assert system.transfer_matrix().subs(z, 17) == system.C * resolvent * system.B + system.D
    back = Plain(ei.System.from_transfer_function(system.transfer_matrix()))
    assert back.is_minimal()
    assert reference.same_behaviour(back, plain)


@pytest.mark.parametrize("seed", range(150))
def test_a_planted_change_of_basis_is_found(seed):
    model, draw = any_model(seed)
    one, two = scrambled(model.system, draw), model.system
    match = ei.isomorphism(one, two)
    S = match.S
    assert S.det() != 0
    assert (S * one.A, S * one.B, one.C, one.D) == (two.A * S, two.B, two.C * S, two.D)
    assert ei.verify(ei.certificate(match))


ZERO2 = [[0, 0], [0, 0]]


@pytest.mark.parametrize(
    ("one", "two", "words"),
    [
        ((0, 1, 1), ([], [], [[]], 1), "sizes"),
        ((1, 1, 1), (2, 1, 1), "Markov parameter 2"),
        ((0, 1, 0), (0, 0, 1), "observable parts"),
        ((1, 1, 0), (2, 1, 0), "reachable parts"),
        ((1, 0, 1), (2, 0, 1), "observable parts"),
        ((1, 0, 0), (2, 0, 0), "eigenvalues"),
        (([[1, 0], [0, -1]], [0, 0], [0, 0]), (ZERO2, [0, 0], [0, 0]), "eigenvalues"),
    ],
)
def test_the_reason_that_there_is_no_S(one, two, words):
    for pair in ((one, two), (two, one)):
        match = ei.isomorphism(*(ei.System(*matrices) for matrices in pair))
        assert (match.isomorphic, match.S) == (False, None)
        assert words in match.reason
        assert ei.verify(ei.certificate(match)).claim == "not_isomorphic"


def test_it_says_when_it_cannot_decide():
    match = ei.isomorphism(*(ei.System(A, [0, 0], [0, 0]) for A in (ZERO2, [[0, 1], [0, 0]])))
    assert match.isomorphic is None
    with pytest.raises(ei.NoWitnessError, match="cannot decide"):
        ei.certificate(match)


def test_static_systems_keep_their_shapes():
    system = ei.System([], [], [[]], [[2, 3]])
    assert [M.shape for M in (system.A, system.B, system.C)] == [(0, 0), (0, 2), (1, 0)]
    assert system == ei.System(system.A, system.B, system.C, system.D) == system.change_basis([])
    assert (system.lag, system.is_minimal, system.simulate([(1, 1)]).y) == (0, True, ((5,),))
    assert "0 x 2" in str(system)


@pytest.mark.parametrize(
    ("matrices", "words"),
    [
        (([[1, 2]], 1, 1), "A is 1 x 2"),
        ((ZERO2, [[1]], [[1, 1]]), "B is 1 x 1 but must be 2 x 1"),
        ((ZERO2, [1, 1], [[1, 1, 1]]), "C is 1 x 3"),
        ((0, 1, 1, [[1, 1]]), "D is 1 x 2"),
        (([[0, 0], [0]], 1, 1), r"A\[1\] has 1 entries"),
        (([], [], []), "at least one input"),
        ((sympy.Matrix([[z]]), 1, 1), r"A\[0\]\[0\]"),
    ],
)
def test_shape_errors_give_both_shapes(matrices, words):
    with pytest.raises(ei.InputError, match=words):
        ei.System(*matrices)


TENTHS = ["0.1", "1/10", "1e-1", 0.1, Decimal("0.1"), Fraction(1, 10), flint.fmpq(1, 10)]
TENTHS += [sympy.Rational(1, 10), sympy.Float(0.1), np.float64(0.1), np.float32(0.1)]


@pytest.mark.parametrize("value", TENTHS, ids=repr)
def test_every_kind_of_tenth(value):
    assert ei.Trajectory([value], [np.int64(2**62)]).u == ((Fraction(1, 10),),)


def test_binary_floats():
    assert ei.Trajectory([0.1], [1], floats="binary").u == ((Fraction(0.1),),)


@pytest.mark.parametrize(
    "value",
    [float("nan"), np.inf, 1j, z, sympy.sqrt(2), "1 2", "1/0", "", None, "1_0", "٣"],
    ids=repr,
)
def test_what_is_no_number_is_named_by_position(value):
    with pytest.raises(ei.InputError, match=r"y\[1\]\[0\]"):
        ei.Trajectory([1, 2], [[1], [value]])


def test_layouts():
    u, y = (list(zip(*signal)) for signal in (GOOD.u, GOOD.y))
    assert ei.Trajectory.from_columns(u, y) == GOOD
    assert ei.Trajectory.from_columns([1, 2], [3, 4]) == ei.Trajectory([[1], [2]], [[3], [4]])
    with pytest.warns(ei.ExactidWarning, match="transposed"):
        assert len(ei.Trajectory(u, y)) == 2
    with pytest.raises(ei.InputError, match="from_columns"):
        ei.Trajectory(u, y[:1])
    with pytest.raises(ei.InputError, match="consecutive"):
        GOOD[::2]
    with pytest.raises(ei.InputError, match="each row is one sample"):
        PAPER.simulate(u)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((z**2 / (z + 1),), "not proper"),
        ((1 / (sympy.Symbol("s") + 1),), "continuous"),
        ((sympy.exp(z),), "not rational"),
        (("1/z",), "SymPy expression"),
        (([1], [0]), "denominator zero"),
    ],
)
def test_bad_transfer_functions(arguments, words):
    with pytest.raises(ei.InputError, match=words):
        ei.System.from_transfer_function(*arguments)


def test_numbers_of_any_length_are_rendered():
    system = ei.System(Fraction(10**5000, 3), 1, "0.5")
    assert "5001 digits" in str(system)
    assert r"5001\text{ digits}" in system._repr_latex_()
