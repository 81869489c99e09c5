import random

import pytest

import exactid as ei

from ..cases import BOUNDS, GOOD, PAPER, arbitrary_data


@pytest.mark.parametrize("seed", range(60))
def test_the_map_agrees_with_certify(seed):
    data, _, _ = arbitrary_data(seed)
    for cell in ei.informativity_map(data, max_lag=3, max_states=4).cells():
        at = {"max_lag": cell["max_lag"], "max_states": cell["max_states"]}
        assert cell["verdict"] == ei.certify(data, **at).verdict
        if length := cell["first_informative"]:
            assert ei.certify(data[:length], **at)
            assert not ei.certify(data[: length - 1], **at)
            assert ei.first_informative(data, **at) == length


def test_the_map_without_bounds_shows_the_whole_corner():
    regions = ei.informativity_map(GOOD)
    assert (regions.lag, regions.states, regions.lengths) == (2, 3, (11, 14))
    assert regions.verdict(max_lag=5, max_states=6) == "not_informative"
    assert regions.first_informative(max_lag=5, max_states=4) == 14


def test_the_map_without_bounds_stays_small_on_long_records():
    draw = random.Random(0)
    u, noise = ([[draw.randint(-9, 9) for _ in "ab"] for _ in range(2000)] for _ in "uy")
    for data, verdict in (
        (PAPER.simulate(u), "informative"),
        (ei.Trajectory(u, noise), "inconsistent"),
    ):
        regions = ei.informativity_map(data)
        assert regions.max_lag <= 12
        assert regions.verdict(**BOUNDS) == verdict
