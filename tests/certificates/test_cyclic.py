import copy
import random
from itertools import combinations, product

import pytest

import exactid as ei
from exactid.certificates import check, cyclic
from exactid.data.trajectory import from_record
from exactid.rational import modular

from ..cases import BOUNDS, GOOD
from ..identification.records import arbitrary_record


@pytest.fixture
def every_minor_is_large(monkeypatch):
    monkeypatch.setattr(cyclic, "LEAST_SIZE", 0)


def test_a_small_certificate_stays_version_1():
    proof = ei.certificate(ei.certify(GOOD, **BOUNDS))
    assert (proof["version"], list(proof["witness"]["minor"])) == (1, ["rows", "columns"])


@pytest.mark.parametrize("prime", [modular.PRIME, 31])
def test_every_kind_of_record_gets_combinations_that_verify(
    prime, every_minor_is_large, monkeypatch
):
    monkeypatch.setattr(modular, "PRIME", prime)
    kinds = set()
    for seed in range(400):
        record, bounds = arbitrary_record(seed)
        assumed = {"at_rest": record.at_rest, "offset": record.offset}
        report = ei.certify(from_record(record), **vars(bounds), **assumed)
        if report._found.model or report._found.stuck:
            proof = ei.certificate(report)
            assert proof["version"] == 2 and "combinations" in proof["witness"]["minor"]
            assert ei.verify(proof, data=from_record(record))
            kinds.add((len(record.runs) > 1, *assumed.values()))
    assert len(kinds) == 6


@pytest.mark.parametrize(
    ("forge", "step"),
    [
        (lambda minor: minor["combinations"].pop(), "combinations must have length"),
        (lambda minor: minor["combinations"][0].pop(), "combination must have length"),
        (lambda minor: minor["combinations"].reverse(), "do not show"),
        (lambda minor: minor["combinations"][0].__setitem__(0, -1), "weight"),
        (lambda minor: minor["combinations"][0].__setitem__(0, modular.PRIME), "weight"),
        (lambda minor: minor["combinations"][0].__setitem__(0, "1"), "weight"),
        (lambda minor: minor["combinations"][-1].__setitem__(3, 5), "do not show"),
        (lambda minor: minor["rows"].__setitem__(1, minor["rows"][0]), "repeated"),
        (lambda minor: minor["columns"].__setitem__(-1, 0), "do not show"),
        (lambda minor: minor["columns"].__setitem__(0, [0]), "column"),
        (lambda minor: minor.__setitem__("combinations", None), "list"),
    ],
)
def test_a_forgery_fails(forge, step, every_minor_is_large):
    proof = ei.certificate(ei.certify(GOOD, **BOUNDS))
    forged = copy.deepcopy(proof)
    forge(forged["witness"]["minor"])
    assert ei.verify(proof)
    result = ei.verify(forged)
    assert not result and step in result.message


@pytest.mark.parametrize("seed", range(60))
def test_no_combinations_exist_for_a_minor_that_is_zero(seed):
    """On any rows and columns, the columns span the checker's vectors only if they are a basis."""
    draw, prime = random.Random(seed), 2
    at_rest, offset = draw.choice([(False, False), (True, False), (False, True)])
    lengths = draw.choice([[7], [4, 5]])
    runs = [[[draw.randrange(prime) for _ in "uy"] for _ in range(t)] for t in lengths]
    data, k, size = check.Data(1, 1, runs, at_rest, offset), 2, draw.randint(2, 4)
    for rows in combinations(range(6 + offset), size):
        for _ in range(8):
            chosen = draw.choices(range(len(check.places(data, k))), k=size)
            square = [[w[i] for i in rows] for w in check.windows(data, k, chosen, prime)]
            weights = [list(x) for x in product(range(prime), repeat=size)]
            span = check.combined(square, weights, len(weights), size, prime)
            vectors = check.cyclic_vectors(list(rows), chosen, data, k, prime)
            assert all(v in span for v in vectors) == check.independent(square, prime)
