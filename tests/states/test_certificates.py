"""Forged witnesses fail, also those that are off only at the edge."""

import copy
import json
import random
import subprocess
import sys
from fractions import Fraction

import pytest
from flint import fmpq_poly

import exactid as ei
from exactid.certificates import check

from ..cases import FIXTURES, MORE
from . import reference as ref
from .reference import NO_GAIN, ONE_GAIN, PURPOSES

TINY = Fraction(1, 10**40)


def proof(data, purpose, bound=None):
    return ei.certificate(ei.informative_for(data, purpose, bound))


def texts(value):
    if isinstance(value, list):
        return list(map(texts, value))
    return str(value)


def forged(claim, purpose, x, u, A, B, bound=None, **witness):
    """A certificate written by hand, for one run."""
    numbers = {key: value if key == "columns" else texts(value) for key, value in witness.items()}
    plant = {} if A is None else {"plant": {"A": texts(A), "B": texts(B)}}
    return {
        "format": "exactid-certificate",
        "version": 4,
        "claim": claim,
        "assumptions": {
            "measured_states": True,
            "disturbance": bound and str(bound),
            "purpose": purpose,
        },
        "sizes": {"n": len(x[0]), "m": len(u[0])},
        "data": [{"x": texts(x), "u": texts(u)}],
        "witness": plant | numbers,
    }


def pole(claim, purpose, a, **witness):
    """x(1) = a x(0), with no input."""
    return ei.verify(forged(claim, purpose, [[1], [a]], [[]], [[a]], [[]], **witness)).holds


@pytest.mark.parametrize("a", [0, TINY, 1 - TINY, 1, 1 + TINY, TINY - 1, -1])
def test_each_claim_about_a_pole_stops_at_its_edge(a):
    gain, mode = {"columns": [0], "Theta": [[1]], "K": []}, {"W": [[1]], "M": [[a]]}
    minors, stable = {"columns": [0], "Thetas": [[[1]]]}, abs(a) < 1
    for purpose, yes, no, truth in [
        ("controllability", minors, mode, False),
        ("stabilizability", minors, mode, stable),
        ("stability", gain, {}, stable),
        ("stabilization", gain, mode, stable),
        ("deadbeat", gain, mode, a == 0),
    ]:
        assert pole("informative", purpose, a, **yes) == truth
        assert pole("not_informative", purpose, a, **no) != truth


def test_empty_witnesses_prove_nothing():
    for purpose in PURPOSES[1:3]:
        assert not pole("informative", purpose, 0, columns=[0], Thetas=[])
        assert not pole("informative", purpose, 0, columns=[0], Thetas=[[[0]]])
    for purpose in (*PURPOSES[1:3], *PURPOSES[4:]):
        assert not pole("not_informative", purpose, 0, W=[], M=[])
        assert not pole("not_informative", purpose, 0, W=[[0]], M=[[2]])
        assert not pole("not_informative", purpose, 0, W=[[1]], M=[[2]])
    for purpose in PURPOSES:
        assert not pole("not_informative", purpose, 0, direction=[0])
        assert not pole("not_informative", purpose, 0, direction=[1])
    assert not pole("informative", "identification", 0, columns=[])
    assert not pole("informative", "stability", 2, columns=[0], Theta=[["1/4"]], K=[])
    assert not pole("informative", "anything", 0, columns=[0], Theta=[[1]], K=[])


def test_a_witness_for_one_purpose_proves_no_other():
    """A claim passes only if it is true, whatever its witness came from."""
    for seed in range(20 * MORE):
        runs = ref.small_case(seed)
        truth = ref.answers(runs) or {}
        for found in ei.state_overview(runs).values():
            document = ei.certificate(found)
            for claim in ("informative", "not_informative", "inconsistent"):
                for purpose in PURPOSES:
                    document["claim"], document["assumptions"]["purpose"] = claim, purpose
                    true = {"informative": True, "not_informative": False}.get(claim)
                    assert not ei.verify(document) or truth.get(purpose) is true


