"""The checker on exact claims, with each condition at its edge: off by one must fail."""

import json
import random
import re
from fractions import Fraction
from itertools import product

import pytest
from flint import fmpz_poly, nmod_mat

from exactid.certificates import check
from paper_examples import reference

from .by_hand import (
    about_data,
    about_systems,
    answer,
    holds,
    labelled_hankel,
    simulate,
    small_data,
    system,
)
from .test_check import forged, paths
from .test_version_2 import PROOFS

PRIME = 101
DELAY = {"A": [[0]], "B": [[1]], "C": [[1]], "D": [[0]]}  # y(t + 1) = u(t)
U = [[1], [0], [0], [2], [1]]
Y = simulate(**DELAY, x0=[0], u=U)


def is_readable(read, *arguments):
    try:
        read(*arguments)
    except check.Unreadable:
        return False
    return True


@pytest.mark.parametrize(
    ("last", "first_refused"),
    [
        ('{"a": 1, "b": 1}', '{"a": 1, "a": 1}'),
        ("1" * 20, "1" * 21),
        ("[[]," * 19 + "[]" + "]" * 19, "[[]," * 20 + "[]" + "]" * 20),
        ('{"[":' * 20 + '"[["' + "}" * 20, '{"]":' * 21 + '"]]"' + "}" * 21),
        (" " * 199 + "1", " " * 200 + "1"),
    ],
    ids=["keys", "digits", "nesting", "brackets in strings", "bytes"],
)
def test_the_limits_of_a_file(last, first_refused, monkeypatch):
    monkeypatch.setattr(check, "MAX_BYTES", 200)
    assert check.load(last.encode()) == json.loads(last)
    assert not is_readable(check.load, first_refused.encode())


def test_numbers_are_read_exactly_or_not_at_all(monkeypatch):
    monkeypatch.setattr(check, "MAX_DIGITS", 1500)
    for text in ("-0.25", "10/4", "123" * 500):
        assert check.number(text, "x") == Fraction(text)
    for text in (1, "1e3", "1/0", "", "123" * 500 + "4"):
        assert not is_readable(check.number, text, "x")


def test_the_limits_of_bounds_and_versions():
    most = check.MAX_BOUND
    assert check.read_bounds({"max_lag": most, "max_states": 0}) == [most, 0]
    assert not is_readable(check.read_bounds, {"max_lag": 0, "max_states": most + 1})
    for version in (0, True, max(check.VERSIONS) + 1):
        assert not is_readable(check.check, {**PROOFS["rest"], "version": version})
    assert not is_readable(check.check, [])


@pytest.mark.parametrize("name", ["pair", "deep", "short"])
def test_a_value_of_the_wrong_kind_fails_cleanly(name):
    for path in paths(PROOFS[name]):
        if path.count(".") < 2 and path not in ("format", "version"):
            with pytest.raises((check.Fails, check.Unreadable)):
                check.check(forged(PROOFS[name], path, None))


@pytest.mark.parametrize("sizes", [(0, 1), (1, 0)])
def test_data_need_an_input_and_an_output(sizes):
    assert "an input and an output" in answer(about_data("informative", [], [], 0, 0, {}, sizes))


@pytest.mark.parametrize(("m", "p"), [(1, 2), (2, 1), (3, 2), (2, 3)])
def test_a_model_has_the_channels_of_the_data(m, p):
    """Else some outputs would go unchecked."""
    model = system([], [], [[]] * p, [[0] * m] * p, x0=[])
    with pytest.raises(check.Fails, match="other inputs or outputs"):
        check.read_model(model, "it", check.Data(2, 2, [[]], False, False))


@pytest.mark.parametrize(
    ("x0", "starts", "words"),
    [(0, [1, 0], "begin with x0"), (1, [0, 0], "begin with x0"), (0, [0, 1], "from rest")],
)
def test_every_run_has_its_initial_state(x0, starts, words):
    model = system(**DELAY, x0=[x0], initial_states=[[x] for x in starts])
    with pytest.raises(check.Fails, match=words):
        check.read_model(model, "it", check.Data(1, 1, [[], []], True, False))


@pytest.mark.parametrize("seed", range(30))
def test_the_hankel_matrix_is_that_of_the_definition(seed):
    data = small_data(random.Random(seed))
    for k in range(3):
        H = [row for _, row in labelled_hankel(data, k)]
        every = list(range(len(check.places(data, k))))
        assert (check.height(data, k), len(every)) == (len(H), len(H[0]))
        assert list(check.windows(data, k, every)) == reference.transpose(H, len(every))
        for window, exact in zip(check.windows(data, k, every, PRIME), zip(*H)):
            assert all((a - b).numerator % PRIME == 0 for a, b in zip(window, exact))


@pytest.mark.parametrize("prime", [3, 5])
def test_independence_modulo_a_prime(prime):
    draw = random.Random(prime)
    for _ in range(300):
        M = [draw.choices(range(prime), k=4) for _ in range(draw.randint(2, 4))]
        assert check.independent(M, prime) == (nmod_mat(M, prime).rank() == len(M))


