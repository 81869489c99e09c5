import ast
import copy
import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import exactid as ei
from exactid.certificates import check
from exactid.support import limits
from paper_examples import reference
from paper_examples.reference import Plain

from .. import definition
from ..cases import BAD, BOUNDS, FIXTURES, GOOD, OFFSET, PAPER

OTHER_BASIS = PAPER.system.change_basis([[1, 2, 0], [0, 1, 0], [3, 0, "1/2"]])
RESULTS = {
    "informative": ei.certify(GOOD, **BOUNDS),
    "not_informative": ei.certify(BAD, **BOUNDS),
    "inconsistent": ei.certify(GOOD, max_lag=2, max_states=2),
    "uncontrollable": ei.certify(OFFSET, max_states=1),
    "isomorphic": ei.isomorphism(OTHER_BASIS, PAPER),
    "not_isomorphic": ei.isomorphism(ei.System(1, 1, 1), ei.System(2, 1, 1)),
}
PROOFS = {name: ei.certificate(result) for name, result in RESULTS.items()}
PROOFS["lag"] = ei.certificate(ei.certify(GOOD, max_lag=1, max_states=4))
PROOFS["trace"] = ei.certificate(ei.isomorphism(ei.System(1, 0, 0), ei.System(2, 0, 0)))
PROOFS["reachable"] = ei.certificate(ei.isomorphism(ei.System(1, 1, 0), ei.System(2, 1, 0)))


def accepted(proof):
    try:
        return ei.verify(proof).holds
    except ei.InputError:
        return False


def locate(proof, path):
    *parents, last = [int(x) if x.isdigit() else x for x in path.split(".")]
    for key in parents:
        proof = proof[key]
    return proof, last


def forged(proof, path, value):
    proof = copy.deepcopy(proof)
    parent, key = locate(proof, path)
    parent[key] = value(parent[key]) if callable(value) else value
    return proof


def paths(value, prefix=""):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield f"{prefix}{key}"
        if isinstance(item, (dict, list)):
            yield from paths(item, f"{prefix}{key}.")


@pytest.mark.parametrize(
    ("name", "path", "value", "step"),
    [
        ("informative", "data.y.13.0", "1", r"does not explain y(13)"),
        ("informative", "data.u.0.0", "2", "does not explain"),
        ("informative", "bounds.max_states", 5, "needs 17 samples"),
        ("informative", "bounds.max_states", 2, "more than N"),
        ("informative", "bounds.max_lag", 1, "lag"),
        ("informative", "claim", "inconsistent", "is controllable"),
        ("informative", "claim", "not_informative", "fields"),
        ("informative", "witness.model.A.0.0", "1", "does not explain"),
        ("informative", "witness.prime", 561, "not prime"),
        ("informative", "witness.prime", 32749**2, "not prime"),
        ("informative", "witness.prime", 1, "not prime"),
        ("informative", "witness.minor.rows.1", 0, "minor"),
        ("informative", "witness.minor.rows.0", -1, "row"),
        ("informative", "witness.minor.columns.1", 0, "minor"),
        ("informative", "witness.minor.columns.10", 11, "column"),
        ("uncontrollable", "claim", "informative", "controllable"),
        ("uncontrollable", "witness.prime", 4, "not prime"),
        ("not_informative", "data.u.12.1", "1", "does not explain"),
        ("not_informative", "bounds.max_states", 3, "more than N"),
        ("not_informative", "bounds.max_lag", 2, "lag"),
        (
            "not_informative",
            "witness.second",
            PROOFS["not_informative"]["witness"]["first"],
            "differ",
        ),
        ("not_informative", "witness.second.x0.0", "7", "does not explain"),
        ("not_informative", "witness.markov.index", 10**9, "index"),
        ("not_informative", "witness.prime", 9, "not prime"),
        ("inconsistent", "bounds.max_states", 3, "within the bounds"),
        ("inconsistent", "witness.depths.0.combinations.0.0", "99", "G c"),
        (
            "inconsistent",
            "witness.depths.0.combinations.1",
            PROOFS["inconsistent"]["witness"]["depths"][0]["combinations"][0],
            "independent",
        ),
        (
            "inconsistent",
            "witness.depths.1",
            PROOFS["inconsistent"]["witness"]["depths"][0],
            "within the bounds",
        ),
        ("inconsistent", "witness.depths.0.columns.0", 14, "column"),
        ("inconsistent", "witness.depths.0.columns.1", 0, "repeated"),
        ("inconsistent", "data.u.0.0", "5", "G c"),
        ("lag", "bounds.max_lag", 2, "within the bounds"),
        ("isomorphic", "witness.S.0.0", "2", "S A1"),
        ("isomorphic", "witness.S", [["0"] * 3] * 3, "S B1"),
        ("isomorphic", "second.D.0.0", "0", "D1"),
        ("isomorphic", "second.C.0.0", "2", "C1"),
        ("isomorphic", "claim", "not_isomorphic", "invariant"),
        ("not_isomorphic", "witness.markov.index", 1, "does not differ"),
        ("not_isomorphic", "second.A.0.0", "1", "does not differ"),
        ("not_isomorphic", "witness", {"sizes": True}, "sizes"),
        ("trace", "second.A.0.0", "1", "traces"),
        ("trace", "witness.trace", 0, "traces"),
        ("reachable", "second.A.0.0", "1", "match"),
    ],
)
def test_a_forgery_is_rejected_at_its_step(name, path, value, step):
    result = ei.verify(forged(PROOFS[name], path, value))
    assert not result
    assert step in result.message


