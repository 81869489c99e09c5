"""``spans_horizon`` against its definition: rank H is the dimension of the true windows."""

import random

import pytest
import sympy

import exactid as ei

from ..cases import BAD, BOUNDS, GOOD, MORE, PAPER, minimal_case, poor_inputs
from ..inexact.pointwise.test_bounded import HEATER, TANK, inputs, rounded


def dimension(system, horizon, offset=False):
    """m h + rank of the observability matrix of h blocks."""
    blocks = [system.C * system.A**k for k in range(horizon)] if system.n else []
    return system.m * horizon + sympy.Matrix.vstack(*blocks).to_DM().to_field().rank() + offset


def hankel_rank(runs, horizon, at_rest=False, offset=False):
    columns = []
    for run in runs:
        samples = [[0] * (run.m + run.p)] * (horizon - 1) * at_rest
        samples += [[*u, *y] for u, y in zip(run.u, run.y)]
        for t in range(len(samples) - horizon + 1):
            columns.append(
                [1] * offset + [x for sample in samples[t : t + horizon] for x in sample]
            )
    return sympy.Matrix(columns).to_DM().to_field().rank() if columns else 0


def test_the_paper_s_record():
    report = ei.certify(GOOD, **BOUNDS, horizon=12)
    assert (report.verdict, report.spans_horizon) == ("informative", False)
    assert (report.horizon_rank, report.required_horizon_rank) == (3, 27)
    spanned = [ei.certify(GOOD, **BOUNDS, horizon=h).spans_horizon for h in range(1, 7)]
    assert spanned == [True] * 4 + [False] * 2
    assert ei.certify(GOOD, **BOUNDS).spans_horizon is None


@pytest.mark.parametrize("seed", range(40 * MORE))
def test_a_yes_holds_for_the_plant_and_informative_data_get_the_exact_answer(seed):
    case = minimal_case(seed, 4)
    system, draw = case.model.system, case.draw
    assumed = draw.choice([{}, {}, {"at_rest": True}, {"offset": True}])
    shift = {"output_offset": [1] * system.p} if "offset" in assumed else {}
    runs = []
    for _ in range(draw.choice([1, 1, 2, 3])):
        x0 = None if "at_rest" in assumed else [draw.randint(-2, 2) for _ in range(system.n)]
        u = poor_inputs(draw, system.m, draw.randint(1, 30))
        runs.append(ei.Model(system, x0, **shift).simulate(u))
    for horizon in (1, 2, 3, 5):
        report = ei.certify(runs, **case.bounds, **assumed, horizon=horizon, guided=seed % 2 == 0)
        rank = hankel_rank(runs, horizon, **assumed)
        spans = rank == dimension(system, horizon, "offset" in assumed)
        assert report.horizon_rank == rank
        assert report.spans_horizon == spans if report else report.spans_horizon <= spans
        if report.spans_horizon and not report:  # Then it must hold for the plant's rivals too.
            pair = ei.counterexample(runs, **case.bounds, **assumed)
            rivals = (model.system for model in (pair.first, pair.second))
            assert {dimension(rival, horizon, "offset" in assumed) for rival in rivals} == {rank}


def test_a_law_is_not_trusted_before_the_bounds_rule_out_its_rivals():
    """A delay of three passes for no effect at all, on as long a record as an impulse allows."""
    delay = ei.System.from_transfer_function([1], [1, 0, 0, 0])
    data = delay.simulate([0, 0, 1, 0, 0])
    report = ei.certify(data, max_states=3, horizon=1)
    assert (report.horizon_rank, report.required_horizon_rank, dimension(delay, 1)) == (1, 1, 2)
    assert report.spans_horizon is False
    assert ei.certify(data, max_states=2, horizon=1).spans_horizon is True


def test_short_windows_can_be_spanned_by_data_that_are_not_informative():
    reports = [ei.certify(BAD, **BOUNDS, horizon=h) for h in (1, 2, 3, 4)]
    assert [report.spans_horizon for report in reports] == [True, True, False, False]
    assert reports[1].horizon_rank == dimension(PAPER.system, 2)


def test_inconsistent_data_span_nothing():
    report = ei.certify(GOOD, max_states=2, horizon=1)
    assert (report.spans_horizon, report.horizon_rank) == (False, None)


@pytest.mark.parametrize("bound", ["error", "rms"])
@pytest.mark.parametrize("plant", [HEATER, TANK])
def test_under_an_error_bound_the_last_column_decides(plant, bound):
    system, horizon = plant.system, 8
    least = horizon - 1 + dimension(system, horizon)
    data = rounded(plant.simulate(inputs(least, system.m)), 12)

    def spans(data, horizon):
        return ei.certify(data, max_states=4, horizon=horizon, **{bound: "5e-13"}).spans_horizon

    assert [spans(data, 1), spans(data, horizon), spans(data[:-1], horizon)] == [True, True, False]


def test_rank_that_is_only_rounding_spans_nothing():
    draw = random.Random(0)
    data = rounded(HEATER.simulate([draw.randint(-5, 5) for _ in range(9)] * 8), 6)
    report = ei.certify(data, max_states=2, error="5e-7", horizon=12)
    assert hankel_rank([data], 12) >= report.required_horizon_rank == 14 > report.horizon_rank
    assert (report.verdict, report.spans_horizon) == ("informative", False)


@pytest.mark.parametrize("horizon", [0, -1, 2.5, True, "twelve", 10**9])
def test_a_bad_horizon_is_refused(horizon):
    with pytest.raises(ei.InputError, match="horizon"):
        ei.certify(GOOD, **BOUNDS, horizon=horizon)


def test_the_command_keeps_its_verdict(cli):
    result = cli("certify good.csv -N 4 --horizon 12 --json")
    assert (result.status, result.json["spans_horizon"]) == (0, False)
    assert "`exactid next --horizon 12`" in result.json["reason"]
    assert "it has rank 3, and needs rank 27" in result.json["reason"]
