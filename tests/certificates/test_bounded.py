import random
from fractions import Fraction

import pytest

import exactid as ei
from exactid.certificates import check
from exactid.inexact.pointwise.counts import positive_eigenvalues
from exactid.rational import matrices

from ..inexact.pointwise.test_bounded import NOISY, STEP, in_floats, inputs, rounded
from .test_check import forged


def proof_of(data, N, error="5e-4"):
    return ei.certificate(ei.certify(data, max_states=N, error=error))


@pytest.fixture(scope="module")
def proofs():
    return {
        "informative": proof_of(NOISY, 4),
        "short": proof_of(NOISY[:10], 4),
        "poor": proof_of(STEP, 2, "2e-4"),
        "inconsistent": proof_of(NOISY, 1),
        "orders": ei.certificate(ei.order_profile(NOISY, max_states=2)),
    }


def scaled(factor):
    return lambda text: str(Fraction(text) * Fraction(factor))


def narrowed(side):
    def narrow(ends):
        low, high = map(Fraction, ends)
        step = (high - low) / 8
        return [str(low + step * (side == 0)), str(high - step * (side == 1))]

    return narrow


FORGERIES = [
    ("informative", "assumptions.errors.y.0", "0.0004", "not within the error"),
    ("informative", "assumptions.errors.y.0", "0.05", "shown to be needed"),
    ("informative", "assumptions.errors.u.0", "-1", "negative"),
    ("informative", "assumptions.errors.u.0", "2", "shown to be needed"),
    ("informative", "assumptions.at_rest", True, "from rest"),
    ("informative", "data.y.30.0", "7", "model"),
    ("informative", "bounds.max_states", 1, "within the bounds"),
    ("informative", "bounds.max_lag", 1, "within the bounds"),
    ("informative", "bounds", {"max_lag": 9, "max_states": 9}, "not shown to be enough"),
    ("informative", "witness.fewest.rows", [], "shown to be needed"),
    ("informative", "witness.full.rows", lambda rows: rows[:-1], "full rank"),
    ("informative", "witness.full.rows", lambda rows: rows[:1] * 20, "full rank"),
    ("informative", "witness.full.depth", 10**9, "the depth"),
    ("informative", "witness.fit.model.B.1.0", scaled("1.01"), "not within the error"),
    ("informative", "witness.fit.inputs", [["0"]] * 60, "not within the error"),
    ("informative", "witness.fit.places", 4, "not within the error"),
    ("informative", "witness.intervals.ends.0.1", narrowed(0), "narrow"),
    ("informative", "witness.intervals.ends.0.3", narrowed(1), "narrow"),
    ("informative", "witness.intervals.ends.0.0", ["5", "6"], "narrow"),
    ("informative", "witness.intervals.degrees", [1], "add up"),
    ("informative", "claim", "inconsistent", "exactly the fields"),
    ("informative", "version", 1, "exactly the fields"),
    ("short", "bounds", {"max_lag": 2, "max_states": 2}, "may suffice"),
    ("short", "claim", "informative", "exactly the fields"),
    ("poor", "assumptions.errors.u.0", "0.0000001", "may suffice"),
    ("poor", "data.u", [[str(u)] for (u,) in inputs(40)], "may suffice"),
    ("inconsistent", "bounds", {"max_lag": 2, "max_states": 2}, "within the bounds"),
    ("inconsistent", "assumptions.errors.y.0", "0.05", "within the bounds"),
    ("orders", "witness.1.floor", scaled("1.02"), "floor 1"),
    ("orders", "witness.1.floor", scaled(-1), "floor 1"),
    ("orders", "witness.2.misfit", scaled("0.999999"), "not within the error"),
    ("orders", "witness", lambda rows: [rows[0], rows[2], rows[2]], "too many states"),
    ("orders", "witness", lambda rows: rows[:2], "length 3"),
    ("orders", "assumptions.errors.y.0", "2", "floor 0"),
]


