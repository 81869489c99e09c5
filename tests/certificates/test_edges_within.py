"""The checker under error bounds, with each condition of its lemmas at its edge."""

import random
from fractions import Fraction
from math import ceil

import pytest

import exactid as ei
from exactid.certificates import check
from exactid.inexact.pointwise.counts import positive_eigenvalues
from exactid.rational import matrices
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

# Three delays, of which the first and the last are measured: n = 3, the lag is 2, and rank C = 2.
LINE = {
    "A": [[0, 0, 0], [1, 0, 0], [0, 1, 0]],
    "B": [[1], [0], [0]],
    "C": [[1, 0, 0], [0, 0, 1]],
    "D": [[0], [0]],
}
X0 = [2, -1, 3]
U = [[x] for x in (1, -2, 0, 3, 1, 1, -3, 2, 0, -1, 2, 2, -3, 1, 0, 3)]
Y = simulate(**LINE, x0=X0, u=U)
NO_COUNT = {"depth": 0, "rows": []}


def all_rows(k, channels=3):
    return {"depth": k, "rows": list(range((k + 1) * channels))}


def fit(model, places=9):
    return {"model": model, "inputs": None, "places": places}


def within(claim, u, y, L, N, witness, on_u=0, on_y="0.001"):
    on_y = on_y if isinstance(on_y, list) else [on_y] * len(y[0])
    errors = {"u": written([on_u] * len(u[0])), "y": written(on_y)}
    return about_data(claim, u, y, L, N, witness, errors=errors)


def smallest():
    return {"fewest": all_rows(1), "fit": fit(system(**LINE, x0=X0)), "intervals": None}


def informative(L, N, k, lag_count, length=None):
    witness = {**smallest(), "lag": lag_count, "full": all_rows(k)}
    return within("informative", U[:length], Y[:length], L, N, witness)


@pytest.mark.parametrize(("L", "N"), [(2, 6), (3, 3), (5, 3), (5, 4)])
@pytest.mark.parametrize(
    ("lag_count", "lag"),
    [(all_rows(0), 2), (all_rows(1), 2), (all_rows(2), 3), ({"depth": 1, "rows": []}, 3)],
)
def test_full_rank_is_needed_at_the_depth_of_theorem_4(L, N, lag_count, lag):
    k = min(L, N - 3 + lag)
    assert holds(informative(L, N, k, lag_count))
    assert "not shown to be enough" in answer(informative(L, N, k - 1, lag_count))


def test_full_rank_one_depth_lower_would_prove_a_falsehood():
    """Eight samples have full rank at depth 2, and L = N = 4 ask for depth 3."""
    assert holds(informative(2, 4, 2, all_rows(0), length=8))
    assert not ei.certify(ei.Trajectory(U[:8], Y[:8]), max_lag=4, max_states=4)
    assert not holds(informative(4, 4, 2, all_rows(0), length=8))


def test_a_rank_that_is_one_short_is_not_full():
    assert "not shown to have full rank" in answer(informative(2, 4, 2, all_rows(0), length=7))


@pytest.mark.parametrize(("L", "N"), [(2, 6), (5, 3), (5, 4)])
def test_a_model_fails_theorem_4_up_to_one_sample_short(L, N):
    k = min(L, N - 3 + 2)
    T = k + (k + 1) + 3
    assert holds(within("not_informative", U[: T - 1], Y[: T - 1], L, N, smallest()))
    assert "may suffice" in answer(within("not_informative", U[:T], Y[:T], L, N, smallest()))


@pytest.mark.parametrize(
    ("m", "p", "L", "N"), [(1, 1, 1, 3), (1, 1, 4, 2), (2, 3, 3, 3), (4, 2, 3, 3), (4, 3, 2, 3)]
)
def test_every_system_fails_theorem_4_up_to_one_sample_short(m, p, L, N):
    depths = {n: min(L, N - n + ceil(n / p)) for n in range(min(N, p * L) + 1)}
    T = min(k + (k + 1) * m + n for n, k in depths.items())
    witness = {"fewest": NO_COUNT, "fit": None, "intervals": None}
    for length in (T - 1, T):
        u, y = [[0] * m] * length, [[0] * p] * length
        assert holds(within("not_informative", u, y, L, N, witness, on_u=1)) == (length < T)


def test_a_poor_input_counts_if_it_is_exact_or_drives_the_model():
    step, static = [[1]] * 9, fit(system([], [], [[]], [[1]], x0=[]))
    for model, on_u, proved in [(None, 0, True), (None, TINY, False), (static, TINY, True)]:
        witness = {"fewest": NO_COUNT, "fit": model, "intervals": None}
        assert holds(within("not_informative", step, step, 1, 1, witness, on_u)) == proved


