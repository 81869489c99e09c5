import random

import pytest

import exactid as ei
from paper_examples import reference

from ..cases import random_model


def any_model(seed):
    draw = random.Random(seed)
    return random_model(draw, draw.randint(0, 4), draw.randint(1, 2), draw.randint(1, 2)), draw


def scrambled(system, draw):
    while True:
        S = [[draw.randint(-2, 2) for _ in range(system.n)] for _ in range(system.n)]
        if reference.rank(S) == system.n:
            return system.change_basis(S)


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
