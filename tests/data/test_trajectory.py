import pytest

import exactid as ei

from ..cases import GOOD, PAPER


def test_layouts():
    u, y = (list(zip(*signal)) for signal in (GOOD.u, GOOD.y))
    assert ei.Trajectory.from_columns(u, y) == GOOD
    assert ei.Trajectory.from_columns([1, 2], [3, 4]) == ei.Trajectory([[1], [2]], [[3], [4]])
    with pytest.warns(ei.ExactidWarning, match="transposed"):
        assert len(ei.Trajectory(u, y)) == 2
    with pytest.raises(ei.InputError, match="from_columns"):
        ei.Trajectory(u, y[:1])
    with pytest.raises(ei.InputError, match="consecutive"):
        GOOD[::2]
    with pytest.raises(ei.InputError, match="each row is one sample"):
        PAPER.simulate(u)
