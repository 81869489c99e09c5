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
    """The subsystem of the outputs whose laws have at most this degree."""

    degree: int
    outputs: list[int]
    model: Realization  # Its inputs are u, and then the other outputs.


def part(laws: ShortestLaws, degree: int) -> Part:
    """The part of this degree, in observer form, with its initial state in each run."""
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
    if laws.data.at_rest:  # Every state that the data visit is reachable.
        return None
    found = None
    for degree in sorted(set(laws.degrees), reverse=True):
        if 0 < degree < min(below, laws.lag):
            if (smaller := part(laws, degree)).model.space.is_controllable:
                break  # So is every part of it.
            found = smaller
    return found


def obstruction(laws: ShortestLaws, bounds: Bounds, open_depth: int | None = None) -> Part | None:
    """A part that rules out every minimal system, or None. The data must fail Theorem 4.

    ``open_depth`` is k0, if the caller knows it.
    """
    room = bounds.max_states - laws.states  # the states that a minimal system may add
    if open_depth is not None:
        return first_stuck(laws, open_depth - room)
    # Ranks are dear, so the depth is tested only once a part is known to be stuck.
    short_depth = laws.first_short_depth(0, bounds.depth(laws.lag, laws.states))
    stuck = first_stuck(laws, short_depth - room)
    return stuck if stuck and laws.G(room + stuck.degree).has_full_row_rank() else None
