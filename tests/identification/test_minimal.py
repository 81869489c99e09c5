"""The complete verdict for several runs, against Definition 2 itself."""

import random

import pytest

import exactid as ei

from .. import definition
from ..cases import MORE

T = ei.Trajectory


def with_stuck_modes(draw):
    """Short runs under poor inputs, each with constants, signs and turns of its own."""
    m, p, runs = draw.randint(1, 2), draw.randint(1, 3), []
    gains = [draw.randint(0, 1) for _ in range(p)]
    modes = [[0], [0], [1], [2], [1, -1], [1, 0, -1, 0], [0, 1, 0, -1], [1] + [0] * 9]
    for _ in range(draw.randint(2, 4)):
        values, length = draw.choice([[0], [1], [0, 1], [0, 1, 2]]), draw.randint(1, 8)
        u = [[draw.choice(values) for _ in range(m)] for _ in range(length)]
        own = [(draw.choice(modes) * 8) for _ in gains]
        runs.append(T(u, [[g * u[t][0] + x[t] for g, x in zip(gains, own)] for t in range(length)]))
    return runs


@pytest.mark.parametrize("offset", [False, True])
def test_runs_with_stuck_modes(offset):
    draw, unwitnessed = random.Random(offset), 0
    for _ in range(60 * MORE):
        runs = with_stuck_modes(draw)
        n = ei.fewest_states(runs)
        found = ei.informativity_map(runs, max_lag=5, max_states=n + 3, offset=offset)
        for _ in range(3):
            at = {"max_lag": draw.randint(2, 5), "max_states": n + draw.randint(0, 3)}
            report = ei.certify(runs, **at, offset=offset)
            assert report.verdict == definition.verdict(runs, *at.values(), offset=offset)
            assert report.verdict == found.verdict(**at)
            done = ei.OnlineExperiment(data=runs, **at, offset=offset).done
            assert done == (report.verdict != "not_informative")
            try:
                assert ei.verify(ei.certificate(report)).claim == report.verdict
            except ei.NoWitnessError:
                assert report.verdict == "inconsistent"
                unwitnessed += 1
    assert unwitnessed


def test_a_short_run_that_contradicts_an_informative_one():
    runs = [T([0, 0, 1, 0, 0], [0, 0, 1, 0, 0]), T([0], [1])]
    assert ei.certify(runs, max_states=2).verdict == "inconsistent"
    assert ei.first_informative(runs, max_states=2) == 5
    run = ei.OnlineExperiment(data=[runs[1], runs[1][:0]], max_states=2).run(lambda u: u[0])
    assert run.report.verdict == "inconsistent"


@pytest.mark.parametrize("length", [4, 6])
def test_a_pair_far_above_the_shortest_lag(length):
    runs = [T([0] * length, [1] * length), T([1] * length, [0] * length)]
    assert ei.counterexample(runs, max_states=length).first.system.n == length
    assert ei.certify(runs, max_states=length - 1).verdict == "inconsistent"
