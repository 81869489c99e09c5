import pytest

import exactid as ei

from ..cases import BOUNDS, PAPER, minimal_case


@pytest.mark.parametrize("seed", range(90))
def test_levels_cost_no_samples(seed):
    case = minimal_case(seed, most_states=4)
    m = case.model.system.m
    each = [[(0, 1)] * m, [(-1, 1)] * m, [(j + 2, 7.5) for j in range(m)]][seed % 3]
    run = ei.run_experiment(
        case.model.plant(), levels=each if seed % 3 == 2 else each[0], **case.options
    )
    assert (len(run.data), bool(run.report)) == (case.T, True)
    assert all(x in allowed for u in run.data.u for x, allowed in zip(u, each))


@pytest.mark.parametrize(
    "levels", [[1], [], [2, "2.0"], [(0, 1), (3,)], [(0, 1)] * 3, "01", ["x", 1]]
)
def test_useless_levels_are_refused_at_the_start(levels):
    with pytest.raises(ei.InputError, match="levels"):
        ei.OnlineExperiment(m=2, p=2, levels=levels, **BOUNDS)


def test_seeded_inputs_repeat_and_differ():
    runs = [ei.run_experiment(PAPER.plant(), m=2, p=2, seed=s, **BOUNDS).data for s in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


@pytest.mark.parametrize(("logged", "allowed"), [([49, 51], {49, 51}), ([50], {49, 50, 51})])
def test_about_an_operating_point_inputs_stay_near_the_log(logged, allowed):
    plant = ei.Model(ei.System(0.5, 1, 1), [100], output_offset=[20]).plant()
    data = ei.Trajectory(logged, [plant([u]) for u in logged])
    run = ei.OnlineExperiment(data=data, max_states=2, offset=True).run(plant)
    assert run.report
    assert {u for (u,) in run.data.u} <= allowed