@pytest.mark.parametrize(("L", "N", "too_many"), [(1, 5, True), (2, 2, True), (2, 3, False)])
def test_the_states_are_bounded_by_N_and_by_p_times_L(L, N, too_many):
    said = answer(within("inconsistent", U, Y, L, N, {"fewest": all_rows(1)}))
    assert said.endswith("takes a lag of 2 and 3 states or more") == too_many
    witness = {**smallest(), "fit": None}
    assert (
        "no system within" in answer(within("not_informative", U, Y, L, N, witness))
    ) == too_many


def test_the_model_itself_is_within_the_bound_on_the_lag():
    """Two states are few enough for L = 1 and two outputs, but one of these is silent."""
    two = {"A": [[0, 0], [1, 0]], "B": [[1], [0]], "C": [[0, 1], [0, 0]], "D": [[0], [0]]}
    y = simulate(**two, x0=[1, 1], u=U[:6])
    witness = {"fewest": all_rows(1), "fit": fit(system(**two, x0=[1, 1])), "intervals": None}
    assert holds(within("not_informative", U[:6], y, 2, 2, witness))
    assert "within the bounds" in answer(within("not_informative", U[:6], y, 1, 2, witness))


def gains(first, second=(3, 3), u=(1, -1, 1, -1), degrees=(0, 0)):
    """y1 = 2 u within 1/10, which leaves just the gains in [1.9, 2.1]; and y2 = 3 u exactly."""
    intervals = {"degrees": [*degrees], "ends": written([[first], [second]])}
    model = system([], [], [[], []], [[2], [3]], x0=[])
    witness = {"fewest": NO_COUNT, "fit": fit(model), "intervals": intervals}
    y = [[2 * x, 3 * x] for x in u]
    return answer(within("not_informative", [*zip(u)], y, 9, 9, witness, on_y=["0.1", 0]))


def test_an_interval_holds_every_coefficient_that_fits():
    low, high = Fraction("1.9"), Fraction("2.1")
    assert gains([low, high]).endswith(
        "y1(t) =\n      [1.9, 2.1] u1(t)\n  y2(t) =\n      [3, 3] u1(t)"
    )
    for ends in ([low + TINY, high], [low, high - TINY], [high, low]):
        assert gains(ends) == "fails: an interval of y1 is narrow"
    assert gains([low, high], [3 + TINY, 4]) == "fails: an interval of y2 is narrow"
    assert "independent" in gains([low, high], u=(0, 0))


def test_intervals_for_laws_of_different_degrees():
    """y1(t + 1) = u(t) and y2(t + 2) = y1(t)."""
    terms = ["y1(t)", "y2(t)", "y2(t + 1)", "u1(t)", "u1(t + 1)", "u1(t + 2)"]
    laws = [[term == one for term in terms] for one in ("u1(t)", "y1(t)")]
    ends = [[[x - Fraction(1, 100), x + Fraction(1, 100)] for x in law] for law in laws]
    proof = informative(2, 3, 2, all_rows(0))
    proof["witness"]["intervals"] = {"degrees": [1, 2], "ends": written(ends)}
    lines = answer(proof).splitlines()[2:]
    assert (lines[0], lines[7]) == ("  y1(t + 1) =", "  y2(t + 2) =")
    assert [line.split("] ")[1] for line in lines[1:7]] == terms
    for degrees in ([1, 1], [2, 2]):
        assert "add up to 3" in answer(forged(proof, "witness.intervals.degrees", degrees))


@pytest.mark.parametrize("seed", range(40))
def test_Q_and_the_rank_of_the_inputs_are_those_of_the_lemmas(seed):
    draw = random.Random(seed)
    data, k, rms = small_data(draw), draw.randint(0, 2), seed % 2
    on_u = [0 if rms else draw.choice([0, 0, Fraction(1, 3)]) for _ in range(data.m)]
    on_y = [draw.choice([1, 2, Fraction(1, 2)]) for _ in range(data.p)]
    stated = {"u": written(on_u), "y": written(on_y)}
    errors = check.read_rms(stated["y"], data) if rms else check.read_errors(stated, data)
    H = labelled_hankel(data, k)
    inputs = [row for c, row in H if c is None or c < data.m]
    assert check.input_rank(data, errors, k) == (
        len(inputs) if any(on_u) else reference.rank(inputs)
    )

    rows = [i for i in range(len(H)) if i == 0 or draw.random() < 0.8]
    channels, chosen = zip(*(H[i] for i in rows))
    bounds = [0 if c is None else (on_u + on_y)[c] for c in channels]
    inexact = [c for c, bound in zip(channels, bounds) if bound]
    if rms:
        c = max(map(inexact.count, inexact), default=0) * sum(map(len, data.runs)) * data.p
    else:
        c = len(inexact) * len(chosen[0])
    Q = [[reference.dot(a, b) for b in chosen] for a in chosen]
    for i, bound in enumerate(bounds):
        Q[i][i] -= c * bound**2
    assert normalised(check.form(data, errors, k, rows)) == normalised(Q)