@pytest.mark.parametrize(
    ("runs", "at_rest", "offset", "errors", "words"),
    [
        (1, False, False, None, "the 2 samples (m = 1, p = 3)"),
        (2, False, False, None, "the 4 samples in 2 runs (m = 1, p = 3)"),
        (1, True, False, None, "the 2 samples (m = 1, p = 3), taken from rest (x0 = 0),"),
        (1, False, True, "e", "p = 3), taken about one unknown operating point, with e,"),
    ],
)
def test_a_statement_names_what_it_assumes_and_no_more(runs, at_rest, offset, errors, words):
    data = check.Data(1, 3, [[[0] * 4] * 2] * runs, at_rest, offset)
    assert check.described(data, errors).endswith(words)


def test_a_minor_one_smaller_shows_no_full_rank():
    def proof(rows):
        minor = {"rows": rows, "columns": [0, 1, 2][: len(rows)]}
        witness = {"model": system(**DELAY, x0=[0]), "prime": PRIME, "minor": minor}
        return about_data("informative", U, Y, 1, 1, witness)

    assert holds(proof([0, 2, 3]))
    assert answer(proof([0, 2])) == "fails: the minor must have size 3"


@pytest.mark.parametrize(
    ("B", "C", "words"), [(1, 1, "proved"), (0, 1, "controllable"), (1, 0, "observable")]
)
def test_both_rivals_are_minimal(B, C, words):
    first, second = system([], [], [[]], [[0]], x0=[]), system([[0]], [[B]], [[C]], [[1]], x0=[0])
    markov = {"index": 0, "row": 0, "column": 0}
    witness = {"first": first, "second": second, "prime": PRIME, "markov": markov}
    assert words in answer(about_data("not_informative", [[0]], [[0]], 1, 1, witness))


def test_a_record_with_just_enough_columns_is_not_too_short():
    def proof(length, **changed):
        witness = {"model": system(**DELAY | changed, x0=[0]), "prime": PRIME, "hidden": ["1"]}
        return about_data("not_informative", U[:length], Y[:length], 1, 1, witness)

    assert answer(proof(3)).endswith("needs 3 columns, not 2")
    assert answer(proof(4)) == "fails: the record is long enough for the model"
    assert "controllable" in answer(proof(1, B=[[0]]))


def depth(k, columns, *combinations):
    return {"depth": k, "columns": columns, "combinations": [[*map(str, c)] for c in combinations]}


@pytest.mark.parametrize(
    ("y", "offset", "shown", "proved"),
    [
        ([0, 1], False, depth(1, [0], [1]), True),
        ([1, 1], False, depth(1, [0], [1]), False),  # G has the older outputs,
        ([1, 1], True, depth(0, [0], [1]), False),  # and the ones.
        ([0, 0], True, depth(0, [0], [1]), False),
        ([0, 1], True, depth(0, [0, 1], [-1, 1]), True),
    ],
)
def test_a_combination_vanishes_on_every_row_of_G(y, offset, shown, proved):
    L = shown["depth"]
    proof = about_data("inconsistent", [[0]] * 2, [*zip(y)], L, 9, {"depths": [shown]})
    assert holds(forged(proof, "assumptions.offset", offset)) == proved


def test_growth_at_one_depth_counts_at_every_smaller_one():
    data = check.Data(1, 2, [[[0, 0, 0], [0, 0, 0], [0, 1, 0], [0, 0, 1]]], False, False)
    shown = [depth(2, [0], [1]), depth(0, [2, 3], [1, 0], [0, 1])]
    assert check.growth(shown, data) == [2, 1, 1]


def test_combinations_do_not_spill_into_each_other():
    size, top = 40, PRIME - 1
    found = check.combined([[top] * size] * size, [[top] * size] * 2, 2, size, PRIME)
    assert found == [[size] * size] * 2


@pytest.mark.parametrize(("name", "states"), [("stuck", 4), ("drift", 4), ("deep", 5)])
def test_a_stuck_mode_costs_just_so_many_states(name, states):
    assert f"takes {states} states" in answer(forged(PROOFS[name], "bounds.max_states", states - 1))
    assert not holds(forged(PROOFS[name], "bounds.max_states", states))


def stuck(y, k, part, depths=(), outputs=(0,), **assumed):
    """With an input of 0 and an empty minor, so only the part and the depths count."""
    minor = {"rows": [], "columns": []}
    witness = {"part": part, "outputs": [*outputs], "prime": PRIME, "depth": k, "minor": minor}
    witness["depths"] = [*depths]
    return answer(about_data("inconsistent", [[0]] * len(y), y, 0, 0, witness, **assumed))


