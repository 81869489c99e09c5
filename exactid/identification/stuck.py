"""Data that fail Theorem 4, and that no minimal system within the bounds explains either.

Let part(j) be the observer form of the laws of degree at most j, with the other outputs as further
inputs. If it is uncontrollable, a minimal system must do without one of those laws. No depth below
the first open one, k0, offers another, so that costs k0 - j further states. docs/theory/exact.md
proves it, and that for one run nothing else stands in the way.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..data.bounds import Bounds
from ..systems.laws import Law, initial_state, observer_form
from ..systems.realization import Realization
from .shortest_laws import ShortestLaws


@dataclass(frozen=True)
class Part:
    degree: int
    outputs: list[int]
    model: Realization  # Its inputs are u, and then the other outputs.


def part(laws: ShortestLaws, degree: int) -> Part:
    data, own = laws.data, laws.solved(degree)
    outputs = [i for i, d in enumerate(laws.degrees) if d <= degree]
    order = sorted(range(data.m + data.p), key=lambda channel: channel - data.m in outputs)

    def regrouped(law: Law) -> Law:
        blocks = map(law.block, range(law.degree + 1))
        return Law(law.degree, tuple(block[c] for block in blocks for c in order), law.constant)

    form = observer_form(list(map(regrouped, own)), len(order) - len(outputs))
    assert form is not None  # Each law leads with its own output.
    states = tuple(initial_state(own, run) for run in data.runs)
    return Part(degree, outputs, Realization(form[0], states, form[1] if data.offset else ()))


def first_stuck(laws: ShortestLaws, below: int) -> Part | None:
    """The least uncontrollable part whose degree is less than ``below`` and than ℓ_min."""
    found = None
    # From rest, every state that the data visit is reachable.
    for degree in () if laws.data.at_rest else sorted(set(laws.degrees), reverse=True):
        if 0 < degree < min(below, laws.lag):
            if (smaller := part(laws, degree)).model.space.is_controllable:
                break  # So is every part of it.
            found = smaller
    return found


def obstruction(laws: ShortestLaws, bounds: Bounds, open_depth: int | None = None) -> Part | None:
    """The part that rules out every minimal system within the bounds, where Theorem 4 fails."""
    room, last = bounds.max_states - laws.states, bounds.depth(laws.lag, laws.states)
    if open_depth is not None:
        return first_stuck(laws, open_depth - room)
    # Ranks are dear, so the depth is tested only once a part is known to be stuck.
    stuck = first_stuck(laws, laws.first_short_depth(0, last) - room)
    return stuck if stuck and laws.G(room + stuck.degree).has_full_row_rank() else None
