"""What the statement says, and what ties a proof to the user's files."""

import json
import pickle
import re
from fractions import Fraction
from pathlib import Path

import pytest

import exactid as ei

from ..cases import BAD, BOUNDS, FIXTURES, GOOD, PAPER
from ..inexact.pointwise.test_bounded import NOISY
from . import test_version_2
from .test_check import OTHER_BASIS, PROOFS, forged


def stored(name):
    return json.loads((FIXTURES / "v2" / f"{name}.json").read_text())


def first_clause(proof):
    return ei.verify(proof).message.partition(":")[0]


def test_without_a_model_the_data_may_be_inconsistent():
    data = ei.Trajectory([0] * 6, [3, 1, 4, 1, 5, 9])
    assert ei.certify(data, max_states=1).verdict == "inconsistent"
    proof = ei.certificate(ei.certify(data, max_states=1, error="1e-9"))
    proof["claim"] = "not_informative"
    proof["witness"] = {"fewest": {"depth": 0, "rows": []}, "fit": None, "intervals": None}
    assert ei.verify(proof).claim == "not_informative"
    assert "not informative, or inconsistent" in first_clause(proof)


@pytest.mark.parametrize("name", ["fits", "too_short"])
def test_under_error_bounds_the_first_clause_names_the_smallest_systems(name):
    assert "smallest systems that fit" in first_clause(stored(name))
    assert "outputs within 0.0005" in first_clause(stored(name))
    assert (
        "No bounds on their" in ei.verify(forged(stored(name), "witness.intervals", None)).message
    )


@pytest.mark.parametrize(
    "count", [None, "x", {}, {"depth": 99, "rows": []}, {"depth": 0, "rows": [9]}]
)
def test_a_floor_of_0_has_a_count_too(count):
    proof = forged(stored("orders"), "witness.1.floor", "0")
    assert ei.verify(proof)
    assert not ei.verify(forged(proof, "witness.1.count", count))


def printed_intervals(proof):
    terms = re.findall(r"\[(\S+), (\S+)\] (.*)", ei.verify(proof).message)
    return [(name, Fraction(low), Fraction(high)) for low, high, name in terms]


@pytest.mark.parametrize("offset", [False, True])
def test_the_printed_intervals_are_the_models(offset):
    system = ei.System([[0.5, 0.2], [0, -0.3]], [[1, 0], [0.4, 2]], [[1, 0], [1, 1]])
    data = system.simulate([(t * t % 7 - 3, t**3 % 11 - 5) for t in range(30)])
    setting = {"max_states": 2, "error": "1e-6", "offset": offset}
    expected = [
        (f"{t.signal}(t + {t.shift})".replace(" + 0", ""), t.low, t.high)
        if t.signal != "1"
        else ("(the constant)", t.low, t.high)
        for law in ei.identify(data, **setting).intervals
        for t in law.terms
    ]
    printed = printed_intervals(ei.certificate(ei.certify(data, **setting)))
    assert len(printed) == 2 * (6 + offset)
    assert sorted(printed) == sorted(expected)


def test_long_ends_are_rounded_outwards():
    low, high = Fraction(-2, 3), Fraction(-1, 3)
    proof = forged(stored("fits"), "witness.intervals.ends.0.0", [str(low), str(high)])
    _, below, above = printed_intervals(proof)[0]
    assert low - Fraction(1, 10**16) < below < low < high < above < high + Fraction(1, 10**16)
    proof = forged(stored("orders"), "witness.0.floor", "1/6")
    assert "from 0.1666 to" in ei.verify(proof).message


@pytest.mark.parametrize("name", ["runs", "fits", "orders"])
def test_version_3_has_the_earlier_claims(name):
    assert ei.verify({**stored(name), "version": 3}) == ei.verify(stored(name))


def test_the_assumptions_are_fields(cli):
    def fields(path):
        found = cli("verify --json", FIXTURES / path).json
        return found["bounds"], found["assumptions"]

    assert fields("v1/informative.json") == (BOUNDS, {"at_rest": False, "offset": False})
    assert fields("v1/isomorphic.json") == ({}, {})
    for name in ("rest", "offset", "fits"):
        assert fields(f"v2/{name}.json") == (stored(name)["bounds"], stored(name)["assumptions"])
    assert fields("v2/orders.json")[0] == {"max_states": 2}


