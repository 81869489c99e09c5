"""The one wrong sample without which the rest of a record is informative.

If the record needs fewer states without one sample, it does so without any stretch around that
sample too. So halving the stretches finds it, with about 2 log2(samples) counts of the states.
"""

from __future__ import annotations

from dataclasses import replace

from ...data.bounds import Bounds
from ...data.excitation import excites
from ...data.record import Record
from ...identification.informativity import Verdict, assess_exact
from ...identification.shortest_laws import shortest_laws
from ...inexact.pointwise.rms import proven_ranks
from ...inexact.pointwise.verdict import assess_bounded
from .remarks import Misprint, Place, Remedy
from .signs import CONVINCING_SPARE

_MOST_ROWS, _MOST_ENTRIES = 100, 100_000  # of H; past either, the search would be felt
_MOST_STRETCHES = 8  # beyond N. If more of them help, the record is too short to tell.
_MOST_SUSPECTS = 3  # A wrong input is also set aside by a cut just before it takes effect.


def misprint(data: Record, bounds: Bounds) -> Misprint | None:
    """The wrong sample, or a few neighbours of which any one will do; None if there is none."""
    rows = data.full_rank(bounds.max_lag, bounds.max_states)
    if rows > _MOST_ROWS or rows * len(data) > _MOST_ENTRIES:
        return None
    counts = _helpful_omissions(data, bounds)
    states = min(counts.values(), default=0)
    rests = {t: _without(data, range(t, t + 1)) for t, count in counts.items() if count == states}
    # Near the end of a run, a cut beside the wrong sample helps too: it leaves that one untested.
    tested = {t: len(rest.ends(-(-states // data.p))) for t, rest in rests.items()}
    suspects = [t for t in tested if tested[t] == max(tested.values())]
    if not suspects or suspects[-1] - suspects[0] >= _MOST_SUSPECTS:
        return None
    places = [place_of(data, t) for t in suspects if _determines(rests[t], bounds, states)]
    return Misprint(tuple(places), states) if places else None


def correction(suspect: Misprint, data: Record) -> Remedy:
    """The advice to correct a misprint. Data from a file can also be cut there by an option."""
    unrested = {"at_rest": False} if data.at_rest else {}
    return Remedy("correct", {"gaps": "split", **unrested} if suspect.places[0].row else {})


def place_of(data: Record, position: int) -> Place:
    """Where the sample at this position is, in its run and in its file."""
    run, time = data.locate(position)
    origin = data.origins[run] if data.origins else None
    row = (origin.source, origin.rows[time]) if origin and time < len(origin.rows) else None
    return Place(position, run if len(data.runs) > 1 else None, time, row)


def _helpful_omissions(data: Record, bounds: Bounds) -> dict[int, int]:
    """The positions without which fewer states do, within the bounds, and how many."""
    needed = _fewest_states(data, bounds)
    found: dict[int, int] = {}
    stretches = [range(len(data))]
    while 0 < len(stretches) <= _MOST_STRETCHES + bounds.max_states:
        halves = [half for x in stretches for half in (x[: len(x) // 2], x[len(x) // 2 :]) if half]
        counts = {half: _fewest_states(_without(data, half), bounds) for half in halves}
        helpful = [half for half in halves if counts[half] < needed]
        found |= {half.start: counts[half] for half in helpful if len(half) == 1}
        stretches = [half for half in helpful if len(half) > 1]
    return {} if stretches else dict(sorted(found.items()))


def _without(data: Record, omitted: range) -> Record:
    """The record cut into runs around these positions. A later piece does not start from rest."""
    pieces = []
    for start, run in zip(data.starts, data.runs):
        pieces += [run[: max(omitted.start - start, 0)], run[max(omitted.stop - start, 0) :]]
    runs = tuple(filter(None, pieces)) or ((),)
    return replace(data, runs=runs, at_rest=False, origins=(), notations=(), periods=())


def _fewest_states(data: Record, bounds: Bounds) -> int:
    """A proven lower bound on the states of a system that fits; N + 1 past the bounds."""
    if any(data.errors or ()):
        ranks = proven_ranks(data, bounds)
        states = ranks.fewest(thorough=False).states
        return states if states <= ranks.most else bounds.max_states + 1
    laws = shortest_laws(data, bounds)
    return laws.states if laws.fits(bounds) else bounds.max_states + 1


def _determines(data: Record, bounds: Bounds, states: int) -> bool:
    """Whether the data are informative with so many states, and could have shown more.

    That takes spare samples, and an input that is exciting one sample deeper. Otherwise the sample
    left out may be the only one to show a further state, as at the edge of a step.
    """
    found = (assess_bounded if any(data.errors or ()) else assess_exact)(data, bounds)
    if found.verdict is not Verdict.INFORMATIVE or not (figures := found.figures):
        return False
    spare = len(data.ends(figures.depth)) - figures.rank
    tested = spare >= CONVINCING_SPARE and excites(data, figures.depth + 2)
    return figures.states == states and tested
