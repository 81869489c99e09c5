"""Floors and misfits in the sum of squares, against their definitions."""

import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpz_mat

import exactid as ei
from exactid.certificates import check
from exactid.certificates.fits import spectrum_json
from exactid.data.trajectory import to_record
from exactid.files.forms import model_json
from exactid.inexact.squares.definite import hankel_gram, lower_factor
from exactid.inexact.squares.floors import floors
from exactid.inexact.squares.misfits import squares

from ...cases import MORE
from ...noisy_records import awkward_record, plant


def for_checker(runs, at_rest=False, offset=False):
    samples = [[[*u, *y] for u, y in zip(run.u, run.y)] for run in runs]
    return check.Data(runs[0].m, runs[0].p, samples, at_rest, offset)


def by_definition(runs, depth, states, scales, at_rest=False, offset=False):
    columns = []
    for run in runs:
        rest = ((depth * at_rest, 0), (0, 0))
        u, y = np.pad(np.float64(run.u), rest), np.pad(np.float64(run.y) / scales, rest)
        for t in range(len(u) - depth):
            window = slice(t, t + depth + 1)
            columns.append([*y[window].ravel(), *u[window].ravel(), offset])
    Y, U = np.split(np.array(columns), [(depth + 1) * runs[0].p], axis=1)
    left = Y - U @ np.linalg.lstsq(U, Y, rcond=1e-11)[0]
    return np.sum(np.linalg.svd(left, compute_uv=False)[states:] ** 2) / (depth + 1)


@pytest.mark.parametrize("seed", range(36 * MORE))
def test_no_floor_is_above_the_true_error(seed):
    n, runs, errors, known = awkward_record(seed)
    scales = [1, 4][: runs[0].p]
    (floor,) = floors(to_record(runs, **known), [n], tuple(map(fmpq, scales)))
    assert float(floor.squares) <= np.sum((errors / scales) ** 2)
    if np.any(abs(errors) > 1e-7):
        proven = check.least_squares_floor(
            spectrum_json(floor.witness), for_checker(runs, **known), scales
        )
        assert str(proven(n)) == str(floor.squares)
        # A sine in doubles has rows that are independent, though floats cannot see it.
        formula = by_definition(runs, floor.witness.depth, n, scales, **known)
        is_short = all(x.denominator < 1000 for run in runs for u in run.u for x in u)
        assert (0.99 * formula if is_short else 0) < float(floor.squares) <= 1.00001 * formula


def test_data_that_a_small_system_fits_exactly():
    data = to_record(ei.examples.heater.simulate([t * t % 7 for t in range(60)]))
    found = floors(data, range(5), (fmpq(1),))
    assert [bool(floor.squares) for floor in found] == [True, True, False, False, False]
    assert squares(ei.examples.heater._exact, data).sums == (0,)


@pytest.mark.parametrize("seed", range(10 * MORE))
def test_the_gram_matrix_of_several_runs(seed):
    draw = random.Random(seed)
    depth, q = draw.randint(0, 4), draw.randint(1, 3)
    lengths = [depth + draw.randint(1, 6) for _ in range(draw.randint(1, 3))]
    runs = [[[draw.randint(-9, 9) for _ in range(q)] for _ in range(T)] for T in lengths]
    H = np.array([np.ravel(r[t : t + depth + 1]) for r in runs for t in range(len(r) - depth)])
    assert hankel_gram(runs, depth) == (H.T @ H).tolist()


@pytest.mark.parametrize("seed", range(20 * MORE))
def test_definiteness_is_decided_at_the_edge(seed):
    draw = random.Random(seed)
    size = draw.randint(2, 7)
    F = fmpz_mat([[draw.randint(-(10**15), 10**15) for _ in range(size - 1)] for _ in range(size)])
    for change in (-1, 0, 1):  # of a singular matrix, by one part in 10^30
        M = [list(map(int, row)) for row in (F * F.transpose()).tolist()]
        M[0][0] += change
        assert (lower_factor(M) is not None) == check.definite(M) == (change > 0)


@pytest.mark.parametrize("seed", range(12 * MORE))
def test_sums_of_squares_are_tight_upper_bounds(seed):
    rng = np.random.default_rng(seed)
    system = ei.System(*(M.round(2) for M in plant(rng, 2, 2, 2, [0.9, 1, 3][seed % 3])))
    model = ei.Model(system, ["1/3", 2], state_offset=[1, "1/7"], output_offset=[0, 5])
    exact = model.simulate([[Fraction(int(x), 3) for x in u] for u in rng.integers(-5, 6, (60, 2))])
    noise = rng.integers(-9, 10, (60, 2)).astype(object) * Fraction(1, 700)
    data = ei.Trajectory(exact.u, np.array(exact.y) + noise)
    fit = squares(model._exact, to_record(data, offset=True))
    written = {"model": model_json(fit.model), "places": fit.places}
    theirs = check.sums_of_squares(written, for_checker([data], offset=True))[1]
    assert list(map(str, theirs)) == list(map(str, fit.sums))
    for bound, true in zip(theirs, np.sum(noise**2, axis=0)):
        assert true <= bound <= true + Fraction(1, 10**20)
    coarse = {**written, "places": fit.places - 30}
    looser = check.sums_of_squares(coarse, for_checker([data], offset=True))[1]
    assert all(looser >= np.sum(noise**2, axis=0))
