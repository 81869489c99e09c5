"""Assumptions, and the witnesses that version 1 lacks."""

import copy
import json

import pytest

import exactid as ei
from exactid.certificates import witnesses

from .. import definition
from ..cases import BOUNDS, GOOD, OFFSET, PAPER, STUCK, minimal_case
from ..inexact.pointwise.test_bounded import inputs
from .test_check import forged, run_alone, surviving_mutants

SECOND = PAPER.system.simulate([(0, 1), (2, 0), (1, 1), (0, 0), (-1, 2), (0, 1), (3, 0)], [0, 2, 1])
RAMP = ei.Trajectory([0, 1, 0, 0, 1, 1, 0, 1], zip([1, 1, 0, 1, 1, 1, 0, 0], range(8)))
DEEP = ei.Trajectory(
    [1, 0, 1, 1, 0, 0, 1, 1], [(y, 2**t) for t, y in enumerate([0, 1, 0, 1, 1, 0, 0, 0])]
)


def short(data, **bounds):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(witnesses, "_PAIR_RANK", 0)
        return ei.certificate(ei.certify(data, **bounds))


PROOFS = {
    "runs": ei.certificate(ei.certify([GOOD[:10], SECOND], **BOUNDS)),
    "pair": ei.certificate(ei.certify([GOOD[:5], SECOND[:4]], offset=True, **BOUNDS)),
    "rest": ei.certificate(
        ei.certify(ei.Trajectory([1, 0, 0], [0, 1, 2]), max_lag=1, at_rest=True)
    ),
    "not at rest": ei.certificate(ei.certify(GOOD, at_rest=True, max_states=3)),
    "offset": ei.certificate(ei.certify(OFFSET, max_states=1, offset=True)),
    "stuck": ei.certificate(ei.certify(STUCK, max_lag=2, max_states=3)),
    "drift": ei.certificate(ei.certify(RAMP, max_lag=3, max_states=3, offset=True)),
    "deep": ei.certificate(ei.certify(DEEP, max_lag=3, max_states=4)),
    "short": short(GOOD[:13], **BOUNDS),
}


@pytest.mark.parametrize(
    ("name", "key", "words"),
    [
        ("runs", "minor", "17 samples in 2 runs"),
        ("pair", "markov", "operating point"),
        ("rest", "minor", "from rest"),
        ("not at rest", "depths", "from rest"),
        ("offset", "minor", "operating point"),
        ("stuck", "part", "takes 4 states"),
        ("drift", "part", "takes 4 states"),
        ("deep", "part", "takes 5 states"),
        ("short", "hidden", "needs 11 columns, not 10"),
    ],
)
def test_a_bare_python_prints_the_assumptions(name, key, words, tmp_path):
    (tmp_path / "proof.json").write_text(json.dumps(PROOFS[name]))
    done = run_alone(tmp_path / "proof.json")
    assert (done.returncode, PROOFS[name]["version"], key in PROOFS[name]["witness"]) == (
        0,
        2,
        True,
    )
    assert words in done.stdout


def test_what_needs_nothing_new_stays_version_1():
    for data, N in ((GOOD, 4), (GOOD[:13], 4), (GOOD, 2), (OFFSET, 1), ([GOOD], 4)):
        assert ei.certificate(ei.certify(data, max_states=N))["version"] == 1


