"""FLINT aborts when memory runs out, so large requests are refused first, or made small."""

import random
import subprocess
import sys

import pytest

import exactid as ei
from exactid import limits
from exactid.data import hankel
from exactid.identification import shortest_laws

from . import reference
from .cases import arbitrary_data, poor_inputs

DELAY = ei.System(0, 1, 1)


def random_inputs(length, seed=0):
    draw = random.Random(seed)
    return [draw.randint(-9, 9) for _ in range(length)]


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 50_000_000)


def test_a_refusal_gives_the_memory_needed(little_memory):
    u = random_inputs(6000)
    for data in (DELAY.simulate(u), ei.Trajectory(u, random_inputs(6000, 1))):
        with pytest.raises(ei.InputError, match=r"about \d\.\d\d GB of memory.*only 0\.05 GB"):
            ei.certify(data, max_lag=1500)


def test_long_numbers_count_too(little_memory):
    u = random_inputs(900)
    assert ei.certify(DELAY.simulate(u), max_lag=400)
    with pytest.raises(ei.InputError, match="GB of memory"):
        ei.certify(DELAY.simulate([x * 10**300 + 1 for x in u]), max_lag=400)


@pytest.mark.parametrize(("period", "rank"), [([0], 0), ([3], 2), ([0, 1, 5, 2, 2], 6)])
def test_a_poor_input_needs_little_however_loose_the_bound(period, rank, little_memory):
    report = ei.certify(DELAY.simulate(period * (6000 // len(period))), max_lag=2000)
    assert (report.verdict, report.rank) == ("not_informative", rank)


@pytest.mark.skipif(sys.platform != "linux", reason="needs an enforced cap on memory")
def test_the_cap_on_the_process_is_seen(cli):
    ei.write_trajectory("long.csv", DELAY.simulate(random_inputs(9000)))
    command = f"ulimit -v 1000000; '{sys.executable}' -m exactid certify long.csv -L 4000"
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert (done.returncode, "GB of memory" in done.stderr) == (2, True)


@pytest.mark.parametrize("seed", range(150))
def test_the_shortcuts_change_no_rank_and_no_degree(seed, monkeypatch):
    monkeypatch.setattr(hankel, "_PRUNED_FROM", 0)
    monkeypatch.setattr(hankel, "_SHALLOWER", 1)
    monkeypatch.setattr(shortest_laws, "_IDLE_DEPTHS", 1)
    data, L, N = arbitrary_data(seed)
    report, numbers = (
        ei.certify(data, max_lag=L + 3, max_states=N + 5),
        reference.conditions(data, L + 3, N + 5),
    )
    assert (report.lag, report.states, report.depth, report.rank) == (numbers or (None,) * 4)[:4]
    draw = random.Random(seed)
    u = [*poor_inputs(draw, 2, 24), *poor_inputs(draw, 2, draw.randint(0, 3))]
    late = ei.Trajectory(u, [a - b for a, b in u[-1:] + u[:-1]])
    assert ei.rank_H(late, 7) == reference.rank(reference.H(late, 7))
