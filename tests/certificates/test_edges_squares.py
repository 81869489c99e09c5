"""The checker on sums of squares, with each condition of docs/theory/measured.md at its edge."""

import random
from fractions import Fraction
from itertools import product

import pytest

from exactid.certificates import check
from paper_examples import reference

from .by_hand import (
    TINY,
    about_data,
    answer,
    holds,
    labelled_hankel,
    simulate,
    small_data,
    system,
    written,
)
from .test_check import forged


def is_definite(M):
    (a, b), (_, c) = M
    return a > 0 and a * c > b * b


@pytest.mark.parametrize("bits", [3, 5, check.FACTOR_BITS])
def test_rounding_never_makes_a_matrix_definite(bits, monkeypatch):
    monkeypatch.setattr(check, "FACTOR_BITS", bits)
    for a, b, c in product(range(-1, 10), range(-9, 10), range(-1, 10)):
        found, truth = check.definite([[a, b], [b, c]]), is_definite([[a, b], [b, c]])
        assert found <= truth if bits < 9 else found == truth


@pytest.mark.parametrize("seed", range(30))
def test_the_lagged_products_are_H_times_its_transpose(seed):
    draw = random.Random(seed)
    data, k = small_data(draw), draw.randint(0, 2)
    divisors = [draw.choice([1, 2, Fraction(1, 3)]) for _ in range(data.m + data.p)]
    rows = sorted(labelled_hankel(data, k), key=lambda row: (row[0] or 0) >= data.m)
    G, factors = check.lagged_products(data, k, divisors)
    H = [
        [Fraction(x) * factor / (1 if c is None else divisors[c]) for x in row]
        for (c, row), factor in zip(rows, factors)
    ]
    assert [[reference.dot(a, b) for b in H] for a in H] == G


def spectrum(K, eigenvalues, unit=1, slack=0):
    """At depth 0, for one input that is 0."""
    numbers = {"unit": unit, "slack": slack, "factor": K, "eigenvalues": eigenvalues}
    return {"depth": 0, "relations": [["1"]], **{key: written(x) for key, x in numbers.items()}}


@pytest.mark.parametrize("seed", range(6))
def test_a_spectrum_holds_just_where_both_matrices_are_definite(seed):
    draw, accepted = random.Random(seed), 0
    y = [[draw.randint(-3, 3) for _ in range(4)] for _ in range(2)]
    data = check.Data(1, 2, [[[0, *sample] for sample in zip(*y)]], False, False)
    for _ in range(100):
        K = [[draw.randint(-3, 3) for _ in range(2)] for _ in range(2)]
        values, slack = [draw.randint(0, 5) for _ in range(2)], draw.randint(0, 3)
        Kt, dot, two = reference.transpose(K, 2), reference.dot, range(2)
        outer = [[dot(y[i], y[j]) + slack * (i == j) - dot(K[i], K[j]) for j in two] for i in two]
        inner = [[dot(Kt[i], Kt[j]) - values[i] * (i == j) for j in two] for i in two]
        if is_definite(outer) and is_definite(inner):
            floor = check.least_squares_floor(spectrum(K, values, slack=slack), data, [1, 1])
            low, high = sorted(max(value - slack, 0) for value in values)
            assert [floor(n) for n in range(3)] == [low + high, low, 0]
            accepted += 1
        else:
            with pytest.raises(check.Fails, match="not below"):
                check.least_squares_floor(spectrum(K, values, slack=slack), data, [1, 1])
    assert accepted


def test_a_relation_of_the_inputs_must_hold():
    data = check.Data(1, 1, [[[1, 9], [1, 9]]], False, False)
    with pytest.raises(check.Fails, match="a relation of the inputs fails"):
        check.least_squares_floor(spectrum([[5]], [9]), data, [1])


STATIC = system([], [], [[], []], [[0], [0]], x0=[])


def fit(floor, misfit, y=((2, 6), (2, -6), (-2, 6), (-2, -6)), model=STATIC, delay=0):
    """In units of 1 and 3, the root mean square of y is 2. The spectrum proves 1.99."""
    order = {"floor": str(floor), "misfit": str(misfit), "fit": {"model": model, "places": 20}}
    spectra = [spectrum([[399, 0], [0, 399]], [398**2] * 2, unit="0.01")] if floor else []
    witness = {"spectra": spectra, "orders": [order]}
    return about_data("fit", [[0]] * len(y), y, 0, 0, witness, scales=["1", "3"], delay=delay)


def test_the_floor_and_the_misfit_are_sharp():
    floor = Fraction("1.99")
    assert answer(fit(floor, 2 + TINY)) == (
        "proved: for the 4 samples (m = 1, p = 2), with outputs in units of 1, 3, the best system "
        "with up to n states has a root-mean-square output error\n  n = 0: from 1.99 to 2.001"
    )
    assert answer(fit(floor + TINY, 3)) == "fails: floor 0 is not shown"
    assert answer(fit(floor, 2 - TINY)) == "fails: misfit 0 is not shown"
    assert not holds(forged(fit(TINY, 3), "witness.spectra", []))
    assert "not positive" in answer(forged(fit(0, 3), "assumptions.scales.1", "0"))


@pytest.mark.parametrize("error", [0, TINY**4, -(TINY**4)])
def test_only_an_exact_fit_has_a_misfit_of_zero(error):
    assert holds(fit(0, 0, y=[(0, 0), (0, error)])) == (error == 0)


def test_a_dead_time_holds_back_every_output():
    model = system([[0, 0], [0, 0]], [[0], [0]], [[1, 0], [0, 1]], [[0], [0]], x0=[0, 0])
    proof = fit(0, 0, y=[(5, 5), (0, 0)], model=model, delay=1)
    assert "a dead time of 1" in answer(proof)
    for entry in ("0", "2"):
        assert not holds(forged(proof, "witness.orders.0.fit.model.C.1.1", entry))
    one_state = system([[0]], [[0]], [[1], [0]], [[0], [0]], x0=[0])
    assert "lacks the states" in answer(forged(proof, "witness.orders.0.fit.model", one_state))


def test_cuts_are_allowed_for_over_the_longest_run():
    """The cut loses the initial state of the long run, which grows past all else."""
    plant = {"A": [[3]], "B": [[0]], "C": [[1]], "D": [[0]]}
    starts = [[0], [Fraction(9, 10**16)]]
    data = check.Data(1, 1, [[[0, 0]], [[0, 0]] * 15], False, False)
    model = system(**plant, x0=[0], initial_states=starts)
    true = sum(y**2 for (y,) in simulate(**plant, x0=starts[1], u=[[0]] * 15))
    assert check.sums_of_squares({"model": model, "places": 15}, data)[1][0] >= true