@pytest.mark.parametrize(("name", "path", "value", "words"), FORGERIES)
def test_forgeries_fail(proofs, name, path, value, words):
    assert ei.verify(proofs[name])
    result = ei.verify(forged(proofs[name], path, value))
    assert not result
    assert words in result.message


def test_no_claim_survives_under_the_opposite_name(proofs):
    fake = forged(proofs["informative"], "claim", "not_informative")
    del fake["witness"]["lag"], fake["witness"]["full"]
    assert "may suffice for the model" in ei.verify(fake).message
    fake["witness"] |= {"fit": None, "intervals": None}
    assert "may suffice for 2 states" in ei.verify(fake).message


def test_an_uncontrollable_model_is_no_witness():
    u = [x for (x,) in inputs(20)]
    proof = proof_of(ei.Trajectory(u, [x + 5 for x in u]), 0, "0.001")
    proof |= {"claim": "informative", "bounds": {"max_lag": 1, "max_states": 1}}
    model = {"A": [["1"]], "B": [["1/100000"]], "C": [["1"]], "D": [["1"]], "x0": ["5"]}
    count = {"depth": 1, "rows": [0, 1, 2, 3]}
    fit = {"model": model, "inputs": None, "places": 99}
    witness = {"fewest": count, "lag": count, "full": count, "fit": fit, "intervals": None}
    proof = {**proof, "witness": witness}
    assert ei.verify(proof)
    assert "not controllable" in ei.verify(forged(proof, "witness.fit.model.B.0.0", "0")).message


def test_cut_states_cannot_hide_an_unstable_mode():
    proof = proof_of(ei.Trajectory([0] * 60, [1] + [0] * 59), 3, "0.001")
    model = {"A": [["2"]], "B": [["1"]], "C": [["1"]], "D": [["0"]], "x0": ["1/3000000000"]}
    fake = forged(proof, "witness.fit", {"model": model, "inputs": None, "places": 6})
    assert "not within the error at t = 1" in ei.verify(forged(fake, "data.y.0.0", "0")).message


def test_the_bounds_are_printed_with_the_claim(proofs):
    assert "inputs within 0 and outputs within 0.0005" in ei.verify(proofs["informative"]).message
    assert "n = 2: from" in ei.verify(proofs["orders"]).message


def test_a_quiet_stretch_does_not_drown_the_lively_part():
    data = rounded(in_floats(ei.examples.heater, inputs(20) + [[0]] * 1500), 2)
    proof = proof_of(data, 2, "0.012")
    assert (proof["claim"], bool(ei.verify(proof))) == ("informative", True)
    assert max(proof["witness"]["fewest"]["columns"]) < 60
    for columns, words in (([0] * 99, "shown to be needed"), ([9999], "a column")):
        assert words in ei.verify(forged(proof, "witness.fewest.columns", columns)).message


def test_long_records_verify():
    data = rounded(in_floats(ei.Model(ei.System("2/3", "1/7", 1)), inputs(700)), 6)
    proof = proof_of(data, 2, "5e-7")
    assert proof["witness"]["fit"]["places"] < 100
    assert ei.verify(proof, data=data)


def test_pivots_and_signs_count_alike():
    draw = random.Random(0)
    for _ in range(500):
        size = draw.randint(1, 6)
        Q = [[draw.choice([0, 0, 0, 1, -1, 2, -2]) for _ in range(size)] for _ in range(size)]
        Q = [[Q[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)]
        assert positive_eigenvalues(matrices.from_rows(Q, size)) == check.sweep(Q, size)[0]


def test_the_models_of_orders_take_the_recorded_inputs():
    y = ["1.1", "1.9", "-0.9", "2.9", "-1.9", "0.9"]
    data = ei.Trajectory([1, 2, -1, 3, -2, 1], y)
    proof = ei.certificate(ei.order_profile(data, max_states=0, input_error="0.1"))
    assert ei.verify(proof)
    proof = forged(forged(proof, "witness.0.misfit", "0"), "witness.0.fit.model.D.0.0", "1")
    result = ei.verify(forged(proof, "witness.0.fit.inputs", [[value] for value in y]))
    assert "not within the error" in result.message
