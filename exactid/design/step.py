"""``Step``: one sample of an experiment, with the paper's ranks before and after it."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..data.record import Record
from ..identification.shortest_laws import ShortestLaws, laws_to_depth, stalling_inputs
from ..rational.affine import AffineSet, empty_set
from ..rational.numbers import to_fractions
from .plan import Phase, Plan


@dataclass(frozen=True)
class Step:
    """One sample of an experiment. Its ranks and its set to avoid are worked out on access.

    Under an error bound, the ranks are proven lower bounds, and the set is empty.

    Attributes
    ----------
    time : int
        t, counted from 0 within its run.
    depth : int
        k: the columns of H_k hold k + 1 samples each, and G_k is H_k without the newest outputs.
    phase : {"design", "approach", "offline", "validation"}
        What the sample was for. "approach" is for one of several runs, where no input could
        raise a rank yet. Offline and validation samples have no set to avoid.

    References
    ----------
    Lemma 5 and the algorithm of Section 6 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> step = ei.run_experiment(ei.examples.paper, max_states=4).steps[-1]
    >>> step.time, step.depth, step.rank_H, step.rank_H_after
    (13, 3, 10, 11)
    """

    time: int
    depth: int
    phase: Phase
    _data: Record = field(repr=False)  # up to and including this sample

    @property
    def run(self) -> int:
        """The run that the sample belongs to, counted from 0."""
        return len(self._data.runs) - 1

    @property
    def input(self) -> tuple[Fraction, ...]:
        """u(t)."""
        return to_fractions(self._data.samples[-1][: self._data.m])

    @property
    def output(self) -> tuple[Fraction, ...]:
        """y(t)."""
        return to_fractions(self._data.samples[-1][self._data.m :])

    @cached_property
    def _before(self) -> ShortestLaws:
        """The laws of the samples before this one."""
        return laws_to_depth(self._data.until(self.time), self.depth)

    @cached_property
    def rank_G(self) -> int:
        """The rank of G_k before the sample."""
        return self._before.G(self.depth).rank()

    @cached_property
    def rank_H(self) -> int:
        """The rank of H_k before the sample."""
        return self.rank_G + self._before.delta(self.depth)

    @cached_property
    def rank_H_shallower(self) -> int:
        """The rank of H_(k-1) before the sample."""
        return self._before.H(self.depth - 1).rank() if self.depth else int(self._data.offset)

    @cached_property
    def rank_H_after(self) -> int:
        """The rank of H_k with the sample."""
        return laws_to_depth(self._data, self.depth).H(self.depth).rank()

    @property
    def rank_rose(self) -> bool:
        """Whether the sample raised the rank of H_k."""
        return self.rank_H_after > self.rank_H

    @cached_property
    def affine_set(self) -> AffineSet:
        """The inputs to avoid at this step: those that would leave rank G_k as it was."""
        if self.phase == "design":
            return stalling_inputs(self._before, self.depth)
        return set_outside_design(self._data.until(self.time), Plan(self.phase, self.depth))

    @property
    def outside(self) -> bool:
        """Whether the input avoided the set. That is enough for the rank to rise, not needed."""
        return self.input not in self.affine_set

    def as_dict(self) -> dict[str, Any]:
        """The step as plain values.

        Returns
        -------
        dict
            An entry of "steps" in ``exactid experiment --json``. Its ``avoid`` is the affine set.
        """
        ranks = ("rank_G", "rank_H", "rank_H_after", "rank_rose")
        names = ("time", "depth", "phase", *ranks, "outside")
        known = {name: getattr(self, name) for name in names}
        return {**known, "avoid": self.affine_set.as_dict(), "run": self.run}

    def __setstate__(self, state: dict[str, Any]) -> None:
        data = getattr(state["_data"], "_exact", state["_data"])  # Version 1 holds a Trajectory.
        Step.__init__(self, state["time"], state["depth"], state["phase"], data)


def set_outside_design(data: Record, plan: Plan | None) -> AffineSet:
    """The inputs to avoid outside the design phase: on the approach, those of the run alone."""
    if plan and plan.phase == "approach":
        return stalling_inputs(laws_to_depth(data.last_run(), plan.depth), plan.depth)
    return empty_set(data.m)
