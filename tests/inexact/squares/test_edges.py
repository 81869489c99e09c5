"""Floats only propose a floor. Whatever they propose, what is returned passes the checker."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from flint import fmpq

import exactid as ei
from exactid.certificates import check
from exactid.certificates.fits import spectrum_json
from exactid.data.bounds import Bounds
from exactid.data.trajectory import to_record
from exactid.inexact.pointwise.rms import proven_ranks
from exactid.inexact.squares.definite import lower_factor
from exactid.inexact.squares.floors import Spectrum, floors
from exactid.inexact.squares.misfits import squares

from ...certificates.test_edges_squares import is_definite
from .test_floors import for_checker

DATA = ei.Trajectory([1, 0, 2, -1, 0, 1, 1, 0], [(t % 3, t % 3 + t * t % 5) for t in range(8)])
SCALES = (fmpq(1), fmpq(1))


def overstated(M, U, values):
    return U, values * 1.001


def not_orthogonal(M, U, values):
    """This K is a true factor of S, but the diagonal of Kᵀ K is not its spectrum."""
    return np.array(M) / values, values


@pytest.mark.parametrize("fault", [overstated, not_orthogonal])
def test_a_wrong_singular_value_decomposition_gives_no_floor(fault, monkeypatch):
    svd = np.linalg.svd

    def faulty(M, compute_uv=True):
        return (*fault(M, *svd(M)[:2]), None) if compute_uv else svd(M, compute_uv=False)

    assert floors(to_record(DATA), [1], SCALES)[0].squares > 0
    monkeypatch.setattr(np.linalg, "svd", faulty)
    assert floors(to_record(DATA), [1], SCALES) == [(0, None)]


@pytest.mark.parametrize("assumed", [{}, {"at_rest": True}, {"offset": True}])
@pytest.mark.parametrize("inputs", ["rich", "dependent"])
def test_the_checker_confirms_each_floor(inputs, assumed):
    u = [(Fraction(x, 3), Fraction(x if inputs == "dependent" else x * x, 2)) for (x,) in DATA.u]
    whole, scales = ei.Trajectory(u * 2, DATA.y + DATA.y[::-1]), [Fraction(1, 2), 3]
    runs = [whole[:13], whole[13:15], whole[15:]]
    found = floors(to_record(runs, **assumed), range(3), (fmpq(1, 2), fmpq(3)))
    for n, (total, spectrum) in enumerate(found):
        data = for_checker(runs, **assumed)
        assert str(check.least_squares_floor(spectrum_json(spectrum), data, scales)(n)) == str(
            total
        )


def test_the_slack_is_taken_off_each_eigenvalue():
    spectrum = Spectrum(1, (), fmpq(3), 2, [], (6, 1, 12))
    assert [spectrum.squares(n) for n in range(3)] == [63, 18, 0]


@pytest.mark.parametrize("bits", [2, 4])
def test_rounding_never_makes_a_factor_too_large(bits):
    for a, b, c in product(range(-1, 12), range(-9, 10), range(-1, 12)):
        if L := lower_factor([[a, b], [b, c]], bits):
            assert is_definite(4**bits * np.array([[a, b], [b, c]]) - np.dot(L, np.transpose(L)))


@pytest.mark.parametrize("error", [0, Fraction(1, 10**60), Fraction(-1, 10**60)])
def test_only_an_exact_fit_has_a_sum_of_zero(error):
    model = ei.Model(ei.System("1/3", 1, 1), ["1/7"])
    exact = model.simulate([1, 0, 2])
    data = ei.Trajectory(exact.u, [y + error for (y,) in exact.y])
    assert (squares(model._exact, to_record(data)).sums == (0,)) == (error == 0)


def test_the_total_divides_each_error_by_its_scale():
    model = ei.Model(ei.System(0, 1, [[0], [0]]))
    found = squares(model._exact, to_record(ei.Trajectory([0], [(2, 6)])))
    assert 8 < found.total((fmpq(1), fmpq(3))) < 8 + fmpq(1, 10**20)


@pytest.mark.parametrize(("bound", "states"), [("1/2", 2), ("999/1000", 2), ("1", 1), ("3", 0)])
def test_a_floor_shows_a_state_only_above_the_bound(bound, states):
    """One state leaves a mean square of 1 over both outputs, and none leaves 9."""
    y = [(4 * a, 2 * b) for a, b in [(1, 1), (1, 0), (-1, 0), (1, -1)]]
    record = to_record(ei.Trajectory([0] * 4, y))
    record = replace(record, errors=(fmpq(0), fmpq(bound), fmpq(bound)), rms=True)
    count = proven_ranks(record, Bounds(3, 3)).sharper_count(1, 0)
    if count.spectrum:
        errors = check.Rms([0, Fraction(bound), Fraction(bound)])
        data = for_checker([ei.Trajectory([0] * 4, y)])
        shown = check.shown({"spectrum": spectrum_json(count.spectrum)}, data, errors)
        assert (count.depth, count.rank, count.states) == shown
    assert count.states == states
