"""Every exact answer against the reference, and every witness against the definitions."""

import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpq_poly

import exactid as ei
from exactid.states import gains
from exactid.states.stability import is_schur

from ..cases import MORE, codes
from . import reference as ref
from .reference import NO_GAIN, ONE_GAIN, PURPOSES, exact


def informative(data):
    return {purpose for purpose in PURPOSES if ei.informative_for(data, purpose)}


def test_the_published_examples():
    assert informative(NO_GAIN) == {"controllability", "stabilizability"}
    assert informative(ONE_GAIN) == {"stabilizability", "stabilization"}
    assert ei.informative_for(ONE_GAIN, "stabilization").K.tolist() == [[-1, sympy.S(-1) / 2]]
    assert ei.informative_for(NO_GAIN, "stabilization").direction == (0, 1)


def fails(purpose, A, B):
    modes = ref.hidden_modes(A, B)
    return {
        "controllability": modes.degree() != 0,
        "stability": not ref.stable(A),
        "deadbeat": not ref.roots_at_zero(modes),
    }.get(purpose, not ref.stable_roots(modes))


def check_witness(found, runs, draw):
    purpose, (before, inputs, after) = found.purpose, ref.blocks(runs)
    A, B = exact(found.plant.A), exact(found.plant.B)
    assert ref.misses(A, B, runs) == 0 and found.plant.C.is_Identity
    assert (found.K is not None) == (bool(found) and purpose in PURPOSES[4:])
    if found.direction:
        seen = ref.stack(before, inputs) if purpose == "identification" else before
        assert any(found.direction)
        assert not any((ref.mat([found.direction], seen.nrows()) * seen).entries())
    if purpose == "identification":
        assert bool(found) != bool(found.direction)
    elif found:
        A, B = ref.other_plant(A, B, runs, draw)
        assert not fails(purpose, A, B)
        if found.K is not None:
            assert (ref.nilpotent if purpose == "deadbeat" else ref.stable)(A + B * exact(found.K))
    elif not fails(purpose, A, B):  # Then no plant fails on its own.
        harmless = ref.roots_at_zero if purpose == "deadbeat" else ref.stable_roots
        assert found.direction and harmless(ref.rank_drops(before, after))


def check_next_input(found, runs, draw):
    Z = ref.stack(*ref.blocks(runs)[:2]).transpose()
    u = found.next_input or [draw.randint(-99, 99) for _ in range(found.m)]
    longer = ref.stack(Z, ref.mat([[*runs[-1].x[-1], *u]], Z.ncols()))
    assert (found.rank, longer.rank() - Z.rank()) == (Z.rank(), found.next_input is not None)


@pytest.mark.parametrize("batch", range(4 * MORE))
def test_small_cases_agree_with_the_reference(batch):
    seen = Counter()
    for seed in range(100 * batch, 100 * batch + 100):
        runs, draw = ref.small_case(seed), random.Random(seed)
        expected, overview = ref.answers(runs), ei.state_overview(runs)
        assert ei.verify(ei.certificate(overview), data=runs), seed
        if expected is None:
            assert {(x.verdict, x.plant, x.next_input) for x in overview.values()} == {
                ("inconsistent", None, None)
            }
            continue
        assert {purpose: bool(x) for purpose, x in overview.items()} == expected, seed
        check_next_input(overview["identification"], runs, draw)
        for found in overview.values():
            check_witness(found, runs, draw)
        seen.update(expected.items())
    assert len(seen) == 2 * len(PURPOSES)


@pytest.mark.parametrize("pole", [1, -1, Fraction(10**30 + 1, 10**30)])
def test_a_pole_on_or_past_the_unit_circle_is_not_stable(pole):
    assert informative(ei.StateData([1, pole])) == {"identification"}
    inside = ei.StateData([1, pole * (1 - Fraction(1, 10**20))])
    assert informative(inside) == {
        "identification",
        "stabilizability",
        "stability",
        "stabilization",
    }


def test_a_rotation_is_not_stable():
    assert informative(ei.StateData([[1, 0], ["3/5", "4/5"], ["-7/25", "24/25"]])) == {PURPOSES[0]}


def test_schur_cohn_against_lyapunov():
    draw = random.Random(0)
    for _ in range(300):
        p = fmpq_poly([fmpq(draw.randint(-4, 4), 4) for _ in range(draw.randint(0, 4))] + [-1])
        assert is_schur(p) == ref.stable_roots(p)


