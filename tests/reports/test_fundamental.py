import warnings

import pytest

import exactid as ei
from paper_examples import reference

from ..cases import BAD, BOUNDS, GOOD, PAPER, minimal_case, poor_inputs


@pytest.mark.parametrize("seed", range(40))
def test_proposition_1_and_prediction(seed):
    case = minimal_case(seed, most_states=3)
    system, draw = case.model.system, case.draw
    data = case.model.simulate(ei.persistent_input(m=system.m, order=case.L + case.N + 1))
    assert ei.states_from_rank(data, **case.bounds) == system.n
    x0 = [draw.randint(-5, 5) for _ in range(system.n)]
    other = system.simulate(poor_inputs(draw, system.m, 12), x0)
    window = other[: case.L + 1]
    weights = ei.column_combination(data, window).weights
    combined = [[reference.dot(row, weights)] for row in reference.H(data, case.L)]
    assert combined == reference.H(window, case.L)
    split = system.lag
    assert ei.predict(data, other[:split], other.u[split:], **case.bounds) == other[split:]


def test_a_window_that_is_no_combination():
    obstacle = ei.column_combination(BAD, GOOD[9:13]).obstacle
    columns = reference.transpose(reference.H(BAD, 3), 11)
    assert not any(reference.dot(obstacle, column) for column in columns)
    assert reference.dot(obstacle, [x for (x,) in reference.H(GOOD[9:13], 3)]) != 0


def test_what_the_data_leave_open_is_refused():
    assert ei.predict(BAD, BAD[:3], BAD.u[3:8], **BOUNDS) == BAD[3:8]
    impossible = ei.Trajectory(GOOD.u[:4], [(9, 9)] * 4)
    for data, past, u in [
        (BAD, GOOD[9:12], [(0, 1)]),
        (GOOD, GOOD[:1], []),
        (GOOD, impossible, []),
    ]:
        with pytest.raises(ei.UndeterminedError):
            ei.predict(data, past, u, **BOUNDS)
    with pytest.raises(ei.UndeterminedError, match="order N"):
        ei.states_from_rank(GOOD, **BOUNDS)
    with pytest.raises(ei.VerdictError):
        ei.predict(GOOD, PAPER.simulate([(0, 0)] * 3), [], max_states=1)


@pytest.mark.parametrize("bounds", [{}, BOUNDS])
def test_a_true_window_past_the_record_is_not_called_a_forgery(bounds):
    window = PAPER.simulate([(t % 3, t % 2) for t in range(12)])
    with pytest.warns(ei.ExactidCaution, match=r"a true one.*rank 3, and needs 27.*behavior"):
        found = ei.column_combination(GOOD, window, **bounds)
    assert (found.spans_horizon, found.rank, found.required_rank) == (False, 3, 27)
    assert found.obstacle and not found


def test_an_obstacle_proves_a_forgery_only_within_bounds():
    forged = ei.Trajectory(GOOD.u[:3], [(9, 9)] * 3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ei.column_combination(GOOD, forged, **BOUNDS).spans_horizon is True
        assert ei.column_combination(GOOD, forged).spans_horizon is None
        assert ei.column_combination(GOOD, GOOD[1:13]).weights == (0, 1, 0)
    # A delay of three samples explains these too, and can give y = 1.
    silent, window = ei.Trajectory([1, 0, 0], [0, 0, 0]), ei.Trajectory([0], [1])
    with pytest.warns(ei.ExactidCaution, match="a larger system"):
        assert ei.column_combination(silent, window, max_states=3).spans_horizon is False
    with pytest.raises(ei.VerdictError):
        ei.column_combination(GOOD, forged, max_states=1)
