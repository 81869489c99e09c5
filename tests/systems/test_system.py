import random
from fractions import Fraction

import pytest
import sympy

import exactid as ei
from paper_examples import reference
from paper_examples.reference import Plain

from ..cases import random_model

z = sympy.Symbol("z")


def any_model(seed):
    draw = random.Random(seed)
    return random_model(draw, draw.randint(0, 4), draw.randint(1, 2), draw.randint(1, 2)), draw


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


ZERO2 = [[0, 0], [0, 0]]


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
    assert "~3.33333e+4999" in str(system)
    assert "10^{4999}" in system._repr_latex_()


def test_a_further_symbol_is_not_taken_for_continuous_time():
    z, a, s = sympy.symbols("z a s")
    with pytest.raises(ei.InputError, match="a number for a with subs"):
        ei.System.from_transfer_function(1 / (z - a))
    assert ei.System.from_transfer_function((1 / (z - a)).subs(a, 2)).n == 1
    with pytest.raises(ei.InputError, match="continuous-time"):
        ei.System.from_transfer_function(1 / (s + 1))
