"""Whether the record's own Hankel matrix spans all windows of a horizon, as DeePC needs.

The windows of h samples of a system with output degrees d_i form a space of dimension
m h + Σ min(d_i, h). It holds the columns of H at depth h - 1, so they span it exactly when H has
that rank. With an offset, H has a row of ones and the dimension is one more.
"""

from __future__ import annotations

from typing import NamedTuple

from ..identification.informativity import Assessment, Verdict
from ..identification.outcome import Outcome
from ..inexact.pointwise.verdict import Finding
from ..rational.arrays import to_count
from ..support.limits import MAX_BOUND
from ..support.options import flag


class HorizonRanks(NamedTuple):
    """What is proven of the windows of ``horizon`` samples. Unknown numbers are None."""

    horizon: int
    spans: bool  # for every system that the verdict is about; False also where that is open
    columns: int  # of H at depth horizon - 1
    rank: int | None = None  # of that H; under error bounds, a lower bound
    required_rank: int | None = None  # the dimension of the windows of a smallest system that fits


def to_horizon(horizon: int | None) -> int | None:
    """The number of samples in a window that the user asked for, checked."""
    return None if horizon is None else to_count(horizon, flag("horizon"), 1, MAX_BOUND)


def horizon_ranks(found: Outcome, horizon: int) -> HorizonRanks:
    """The ranks that say whether the record behind a verdict spans windows of so many samples."""
    unproven = HorizonRanks(horizon, False, len(found.data.ends(horizon - 1)))
    if found.verdict is Verdict.INCONSISTENT:
        return unproven
    if isinstance(found, Assessment):
        return _exact(found, unproven)
    assert isinstance(found, Finding)
    return _within_errors(found, unproven) if found.fit else unproven


def _exact(found: Assessment, span: HorizonRanks) -> HorizonRanks:
    """The answer for every minimal system within the bounds that explains the data."""
    laws = found.laws
    H = laws.H(span.horizon - 1)  # without the rows that the laws explain
    rank, required = H.rank(), len(H.rows)
    spans = rank == required
    degrees = [degree for degree in laws.degrees if degree < span.horizon]
    if spans and degrees and found.verdict is not Verdict.INFORMATIVE:
        # A larger system has more windows, unless it must obey these laws too. That is Theorem 4
        # with their greatest degree in place of the lag (docs/theory/exact.md).
        spans = laws.H(found.bounds.depth(max(degrees), laws.states)).has_full_row_rank()
    return span._replace(spans=spans, rank=rank, required_rank=required)


def _within_errors(found: Finding, span: HorizonRanks) -> HorizonRanks:
    """The answer for the exact data of every smallest system that fits."""
    data, ranks, n, depth = found.data, found.ranks, found.fewest.states, span.horizon - 1
    required = data.full_rank(depth, min(n, data.p * span.horizon))
    lag_fits = span.horizon >= found.lag[0]  # Otherwise ``required`` is only an upper bound.
    if lag_fits and span.columns < required:
        return span._replace(required_rank=required)
    # Columns that span longer windows span the beginnings of those too.
    verdict_shows = found.is_full and depth <= found.full.depth
    spans = verdict_shows or ranks.beyond_inputs(ranks.full_rank_from(n, depth)) >= n
    rank = required if spans and lag_fits else ranks.rank(depth, ranks.all_rows(depth))
    if spans and rank < required:
        return span._replace(spans=True)
    return span._replace(spans=rank >= required, rank=rank, required_rank=required)