@pytest.mark.parametrize("size", [3, 4, 5, 6])
def test_positive_eigenvalues_are_counted_where_the_diagonal_is_zero(size):
    draw = random.Random(size)
    for _ in range(150):
        Q = [
            [draw.randint(-3, 3) * (i > j or draw.random() < 0.3) for j in range(size)]
            for i in range(size)
        ]
        Q = [[Q[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]
        assert positive_eigenvalues(matrices.from_rows(Q, size)) == check.sweep(Q, size).positive


def normalised(M):
    size = max(abs(x) for row in M for x in row) or 1
    return [[Fraction(x) / size for x in row] for row in M]


def test_a_count_on_chosen_columns_and_a_count_of_nothing():
    data = check.Data(1, 1, [[[0, 2]] + [[0, 0]] * 8, []], False, False)
    errors = check.Errors([0, 1])
    assert check.shown({"depth": 0, "rows": [0]}, data, errors) == (0, 0, 0)
    assert check.shown({"depth": 0, "rows": [0], "columns": [0, 1, 2]}, data, errors) == (0, 1, 1)
    assert check.shown({"depth": 0, "rows": [0], "columns": [0, 1, 2, 3]}, data, errors).rank == 0
    assert check.shown({"depth": 9, "rows": []}, data, check.Errors([1, 1])) == (9, 0, 0)


def test_a_mean_square_may_reach_its_bound():
    errors = check.Rms([0, 1, 2])
    errors.confirm([(0, [0, 0, 0]), (1, [0, 0, 4])], "it")
    for miss, words in [([0, 0, 4 + TINY], "not within"), ([TINY, 0, 0], "recorded input")]:
        with pytest.raises(check.Fails, match=words):
            errors.confirm([(0, [0, 0, 0]), (1, miss)], "it")


@pytest.mark.parametrize(("eigenvalue", "states"), [(4, 0), (5, 1)])
def test_a_floor_shows_a_state_only_above_the_bound(eigenvalue, states):
    data = check.Data(1, 1, [[[0, 3], [0, -3]] * 2], False, False)
    spectrum = {"depth": 0, "relations": [["1"]], "unit": "1", "slack": "0", "factor": [["5"]]}
    count = {"spectrum": {**spectrum, "eigenvalues": [str(eigenvalue)]}}
    assert check.shown(count, data, check.Rms([0, 1])) == (0, states, states)
    with pytest.raises(check.Fails):  # It is for the root mean square alone.
        check.shown(count, data, check.Errors([0, 1]))


class Recorder(list):
    """Stands in for the error bounds, and keeps the errors that they are asked to allow."""

    def confirm(self, misses, name):
        self.extend(miss for _, miss in misses)


@pytest.mark.parametrize("places", [1, 3, 30])
@pytest.mark.parametrize("pole", [Fraction(1, 7), 3])
def test_a_cut_simulation_never_understates_an_error(places, pole):
    plant = {"A": [[pole, 1], [0, 0]], "B": [[1, 0], [0, 1]], "C": [[1, 0], [90, 0]]}
    plant["D"], constants = [[0, 1], [0, 0]], [1, 0, 2, 0]
    starts, inputs = [[0, 0], [Fraction(1, 10**4 + 1), 1]], [[[1, 2]], [[0, 1]] * 7]
    outputs = [simulate(**plant, x0=x0, u=u, constants=constants) for x0, u in zip(starts, inputs)]
    runs = [[[*sample, -1000, -1000] for sample in u] for u in inputs]
    offsets = {"state_offset": constants[:2], "output_offset": constants[2:]}
    model = system(**plant, **offsets, x0=starts[0], initial_states=starts)
    check.fitting(fit(model, places), check.Data(2, 2, runs, False, True), found := Recorder())
    true = [[0, 0, y1 + 1000, y2 + 1000] for run in outputs for y1, y2 in run]
    assert all(a >= b for miss, errors in zip(found, true) for a, b in zip(miss, errors))
    assert (found == true) == (places == 30)
    assert all(miss[:2] == [0, 0] for miss in found)


def test_the_floor_and_the_misfit_of_an_order_are_sharp():
    """The output is ±1 and its scale is 2, so the least error of a static model is 1/2."""
    half, model = Fraction(1, 2), fit(system([], [], [[]], [[0, 0]], x0=[]))

    def proof(floor, misfit, y=(1, -1), scales=(2,)):
        entry = {"floor": str(floor), "misfit": str(misfit), "count": all_rows(0), "fit": model}
        outputs = [[x] * len(scales) for x in y]
        return within("orders", [[0, 0]] * 2, outputs, 0, 0, [entry], on_y=list(scales))

    assert holds(proof(half - TINY, half))
    assert answer(proof(half, half)) == "fails: floor 0 is not shown"
    assert "not within the error" in answer(proof(0, half - TINY))
    assert answer(proof(0, -TINY)) == "fails: misfit 0 is negative"
    model = fit(system([], [], [[], []], [[0, 0]] * 2, x0=[]))
    assert answer(proof(0, 0, y=(0, 0), scales=(1, 0))) == "fails: a scale is 0"
