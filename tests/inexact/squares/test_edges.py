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
from exactid.inexact.squares.floors import Floor, Spectrum, floors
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
@pytest.mark.parametrize("inputs", ["rich", "dependent", "constant"])
def test_the_checker_confirms_each_floor(inputs, assumed):
    power = {"rich": 2, "dependent": 1, "constant": 0}[inputs]
    u = [(Fraction(x, 3), Fraction(x**power, 2)) for (x,) in DATA.u]
    whole, scales = ei.Trajectory(u * 2, DATA.y + DATA.y[::-1]), [Fraction(1, 2), 3]
    runs = [whole[:13], whole[13:15], whole[15:]]
    found = floors(to_record(runs, **assumed), range(3), (fmpq(1, 2), fmpq(3)))
    for n, (total, spectrum) in enumerate(found):
        data = for_checker(runs, **assumed)
        assert str(check.least_squares_floor(spectrum_json(spectrum), data, scales)(n)) == str(
            total
        )


@pytest.mark.parametrize("noise", [0, Fraction(1, 10**9)])
@pytest.mark.parametrize("size", [1, 10**20])
def test_the_checker_confirms_the_floors_of_a_near_fit(size, noise):
    """S is singular, or nearly so, and only the slack lets it be factored."""
    data = ei.Trajectory(DATA.u, [(size * t, size * t * (3 + noise * t)) for t in range(8)])
    ((total, spectrum),) = floors(to_record(data), [0], SCALES)
    proven = check.least_squares_floor(spectrum_json(spectrum), for_checker([data]), [1, 1])
    assert str(proven(0)) == str(total)


@pytest.mark.parametrize(
    ("eigenvalues", "states"), [((8, 0), 0), ((1, 8), 1), ((9, 8), 1), ((9, 9), 2)]
)
def test_a_floor_that_just_reaches_the_bound_shows_nothing(eigenvalues, states, monkeypatch):
    record = replace(to_record(DATA[:4]), errors=(fmpq(0), *SCALES), rms=True)
    ranks, spectrum = (
        proven_ranks(record, Bounds(3, 3)),
        Spectrum(0, (), fmpq(1), 0, [], eigenvalues),
    )
    monkeypatch.setattr(ranks, "_floor", lambda n: Floor(spectrum.squares(n), spectrum))
    assert ranks.sharper_count(1, 0).states == states
    assert ranks.sharper_count(1, 1).states == 0  # A rank at depth 0 says nothing of depth 1.


def test_the_slack_is_taken_off_each_eigenvalue():
    spectrum = Spectrum(1, (), fmpq(3), 2, [], (6, 1, 12))
    assert [spectrum.squares(n) for n in range(3)] == [63, 18, 0]


@pytest.mark.parametrize("bits", [2, 4])
def test_rounding_never_makes_a_factor_too_large(bits):
    for a, b, c in product(range(-1, 12), range(-9, 10), range(-1, 12)):
        if L := lower_factor([[a, b], [b, c]], bits):
            assert is_definite(4**bits * np.array([[a, b], [b, c]]) - np.dot(L, np.transpose(L)))
            assert L[0][1] == 0


def test_the_margin_grows_with_the_size():
    F = np.random.default_rng(0).integers(-9, 10, (80, 400))
    L = np.array(lower_factor((F @ F.T).tolist(), 14))
    assert np.linalg.eigvalsh(4**14 * F @ F.T - L @ L.T).min() > 0


def test_cuts_are_allowed_for_over_the_longest_run():
    """The initial state of the long run is far below the samples, and grows past them."""
    model = ei.Model(ei.System(1000, 0, 1), initial_states=[[0], [Fraction(1, 10**45)]])
    runs = [ei.Trajectory([0], [0]), ei.Trajectory([0] * 16, [0] * 16)]
    assert squares(model._exact, to_record(runs)).sums[0] > 1


@pytest.mark.parametrize("error", [0, Fraction(1, 10**60), Fraction(-1, 10**60)])
def test_only_an_exact_fit_has_a_sum_of_zero(error):
    model = ei.Model(ei.System("1/3", 1, [[1], [2]]), ["1/7"])
    exact = model.simulate([1, 0, 2])
    data = ei.Trajectory(exact.u, [(a, b + error) for a, b in exact.y])
    assert (squares(model._exact, to_record(data)).sums == (0, 0)) == (error == 0)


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
