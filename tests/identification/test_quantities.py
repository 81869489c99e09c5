import pytest

import exactid as ei
from paper_examples import reference

from ..cases import GOOD, arbitrary_data


@pytest.mark.parametrize("seed", range(120))
def test_the_papers_objects_agree_with_the_definitions(seed):
    data, k, _ = arbitrary_data(seed)
    for build, literal, rank, kernel in (
        (ei.hankel_H, reference.H, ei.rank_H, ei.left_kernel_H),
        (ei.hankel_G, reference.G, ei.rank_G, ei.left_kernel_G),
    ):
        matrix, expected, basis = build(data, k), literal(data, k), kernel(data, k)
        assert matrix.shape == (len(expected), max(len(data) - k, 0))
        assert list(matrix) == [x for row in expected for x in row]
        assert rank(data, k) == reference.rank(expected)
        assert basis.rows == reference.rank(basis.tolist()) == matrix.rows - rank(data, k)
        assert not any(basis * matrix)
    assert [ei.delta(data, j) for j in (-1, k)] == [reference.delta(data, j) for j in (-1, k)]
    assert (ei.shortest_lag(data), ei.fewest_states(data)) == reference.lag_and_states(data)


def test_no_bound_on_the_lag_and_no_set_where_the_data_allow_none():
    with pytest.raises(ei.InputError, match="no system within"):
        ei.actual_lag_bound(GOOD, max_states=2)
    with pytest.raises(ei.InputError, match="depth 3 needs at least 3 samples"):
        ei.affine_set(GOOD[:2], 3)
    assert ei.affine_set(GOOD[:3], 3).is_empty
