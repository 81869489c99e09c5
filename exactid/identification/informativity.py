"""Theorem 4, with a third verdict for data that break its assumption."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum

from ..data.bounds import Bounds, full_rank
from ..data.trajectory import Trajectory, samples_of
from ..search import first_true
from ..systems.laws import Law, initial_state, observer_form
from ..systems.model import Model, with_laws
from ..systems.system import wrap
from .structure import Structure, find_structure


class Verdict(str, Enum):
    INFORMATIVE = "informative"
    NOT_INFORMATIVE = "not_informative"
    INCONSISTENT = "inconsistent"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Assessment:
    verdict: Verdict
    structure: Structure
    rank: int | None = None  # of H at depth L^a, unless the bounds are exceeded
    model: Model | None = None  # where both conditions hold


def realize(laws: tuple[Law, ...], data: Trajectory) -> Model | None:
    """The observer form of laws that the data obey, started where the data start."""
    space = observer_form(laws, data.m)
    if space is None:
        return None
    return with_laws(wrap(space), initial_state(laws, samples_of(data)), laws)


def smallest_realization(structure: Structure) -> Model:
    model = realize(structure.solved(), structure.data)
    assert model is not None  # Each law leads with its own output.
    return model


def assess(data: Trajectory, bounds: Bounds, known: Structure | None = None) -> Assessment:
    structure = find_structure(data, bounds, known)
    if not structure.fits(bounds):
        return Assessment(Verdict.INCONSISTENT, structure)
    depth = bounds.depth(structure.lag, structure.states)
    rank = structure.H(depth).rank()
    # The rank condition implies the one on length, since H has t - depth columns.
    if rank < full_rank(data.m, depth, structure.states):
        return Assessment(Verdict.NOT_INFORMATIVE, structure, rank)
    structure = replace(structure, laws=structure.solved())
    model = smallest_realization(structure)
    # If a minimal system within the bounds made the data, Theorem 4 says that it is this one.
    verdict = Verdict.INFORMATIVE if model.system.is_controllable else Verdict.INCONSISTENT
    return Assessment(verdict, structure, rank, model)


def first_informative_length(data: Trajectory, bounds: Bounds) -> int | None:
    """As samples arrive, the verdict only moves on: not informative, informative, inconsistent."""

    def verdict(length: int) -> Verdict:
        return assess(data[:length], bounds).verdict

    length = first_true(lambda t: verdict(t) is not Verdict.NOT_INFORMATIVE, 1, len(data))
    return length if length <= len(data) and verdict(length) is Verdict.INFORMATIVE else None
