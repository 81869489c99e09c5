"""Error bounds as users state them, and those that ``auto`` stands for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from ..bounded.ranks import ProvenRanks
from ..data.bounds import Bounds
from ..data.record import Record
from ..data.rounding import Rounding, grid_bound, rounding_of
from ..errors import InputError
from ..options import option
from ..rational.arrays import ArrayLike, is_sequence, items
from ..rational.numbers import ZERO, Number, Vector, format_number, to_number
from .hints import smaller_on_grid

ErrorBound: TypeAlias = ArrayLike | Literal["auto"] | None


@dataclass(frozen=True)
class Stated:
    """A bound for each channel, inputs first. None stands for ``auto``."""

    given: tuple[Number | None, ...]
    every_input: bool = False  # ``auto`` was asked for the inputs themselves.

    def on(self, data: Record, bounds: Bounds) -> Record:
        """The record with its bounds.

        Outputs on a grid, and inputs with fewer digits than the outputs, may well be exact. They
        count as rounded only if no system within the bounds fits otherwise, or a smaller one then.
        """
        if None not in self.given:
            return replace(data, errors=tuple(bound or ZERO for bound in self.given))
        tight, loose = (replace(data, errors=errors) for errors in self._readings(data))
        if tight.errors == loose.errors:
            return tight
        ranks = ProvenRanks(tight, bounds)
        states = ranks.fewest(thorough=False).states
        if states > ranks.most or (not any(ranks.errors) and smaller_on_grid(data, bounds, states)):
            return loose
        return tight

    def _readings(self, data: Record) -> tuple[Vector, Vector]:
        looks = [rounding_of(data, c) for c in range(data.m + data.p)]
        formats = [look for look in looks[data.m :] if look]
        tight, loose = [], []
        for c, (given, look, size) in enumerate(zip(self.given, looks, data.sizes)):
            if given is not None:
                tight.append(given)
                loose.append(given)
                continue
            bound = wider = look.bound(size) if look else ZERO
            if (own := _of_runs(data, c, look)) > bound:
                wider = own
                bound = own if c >= data.m else bound
            if look and look.kind == "places":  # It may have been cut to some digits afterwards.
                wider = max(wider, look._replace(kind="digits").bound(size))
            if look and c < data.m and look.kind in ("places", "digits"):
                coarser = all(look.places < f.places and look.digits < f.digits for f in formats)
                bound = ZERO if coarser and not self.every_input else bound
            elif not bound and c >= data.m and formats:  # Too few values to tell: as the others.
                bound = wider = min(f.bound(size) for f in formats)
            elif not bound and c >= data.m:
                wider = grid_bound(data, c)
            tight.append(bound)
            loose.append(wider)
        return tuple(tight), tuple(loose)


def _of_runs(data: Record, channel: int, whole: Rounding | None) -> Number:
    """The largest bound that a run calls for which was saved with fewer places than the whole."""
    found = ZERO
    for samples in data.runs if len(data.runs) > 1 else ():
        run = replace(data, runs=(samples,), origins=(None,))
        if (look := rounding_of(run, channel)) and (not whole or look.places < whole.places):
            found = max(found, look.bound(run.sizes[channel]))
    return found


def to_stated(error: ErrorBound, input_error: ErrorBound, m: int, p: int) -> Stated | None:
    """None if the data are to be taken as exact, with nothing said about it."""
    if error is None and input_error is None:
        return None
    outputs = _channels(error, "error", "output", p)
    inputs = _channels(input_error, "input_error", "input", m)
    if input_error is None and None in outputs:
        return Stated((None,) * m + outputs)
    return Stated(inputs + outputs, None in inputs)


def _channels(value: object, key: str, kind: str, count: int) -> tuple[Number | None, ...]:
    name = option(**{key: None}).rstrip("=")
    if value is None:
        return (ZERO,) * count
    given = items(value, name) if is_sequence(value) else [value]
    if len(given) not in (1, count):
        raise InputError(
            f"{name} has {len(given)} values for {count} {kind}{'s' * (count != 1)}; "
            f"give one for all, or one for each {kind}"
        )
    return tuple(_bound(item, name) for item in given) * (count // len(given))


def _bound(value: object, name: str) -> Number | None:
    if isinstance(value, str) and value.strip().lower() == "auto":
        return None
    try:
        if isinstance(value, bool):
            raise InputError(f"{value} is not a number")
        bound = to_number(value)
    except InputError as error:
        raise InputError(f"{name}: {error}; give a bound such as 0.005, or auto") from None
    if bound < 0:
        raise InputError(f"{name} must not be negative, and {format_number(bound)} is")
    return bound