def test_the_conditions_on_a_stuck_part():
    constant = system([[1]], [[0]], [[1]], [[0]], x0=[1])
    assert stuck([[1]] * 2, 1, constant) == "fails: -1 states are within the bounds"
    assert "does not hold the part's laws" in stuck([[1]], 1, constant)
    assert "repeated" in stuck([[1]] * 2, 1, constant, outputs=(0, 0))
    forced = system([[0]], [[0]], [[1]], [[0]], x0=[1], state_offset=[1], output_offset=[0])
    assert "is reachable" in stuck([[1]] * 2, 1, forced, offset=True)
    beside = system([[0, 0], [0, 1]], [[1], [0]], [[1, 1]], [[0]], x0=[0, 1])
    assert stuck([[1]] * 3, 2, beside) == "fails: -2 states are within the bounds"


def test_only_the_growth_below_the_depth_of_the_minor_is_left_out():
    y = [[1, 0]] * 4 + [[1, 1]]
    part = system([[1]], [[0, 0]], [[1]], [[0, 0]], x0=[1])
    deep = depth(3, [0, 1], [-1, 1])  # It shows one state more at each depth up to 3.
    assert stuck(y, 2, part, [deep]) == "fails: 0 states are within the bounds"


HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
ONE = {
    "A": [[HALF, 1, 0], [0, 0, 1], [0, 0, 1]],
    "B": [[1, 0], [0, THIRD], [0, 1]],
    "C": [[1, 0, 0], [0, 2, 0]],
    "D": [[1, 0], [0, 0]],
}
S = [[1, 0, 0], [0, 3, 0], [0, 0, 1]]
TWO = {  # ONE in the basis S x
    "A": [[HALF, THIRD, 0], [0, 0, 3], [0, 0, 1]],
    "B": [[1, 0], [0, 1], [0, 1]],
    "C": [[1, 0, 0], [0, 2 * THIRD, 0]],
    "D": ONE["D"],
}


@pytest.mark.parametrize(("matrix", "change"), list(product("ABCD", (-1, 1))))
def test_each_equation_of_an_isomorphism_holds_both_ways(matrix, change):
    proof = about_systems(
        "isomorphic", system(**ONE), system(**TWO), {"S": system(S, S, S, S)["A"]}
    )
    assert holds(proof)
    wrong = forged(proof, f"second.{matrix}.0.0", lambda x: str(Fraction(x) + change))
    assert re.match(f"fails: (S )?{matrix}1 is not", answer(wrong))


@pytest.mark.parametrize("changed", ["", "A.2.2", "B.0.0", "B.2.1", "D.1.0"])
def test_a_markov_parameter_differs_just_where_it_does(changed):
    first, second = system(**ONE), system(**TWO)
    second = forged(second, changed, "1/5") if changed else second
    ours, theirs = (reference.Plain(s).markov(5) for s in (first, second))
    for k, i, j in product(range(5), range(2), range(2)):
        witness = {"markov": {"index": k, "row": i, "column": j}}
        differs = ours[2 * k + i][j] != theirs[2 * k + i][j]
        assert holds(about_systems("not_isomorphic", first, second, witness)) == differs


@pytest.mark.parametrize(
    "witness", [{"sizes": True}, {"reachable": True}, {"observable": True}, {"trace": 3}, {}]
)
def test_no_invariant_parts_isomorphic_systems(witness):
    assert not holds(about_systems("not_isomorphic", system(**ONE), system(**TWO), witness))


def test_an_invariant_is_one_of_those_known():
    first, second = system(**DELAY), system(**DELAY | {"A": [[1]]})
    for name, where, proved in [("observable", True, True), ("other", True, False)]:
        assert holds(about_systems("not_isomorphic", first, second, {name: where})) == proved


@pytest.mark.parametrize("order", [1, -1])
def test_systems_of_different_sizes(order):
    pair = [system(**DELAY), system(**ONE)][::order]
    assert holds(about_systems("not_isomorphic", *pair, {"sizes": True}))
    assert "sizes differ" in answer(about_systems("not_isomorphic", *pair, {"trace": 1}))
    assert "differ in size" in answer(about_systems("isomorphic", *pair, {"S": [["1"]]}))


@pytest.mark.parametrize(("u", "missed"), [(3, False), (4, True)])
def test_a_window_about_an_operating_point_begins_with_a_one(u, missed):
    """The data have u = 3 throughout, so 3 - u = 0 on every column."""
    model = system([], [], [[]], [[1]], x0=[], state_offset=[], output_offset=[2])
    window = {"start": [], "inputs": [[str(u)]]}
    witness = {"model": model, "prime": PRIME, "relation": ["3", "0", "-1"], **window}
    proof = about_data("misses_horizon", [[3]], [[5]], 0, 0, witness, offset=True, horizon=1)
    assert holds({**proof, "version": 4}) == missed


@pytest.mark.parametrize("seed", range(10))
def test_the_common_divisor_of_two_polynomials(seed):
    draw = random.Random(seed)
    common, a, b = (fmpz_poly(draw.choices([-2, 1, 3], k=draw.randint(1, 4))) for _ in range(3))
    p, q, true = (
        [*map(int, f.coeffs()[::-1])] for f in (common * a, common * b, common * a.gcd(b))
    )
    found = check.common_divisor(p, q)
    assert [x * true[0] for x in found] == [x * found[0] for x in true]
