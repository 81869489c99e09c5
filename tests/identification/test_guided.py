import random

import pytest

import exactid as ei
from exactid.data.bounds import Bounds
from exactid.data.hankel import Hankel
from exactid.data.trajectory import to_record
from exactid.identification.informativity import assess_exact
from exactid.identification.modular.verdict import assess_guided
from exactid.rational import modular

from ..cases import BOUNDS, FIXTURES, PAPER, minimal_case, random_model
from .records import arbitrary_record

PRIMES = [2, 3, 5, 13, modular.PRIME]


def facts(found):
    laws = found.laws.solved() if found.laws.fits(found.bounds) else None
    return found.verdict, found.rank, found.laws.degrees, laws, found.model


@pytest.mark.parametrize("seed", range(300))
def test_no_prime_changes_an_assessment(seed, monkeypatch):
    record, bounds = arbitrary_record(seed)
    expected = facts(assess_exact(record, bounds))
    for prime in PRIMES:
        monkeypatch.setattr(modular, "PRIME", prime)
        assert facts(assess_guided(record, bounds)) == expected


@pytest.mark.parametrize("seed", range(50))
def test_no_prime_costs_a_sample(seed, monkeypatch):
    case = minimal_case(seed)
    options = {"levels": (-1, 1) if seed % 2 else None, **case.options}
    expected = ei.run_experiment(case.model.plant(), **options)
    assert (len(expected.data), expected.report.verdict) == (case.T, "informative")
    for prime in PRIMES:
        monkeypatch.setattr(modular, "PRIME", prime)
        run = ei.run_experiment(case.model.plant(), guided=True, **options)
        assert (run.data, run.report) == (expected.data, expected.report)


def faulty_plant(seed, m, p):
    """Any linear system, minimal or not, with faults of which some vanish modulo small primes."""
    draw = random.Random(seed)
    plant = random_model(draw, draw.randint(0, 5), m, p).plant()
    faults = draw.choice([[0], [0] * 12 + [1], [0] * 12 + [390], [0] * 12 + [modular.PRIME]])
    return lambda u: [y + draw.choice(faults) for y in plant(u)]


@pytest.mark.parametrize("seed", range(100))
def test_a_guided_run_stops_where_an_unguided_one_does(seed, monkeypatch):
    draw = random.Random(seed)
    m, p = draw.randint(1, 2), draw.randint(1, 3)
    options = {"m": m, "p": p, "max_lag": draw.randint(0, 4), "max_states": draw.randint(0, 5)}
    options["method"] = draw.choice(["shortest", "shortest", "fixed-depth", "persistent"])
    plants = [faulty_plant(seed, m, p) for _ in range(len(PRIMES) + 1)]
    expected = ei.run_experiment(plants.pop(), **options)
    for prime, plant in zip(PRIMES, plants):
        monkeypatch.setattr(modular, "PRIME", prime)
        run = ei.run_experiment(plant, guided=True, **options)
        assert (run.data, run.report) == (expected.data, expected.report)


@pytest.mark.parametrize("guided", [False, True])
def test_two_outputs_that_need_a_state_each_stop_the_run(guided):
    outputs = iter([(0, 0), (0, 1), (1, 0), *[(0, 0)] * 9])
    options = {"m": 1, "p": 2, "max_lag": 1, "max_states": 1, "guided": guided}
    run = ei.run_experiment(lambda u: next(outputs), **options)
    assert (len(run.data), run.report.verdict) == (3, "inconsistent")


@pytest.fixture
def no_dense_matrix(monkeypatch):
    def refuse(*arguments):
        raise AssertionError("a rational Hankel matrix was built")

    return lambda: monkeypatch.setattr(Hankel, "_build", refuse)


@pytest.mark.parametrize("assumed", [{}, {"at_rest": True}, {"offset": True}])
@pytest.mark.parametrize("lengths", [[9], [17], [25], [60], [12, 3, 14, 15]])
def test_rich_data_take_no_dense_matrix(lengths, assumed, no_dense_matrix):
    """The four-tank's laws take more than one prime."""
    draw, system = random.Random(0), ei.read_model(FIXTURES / "four-tank.json").system
    runs = []
    for length in lengths:
        x0 = [draw.randint(-9, 9) * ("at_rest" not in assumed) for _ in range(system.n)]
        u = [[draw.randint(-99, 99) for _ in range(system.m)] for _ in range(length)]
        runs.append(ei.Model(system, x0).simulate(u))
    record, bounds = to_record(runs, **assumed), Bounds(6, 8)
    expected = assess_exact(record, bounds)
    no_dense_matrix()
    found = assess_guided(record, bounds)
    assert (found.verdict, found.rank) == (expected.verdict, expected.rank)
    assert (found.laws.degrees, found.model) == (expected.laws.degrees, expected.model)


@pytest.mark.parametrize("method", ["shortest", "fixed-depth", "persistent"])
def test_a_guided_experiment_takes_no_dense_matrix(method, no_dense_matrix):
    no_dense_matrix()
    run = ei.run_experiment(PAPER, guided=True, seed=1, method=method, **BOUNDS)
    assert run.report.verdict == "informative"


def test_laws_too_long_for_the_primes_are_solved_over_the_rationals():
    system = ei.System(10**60 + 7, 1, 1)
    record = to_record(system.simulate([1, 3, -2, 5, 0, 1, 7]))
    assert facts(assess_guided(record, Bounds(2, 2))) == facts(assess_exact(record, Bounds(2, 2)))


def test_the_first_unexplained_sample_takes_no_dense_matrix(no_dense_matrix):
    draw = random.Random(0)
    record = to_record(PAPER.simulate([[draw.randint(-99, 99) for _ in "uu"] for _ in range(30)]))
    expected = assess_exact(record, Bounds(2, 2)).excess
    no_dense_matrix()
    found = assess_guided(record, Bounds(2, 2)).excess
    assert (found.data, found.degrees) == (expected.data, expected.degrees)