def numbers(value, path=()):
    if isinstance(value, (dict, list)):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(item, (*path, key))
    elif isinstance(value, str):
        yield path


def nudged(document, path, by):
    changed = place = copy.deepcopy(document)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = str(Fraction(place[path[-1]]) + by)
    return changed


RICH = ref.simulate([[2, 1], [1, 3]], [[1], [2]], [1, 2], [[1], [-1], [2]])


@pytest.mark.parametrize(
    ("data", "purpose", "bound"),
    [
        (ONE_GAIN, "stabilization", None),
        (ONE_GAIN, "identification", None),
        (RICH, "deadbeat", None),
        (ei.StateData([[1, 2], [2, 4]], [1]), "controllability", None),
        (ei.StateData([[1, 2], [2, 4], [5, 1]]), "stability", None),
    ],
)
def test_no_equality_has_any_slack(data, purpose, bound):
    document = proof(data, purpose, bound)
    assert ei.verify(document)
    for path in numbers(document["witness"], ("witness",)):
        assert not ei.verify(nudged(document, path, TINY)), path


def test_dependent_columns_do_not_identify():
    x, u = [[1], [1], [1]], [[1], [1]]
    for columns in ([0, 1], [0, 0], [0], [0, 2], [0, 1, 1]):
        document = forged("informative", "identification", x, u, [[1]], [[0]], columns=columns)
        assert not ei.verify(document)


def test_a_gain_that_is_not_zero_says_nothing_of_stability():
    arguments = [[1], [0]], [[1]], [[0]], [[0]]
    witness = {"columns": [0], "Theta": [[1]]}
    assert ei.verify(forged("informative", "stabilization", *arguments, K=[[1]], **witness))
    for K in ([[1]], [[0]]):
        assert not ei.verify(forged("informative", "stability", *arguments, K=K, **witness))


def test_a_mode_that_the_input_moves_is_no_witness():
    document = forged(
        "not_informative", PURPOSES[1], [[0], [1]], [[1]], [[2]], [[1]], W=[[1]], M=[[2]]
    )
    assert ei.verify(document).message == "W B is not 0"


def robust(bound, P="1/2", a=Fraction(1, 2), steps=1, purpose="stabilization", claim="informative"):
    """Runs from 1 to 1/2. With P = 1/2, the matrix is singular at ε = 1/2."""
    witness = {"K": [], "weights": [[Fraction(1, steps)]], "P": [[P]]}
    document = forged(claim, purpose, [[1], ["1/2"]], [[]], [[a]], [[]], bound, **witness)
    return ei.verify(document | {"data": document["data"] * steps}).holds


def test_the_disturbance_stops_at_its_edge():
    half = Fraction(1, 2)
    for steps in (1, 4):
        assert robust(half - TINY, steps=steps) and not robust(half, steps=steps)
    assert robust("0.1", a=Fraction(6, 10)) and not robust("0.1", a=Fraction(6, 10) + TINY)
    assert not any(robust("0.1", P) for P in (0, 1, -1))
    assert not robust("0.1", purpose="deadbeat") and not robust("-0.1")


def test_the_disturbance_counts_every_state():
    """X₋ = I and X₊ = 0 allow A = -E, whose norm reaches 2 ε."""
    identity, P = [[1, 0], [0, 1]], [[1 - TINY, 0], [0, 1 - TINY]]
    for bound, holds in (("0.4999", True), ("0.5", False)):
        arguments = [[1, 0], [0, 0]], [[]], [[0, 0], [0, 0]], [[], []], bound
        document = forged("informative", PURPOSES[4], *arguments, K=[], weights=identity, P=P)
        document["data"].append({"x": [["0", "1"], ["0", "0"]], "u": [[]]})
        assert ei.verify(document).holds == holds
        for change in (TINY / 10, -TINY / 10):
            assert not ei.verify(nudged(document, ("witness", "P", 0, 1), change))


