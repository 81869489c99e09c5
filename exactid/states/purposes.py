"""The six questions that state data may settle, each answered with its witness."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from ..rational.matrices import Matrix
from ..rational.numbers import ZERO, Number, Vector
from .disturbance import RobustGain, robust_gain
from .gains import deadbeat_gain, stabilizing_gain
from .nearest import Regression
from .plants import Conflict, Pair, Plants, Unmoved, readable
from .stability import is_nilpotent, is_stable


@dataclass(frozen=True)
class Answer:
    """A verdict on one question, and whichever witnesses it has."""

    verdict: Literal["informative", "not_informative", "inconsistent", "undecided"]
    plant: Pair | None = None  # It fits. After a no it fails, if any plant does on its own.
    K: Matrix | None = None
    unmoved: Unmoved | None = None  # modes of the plant that no input reaches
    direction: Vector | None = None  # a left kernel vector of [X₋; U₋], or of X₋ alone
    robust: RobustGain | None = None
    conflict: Conflict | None = None
    least_disturbance: Number | None = None  # with which any plant fits, after a conflict


def identification(plants: Plants) -> Answer:
    """Does just one plant fit? Exactly if [X₋; U₋] has rank n + m."""
    if plants.relations:
        return Answer("not_informative", plants.one, direction=readable(plants.relations[0]))
    return Answer("informative", plants.one)


def controllability(plants: Plants) -> Answer:
    """Are all that fit controllable? Exactly if X₊ - λ X₋ has rank n for every λ."""
    return _by_unmoved_modes(plants, lambda M: M.nrows() == 0)


def stabilizability(plants: Plants) -> Answer:
    """Are all that fit stabilizable? Exactly if X₊ - λ X₋ has rank n wherever |λ| >= 1."""
    return _by_unmoved_modes(plants, is_stable)


def stability(plants: Plants) -> Answer:
    """Have all that fit a stable A? Exactly if they share their A, and it is stable."""
    if not is_stable(plants.one.A):
        return Answer("not_informative", plants.one)
    if relation := plants.relation_on_states:
        return Answer("not_informative", plants.with_large_trace(relation))
    return Answer("informative", plants.one)


def stabilization(plants: Plants) -> Answer:
    """Does one K make every A + B K stable? Exactly if all are stabilizable and X₋ has rank n."""
    return _with_gain(plants, is_stable, stabilizing_gain)


def deadbeat(plants: Plants) -> Answer:
    """Does one K make every A + B K nilpotent? Likewise, with every unmoved mode at 0."""
    return _with_gain(plants, is_nilpotent, deadbeat_gain)


def _by_unmoved_modes(plants: Plants, harmless: Callable[[Matrix], bool]) -> Answer:
    """A yes if the modes that no input is seen to move are ``harmless``; else a plant with them."""
    if harmless(plants.unmoved.M):
        return Answer("informative", plants.one)
    return Answer("not_informative", plants.with_modes(plants.unmoved), unmoved=plants.unmoved)


def _with_gain(
    plants: Plants, harmless: Callable[[Matrix], bool], gain: Callable[[Pair], Matrix]
) -> Answer:
    """A yes with its ``gain``, if the unmoved modes are ``harmless`` and X₋ has rank n."""
    each_alone = _by_unmoved_modes(plants, harmless)
    if plants.unseen_state or each_alone.unmoved:
        return replace(each_alone, verdict="not_informative", direction=plants.unseen_state)
    return replace(each_alone, K=plants.whole_gain(gain(plants.free_pair)))


PURPOSES: dict[str, Callable[[Plants], Answer]] = {
    question.__name__: question
    for question in (
        identification,
        controllability,
        stabilizability,
        stability,
        stabilization,
        deadbeat,
    )
}


def inconsistency(plants: Plants) -> Answer | None:
    """The answer to every question if no plant fits exactly."""
    if plants.conflict is None:
        return None
    _, worst = Regression(plants).nearest(ZERO)
    return Answer("inconsistent", conflict=plants.conflict, least_disturbance=worst.error)


def stabilization_within(plants: Plants, bound: Number) -> Answer:
    """Does one K stabilize every plant that fits with each equation off by at most ``bound``?"""
    regression = Regression(plants)
    coefficients, worst = regression.nearest(bound)
    if worst.error > bound:
        return Answer("inconsistent", conflict=worst.proof, least_disturbance=worst.error)
    plant = regression.shortened(coefficients, bound)
    if not plants.unseen_state and (robust := robust_gain(regression, bound)):
        return Answer("informative", plant, K=robust.K, robust=robust)
    # A plant that fits exactly and fails is worth showing: no tighter bound gets rid of it.
    exact = None if plants.conflict else stabilizability(plants)
    shown = exact if exact and exact.unmoved else Answer("undecided", plant)
    return replace(shown, verdict="undecided", direction=plants.unseen_state)
