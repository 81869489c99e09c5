"""The paper's objects at each sample of a run that has been recorded already."""

from __future__ import annotations

from dataclasses import replace

from ..data.bounds import to_bounds
from ..data.trajectory import Data, to_record
from ..reports.horizon import to_horizon
from ..support import progress
from ..support.values import Displayed
from .levels import SMALL, to_levels
from .plan import Plan
from .settings import Settings
from .step import Step


class Steps(Displayed, tuple[Step, ...]):
    """A tuple of steps that shows as a table."""


@progress.task("steps")
def steps(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
    horizon: int | None = None,
) -> Steps:
    """Each sample of recorded exact data as the online design would have seen it, run after run.

    Where the design would have stopped, since the samples suffice or break the bounds, the phase
    is "validation", and the depth is the last L^a.

    Parameters
    ----------
    data
    max_lag
    max_states
    at_rest
    offset
    horizon : int, optional
        As for ``OnlineExperiment``: the design goes on until it spans windows of this length.

    Returns
    -------
    tuple of Step
        One for each sample. It prints as a table.

    Raises
    ------
    InputError
        If neither bound is given, or the runs have different channels.

    References
    ----------
    The algorithm of Section 6 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.examples.by_hand.simulate([1, 0, 0, 1])
    >>> [(step.depth, step.rank_H_after) for step in ei.steps(data, max_states=1)]
    [(0, 1), (1, 1), (1, 2), (1, 3)]
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    levels = to_levels(None, record.m, "decimal", SMALL)
    settings = Settings(bounds, levels, horizon=to_horizon(horizon))
    found: list[Step] = []
    depth = 0
    for run, samples in enumerate(record.runs, 1):
        so_far = replace(record, runs=record.runs[:run], origins=(), notations=(), periods=())
        ranks = settings.ranks()
        design = settings.design(so_far, ranks)
        for time in range(len(samples)):
            progress.update(f"sample {len(found)} of {len(record)}")
            before = so_far.until(time)
            plan = design.plan(before)
            if plan is None and ranks.of(before).fit_bounds():
                depth = ranks.lag_bound()
            phase, depth = plan or Plan("validation", depth)
            found.append(Step(time, depth, phase, so_far.until(time + 1)))
    return Steps(found)
