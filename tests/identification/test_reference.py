"""paper_examples/reference.py on its own: it runs, and its experiment does what the paper says."""

import subprocess
import sys

import pytest

import exactid as ei
from paper_examples import reference

from ..cases import MORE, ROOT, minimal_case

EXAMPLES = ROOT / "paper_examples"


def test_it_runs_section_7_on_a_bare_python():
    command = [sys.executable, "-I", "-S", EXAMPLES / "reference.py"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    _, first, second, own = printed.split("\n\n")
    for part in (first, own):
        assert "t = 14, shortest lag 2, fewest states 3, L^a = 3" in part
        assert "rank H_3 = 11, and Theorem 4 needs 11: informative" in part
        assert "of the true system: True" in part
    assert second.endswith("rank H_3 = 10, and Theorem 4 needs 11: not informative")


@pytest.mark.parametrize("section", ["7_1", "7_2"])
def test_its_example_is_the_papers(section):
    printed = ei.read_trajectory(EXAMPLES / f"section_{section}.csv")
    u = getattr(reference, f"INPUTS_{section}")
    assert ei.Trajectory(u, reference.Plain(reference.SYSTEM).simulate(u)) == printed


@pytest.mark.parametrize("seed", range(25 * MORE))
def test_its_experiment_is_shortest_and_identifies_the_system(seed):
    case = minimal_case(seed, most_states=3)
    true = reference.Plain(case.model)
    data = reference.online_experiment(
        lambda inputs: true.simulate(inputs)[-1], true.m, true.p, case.L, case.N
    )
    assert len(data.u) == case.T
    assert ei.certify(ei.Trajectory(data.u, data.y), **case.bounds)
    assert reference.identified_markov(data, true.lag(), 7) == true.markov(7)
