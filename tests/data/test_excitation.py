import random

import pytest

import exactid as ei
from paper_examples import reference

from ..cases import poor_inputs


def literal_order(u, m):
    order = 0
    while (
        reference.rank(reference.block_hankel(u, m, order + 1, len(u) - order)) == (order + 1) * m
    ):
        order += 1
    return order


@pytest.mark.parametrize("seed", range(60))
def test_the_order_of_excitation(seed):
    draw = random.Random(seed)
    m = draw.randint(1, 3)
    u = poor_inputs(draw, m, draw.randint(0, 30))
    assert ei.excitation_order(u) == literal_order(u, m)
    assert ei.excitation_order(u, at_most=2) == min(literal_order(u, m), 2)


@pytest.mark.parametrize("levels", [None, (-1, 1), (3, 4)])
@pytest.mark.parametrize(("m", "order"), [(1, 1), (1, 2), (2, 1), (2, 5), (3, 3)])
def test_the_offline_input_is_as_short_as_can_be(m, order, levels):
    u = ei.persistent_input(m=m, order=order, levels=levels)
    assert (len(u), literal_order(u, m)) == ((m + 1) * order - 1, order)
    assert {x for sample in u for x in sample} <= set(levels or (0, 1))
