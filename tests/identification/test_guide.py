from dataclasses import replace

import pytest

from exactid.data.hankel import Hankel
from exactid.identification.modular.order_basis import Guide
from exactid.rational import modular

from .records import arbitrary_record


def ranks(record, depth):
    """Of G and H, whole and over the rationals."""
    return [
        Hankel(record, depth, record.paper_rows(depth, newest_outputs=newest)).windows().rank()
        for newest in (False, True)
    ]


@pytest.mark.parametrize("seed", range(120))
def test_the_guide_knows_every_rank(seed):
    record, bounds = arbitrary_record(seed)
    guide, depths = Guide(record, bounds.max_lag, modular.PRIME), range(bounds.max_lag + 1)
    for t, sample in enumerate(record.samples):
        after = record.prefix(t + 1)
        before = replace(after, runs=(*after.runs[:-1], after.runs[-1][:-1]))
        foreseen = [
            guide.profile().rank_G(k) + guide.raises_rank_G(before, k, sample[: record.m])
            for k in depths
        ]
        guide.follow(after)
        profile = guide.profile()
        assert foreseen == [profile.rank_G(k) for k in depths]
        for k in depths:
            assert [profile.rank_G(k), profile.rank_H(k)] == ranks(after, k)
    for k in depths:
        new = [t for t in record.ends(k) if guide.new_from[t] <= k]
        assert len(new) == Hankel(record, k, record.paper_rows(k)).windows(new).rank()
        assert len(new) == ranks(record, k)[1]
