"""Verdicts under error bounds on tiny records, with each condition at its edge."""

import random
from dataclasses import replace
from fractions import Fraction
from math import ceil

import pytest
from flint import fmpq

import exactid as ei
from exactid.certificates import check
from exactid.certificates.error_bounds import _count
from exactid.data.bounds import Bounds
from exactid.data.record import Record
from exactid.data.trajectory import to_record
from exactid.inexact import grams
from exactid.inexact.pointwise.counts import Counts
from exactid.inexact.pointwise.error_floors import error_floors
from exactid.inexact.pointwise.intervals import enclose
from exactid.inexact.pointwise.rms import proven_ranks
from exactid.inexact.pointwise.verdict import assess_bounded
from exactid.rational.numbers import to_number
from paper_examples import reference

from ...cases import MORE, minimal_case, poor_inputs
from ...certificates.by_hand import labelled_hankel, small_data
from ...certificates.test_edges_within import U, Y, normalised


def record(u, y, errors, **assumed):
    errors = tuple(map(to_number, errors))
    return replace(to_record(ei.Trajectory(u, y)), errors=errors, **assumed)


@pytest.mark.parametrize("errors", [{"input_error": "0.001"}, {"error": ["0.001", 0]}])
def test_an_uncontrollable_model_makes_no_data_informative(errors):
    """H has full rank, but the second output is exactly constant, so no input moves its state."""
    data = ei.Trajectory(U, [(u, 5) for (u,) in U])
    report = ei.certify(data, max_states=1, **errors)
    assert (report.verdict, report.states, report.rank) == ("undecided", 1, report.required_rank)


@pytest.mark.parametrize("kind", ["error", "input_error", "rms"])
@pytest.mark.parametrize(("L", "N"), [(2, 6), (5, 3), (5, 4)])
def test_the_verdict_turns_at_the_length_of_theorem_4(L, N, kind):
    k = min(L, N - 3 + 2)
    for length, verdict in ((2 * k + 3, "not_informative"), (2 * k + 4, "informative")):
        data = ei.Trajectory(U[:length], Y[:length])
        report = ei.certify(data, max_lag=L, max_states=N, **{kind: "0.001"})
        assert (report.verdict, report.lag, report.states, report.depth) == (verdict, 2, 3, k)
        assert report.rank == length - k


@pytest.mark.parametrize("seed", range(60 * MORE))
def test_the_checker_accepts_every_verdict(seed):
    """Errors from negligible to as large as the signal, and bounds that may be too low."""
    case = minimal_case(seed, most_states=2)
    draw, m = case.draw, case.model.system.m
    u = [[draw.randint(-3, 3) for _ in range(m)] for _ in range(case.T + draw.randint(-2, 3))]
    data = case.model.simulate(draw.choice([u, u, poor_inputs(draw, m, len(u))]))
    size, kind = draw.choice(["1e-9", "1e-9", "0.05", "0.4"]), ["error", "error", "rms"][seed % 3]
    bounds = {"max_lag": case.L, "max_states": max(case.N - draw.choice([0, 0, 1]), 0)}
    report = ei.certify(data, **bounds, **{kind: size})
    if report.verdict != "undecided":
        assert ei.verify(ei.certificate(report), data=data).claim == report.verdict
    if size == "1e-9" and (exact := ei.certify(data, **bounds)):
        assert (report.verdict, report.states, report.lag) == (
            exact.verdict,
            exact.states,
            exact.lag,
        )


