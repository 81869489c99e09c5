"""All advice on one verdict. Each part is worked out when it is first asked for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ...data.excitation import order_of
from ...identification.informativity import Assessment, Verdict
from ...identification.outcome import Outcome
from ...inexact.pointwise.verdict import Finding
from . import exact, inexact, trials
from .assumptions import has_gaps
from .cautions import Concern
from .remarks import Advice, Assumed, Cut, Excitation, GaveUp, Remedy
from .signs import order_beyond_rounding


@dataclass(frozen=True)
class Adviser:
    """The grounds, the remedies and the concerns for one verdict, exact or under error bounds."""

    found: Outcome
    guessed_inputs: bool = False  # The user has not stated the inputs' error bounds.
    gave_up: bool = False  # An experiment has ended with this verdict unsettled.

    @cached_property
    def concerns(self) -> tuple[Concern, ...]:
        """What may make the verdict mislead."""
        found = self.found
        if isinstance(found, Assessment):
            return tuple(exact.concerns(found, self.guessed_inputs))
        assert isinstance(found, Finding)
        fewer = self._fewer_states if found.verdict is Verdict.INFORMATIVE else None
        return tuple(inexact.concerns(found, fewer, self.guessed_inputs))

    @cached_property
    def advice(self) -> Advice:
        """Why the verdict is what it is, and what to do next."""
        found, data = self.found, self.found.data
        if isinstance(found, Assessment):
            grounds, remedy, otherwise = exact.advice(found, self.looks_rounded)
        else:
            assert isinstance(found, Finding)
            grounds, remedy, otherwise = inexact.advice(found, self._fewer_states)
        if data.at_rest or data.offset:
            grounds += (Assumed(data.at_rest),)
        if has_gaps(data):
            grounds += (Cut(found.verdict in (Verdict.INFORMATIVE, Verdict.INCONSISTENT)),)
        if self.gave_up:
            grounds = (GaveUp(len(data)), *grounds)
            remedy = Remedy("richer") if remedy == Remedy("next") else remedy
        return Advice(grounds, remedy, otherwise)

    @property
    def looks_rounded(self) -> bool:
        """Whether some channel that was taken as exact seems not to be."""
        return any(concern.code == "looks_rounded" for concern in self.concerns)

    @property
    def first_unexplained(self) -> tuple[int, int] | tuple[None, None]:
        """The run and the time of the first sample that no system within the bounds explains."""
        position = self.found.first_unexplained
        return (None, None) if position is None else self.found.data.locate(position)

    @cached_property
    def excitation(self) -> Excitation:
        """How exciting the input is, beside what Proposition 1 asks."""
        data, needed = self.found.data, self.found.bounds.excitation_order
        order = order_beyond_rounding(data, needed)
        if order is None:
            return Excitation(order_of(data, needed), needed, rounded=False)
        return Excitation(order, needed, rounded=True)

    @cached_property
    def _fewer_states(self) -> Remedy | None:
        """Another start with which fewer states do. It is kept: it may take a second verdict."""
        return trials.other_start(self.found) if isinstance(self.found, Finding) else None
