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