@pytest.mark.parametrize("seed", range(40))
def test_the_counts_are_the_checkers(seed, monkeypatch):
    monkeypatch.setattr(grams, "_BLOCK", 2)
    draw = random.Random(seed)
    theirs, k, rms = small_data(draw), draw.randint(0, 2), bool(seed % 2)
    bounds = [0 if rms else draw.choice([0, 0, Fraction(1, 9)]) for _ in range(theirs.m)]
    bounds += [draw.choice([1, Fraction(1, 4), Fraction(1, 30)]) for _ in range(theirs.p)]
    errors = (check.Rms if rms else check.Errors)(bounds)
    runs = tuple(tuple(tuple(map(to_number, sample)) for sample in run) for run in theirs.runs)
    ours = Record(theirs.m, theirs.p, runs, theirs.at_rest, theirs.offset, rms=rms)
    counts = Counts(replace(ours, errors=tuple(map(to_number, bounds))))
    rows = [row for row in ours.paper_rows(k) if row < 1 or draw.random() < 0.8]
    places = list(map(ours.paper_rows(k).index, rows))
    Q = [[Fraction(str(x)) for x in row] for row in counts.form(k, rows).tolist()]
    assert normalised(Q) == normalised(check.form(theirs, errors, k, places))
    shown, count = check.shown({"depth": k, "rows": places}, theirs, errors), counts.count(k, rows)
    assert (count.rank, max(count.states, 0)) == (shown.rank, shown.states)
    if not any(bounds[: theirs.m]):
        inputs = (
            [r for c, r in labelled_hankel(theirs, j) if (c or 0) < theirs.m] for j in range(3)
        )
        order = sum(reference.rank(rows) == len(rows) for rows in inputs)
        assert [counts.excitation_order(most) for most in range(4)] == [
            min(order, most) for most in range(4)
        ]


@pytest.mark.parametrize(
    ("m", "p", "L", "N"), [(1, 1, 1, 3), (1, 1, 4, 2), (2, 3, 3, 3), (4, 2, 3, 3), (4, 3, 2, 3)]
)
def test_all_data_fall_short_up_to_one_sample_before_the_shortest_length(m, p, L, N):
    depths = {n: min(L, N - n + ceil(n / p)) for n in range(min(N, p * L) + 1)}
    for fewest in depths:
        T = min(k + (k + 1) * m + n for n, k in depths.items() if n >= fewest)
        for length in (T - 1, T):
            data = record([[0] * m] * length, [[0] * p] * length, [1] + [0] * (m + p - 1))
            ranks = proven_ranks(data, Bounds(L, N))
            assert ranks.always_falls_short(fewest) == (length < T)
            assert fewest or ranks.lacks_columns == (length < T)


def test_a_poor_input_counts_only_where_it_is_exact():
    for on_u in (0, "1e-9"):
        ranks = proven_ranks(record([1] * 9, [1] * 9, [on_u, 1]), Bounds(1, 1))
        assert (ranks.always_falls_short(0), ranks.lacks_columns) == (on_u == 0, False)


def test_corrected_inputs_are_not_held_to_the_rank_of_the_recorded_ones():
    """The input is recorded as a step, and the output shows that it was none."""
    found = assess_bounded(record([1] * 16, [100 + u for (u,) in U], ["0.1", "0.01"]), Bounds(1, 1))
    assert (bool(found.fit.inputs), found.verdict) == (True, "undecided")


@pytest.mark.parametrize(("L", "N", "too_many"), [(1, 5, True), (2, 2, True), (2, 3, False)])
def test_the_states_are_bounded_by_N_and_by_p_times_L(L, N, too_many):
    found = assess_bounded(record(U, Y, [0, "0.001", "0.001"]), Bounds(L, N))
    assert (found.verdict == "inconsistent", found.states_at_least) == (too_many, 3)


def test_a_model_that_misses_its_bound_is_no_fit():
    """No count shows a state, and the best static model is off by 1."""
    y = [u + (t == 7) * 2 for t, (u,) in enumerate([[1], [-1]] * 8)]
    data = record([1, -1] * 8, y, [0, "0.9"])
    found = assess_bounded(data, Bounds(0, 0))
    assert (found.best.misfit >= 1, found.fit, found.verdict) == (True, None, "undecided")
    found = assess_bounded(data, Bounds(3, 3))  # Its input is too poor for any system.
    assert (found.fit, found.verdict, found.failing_depth) == (None, "not_informative", 3)


def test_the_lag_of_the_model_counts():
    """Two states would have the lag 1 if the second output showed one, but it is silent."""
    y = [(before, 0) for (before,) in [[2], [1], *U[:4]]]
    data = record(U[:6], y, [0, "0.001", 0])
    found = assess_bounded(data, Bounds(2, 2))
    assert (found.verdict, found.failing_depth) == ("not_informative", 2)
    assert not found.ranks.always_falls_short(2)
    assert assess_bounded(data, Bounds(1, 2)).fit is None


@pytest.mark.parametrize("kind", ["error", "rms"])
def test_full_rank_at_a_smaller_depth_is_not_enough(kind):
    """A delay under an input of period 3. The input has full rank at depth 2, but H has not."""
    u = [1, 0, 0] * 5
    data = ei.Trajectory(u, [0, *u[:-1]])
    assert ei.certify(data, max_states=1, **{kind: "0.001"})
    assert not ei.certify(data, max_states=2)
    assert ei.certify(data, max_states=2, **{kind: "0.001"}).verdict == "undecided"


