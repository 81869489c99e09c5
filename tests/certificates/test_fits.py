"""The claim "fit": stored proofs hold, and forged ones fail. Never regenerate the fixtures."""

import json
import pickle
import random
import subprocess
import sys
from fractions import Fraction

import pytest

import exactid as ei
from exactid.certificates import check

from ..cases import FIXTURES
from .test_check import forged, locate, paths

V3 = FIXTURES / "v3"
PROOF = json.loads((V3 / "fit.json").read_text())  # a step, with a dead time of 12 and a clock
SPECTRUM = f"witness.spectra.{len(PROOF['witness']['spectra']) - 1}"
MODEL = "witness.orders.1.fit.model"


def times(factor):
    return lambda text: str(Fraction(text) * Fraction(factor))


def test_the_stored_proof_holds_on_a_bare_python_and_states_its_assumptions():
    call = [sys.executable, "-I", "-S", check.__file__, V3 / "fit.json"]
    done = subprocess.run(call, capture_output=True, text=True)
    assert done.returncode == 0
    for words in ("unknown operating point", "units of 1", "dead time of 12", "n = 1: from 0.03"):
        assert words in done.stdout


def test_the_stored_system_and_pickles():
    old, model = (
        pickle.loads((V3 / "fit.pickle").read_bytes()),
        ei.read_model(V3 / "fit-system.json"),
    )
    assert all(map(str, old.values()))
    found = old["fit"]
    assert (found.model, found.model.dt, model.dt) == (model, Fraction(1, 2), Fraction(1, 2))
    assert (found.states, found.delay, found.orders[1]) == (1, 12, old["row"])
    assert found.time_constants == pytest.approx([4.7], abs=0.1)
    stored = old["score"]
    again = ei.score(model, old["data"])  # It leaves out the dead time, which had no error.
    assert stored.rms[0] ** 2 * stored.samples == pytest.approx(again.rms[0] ** 2 * again.samples)
    assert ei.verify(PROOF, data=old["data"], model=model).claim == "fit"
    assert [caution.code for caution in old["orders"][1].cautions] == ["gain_open"]
    assert len(ei.plot_fit(found).child_axes) == 4
    with pytest.raises(ei.NoWitnessError):
        ei.certificate(found)


@pytest.mark.parametrize(
    ("path", "value", "step"),
    [
        ("witness.orders.1.floor", times("1.001"), "floor 1 is not shown"),
        ("witness.orders.1.floor", times(-1), "floor 1 is not shown"),
        ("witness.orders.1.misfit", times("0.999"), "misfit 1 is not shown"),
        ("witness.orders.1.misfit", times(-1), "misfit 1 is not shown"),
        ("witness.orders.1.fit", PROOF["witness"]["orders"][2]["fit"], "has 2 states"),
        ("witness.orders.1.fit.places", 3, "misfit 1 is not shown"),
        ("witness.spectra", [], "floor 0 is not shown"),
        ("witness.spectra", lambda given: given * 2, "repeated"),
        (f"{SPECTRUM}.unit", times("1.01"), "not below S"),
        (f"{SPECTRUM}.unit", "0", "needs a unit"),
        (f"{SPECTRUM}.slack", "-1000000000000", "not below S"),
        (f"{SPECTRUM}.eigenvalues.3", lambda x: str(int(x) * 101 // 100), "not below K^T K"),
        (f"{SPECTRUM}.factor.0.3", lambda x: str(int(x) + 10**6), "not below S"),
        (f"{SPECTRUM}.factor.0.3", "1/2", "whole"),
        (f"{SPECTRUM}.relations", [["0"] * 9 + ["1"]], "a relation of the inputs fails"),
        (f"{SPECTRUM}.relations", [["0"] * 10], "a row of its own"),
        (f"{MODEL}.A.0.0", "0.9", "misfit 1 is not shown"),
        (f"{MODEL}.A.0.0", "1000000", "grows too fast"),
        (f"{MODEL}.A.5.5", "0.1", "does not end in a dead time"),
        (f"{MODEL}.A.0.5", "0.1", "does not end in a dead time"),
        (f"{MODEL}.D.0.0", "1", "does not end in a dead time"),
        (f"{MODEL}.state_offset.4", "1", "does not end in a dead time"),
        ("assumptions.delay", 100, "the delay must be in 0..99"),
        ("assumptions.scales.0", "2", "not below S"),
        ("assumptions.scales.0", "1/2", "misfit 0 is not shown"),
        ("assumptions.scales.0", "-1", "not positive"),
        ("bounds.max_states", 3, "must have length 4"),
        ("version", 2, "unknown in version 2"),
    ],
)
def test_forgeries(path, value, step):
    result = ei.verify(forged(PROOF, path, value))
    assert (result.holds, step in result.message) == (False, True), result.message


def test_a_scale_that_is_rounded_for_printing_is_marked():
    data = ei.Trajectory([0] * 8, [(1, 1), (-1, -1)] * 4)
    found = ei.fit(data, max_states=0, scale=["1/3", "1/4"])
    assert "units of about 0.33333333333333333, 0.25," in ei.verify(ei.certificate(found)).message


def test_dependent_input_rows_need_their_relations():
    step = ei.read_trajectory(FIXTURES / "measured" / "step.csv")[:50]
    proof = ei.certificate(ei.fit(step, max_states=1))
    assert ei.verify(proof)
    for value, failure in ((lambda x: x[1:], "not below S"), (lambda x: x * 2, "a row of its own")):
        assert failure in ei.verify(forged(proof, "witness.spectra.1.relations", value)).message


def test_a_floor_does_not_carry_over_to_quieter_data_or_another_delay():
    model = ei.read_model(V3 / "fit-system.json")
    quiet = [[str(y)] for (y,) in model.simulate(PROOF["data"]["u"]).y]
    assert "not below S" in ei.verify(forged(PROOF, "data.y", quiet)).message
    assert not ei.verify(forged(PROOF, "assumptions.delay", 11))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (f"{SPECTRUM}.depth", 9999),
        ("data.u.5.0", "0." + "0" * 200_000 + "1"),
        (f"{MODEL}.A.0.0", "0." + "9" * 1000),
    ],
    ids=["depth", "sample", "entry"],
)
def test_sizes_out_of_proportion_are_refused(path, value):
    with pytest.raises(ei.InputError, match="limit"):
        ei.verify(forged(PROOF, path, value))


def test_values_of_the_wrong_kind_never_crash_the_checker():
    places = [path for path in paths(PROOF) if path.count(".") < 5 and "data." not in path]
    draw = random.Random(0)
    for path in draw.sample(places, 40):
        value = draw.choice([None, True, -1, "x", {}, [[]]])
        parent, key = locate(PROOF, path)
        if parent[key] is not value:
            with pytest.raises((check.Fails, check.Unreadable)):
                check.check(forged(PROOF, path, value))
