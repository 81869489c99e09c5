"""Programs and files from a released exactid keep working. Never regenerate these fixtures."""

import json
import pickle
import shutil

import pytest

import exactid as ei
from exactid.cli.main import build_parser

from . import interface
from .cases import BAD, BOUNDS, FIXTURES, GOOD, PAPER
from .certificates.test_version_2 import SECOND
from .inexact.pointwise.test_bounded import NOISY

RELEASED = json.loads((FIXTURES / "interface.json").read_text())
V2, V3, V4 = FIXTURES / "v2", FIXTURES / "v3", FIXTURES / "v4"
RELEASES = [RELEASED, *(json.loads((v / "interface.json").read_text()) for v in (V2, V3, V4))]
KEYS = [entry for release in RELEASES for entry in release.get("keys", {}).items()]


def stored(name):
    return pickle.loads((FIXTURES / "v1" / "pickles" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("release", RELEASES)
def test_names_and_arguments(release):
    current = interface.names()
    for name, old in release["names"].items():
        new = current[name]
        if name == "run_experiment":  # It passes its options on.
            old, new = old[:1], new[:1]
        positional = [argument[0] for argument in old if argument[1] == "POSITIONAL_OR_KEYWORD"]
        assert [argument[0] for argument in new[: len(positional)]] == positional, name
        defaults = {argument[0]: argument[2] for argument in new}
        for argument, _, default in old:
            assert default in (None, defaults.pop(argument)), (name, argument)
        assert None not in defaults.values(), name


@pytest.mark.parametrize("release", RELEASES)
def test_flags(release):
    current = interface.flags(build_parser())
    for command, flags in release["flags"].items():
        assert set(flags) <= set(current[command])


@pytest.mark.parametrize(("call", "keys"), KEYS, ids=[call for call, _ in KEYS])
def test_json_keys(call, keys, cli):
    cli("certify bad.csv -N 4 --certificate proof.json")
    shutil.copy(V4 / "states.csv", ".")
    assert set(keys) <= interface.keys(cli(f"{call} --json").json)


def test_a_data_file():
    expected = ei.Trajectory([1, "1/3", -2], [["0.25", 7], [0, "-2/7"], ["1e-30", 10**30]])
    assert ei.read_trajectory(FIXTURES / "v1" / "data.csv") == expected


def test_pickled_data_systems_and_models():
    model, found = stored("model"), ei.identify(GOOD, **BOUNDS)
    assert (stored("trajectory"), stored("system"), model) == (GOOD, PAPER.system, found)
    assert (model.equations, model.simulate(GOOD.u)) == (found.equations, GOOD)


@pytest.mark.parametrize(
    ("index", "told", "options"),
    [
        (0, 7, {}),
        (1, 7, {"levels": (0, 1), "seed": 3, "validation": 2, "guided": True}),
        (2, 7, {"method": "fixed-depth"}),
        (3, 7, {"method": "persistent", "levels": (2, 3)}),
        (4, 15, {"validation": 3}),
    ],
)
def test_a_pickled_experiment_goes_on(index, told, options):
    run, plant = [stored("experiment"), *stored("experiments")][index], PAPER.plant()
    assert tuple(map(plant, run.data.u)) == run.data.y
    assert len(run.data) == told
    fresh = ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS, **options)
    assert (run.run(plant).data, run.steps) == (fresh.data, fresh.steps)


def test_pickled_results():
    old, step = stored("results"), ei.run_experiment(PAPER.plant(), m=2, p=2, **BOUNDS).steps[5]
    assert old.pop("error").report == old["not_informative"]
    assert old.pop("verification").claim == "informative"
    pair = old.pop("pair")
    assert (pair.first.explains(BAD), pair.second.explains(BAD), pair.data) == (True, True, BAD)
    assert "y(14) is (0, 1) for the first and (0, -1)" in str(pair)
    assert old == {
        "informative": ei.certify(GOOD, **BOUNDS),
        "not_informative": ei.certify(BAD, **BOUNDS),
        "inconsistent": ei.certify(GOOD, max_states=2),
        "step": step,
        "set": step.affine_set,
        "isomorphic": ei.isomorphism(PAPER, PAPER),
        "not_isomorphic": ei.isomorphism(ei.System(1, 1, 1), ei.System(2, 1, 1)),
        "map": ei.informativity_map(GOOD),
        "lengths": ei.Lengths(14, 17, 26),
        "combination": ei.column_combination(GOOD, GOOD[:3]),
    }
    assert all(map(str, old.values()))
    assert old["step"].rank_H_shallower == step.rank_H_shallower
    for claim in ("informative", "not_informative", "inconsistent", "isomorphic", "not_isomorphic"):
        assert ei.verify(ei.certificate(old[claim])).claim == claim


@pytest.mark.parametrize(
    ("claim", "names"),
    [
        ("informative", "runs rest offset combinations fits"),
        ("not_informative", "pair hidden too_short"),
        ("inconsistent", "part no_fit"),
        ("orders", "orders"),
    ],
)
def test_version_2_certificates(claim, names):
    for name in names.split():
        result = ei.verify(V2 / f"{name}.json")
        assert (result.holds, result.claim) == (True, claim), name


def test_a_version_2_system_file():
    constants = {"state_offset": [3], "output_offset": ["1/3"]}
    expected = ei.Model(ei.System(0.5, 1, 1), initial_states=[[1], [2]], **constants)
    assert ei.read_model(V2 / "system.json") == expected


def test_pickles_with_runs_offsets_and_error_bounds():
    old = pickle.loads((V2 / "values.pickle").read_bytes())
    assert all(map(str, old.values()))
    assert old["report"] == ei.certify([GOOD[:10], SECOND], **BOUNDS)
    for model in (old["model"], old["orders"][2].model):
        pairs = zip(model.simulate(NOISY.u[:24]).y, NOISY.y)
        assert max(abs(a - b) for (a,), (b,) in pairs) == model.misfit
    assert old["model"].intervals[0].shift == 2
    run, plant = old["experiment"], ei.examples.heater.plant()
    assert [(round(plant(u)[0], 6),) for u in run.data.u] == list(run.data.y)
    report = run.run(lambda u: round(plant(u)[0], 6)).report
    assert (report.verdict, report.states, report.offset) == ("informative", 2, True)


def test_pickled_results_under_error_bounds():
    old = pickle.loads((V2 / "results.pickle").read_bytes())
    assert all(map(str, old.values()))
    for name, data, states in [
        ("informative", NOISY, 3),
        ("not_informative", NOISY[:6], 3),
        ("inconsistent", NOISY, 1),
    ]:
        assert old[name] == ei.certify(data, max_states=states, error=0.001)
        assert ei.verify(ei.certificate(old[name])).claim == name
    assert old["looks_rounded"].looks_rounded
    assert [row.floor for row in old["orders"]] == [
        row.floor for row in ei.order_profile(NOISY, max_states=2)
    ]
    assert (old["map"], old["pair"].data) == (ei.informativity_map(GOOD), BAD)
    assert (bool(old["combination"]), old["verification"].holds) == (True, True)
    assert old["exact_step"].rank_rose
    for name in ("auto", "both"):
        run, plant = old[name], ei.examples.heater.plant()
        assert [(round(plant(u)[0], 6),) for u in run.data.u] == list(run.data.y)
        report = run.run(lambda u, plant=plant: round(plant(u)[0], 6)).report
        assert (report.verdict, report.states) == ("informative", 2)


def test_pickled_steps():
    old = pickle.loads((V3 / "steps.pickle").read_bytes())
    assert (old, str(old)) == (found := ei.steps(BAD, **BOUNDS), str(found))


EVERY_VALUE = pickle.loads((V3 / "every-value.pickle").read_bytes())


@pytest.mark.parametrize("name", EVERY_VALUE)
def test_every_released_value_opens_displays_and_pickles_again(name):
    value = EVERY_VALUE[name]
    again = pickle.loads(pickle.dumps(value))
    assert (type(again), str(again)) == (type(value), str(value))
    if hasattr(value, "_repr_latex_"):
        assert again._repr_latex_() == value._repr_latex_()


@pytest.mark.parametrize("kind", ["error", "auto", "rms"])
def test_a_released_experiment_under_error_bounds_goes_on(kind):
    run = pickle.loads(pickle.dumps(EVERY_VALUE[f"experiment_{kind}"]))
    plant = ei.examples.heater.plant()
    assert [(round(plant(u)[0], 6),) for u in run.data.u] == list(run.data.y)
    assert run.run(lambda u: round(plant(u)[0], 6)).report.states == 2


def test_exported_classes_pickle_under_the_package():
    for name in ei.__all__:
        if isinstance(kind := getattr(ei, name), type):
            assert pickle.dumps(kind, 0).startswith(f"cexactid\n{name}\n".encode())


def test_pickles_with_a_horizon_a_forecast_and_a_clock():
    old = pickle.loads((V4 / "values.pickle").read_bytes())
    assert all(map(str, old.values()))
    assert old["report"] == ei.certify(GOOD, max_states=4, horizon=12)
    assert (old["forecast"].passed, old["audit"].runs, old["audit"].horizon) == (True, 2, 4)
    assert (float(old["data"].dt), old["data"].time_unit) == (0.02, "s")
    with pytest.warns(ei.ExactidWarning, match="dt=0.02"):
        old["model"].to_scipy()
    run, plant = old["experiment"], ei.examples.heater.plant()
    assert [(round(plant(u)[0], 6),) for u in run.data.u] == list(run.data.y)
    run.run(lambda u: round(plant(u)[0], 6))
    assert (run.report.spans_horizon, run.forecast.passed) == (True, True)
