import itertools
import pickle

import pytest

import exactid as ei
from exactid.design import online
from exactid.design.settings import METHODS

from ..cases import BOUNDS, GOOD, PAPER, minimal_case


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(15))
def test_the_data_are_the_only_state(seed, method):
    case = minimal_case(seed, most_states=3)
    options = {**case.options, "method": method, "validation": 2}
    data = ei.run_experiment(case.model.plant(), **options).data
    for t in range(len(data)):
        assert ei.OnlineExperiment(data=data[:t], **options).ask() == data.u[t]
    assert ei.OnlineExperiment(data=data, **options).done


def test_validation_samples_test_the_bounds():
    run = ei.run_experiment(PAPER.plant(), m=2, p=2, validation=5, **BOUNDS)
    assert (len(run.data), run.report.spare_samples) == (19, 5)
    assert [step.phase for step in run.steps] == ["design"] * 14 + ["validation"] * 5
    delay = ei.System.from_transfer_function([1, 0, 0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 0, 0])
    options = {"m": 1, "p": 1, "max_states": 1}
    assert ei.run_experiment(delay.plant(), **options).report.verdict == "informative"
    assert (
        ei.run_experiment(delay.plant(), validation=9, **options).report.verdict == "inconsistent"
    )


@pytest.mark.parametrize("failure", [OSError("unplugged"), KeyboardInterrupt()], ids=repr)
def test_a_failing_plant_loses_nothing(failure):
    plant, calls = PAPER.plant(), itertools.count()

    def flaky(u):
        if next(calls) == 6:
            raise failure
        return plant(u)

    with pytest.raises((ei.PlantError, KeyboardInterrupt)) as caught:
        ei.run_experiment(flaky, m=2, p=2, **BOUNDS)
    run = pickle.loads(pickle.dumps(caught.value.experiment))
    assert len(run.data) == 6
    assert len(run.run(flaky).data) == 14


@pytest.mark.parametrize(("u", "y"), [((1,), (1, 1)), ((1, 1), (1, float("nan"))), ((1, 1), None)])
def test_a_refused_sample_changes_nothing(u, y):
    run = ei.OnlineExperiment(data=GOOD[:5], **BOUNDS)
    asked = run.ask()
    with pytest.raises(ei.InputError, match=r"[uy]\(5\)"):
        run.tell(u, y)
    assert (run.data, run.ask(), run.steps) == (GOOD[:5], asked, ())


def test_a_large_run_suggests_the_guide(monkeypatch):
    monkeypatch.setattr(online, "LARGE_RUN", 10)
    with pytest.warns(ei.ExactidNote, match="guided=True"):
        ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS)