def test_stability_needs_a_step_with_no_input():
    assert not ei.informative_for(ei.StateData([1, 0.5], [1]), "stability")
    assert ei.informative_for(ei.StateData([1, 0.5], [0]), "stability")
    assert ei.informative_for(ei.StateData([1, 1.5, 1.75], [1, 1]), "stability")


def test_no_transition_settles_nothing():
    found = ei.state_overview(ei.StateData([[1, 2]], [[0]]))
    assert found.consistent and not any(found.values())
    assert found["deadbeat"].next_input == (1,)


def test_following_the_next_input_identifies_in_n_plus_m_steps():
    for plant in (ei.examples.paper.system, ei.examples.batch_reactor.system):
        x, u = [sympy.zeros(plant.n, 1)], []
        while not (
            found := ei.informative_for(ei.StateData(x_rows(x), [*u, [0] * plant.m]), PURPOSES[0])
        ):
            u.append(found.next_input)
            x.append(plant.A * x[-1] + plant.B * sympy.Matrix(u[-1]))
        assert (len(u), found.plant.A, found.plant.B) == (plant.n + plant.m, plant.A, plant.B)


def x_rows(columns):
    return [list(column) for column in columns]


def test_the_verdict_needs_no_floats(monkeypatch):
    monkeypatch.setattr(gains, "riccati", lambda *_: None)
    data = ref.simulate([[2, 1], [0, 3]], [[0], [1]], [1, 0], [[1], [0], [2]])
    found = ei.informative_for(data, "stabilization")
    assert ref.nilpotent(exact(found.plant.A + found.plant.B * found.K))


@pytest.mark.parametrize("scale", [Fraction(1, 10**40), 1, 10**40])
def test_gains_are_short_at_any_scale(scale):
    A, B = [[Fraction(13, 10), 1], [0, Fraction(-17, 10)]], [[0], [scale]]
    found = ei.informative_for(ref.simulate(A, B, [1, 0], [[1], [0], [2]]), "stabilization")
    assert all((1000 * scale * k).is_integer for k in found.K)
    assert ref.stable(exact(found.plant.A + found.plant.B * found.K))


def test_a_long_record_names_its_first_contradiction():
    first, x = ei.StateData([1, 1]), [1] * 250
    x[237] = 2
    found = ei.informative_for([first, ei.StateData(x)], "stability")
    assert "x(237) of run 2" in found.reason and ei.verify(ei.certificate(found))


def test_floats_and_rounded_values_get_a_caution_unless_a_spare_sample_tests_them():
    draw = random.Random(1)
    A, B = [[1.1, 0.3], [-0.2, 0.7]], [[0.1], [0.9]]
    floats = ref.simulate(A, B, [draw.random(), draw.random()], [[draw.random()], [draw.random()]])
    assert codes(ei.informative_for(floats, "stabilization")) == ["looks_rounded"]
    assert codes(ei.informative_for(floats, "stabilization", disturbance=0)) == []
    # Rounding alone makes these look controllable. The plant that fits them is in finite decimals.
    x = [[1, 0], [1.1, 0], [1.3100000000000003, 0.2], [1.4410000000000005, 0.22000000000000003]]
    assert codes(ei.informative_for(ei.StateData(x, [0, 1, 0]), "deadbeat")) == ["looks_rounded"]
    x = [[0.8147, 0.9058], [1.1683, 0.5853], [1.5521, 0.9981], [2.0699, 0.9573]]
    assert codes(ei.informative_for(ei.StateData(x, [1, 2, 4]), "deadbeat")) == ["looks_rounded"]
    tested = ei.StateData([0.1234567890123456 * 2**t for t in range(3)], floats="binary")
    for data in (ONE_GAIN, NO_GAIN, tested):
        assert ei.state_overview(data).consistent and not ei.state_overview(data).cautions


def test_results_pickle_and_keep_their_proofs():
    for value in (ei.informative_for(ONE_GAIN, "stabilization"), ei.state_overview([NO_GAIN] * 2)):
        again = pickle.loads(pickle.dumps(value))
        assert (again, str(again), again.as_dict()) == (value, str(value), value.as_dict())
        assert ei.certificate(again) == ei.certificate(value)