def test_a_verification_is_still_a_plain_value():
    result = ei.verify(stored("fits"))
    old = ei.Verification(True, "informative", result.message)
    assert (old, hash(old), old.assumptions) == (result, hash(result), None)
    assert pickle.loads(pickle.dumps(result)).assumptions == result.assumptions


def test_a_piece_after_a_gap_does_not_start_from_rest(cli):
    Path("gap.csv").write_text("u1,y1\n1,0\n0,1\n0,0.5\n2,\n0,2.125\n0,1.0625\n")
    runs = [ei.Trajectory([1, 0, 0], [0, 1, 0.5]), ei.Trajectory([0, 0], [2.125, 1.0625])]
    ei.write_certificate("rest.json", ei.certify(runs, max_states=1, at_rest=True))
    ei.write_certificate("free.json", ei.certify(runs, max_states=2))
    assert ei.verify("rest.json", data=runs)
    refused = cli("verify rest.json --data gap.csv --gaps split --json")
    assert refused.status == 1
    assert "gap.csv, row 6" in refused.json["message"]
    pieces = cli("verify free.json --data gap.csv --gaps split")
    assert pieces.status == 0
    assert "only the pieces" in pieces.out
    assert "exactly the samples" not in pieces.out


@pytest.mark.parametrize(
    ("command", "place"),
    [
        ("identify good.csv -N 4", "witness.model"),
        ("identify good.csv bad.csv -N 3 --offset", "witness.model"),
        ("identify noisy.csv -N 3 --error 0.0005", "witness.fit.model"),
        ("orders noisy.csv -N 2 --pick 0", "witness[0].fit.model"),
        ("orders noisy.csv -N 2 --pick 1 --offset", "witness[1].fit.model"),
    ],
)
def test_a_saved_model_is_the_certificates(cli, command, place):
    ei.write_trajectory("noisy.csv", NOISY)
    assert cli(f"{command} -o model.json --certificate proof.json").status == 0
    found = cli("verify proof.json --model model.json --json").json
    assert found["compared"]["model"]["place"] == place
    assert place in cli("verify proof.json --model model.json").out
    saved = json.loads(Path("model.json").read_text())
    Path("model.json").write_text(json.dumps(forged(saved, "D.0.0", "77")))
    assert cli("verify proof.json --model model.json").status == 1


def test_every_entry_of_a_model_counts():
    model, proof = ei.identify(GOOD, **BOUNDS), PROOFS["informative"]
    assert ei.verify(proof, model=model.system).compared["model"]["entries"] == [*"ABCD"]
    for other, words in [
        (ei.Model(model.system, [7, 7, 7]), "in initial_states,"),
        (ei.Model(model.system, initial_states=[model.x0] * 2), "in initial_states,"),
        (ei.Model(model.system, model.x0, state_offset=[1, 0, 0]), "in state_offset,"),
        (ei.Model(model.system, model.x0, output_offset=[1, 0]), "in output_offset,"),
        (OTHER_BASIS, "in A, B, C,"),
        (ei.System(1, 1, 1), "n = 3, not 1"),
    ]:
        result = ei.verify(proof, model=other)
        assert not result
        assert words in result.message


def test_claims_with_two_models_or_none():
    second = ei.counterexample(BAD, **BOUNDS).second
    found = ei.verify(PROOFS["not_informative"], model=second)
    assert found.compared["model"]["place"] == "witness.second"
    assert ei.verify(PROOFS["isomorphic"], model=PAPER).compared["model"]["place"] == "second"
    for proof in (PROOFS["inconsistent"], test_version_2.PROOFS["stuck"], stored("no_fit")):
        assert ei.verify(proof, model=PAPER).message.endswith("it holds no model")
    with pytest.raises(ei.InputError):
        ei.verify(PROOFS["informative"], model=3)
