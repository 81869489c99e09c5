"""The claim that an input serves every plant within the bounds. Witnesses are made here."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import exactid as ei

from .. import definition
from ..cases import GOOD, minimal_case
from .test_check import accepted, forged, run_alone, surviving_mutants


def hankel(u, k):
    windows = [[x for sample in u[t : t + k + 1] for x in sample] for t in range(len(u) - k)]
    return sympy.Matrix(windows).T


def planned(m, p, L, N, spare=2):
    k, draw = min(L, N) + min(N, p * L), random.Random(0)
    u = [[draw.randint(-9, 9) for _ in range(m)] for _ in range((m + 1) * (k + 1) - 1 + spare)]
    return {
        "format": "exactid-certificate",
        "version": 3,
        "claim": "sufficient",
        "bounds": {"max_lag": L, "max_states": N},
        "sizes": {"m": m, "p": p},
        "data": {"u": [[str(x / 4) for x in sample] for sample in u]},
        "witness": {"prime": 32749, "columns": list(hankel(u, k).rref()[1])},
    }


PROOF = planned(2, 1, 2, 3)


def test_a_bare_python_checks_it(tmp_path):
    (tmp_path / "proof.json").write_text(json.dumps(PROOF))
    done = run_alone(tmp_path / "proof.json")
    assert done.returncode == 0
    assert "exciting of order 5" in done.stdout


@pytest.mark.parametrize("seed", range(12))
def test_what_it_accepts_gives_informative_data(seed):
    case = minimal_case(seed)
    L, N = case.bounds["max_lag"], case.bounds["max_states"]
    proof = planned(case.model.system.m, case.model.system.p, L, N)
    assert ei.verify(proof).claim == "sufficient"
    assert (
        definition.verdict_by_theorem_4(case.model.simulate(proof["data"]["u"]), L, N)
        == "informative"
    )


@pytest.mark.parametrize(
    ("path", "value", "step"),
    [
        ("version", 2, "unknown in version 2"),
        ("bounds.max_lag", 3, "length 14"),
        ("sizes.p", 2, "length 12"),
        ("sizes.p", 0, "an output"),
        ("sizes.m", 1, "length 1"),
        ("witness.prime", 32751, "not prime"),
        ("witness.prime", 2, "divides a denominator"),
        ("witness.columns", lambda columns: columns[:-1], "length 10"),
        ("witness.columns.1", 0, "not independent"),
        ("witness.columns.9", 12, "a column"),
        ("witness.columns.0", -1, "a column"),
        ("data.u", lambda u: u[:13], "a column"),
        ("data.u", lambda u: (u[:9] * 2)[:16], "not independent"),
        ("data.u", lambda u: [[a, a] for a, _ in u], "not independent"),
        ("data", lambda data: [data, data], "exactly the fields u"),
        ("data", lambda data: {**data, "y": []}, "exactly the fields u"),
        ("assumptions", {"at_rest": True, "offset": False}, "exactly the fields"),
        ("claim", "informative", "exactly the fields"),
    ],
)
def test_a_forgery_is_rejected_at_its_step(path, value, step):
    result = ei.verify(forged(PROOF, path, value))
    assert not result
    assert step in result.message


def test_whatever_survives_mutation_is_exciting():
    survivors = {json.dumps(proof) for proof in surviving_mutants(planned(1, 1, 1, 2), 0, 300)}
    for proof in map(json.loads, survivors):
        (L, N), (m, p) = proof["bounds"].values(), proof["sizes"].values()
        u = [list(map(Fraction, sample)) for sample in proof["data"]["u"]]
        k = min(L, N) + min(N, p * L)
        assert hankel(u, k).rank() == (k + 1) * m


def test_a_tiny_file_cannot_ask_for_a_huge_matrix():
    huge = {"sizes": {"m": 10**4, "p": 1}, "bounds": {"max_lag": 10**4, "max_states": 10**4}}
    assert not accepted({**PROOF, **huge, "data": {"u": []}})


def test_the_plan_is_compared(cli):
    u = PROOF["data"]["u"]
    Path("proof.json").write_text(json.dumps(PROOF))
    Path("plan.csv").write_text("\n".join(map(",".join, [["u1", "u2"], *u])))
    Path("other.csv").write_text("\n".join(map(",".join, [["u1", "u2"], *u[::-1]])))
    found = cli("verify proof.json --data plan.csv --json").json
    assert (found["claim"], found["assumptions"]) == ("sufficient", {})
    assert found["compared"]["data"]["signals"] == ["u"]
    assert cli("verify proof.json --data other.csv").status == 1
    assert ei.verify(PROOF, data=iter(u))
    assert ei.verify(PROOF, data=ei.Trajectory(u, [0] * len(u)))
    for other in (u[:-1], u[::-1], [], GOOD, ei.Trajectory(u, u)):
        assert not ei.verify(PROOF, data=other)