def test_a_singular_S_proves_nothing():
    proof = {**PROOFS["trace"], "claim": "isomorphic", "witness": {"S": [["0"]]}}
    assert ei.verify(proof).message == "S is singular"


@pytest.mark.parametrize("name", PROOFS)
def test_no_field_can_be_dropped_or_added(name):
    assert accepted(PROOFS[name])
    assert not accepted({**PROOFS[name], "lag": 1})
    for path in paths(PROOFS[name]):
        proof = copy.deepcopy(PROOFS[name])
        parent, key = locate(proof, path)
        del parent[key]
        assert not accepted(proof), path


def is_true(proof):
    if "data" not in proof:
        one, two = Plain(proof["first"]), Plain(proof["second"])
        if one.n == two.n == 1 and not (one.is_minimal() and two.is_minimal()):
            shapes = [(s.A, s.D, s.B == [[0]], s.C == [[0]]) for s in (one, two)]
            return (shapes[0] == shapes[1]) == (proof["claim"] == "isomorphic")
        return reference.same_behaviour(one, two) == (proof["claim"] == "isomorphic")
    data, (L, N) = ei.Trajectory(**proof["data"]), proof["bounds"].values()
    if proof["claim"] == "not_informative":
        pair = (Plain(proof["witness"][name]) for name in ("first", "second"))
        return reference.is_counterexample(*pair, data, L, N)
    return definition.verdict_by_theorem_4(data, L, N) == proof["claim"]


def surviving_mutants(original, seed, count):
    draw, places = random.Random(seed), list(paths(original))
    places += [path for path in places if path.startswith(("bounds.", "claim", "assumptions."))] * 5
    if original["version"] > 1:
        places.remove("version")
    oddities = [None, True, 1.0, [], {}, "x", -1, *(row.name for row in check.CLAIMS)]
    survivors = []
    for _ in range(count):
        proof = copy.deepcopy(original)
        for path in sorted(draw.sample(places, draw.randint(1, 2)), key=len, reverse=True):
            parent, key = locate(proof, path)
            old = parent[key]
            if draw.random() < 0.15 or key == "claim":
                parent[key] = draw.choice(oddities)
            elif isinstance(old, int):
                parent[key] = not old if isinstance(old, bool) else old + draw.randint(-2, 2)
            elif isinstance(old, str):
                parent[key] = str(Fraction(draw.randint(-2, 3), draw.randint(1, 2)))
            elif isinstance(old, list):
                parent[key] = draw.choice([old[::-1], old + old[:1], old[:-1]])
        survivors += [proof] * accepted(proof)
    assert survivors
    return survivors


@pytest.mark.parametrize("name", PROOFS)
def test_whatever_survives_mutation_is_true(name):
    for proof in surviving_mutants(PROOFS[name], name, 400):
        assert is_true(proof), proof


def run_alone(path):
    command = [sys.executable, "-I", "-S", check.__file__, str(path)]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("name", RESULTS)
def test_version_1_fixtures_pass_a_bare_python(name):
    result = run_alone(FIXTURES / "v1" / f"{name}.json")
    assert result.returncode == 0
    assert result.stdout.startswith("proved: ")
    assert PROOFS[name]["claim"].replace("_", " ") in result.stdout


def test_the_version_1_system_file_opens():
    assert ei.read_model(FIXTURES / "v1" / "system.json") == ei.Model(OTHER_BASIS, [1, "1/3", 0.5])


def changed(**fields):
    return json.dumps({**PROOFS["informative"], **fields})


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (changed(bounds={"max_lag": 1, "max_states": 4}), 1),
        (changed(version=max(check.VERSIONS) + 1), 2),
        (changed(version=True), 2),
        (changed(format="other"), 2),
        (changed(bounds={"max_lag": 4, "max_states": 10**9}), 2),
        (changed().replace('"1"', '"1e999999999999"', 1), 2),
        (changed().replace('"1"', f'"{"1" * 1_000_001}"', 1), 2),
        (changed().replace('"version": 1', '"version": 1, "version": 1'), 2),
        (changed()[:-9], 2),
        ("[" * 100_000, 2),
        ("", 2),
    ],
    ids=range(11),
)
def test_false_and_unreadable_exit_differently(text, status, cli):
    Path("proof.json").write_text(text)
    alone = run_alone("proof.json")
    assert alone.returncode == cli("verify proof.json").status == status
    assert "Traceback" not in alone.stderr


def test_the_checker_stands_alone():
    tree = ast.parse(Path(check.__file__).read_text())
    imports = [node for node in ast.walk(tree) if isinstance(node, (ast.Import, ast.ImportFrom))]
    modules = {getattr(node, "module", None) or node.names[0].name for node in imports}
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names
    assert (check.MAX_BYTES, check.MAX_DIGITS, check.MAX_NESTING, check.MAX_BOUND) == (
        limits.MAX_FILE_BYTES,
        limits.MAX_DIGITS,
        limits.MAX_NESTING,
        limits.MAX_BOUND,
    )


def test_numbers_of_thousands_of_digits(tmp_path):
    data = ei.System(Fraction(10**5000 + 1, 3), 1, "0.1").simulate([1, 0, 2, 1])
    ei.write_certificate(tmp_path / "proof.json", ei.certify(data, max_states=1))
    assert run_alone(tmp_path / "proof.json").returncode == 0
    assert ei.verify(tmp_path / "proof.json", data=data)
