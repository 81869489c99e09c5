"""FLINT aborts when memory runs out, so large requests are refused first, or made small."""

import random
import subprocess
import sys
from pathlib import Path

import pytest

import exactid as ei
from exactid.data import hankel
from exactid.identification import shortest_laws
from exactid.support import limits
from paper_examples import reference

from .cases import FIXTURES, arbitrary_data, poor_inputs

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


@pytest.mark.parametrize("command", ["certify", "identify", "next"])
@pytest.mark.parametrize("flags", ["", "--at-rest", "--input-error 0.1"])
def test_with_error_bounds_the_count_of_columns_decides(cli, command, flags, little_memory):
    result = cli(f"{command} -N 10000 --error 0.1 {flags}", FIXTURES / "misleading/ten-rows.csv")
    assert result.status == (0 if command == "next" else 1)


@pytest.mark.parametrize("m", [25, 1000])
def test_a_few_samples_of_many_inputs(m, little_memory):
    data = ei.Trajectory([random_inputs(m, seed) for seed in range(3)], [0.31, 0.72, 0.15])
    for options in ({"error": 0.1}, {"error": 0.1, "input_error": 0.1}, {"error": "auto"}):
        report = ei.certify(data, max_states=4, **options)
        assert (report.verdict, report.cautions) == ("not_informative", ())
        assert len(ei.OnlineExperiment(data=data, max_states=4, **options).ask()) == m


def test_error_bounds_pass_the_memory_guard(little_memory):
    data = DELAY.simulate(random_inputs(6000))
    with pytest.raises(ei.InputError, match="GB of memory"):
        ei.certify(data, max_lag=1500, error=0.1)


def test_values_past_the_range_of_a_float(cli):
    line = "certify -N 3 --error 1e30 --input-error 5"
    assert cli(line, FIXTURES / "misleading/huge-values.csv").status == 4


def test_where_the_system_does_not_tell_an_amount_is_assumed(monkeypatch):
    monkeypatch.delattr("os.sysconf")
    monkeypatch.setattr(limits, "Path", lambda *parts: Path("absent"))
    monkeypatch.setitem(sys.modules, "resource", None)
    with pytest.raises(ei.InputError, match=r"18\.8\d GB.*only 8\.00 GB"):
        limits.check_matrix_size(14_000, 14_000)
    monkeypatch.setenv("EXACTID_MEMORY_GB", "32")
    limits.check_matrix_size(14_000, 14_000)