@pytest.mark.parametrize(
    ("name", "path", "value", "step"),
    [
        ("runs", "data.1.y.6.0", "99", "y(6) of run 2"),
        ("runs", "witness.model.initial_states.1.0", "99", "of run 2"),
        ("runs", "witness.model.x0.0", "99", "begin with x0"),
        ("runs", "witness.minor.columns.10", 11, "column"),
        ("runs", "assumptions.at_rest", True, "from rest"),
        ("runs", "assumptions.offset", 0, "true or false"),
        ("rest", "assumptions.at_rest", False, "needs 4 samples"),
        ("rest", "assumptions.offset", True, "exclude"),
        ("not at rest", "assumptions.at_rest", False, "G c is not 0"),
        ("offset", "assumptions.offset", False, "fields"),
        ("offset", "witness.model.output_offset.0", "2", "does not explain"),
        ("stuck", "bounds.max_states", 4, "within the bounds"),
        ("stuck", "witness.outputs.0", 0, "does not explain"),
        ("stuck", "witness.depth", 0, "does not hold"),
        ("stuck", "witness.depth", 2, "a column must be"),
        ("stuck", "witness.part.B.0.0", "1", "does not explain"),
        ("stuck", "witness.minor.rows.1", 0, "minor"),
        ("deep", "witness.depths", [], "within the bounds"),
        ("short", "witness.hidden", ["1", "0", "0"], "lag of 2"),
        ("short", "witness.hidden", ["0", "0", "0"], "lag of 2"),
        ("short", "bounds.max_states", 3, "long enough"),
        ("short", "bounds.max_lag", 2, "long enough"),
        ("short", "witness.model.B", [["0", "0"]] * 3, "does not explain"),
    ],
)
def test_a_forgery_is_rejected_at_its_step(name, path, value, step):
    result = ei.verify(forged(PROOFS[name], path, value))
    assert not result
    assert step in result.message


def test_an_unreachable_state_must_be_one_that_the_data_show():
    """A part may carry a mode that stays at zero, or that only a run too short to tell excites."""
    proof = copy.deepcopy(PROOFS["stuck"])
    proof["data"]["y"] = [[y1, "0"] for y1, _ in proof["data"]["y"]]
    proof["witness"]["part"]["x0"] = ["0"]
    assert "reachable" in ei.verify(proof).message
    proof["data"] = [proof["data"], {"u": [], "y": []}]
    proof["witness"]["part"]["initial_states"] = [["0"], ["1"]]
    assert "reachable" in ei.verify(proof).message


def test_a_constant_is_no_stuck_mode_about_an_operating_point():
    proof = copy.deepcopy(PROOFS["stuck"])
    proof["assumptions"]["offset"] = True
    proof["witness"]["part"] |= {"state_offset": ["0"], "output_offset": ["0"]}
    assert "reachable" in ei.verify(proof).message


def is_true(proof):
    runs = proof["data"] if isinstance(proof["data"], list) else [proof["data"]]
    runs = [ei.Trajectory(**run, **proof["sizes"]) for run in runs]
    return proof["claim"] == definition.verdict(
        runs, *proof["bounds"].values(), **proof["assumptions"]
    )


@pytest.mark.parametrize("name", PROOFS)
def test_whatever_survives_mutation_is_true(name):
    for proof in surviving_mutants(PROOFS[name], name, 300):
        assert is_true(proof), proof


@pytest.mark.parametrize("seed", range(40))
def test_every_short_record_has_a_proof(seed):
    case = minimal_case(seed)
    data = ei.run_experiment(case.model, **case.bounds).data
    for length in (case.T - 1, case.T // 2):
        assert ei.verify(short(data[:length], **case.bounds)).claim == "not_informative"


@pytest.mark.parametrize("assumed", [{}, {"at_rest": True}, {"offset": True}])
def test_a_far_too_short_record_needs_no_determinant_of_its_outputs(assumed):
    data = ei.examples.four_tank.system.simulate(inputs(9, 2))
    proof = short(data, max_states=12, **assumed)
    model = proof["witness"]["model"]
    assert ei.verify(proof).claim == "not_informative"
    assert {entry for row in model["A"] for entry in row} == {"0", "1", "2"}


def test_a_tiny_file_cannot_ask_for_a_huge_matrix():
    proof = {**PROOFS["not at rest"], "sizes": {"m": 10**4, "p": 10**4}, "data": {"u": [], "y": []}}
    proof["witness"] = {"depths": [{"depth": 10**4, "columns": [], "combinations": []}]}
    with pytest.raises(ei.InputError, match="limit"):
        ei.verify(proof)


def test_a_deep_count_from_rest_costs_no_more_than_the_data():
    data = ei.Trajectory([1, 0, 2, 0, 1, 1, 0, 3], [1, 5, 2, 7, 1, 9, 0, 4])
    proof = ei.certificate(ei.certify(data, max_states=1, at_rest=True, error=0.01))
    proof["witness"]["fewest"] = {"depth": 10_000, "rows": []}
    assert "within the bounds" in ei.verify(proof).message
