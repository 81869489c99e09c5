"""Verdicts under a bound on the root mean square, against planted systems."""

import json
import pickle
import random
import subprocess
import sys
from fractions import Fraction
from math import isqrt

import pytest

import exactid as ei

from ... import planted
from ...cases import FIXTURES, GOOD, MORE, remedy
from .test_bounded import HEATER, inputs

PLANT = ei.Model(ei.System([[0.7, 0.4], [-0.4, 0.7]], [1, 0], [0, 1]))


def noisy(length, size=0.02, plant=PLANT):
    draw, exact = random.Random(0), plant.simulate(inputs(length))
    return ei.Trajectory(exact.u, [round(float(y) + draw.gauss(0, size), 4) for (y,) in exact.y])


RECORD = noisy(120)


def mean_square(model, runs, units):
    errors = [
        ((a - b) / unit) ** 2
        for i, run in enumerate(runs)
        for pair in zip(planted.respond(model, run.u, i), run.y)
        for a, b, unit in zip(*pair, units)
    ]
    return sum(errors) / len(errors)


def check_verdict(seed):
    """The bound is the true root mean square, rounded up in its sixth digit."""
    case = planted.planted(seed)
    runs = [ei.Trajectory(exact.u, run.y) for exact, run in zip(case.exact, case.runs)]
    units = [e or max(case.errors["error"]) for e in case.errors["error"]]
    level = Fraction(isqrt(int(mean_square(case.model, runs, units) * 10**12)) + 1, 10**6)
    options, n = {**case.bounds, "rms": [level * unit for unit in units]}, case.model.system.n
    report = ei.certify(runs, **options)
    assert report.verdict != "inconsistent"
    assert report.states_at_least <= n
    if report.verdict != "undecided":
        assert ei.verify(ei.certificate(report), data=runs)
    if report:
        model = ei.identify(runs, **options)
        assert mean_square(model, runs, options["rms"]) <= 1
    if report and report.states == n:
        assert ei.certify(case.exact, **case.bounds)
        for law in model.intervals or ():
            for term, value in zip(law.terms, planted.true_coefficients(case, law)):
                assert term.low <= value <= term.high
    return report.verdict.value


def test_no_false_claim_on_planted_systems():
    assert {"informative", "not_informative"} <= set(map(check_verdict, range(14 * MORE)))


@pytest.mark.parametrize(
    ("data", "N", "rms", "verdict", "cure"),
    [
        (RECORD, 4, "0.022", "informative", None),
        (RECORD[:9], 4, "0.03", "not_informative", "next"),
        (RECORD, 4, "0.01", "inconsistent", "error"),
        (RECORD, 1, "0.022", "inconsistent", "bounds"),
    ],
)
def test_verdicts_and_their_proofs(data, N, rms, verdict, cure):
    report = ei.certify(data, max_states=N, rms=rms)
    assert (report.verdict, report.rms, report.error) == (verdict, (Fraction(rms),), None)
    assert getattr(remedy(report), "code", None) in (cure, "rest")
    copy = pickle.loads(pickle.dumps(report))
    proof = ei.certificate(copy)
    assert (proof["version"], ei.verify(proof, data=data).claim) == (3, verdict)
    assert f"R_i = {rms}" in ei.latex_proof(copy)
    assert "root mean square" in str(copy)


def test_the_model_has_its_misfit_in_the_same_measure():
    model = ei.identify(RECORD, max_states=4, rms=0.022)
    assert 0 <= model.misfit**2 - mean_square(model, [RECORD], [1]) < 1e-15
    assert len(model.equations) == len(model.intervals) == 1


def test_one_spike_does_not_set_the_bound():
    y = [y + (t == 60) / Fraction(5) for t, (y,) in enumerate(RECORD.y)]
    assert ei.identify(ei.Trajectory(RECORD.u, y), max_states=4, rms=0.03).system.n == 2


def test_a_floor_shows_a_state_that_Q_does_not():
    report = ei.certify(noisy(200, 0.05, HEATER), max_states=3, rms=0.055)
    proof = ei.certificate(report)
    assert (report.states, "spectrum" in proof["witness"]["fewest"]) == (2, True)
    assert ei.verify(proof)
    assert ei.verify(FIXTURES / "v3" / "rms-floor.json")
    assert not ei.verify({**proof, "assumptions": {**proof["assumptions"], "rms": ["0.2"]}})


@pytest.mark.parametrize("forgery", ["smaller", "larger", "repeated", "inputs", "version"])
def test_forgeries_fail(forgery):
    proof = json.loads((FIXTURES / "v3" / "rms.json").read_text())
    assert ei.verify(proof).claim == "informative"
    witness = proof["witness"]
    if forgery in ("smaller", "larger"):
        proof["assumptions"]["rms"] = ["0.017" if forgery == "smaller" else "0.1"]
    elif forgery == "repeated":
        witness["full"]["columns"] = [*range(100)] * 2
    elif forgery == "inputs":
        witness["fit"]["inputs"] = [["1/1000000"], *proof["data"]["u"][1:]]
    else:
        proof["version"] = 2
    assert not ei.verify(proof)


def test_without_the_extras(cli):
    ei.write_trajectory("log.csv", RECORD)
    script = """if True:
        import sys
        sys.modules.update(numpy=None, scipy=None)
        import exactid as ei
        assert ei.certify(ei.read_trajectory("log.csv"), max_states=4, rms=0.022).states == 2
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_stored_values():
    old = pickle.loads((FIXTURES / "v3" / "rms.pickle").read_bytes())
    assert old["report"] == ei.certify(RECORD, max_states=4, rms="0.022")
    assert (old["experiment"].report.rms, old["experiment"].done) == ((Fraction("0.03"),), False)


def test_a_bound_of_zero_gives_the_exact_verdict():
    assert ei.certificate(ei.certify(GOOD, max_states=4, rms=0))["version"] == 1


def test_an_experiment():
    draw, plant = random.Random(0), PLANT.plant()
    run = ei.run_experiment(
        lambda u: round(float(plant(u)[0]) + draw.gauss(0, 0.01), 4),
        **{"m": 1, "p": 1, "max_states": 3, "rms": 0.02},
    )
    assert (run.report.verdict, run.report.states) == ("informative", 2)
    assert pickle.loads(pickle.dumps(run)).report == run.report


@pytest.mark.parametrize("command", ["certify", "identify", "next"])
def test_commands(cli, command):
    ei.write_trajectory("log.csv", RECORD)
    assert cli(f"{command} log.csv -N 4 --rms 0.022 --json").json["verdict"] == "informative"
    for flags, words in [
        ("--rms -1", "--rms must not be negative"),
        ("--rms auto", "needs a number"),
        ("--rms 1,2", "2 values for 1 output"),
        ("--rms 1 --error 1", "exclude each other"),
        ("--rms 1 --input-error 1", "exclude each other"),
    ]:
        result = cli(f"{command} log.csv -N 4 {flags}")
        assert (result.status, words in result.err) == (2, True)
