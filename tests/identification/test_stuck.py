"""The complete verdict, against Definition 2 itself. EXACTID_CASES=100 tries 100 times as many."""

import random
from itertools import product

import pytest

import exactid as ei

from .. import definition
from ..cases import MORE, STUCK, poor_inputs, random_model


def check(data, L, N, **assumed):
    report = ei.certify(data, max_lag=L, max_states=N, **assumed)
    assert report.verdict == definition.verdict(data, L, N, **assumed), (data.u, data.y, L, N)
    assert ei.verify(ei.certificate(report), data=data).claim == report.verdict
    return report


def is_stuck(report):
    return report.verdict == "inconsistent" and report.rank != report.required_rank


@pytest.mark.parametrize("length", [1, 2, 3, 4][: 3 + (MORE > 1)])
def test_every_small_binary_record(length):
    for bits in product(product((0, 1), repeat=3), repeat=length):
        data = ei.Trajectory([b[0] for b in bits], [b[1:] for b in bits])
        for L, N in ((1, 1), (1, 2), (2, 3)):
            check(data, L, N)


def disturbed(draw):
    """One output has a mode that no input moves, and the others are anything."""
    m, length = draw.randint(1, 2), draw.randint(4, 14)
    u, pole = poor_inputs(draw, m, length), draw.choice([1, 1, -1, 2, 0])
    first = random_model(draw, draw.randint(0, 1), m, 1).simulate(u).y
    others = random_model(draw, draw.randint(1, 4), m, draw.randint(1, 2)).simulate(u).y
    y = [[a + pole**t, *b] for t, ((a,), b) in enumerate(zip(first, others))]
    order = draw.sample(range(len(y[0])), len(y[0]))
    return ei.Trajectory(u, [[sample[i] for i in order] for sample in y])


@pytest.mark.parametrize("assumed", [{}, {"offset": True}, {"at_rest": True}], ids=str)
def test_records_that_no_minimal_system_made(assumed):
    draw, stuck = random.Random(str(assumed)), 0
    for _ in range(150 * MORE):
        data = disturbed(draw)
        N = min(ei.fewest_states(data) + draw.randint(-1, 2), 7)
        stuck += is_stuck(check(data, draw.randint(2, 5), max(N, 0), **assumed))
    assert stuck or assumed.get("at_rest")


def test_the_reason_names_the_output_and_the_flag():
    report = check(STUCK, 2, 3)
    assert is_stuck(report)
    assert "y2 are uncontrollable" in report.reason
    assert "offset=True" in report.reason
    assert ei.informativity_map(STUCK).verdict(max_lag=2, max_states=3) == "inconsistent"
    for guided in (False, True):
        assert ei.OnlineExperiment(data=STUCK, max_lag=2, max_states=3, guided=guided).done


def test_the_map_and_the_loop_agree_with_certify():
    draw = random.Random(1)
    for _ in range(40):
        data = disturbed(draw)
        for cell in ei.informativity_map(data, max_lag=3, max_states=6).cells():
            at = {"max_lag": cell["max_lag"], "max_states": cell["max_states"]}
            assert cell["verdict"] == ei.certify(data, **at).verdict
            done = ei.OnlineExperiment(data=data, guided=draw.random() < 0.5, **at).done
            assert done == (cell["verdict"] != "not_informative")


def test_a_pair_among_many_outputs():
    for length in range(3, 8):
        y = [[1, (1, 0, -1, 0)[t % 4]] + [0] * 20 for t in range(length)]
        for u, N in product(([0] * length, [t == 0 for t in range(length)]), (3, 4, 5, 6)):
            report = ei.certify(ei.Trajectory(u, y), max_states=N)
            assert ei.verify(ei.certificate(report)).claim == report.verdict
