"""The paper's objects at each sample of a run that has been recorded already."""

from __future__ import annotations

from dataclasses import replace

from ..data.bounds import to_bounds
from ..data.trajectory import Data, to_record
from ..support import progress
from ..support.values import Displayed
from .levels import SMALL, to_levels
from .plan import Plan
from .settings import Settings
from .step import Step


class Steps(Displayed, tuple[Step, ...]):
    """A tuple that shows as a table."""


@progress.task("steps")
def steps(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
) -> Steps:
    """Each sample of exact data as the online design would have seen it, run after run.

    Where the design would have stopped, since the samples suffice or break the bounds, the phase
    is "validation", and the depth is the last L^a_t.
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    levels = to_levels(None, record.m, "decimal", SMALL)
    settings = Settings(bounds, levels, None, 0, "decimal", "shortest", False, [])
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