def test_an_indefinite_P_does_not_hide_an_unstable_loop():
    witness = {"K": [], "weights": [[1]], "P": [["-0.1"]]}
    document = forged("informative", PURPOSES[4], [[1], [2]], [[]], [[2]], [[]], "0.001", **witness)
    assert ei.verify(document).message == "P is not positive definite"


@pytest.mark.parametrize(("bound", "holds"), [(None, True), (1 - TINY, True), (1, False)])
def test_a_conflict_stops_at_its_edge(bound, holds):
    arguments = "inconsistent", PURPOSES[4], [[1], [1], [3]], [[], []], None, None, bound
    assert ei.verify(forged(*arguments, columns=[0, 1], weights=[1, -1])).holds == holds
    for weights in ([0, 0], [1, -1 - TINY]):
        assert not ei.verify(forged(*arguments, columns=[0, 1], weights=weights))


def test_inputs_may_explain_a_conflict():
    arguments = "inconsistent", PURPOSES[0], [[1], [1], [3]], [[0], [1]], None, None
    assert not ei.verify(forged(*arguments, columns=[0, 1], weights=[1, -1]))


def test_the_checkers_algebra_against_flint():
    draw = random.Random(0)
    for _ in range(150):
        n = draw.randint(1, 4)
        E, F = ([[draw.choice([0, 0, 1, -1, 2]) for _ in range(n)] for _ in range(n)] for _ in "EF")
        p = ref.laplace([[fmpq_poly([-f, e]) for e, f in zip(*rows)] for rows in zip(E, F)])
        assert texts(check.pencil(E, F)) == texts(p.coeffs()[::-1])
        assert check.schur(check.pencil(E, F)) == ref.stable_roots(p)
        assert check.nilpotent(F) == ref.nilpotent(ref.mat(F, n))
        shared, one, two = (fmpq_poly([draw.randint(-3, 3) for _ in range(n)]) for _ in range(3))
        pair = ([int(x.p) for x in (shared * q).coeffs()[::-1]] for q in (one, two))
        divisor = check.common_divisor(*pair)
        monic = [Fraction(x) / divisor[0] for x in divisor]
        assert texts(monic) == texts((shared * one).gcd(shared * two).coeffs()[::-1])
    for n in range(1, 7):
        shift = [[int(j == i + 1) for j in range(n)] for i in range(n)]
        assert check.nilpotent(shift)
        shift[-1][0] = TINY
        assert not check.nilpotent(shift)


def test_damage_gives_a_failure_and_no_crash():
    def places(value, path=()):
        yield path
        if isinstance(value, (dict, list)):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value[:1]):
                yield from places(item, (*path, key))

    documents = [ei.certificate(ei.state_overview(data)) for data in (NO_GAIN, ONE_GAIN)]
    documents += [proof(RICH, PURPOSES[4], "0.001"), proof(ei.StateData([1, 1, 2]), PURPOSES[0])]
    for document in documents:
        for path in list(places(document))[1:]:
            for junk in (None, [], {}, -1, "x"):
                changed = place = copy.deepcopy(document)
                for key in path[:-1]:
                    place = place[key]
                old, place[path[-1]] = place[path[-1]], junk
                if old != junk:
                    with pytest.raises((check.Fails, check.Unreadable)):
                        check.check(changed)


def test_the_statements_say_what_was_proven():
    def statements(*arguments):
        return check.check(ei.certificate(ei.state_overview(*arguments))).split("\n- ")

    some, one = "some pair (A, B) fits, and", "the plant fits, and"
    assert statements([NO_GAIN] * 2) == [
        "the measured states (4 transitions in 2 runs, n = 2, m = 1) are",
        f"not informative for identification: {one} so do other pairs",
        f"informative for controllability: {some} all that do are controllable",
        f"informative for stabilizability: {some} all that do are stabilizable",
        f"not informative for stability: {one} its A is not stable",
        f"not informative for stabilization: {one} no one K serves all pairs that fit",
        f"not informative for deadbeat: {one} no one K serves all pairs that fit",
    ]
    known = statements(ei.StateData([1, 0.5]))
    assert [known[k].partition(": ")[2] for k in (1, 2, 4, 6)] == [
        f"{some} no other does",
        f"{one} is not controllable",
        f"{some} all that do have the same stable A",
        f"{one} has a mode that is not 0 and that no input moves",
    ]
    assert statements(RICH)[6].endswith("A + B K is nilpotent for all that do")
    assert check.check(proof(ONE_GAIN, PURPOSES[4], "0.01")) == (
        "the measured states (2 transitions, n = 2, m = 1), each equation off by at most 0.01, "
        f"are informative for stabilization: {some} with K = [-1 -0.5], A + B K is stable for all "
        "that do"
    )


