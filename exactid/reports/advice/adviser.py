"""All advice on one verdict. Each part is worked out when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial, singledispatch
from typing import NamedTuple

from ...data.excitation import order_of
from ...identification.informativity import Assessment, Verdict
from ...identification.outcome import Outcome
from ...inexact.pointwise.verdict import Finding
from . import exact, inexact
from .cautions import Concern
from .remarks import Advice, Cut, Excitation, GaveUp, Remedy
from .signs import order_beyond_rounding


class _Work(NamedTuple):
    concerns: Callable[[bool], Iterator[Concern]]
    advice: Callable[[], Advice]


@singledispatch
def _work_for(found: Outcome) -> _Work:
    raise NotImplementedError


@_work_for.register
def _exact(found: Assessment) -> _Work:
    return _Work(partial(exact.concerns, found), partial(exact.advice, found))


@_work_for.register
def _bounded(found: Finding) -> _Work:
    freer = cache(partial(inexact.with_fewer_states, found))  # It may take a second verdict.
    return _Work(partial(inexact.concerns, found, freer), partial(inexact.advice, found, freer))


@dataclass(frozen=True)
class Adviser:
    found: Outcome
    guessed_inputs: bool = False  # The user has not stated the inputs' error bounds.
    gave_up: bool = False  # An experiment has ended with this verdict unsettled.

    @cached_property
    def _work(self) -> _Work:
        return _work_for(self.found)

    @cached_property
    def concerns(self) -> tuple[Concern, ...]:
        return tuple(self._work.concerns(self.guessed_inputs))

    @property
    def looks_rounded(self) -> bool:
        return any(concern.code == "looks_rounded" for concern in self.concerns)

    @property
    def first_unexplained(self) -> tuple[int, int] | tuple[None, None]:
        """The run and the time of the first sample that no system within the bounds explains."""
        position = self.found.first_unexplained
        return (None, None) if position is None else self.found.data.locate(position)

    @cached_property
    def advice(self) -> Advice:
        found = self.found
        grounds, remedy = self._work.advice()
        if exact.has_gaps(found.data):
            grounds += (Cut(found.verdict in (Verdict.INFORMATIVE, Verdict.INCONSISTENT)),)
        if self.gave_up:
            grounds = (GaveUp(len(found.data)), *grounds)
            remedy = Remedy("richer") if remedy == Remedy("next") else remedy
        return Advice(grounds, remedy)

    @cached_property
    def excitation(self) -> Excitation:
        data, needed = self.found.data, self.found.bounds.excitation_order
        order = order_beyond_rounding(data, needed)
        if order is None:
            return Excitation(order_of(data, needed), needed, False)
        return Excitation(order, needed, True)
