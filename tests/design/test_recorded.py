"""The steps of recorded runs, against the literal ranks."""

import pickle
from itertools import product

import pytest
import sympy

import exactid as ei
from paper_examples import reference

from ..cases import BAD, BOUNDS, GOOD, PAPER, arbitrary_data, minimal_case
from ..certificates.test_version_2 import SECOND


def rank_G(u, y, k):
    return reference.rank(reference.G(ei.Trajectory(u, y), k)) if len(u) > k else 0


@pytest.mark.parametrize("seed", range(25))
def test_ranks_and_sets_of_any_run(seed):
    data = arbitrary_data(seed)[0]
    found = ei.steps(data, max_states=3)
    assert [step.input for step in found] == list(data.u)
    for t, k, step in ((step.time, step.depth, step) for step in found):
        assert step.rank_H_after == reference.rank(reference.H(data[: t + 1], k))
        assert step.rank_G == rank_G(data.u[:t], data.y[:t], k)
        for u in product((0, 1), repeat=data.m) if step.phase == "design" else ():
            after = rank_G([*data.u[:t], u], data.y[: t + 1], k)
            assert (u in step.affine_set) == (after == step.rank_G)


@pytest.mark.parametrize("known", [{}, {"at_rest": True}, {"offset": True}])
@pytest.mark.parametrize("seed", range(4))
def test_a_designed_run_gives_the_steps_of_its_experiment(seed, known):
    system = minimal_case(seed)[0].system
    run = ei.run_experiment(system, max_states=system.n + 1, validation=2, **known)
    assert ei.steps(run.data, max_states=system.n + 1, **known) == run.steps


def test_the_input_that_spoils_section_7_2():
    found = ei.steps(BAD, **BOUNDS)
    assert [step.time for step in found if not step.rank_rose] == [12]
    assert found[12].affine_set.point == BAD.u[12]
    assert pickle.loads(pickle.dumps(found)) == found
    assert "set to avoid" in str(found) and r"\hline" in found._repr_latex_()


def test_several_runs_on_the_command_line(cli):
    ei.write_trajectory("runs.csv", [GOOD[:6], SECOND])
    listed = cli("certify runs.csv -N 4 --steps --json").json["steps"]
    places = [(run, t) for run, length in enumerate((6, len(SECOND))) for t in range(length)]
    assert [(step["run"], step["time"]) for step in listed] == places
    assert cli("certify runs.csv -N 4 --steps").out.startswith("run  t")
    assert r"\hline" in cli("certify good.csv -N 4 --steps --latex").out
    assert "steps" not in cli("certify good.csv -N 4 --json").json
    refused = cli("certify good.csv -N 4 --steps --error 0.1")
    assert (refused.status, "exact data" in refused.err) == (2, True)


def test_labels_name_the_entries():
    t, data = sympy.Symbol("t"), PAPER.simulate(ei.persistent_input(m=2, order=9))
    series = {f"{x}{i + 1}": [s[i] for s in getattr(data, x)] for x in "uy" for i in range(2)}
    for matrix, kernel in ((ei.hankel_H, ei.left_kernel_H), (ei.hankel_G, ei.left_kernel_G)):
        shown, laws = matrix(data, 2, labelled=True), kernel(data, 2, labelled=True)
        assert (shown[:, 1:], laws[1:, :]) == (matrix(data, 2), kernel(data, 2))
        assert shown[:, 0] == laws[0, :].T
        for label, *row in shown.tolist():
            assert row == series[label.name][label.args[0] - t :][: len(row)]