def test_the_figures_are_those_of_the_model_that_fails():
    """Its lag is 1. That of other systems may be 2, so their depth may be 3."""
    data = record([2, 2, -1, -1], [(3, -2), (3, 1), (-1, 3), (0, 1)], [0, "0.5", "0.5"])
    found = assess_bounded(data, Bounds(3, 3))
    assert (found.verdict, found.figures[:3], found.depth) == ("not_informative", (1, 2, 2), 3)


def test_each_depth_of_one_output_shows_one_state():
    data = record(U, [y[1:] for y in Y], [0, "0.001"])
    assert [proven_ranks(data, Bounds(L, 9)).lag_bound(3)[0] for L in (2, 9)] == [2, 3]


def test_one_inexact_input_may_have_any_rank():
    counts = Counts(record([(1, 0)] * 5, [0] * 5, [0, "1e-9", 1]))
    assert counts.input_rank(1) == 4


@pytest.mark.parametrize("error", ["0.4", "0.7", "1", "1.3", "4"])
def test_a_count_on_weighted_columns_is_the_checkers(error):
    """A long quiet stretch drowns the states in the count on all columns."""
    u = [*U[:8], *[[0]] * 60]
    y = [[2], [-1], *u[:-2]]
    ranks = proven_ranks(record(u, y, [0, error]), Bounds(2, 2))
    data = check.Data(1, 1, [[a + b for a, b in zip(u, y)]], False, False)
    counts = [ranks.sharper_count(n, depth) for n in (1, 2, 3) for depth in (0, 1)]
    for count in [*counts, found := ranks.fewest(thorough=True)]:
        shown = check.shown(_count(ranks.data, count), data, check.Errors([0, Fraction(error)]))
        assert (count.depth, count.rank, count.states) == shown
    if error == "0.4":
        assert (ranks.fewest(thorough=False).states, found.states) == (1, 2)
        assert assess_bounded(ranks.data, ranks.bounds).verdict == "informative"


def test_the_floor_is_the_last_level_below_the_least_error():
    """The output is ±1 and its bound is 2, so a static model fits from the level 1/2 on."""
    data = record([0] * 4, [1, -1] * 2, [0, 2])
    floors = error_floors(Counts(data), [0, 1])
    assert [(floor, count.states) for floor, count in floors] == [(fmpq(499, 1000), 1), (0, 0)]
    for rms in (False, True):
        ranks = proven_ranks(replace(data, rms=rms), Bounds(1, 1))
        assert (ranks.floor(0), ranks.floor(1)) == (fmpq(499, 1000), 0)


def test_an_estimate_of_a_floor_proves_nothing(monkeypatch):
    hopeful = "exactid.inexact.pointwise.error_floors._estimate"
    monkeypatch.setattr(hopeful, lambda *_: lambda index: 9)
    assert error_floors(Counts(record([0] * 4, [1, -1] * 2, [0, 2])), [0])[0][0] == 0


@pytest.mark.parametrize("error", ["1/10", "1/3", "7/300", "1234/999"])
@pytest.mark.parametrize("gain", ["2", "-2/7"])
def test_an_interval_holds_every_gain_that_fits_and_little_more(gain, error):
    gain, error, u = Fraction(gain), Fraction(error), [1, -1, 1, -1]
    box = enclose(Counts(record(u, [(gain * x, 3 * x) for x in u], [0, error, 0])), (0, 0))
    ((low, high),), exact = box.ends
    assert to_number(gain - error * Fraction("1.2")) < low <= to_number(gain - error)
    assert to_number(gain + error) <= high < to_number(gain + error * Fraction("1.2"))
    assert exact == ((3, 3),)
    assert box.shapes[0][0, 0] == to_number(error**2)


def test_no_interval_where_the_terms_depend_or_no_law_fits():
    assert enclose(Counts(record([0, 0], [0, 0], [0, 1])), (0,)) is None
    assert enclose(Counts(record([1, 1], [1, -1], [0, "0.999"])), (0,)) is None
    assert enclose(Counts(record([1, 1], [1, -1], [0, 1])), (0,)).ends == (((0, 0),),)
