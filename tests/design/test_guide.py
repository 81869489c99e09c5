import pytest

import exactid as ei
from exactid.design.guide import Guide
from exactid.rational import modular
from exactid.rational.arrays import to_vector

from .. import reference
from ..cases import arbitrary_data, minimal_case
from ..reference import Plain


@pytest.mark.parametrize("prime", [2, 3, 5, modular.PRIME])
@pytest.mark.parametrize("seed", range(50))
def test_an_unlucky_prime_costs_no_sample(seed, prime, monkeypatch):
    monkeypatch.setattr(modular, "PRIME", prime)
    case = minimal_case(seed)
    levels = (-1, 1) if seed % 2 else None
    run = ei.run_experiment(case.model.plant(), guided=True, levels=levels, **case.options)
    assert (len(run.data), run.report.verdict) == (case.T, "informative")
    assert reference.same_behaviour(Plain(ei.identify(run.data, **case.bounds)), Plain(case.model))


@pytest.mark.parametrize("seed", range(60))
def test_the_guide_knows_every_rank(seed):
    data, L, _ = arbitrary_data(seed)
    guide = Guide(data.m, data.p, L)
    for t, (u, y) in enumerate(zip(data[:14].u, data.y)):
        depths = range(min(t, L) + 1)
        foreseen = [guide.rank_G(k) + guide.raises_rank_G(k, to_vector(u, "u")) for k in depths]
        guide.push(to_vector(u + y, "w"))
        assert foreseen == [reference.rank(reference.G(data[: t + 1], k)) for k in depths]
        assert all(guide.rank_H(k) == reference.rank(reference.H(data[: t + 1], k)) for k in depths)
