"""Whether the data prove that each input has an effect, and if not, why not."""

from __future__ import annotations

from collections.abc import Iterator

from ...data.excitation import excites
from ...data.record import ONES, Record
from ...identification.informativity import Verdict
from ...inexact.pointwise.verdict import Finding
from ...inexact.search.structure import subject
from ...rational import matrices
from ...rational.numbers import ONE, ZERO, Number
from .auto import read_channel
from .remarks import InputsLookRounded, NoInputEffect
from .signs import CONVINCING_SPARE, order_beyond_rounding

_LARGER = 100  # times the recorded inputs, where these have shown nothing
_DEEPEST = 8  # An effect, or feedback, is looked for up to this lag.
_SET_POINTS = 3  # An input with no more levels was set by hand.
_CLOSELY = 10  # Feedback leaves at most a tenth of an input unexplained.


def larger_level(data: Record) -> Number:
    """A size of input to try, where the recorded ones have moved no output."""
    return _LARGER * (max(data.sizes[: data.m]) or ONE)


def ranges(data: Record) -> list[Number]:
    """For each channel, its greatest value less its least. Rest counts as a zero."""
    before = [(ZERO,) * (data.m + data.p)] if data.at_rest else []
    return [max(channel) - min(channel) for channel in zip(*before, *data.samples)]


def exciting_by_rounding(data: Record, needed: int) -> Iterator[InputsLookRounded]:
    """A concern if only its rounding makes the input exciting of the needed order."""
    order = order_beyond_rounding(data, needed)
    if order is not None and order < needed and excites(data, needed):
        yield InputsLookRounded(tuple(read_channel(data, j).printed for j in range(data.m)), None)


def no_input_effect(found: Finding) -> NoInputEffect | None:
    """The inputs with no proven effect under error bounds, and the likely cause.

    Short or poor data prove no effect either, so they get this caution only with a cause.
    """
    data, informative = found.data, found.verdict is Verdict.INFORMATIVE
    if not informative and len(data) <= CONVINCING_SPARE + data.m * found.ranks.most:
        return None
    has_effect = _moves_the_smallest if informative else _moves_all
    idle = tuple(j for j in range(data.m) if not has_effect(found, j))
    if not idle:
        return None
    outputs = zip(ranges(data)[data.m :], found.ranks.errors[data.m :])
    if all(moved <= 2 * error for moved, error in outputs):
        return NoInputEffect(idle, "silence", larger_level(data))
    if following := tuple(j for j in idle if _follows_outputs(found, j)):
        return NoInputEffect(following, "feedback", larger_level(data))
    return NoInputEffect(idle, "unknown", larger_level(data)) if informative and found.box else None


def _without_input(data: Record, rows: list[int], j: int) -> list[int]:
    """These rows of H, less those of input j."""
    return [row for row in rows if row == ONES or row % (data.m + data.p) != j]


def _moves_the_smallest(found: Finding, j: int) -> bool:
    """Whether input j has an effect in every smallest system that fits."""
    data, box = found.data, found.box
    degrees = box.degrees if box else found.ranks.structures(found.fewest.states)[0]
    others = _without_input(data, data.rows(max(degrees), degrees), j)
    if box:
        own = (ends for law in box.ends for row, ends in zip(box.rows, law) if row not in others)
        if any(not low <= 0 <= high for low, high in own):
            return True
    # If it had none, some law would hold without its rows.
    with_newest_output = ([*others, subject(data, degrees, i)] for i in range(data.p))
    return any(found.ranks.rank(max(degrees), rows) == len(rows) for rows in with_newest_output)


def _moves_all(found: Finding, j: int) -> bool:
    """Whether input j has an effect in every system within the bounds that fits."""
    data, ranks = found.data, found.ranks
    depth = min(ranks.most, _DEEPEST)
    most_without_effect = data.full_rank(depth, ranks.most) - (depth + 1)
    return ranks.rank(depth, _without_input(data, ranks.all_rows(depth), j)) > most_without_effect


def _follows_outputs(found: Finding, j: int) -> bool:
    """Whether least squares gives input j closely from the latest outputs."""
    data, channels = found.data, found.data.m + found.data.p
    if len({sample[j] for sample in data.samples}) <= _SET_POINTS:
        return False
    for depth in range(min(found.ranks.most, _DEEPEST) + 1):
        rows = found.ranks.all_rows(depth)
        outputs = [row for row in rows if row == ONES or row % channels >= data.m]
        if len(data.ends(depth)) < 2 * len(outputs) + CONVINCING_SPARE:
            break
        gram = found.ranks.gram(depth, [*outputs, depth * channels + j])
        known, last = range(len(outputs)), len(outputs)
        cross = matrices.take(gram, known, [last])
        weights = matrices.solve(matrices.take(gram, known, known), cross)
        assert weights is not None  # Normal equations have a solution.
        unexplained = gram[last, last] - (cross.transpose() * weights)[0, 0]
        if unexplained * _CLOSELY**2 < gram[last, last]:
            return True
    return False
