import random

import pytest

import exactid as ei
from exactid.identification.guided import assess_guided
from exactid.identification.informativity import assess
from exactid.rational import modular

from ..cases import minimal_case, random_model
from .records import arbitrary_record

PRIMES = [2, 3, 5, 13, modular.PRIME]


def facts(found):
    laws = found.laws.solved() if found.laws.fits(found.bounds) else None
    return found.verdict, found.rank, found.laws.degrees, laws, found.model


@pytest.mark.parametrize("seed", range(300))
def test_no_prime_changes_an_assessment(seed, monkeypatch):
    record, bounds = arbitrary_record(seed)
    expected = facts(assess(record, bounds))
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
