"""All advice on one verdict. Each part is worked out when it is first asked for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, singledispatch

from ..bounded.verdict import Finding
from ..data.excitation import order_of
from ..identification.informativity import Assessment, Verdict
from ..identification.outcome import Outcome
from . import bounded, exact
from .cautions import Concern
from .remarks import Advice, Cut, Excitation, GaveUp, Remedy
from .signs import order_beyond_rounding


@singledispatch
def _concerns(found: Outcome, guessed_inputs: bool) -> Iterator[Concern]:
    raise NotImplementedError


@singledispatch
def _advice(found: Outcome) -> Advice:
    raise NotImplementedError


_concerns.register(Assessment, exact.concerns)
_concerns.register(Finding, bounded.concerns)
_advice.register(Assessment, exact.advice)
_advice.register(Finding, bounded.advice)


@dataclass(frozen=True)
class Adviser:
    found: Outcome
    guessed_inputs: bool = False  # The user has not stated the inputs' error bounds.
    gave_up: bool = False  # An experiment has ended with this verdict unsettled.

    @cached_property
    def concerns(self) -> tuple[Concern, ...]:
        return tuple(_concerns(self.found, self.guessed_inputs))

    @cached_property
    def advice(self) -> Advice:
        found = self.found
        grounds, remedy = _advice(found)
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