def test_a_missed_direction_refutes_no_property_of_each_plant():
    document = proof(NO_GAIN, "stabilization")
    for direction in (["0", "1"], ["0", "1", "0"]):
        for purpose in PURPOSES[1:3]:
            document["assumptions"]["purpose"] = purpose
            document["witness"]["direction"] = direction
            assert not ei.verify(document)


def test_a_right_inverse_that_is_too_large_or_too_small_fails():
    for Theta in (1 + TINY, 1 - TINY):
        assert not pole("informative", "stability", 0, columns=[0], Theta=[[Theta]], K=[])


def test_the_disturbance_also_enters_through_the_gain():
    """From X₊ = 0 and [X₋; U₋] = I, the gain 1 leaves a closed loop of up to 2 ε."""
    witness = {"K": [[1]], "weights": [[1], [1]], "P": [[1 - TINY]]}
    for bound, holds in (("0.4999", True), ("0.5", False)):
        arguments = [[1], [0], [0]], [[0], [1]], [[0]], [[0]], bound
        assert ei.verify(forged("informative", PURPOSES[4], *arguments, **witness)).holds == holds


def test_one_row_is_enough_for_an_input_to_move_a_mode_or_for_a_conflict():
    identity = [[1, 0], [0, 1]]
    arguments = [[0, 0], [1, 0]], [[1]], identity, [[1], [0]]
    document = forged("not_informative", PURPOSES[1], *arguments, W=identity, M=identity)
    assert ei.verify(document).message == "W B is not 0"
    assert ei.verify(proof(ei.StateData([[0, 0], [0, 1]]), "stability"))


def test_a_negative_bound_makes_no_conflict():
    arguments = "inconsistent", PURPOSES[4], [[0], [0]], [[]], None, None, -TINY
    assert not ei.verify(forged(*arguments, columns=[0], weights=[1]))


def test_an_older_version_cannot_claim_this():
    assert not ei.verify(proof(ONE_GAIN, "stabilization") | {"version": 3})


def test_a_proof_is_tied_to_its_data_and_plant():
    found = ei.informative_for(RICH, "identification")
    document = ei.certificate(found)
    assert ei.verify(document, data=RICH, model=found.plant).compared["data"]["signals"] == [
        "u",
        "x",
    ]
    A, B, C = found.plant.A, found.plant.B, found.plant.C
    for wrong in (ei.System(A, B, 2 * C), ei.System(A, B, C, B)):
        assert not ei.verify(document, model=wrong)
    other = ei.StateData(RICH.x, [1, -1, 3])
    for data, words in ((other, "u(2) differs"), (ONE_GAIN, "3 transitions"), ([RICH] * 2, "runs")):
        assert words in ei.verify(document, data=data).message
    assert not ei.verify(document, model=ei.informative_for(other, "identification").plant)


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("v4/states-*.json")), ids=lambda x: x.stem)
def test_stored_certificates_hold_for_the_checker_alone(path):
    done = subprocess.run([sys.executable, "-I", "-S", check.__file__, path], capture_output=True)
    assert done.stdout.startswith(b"proved: the ") and json.loads(path.read_text())["version"] == 4


def test_a_plan_alone_is_not_compared_with_a_plants_data():
    plan = [1, 0, -1, 2]
    with pytest.raises(ei.InputError, match="the plan alone"):
        ei.verify(ei.certificate(ei.audit(plan, p=1, max_states=1)), data=plan)
