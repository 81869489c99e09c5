"""Error bounds as users state them."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from ...data.bounds import Bounds
from ...data.record import Record
from ...errors import InputError, warn
from ...rational.arrays import ArrayLike, is_sequence, items
from ...rational.numbers import ZERO, Number, format_number, quoted, to_number
from ...support.options import command, flag
from .auto import automatic

ErrorBound: TypeAlias = ArrayLike | Literal["auto"] | None


@dataclass(frozen=True)
class Stated:
    """A bound for each channel, inputs first. None stands for ``auto``."""

    given: tuple[Number | None, ...]
    inputs_stated: bool = False  # The user has given the inputs' bounds as numbers.
    rms: bool = False  # The outputs' bounds are on the root mean square, and the inputs are exact.

    def on(self, data: Record, bounds: Bounds) -> Record:
        """The record with its bounds."""
        if None in self.given:
            return replace(data, errors=automatic(data, bounds, self.given))
        return replace(data, errors=tuple(bound or ZERO for bound in self.given), rms=self.rms)


def split_bounds(text: str, decimal_comma: bool = False) -> list[str]:
    """One bound or a list of them, as typed. Semicolons part bounds that have decimal commas.

    >>> split_bounds("0.1,0.2"), split_bounds("0,5", True), split_bounds("0,5; 0,25")
    (['0.1', '0.2'], ['0.5'], ['0.5', '0.25'])
    """
    if ";" in text or (decimal_comma and text.count(",") == 1 and "." not in text):
        return [part.strip().replace(",", ".") for part in text.split(";")]
    if re.search(r",0[0-9]", text) or (decimal_comma and "," in text and "." not in text):
        raise InputError(
            f"is {quoted(text)} one bound or several? Write decimals with a point, "
            "or part the bounds with a semicolon"
        )
    if re.fullmatch(r"[0-9]+,[0-9]+([eE][-+]?[0-9]+)?", text := text.strip()):
        warn(
            f"{quoted(text)} is read as two bounds, {text.replace(',', ' and ')}. For the one "
            f"bound write {text.replace(',', '.')}; for two, {quoted(text.replace(',', ';'))} "
            "leaves no doubt"
        )
    return text.split(",")


def to_stated(
    error: ErrorBound, input_error: ErrorBound, m: int, p: int, rms: ErrorBound = None
) -> Stated | None:
    """The bounds that these arguments state for m inputs and p outputs; None if they state none."""
    if rms is not None:
        if error is not None or input_error is not None:
            other = flag("error" if error is not None else "input_error")
            raise InputError(
                f"{flag('rms')} and {other} exclude each other: the first is for noisy outputs and "
                "exact inputs, and the second bounds every sample"
            )
        return _rms(_channels(rms, "rms", "output", p), m)
    if error is None and input_error is None:
        return None
    outputs = _channels(error, "error", "output", p)
    inputs = _channels(input_error, "input_error", "input", m)
    if input_error is None and None in outputs:
        return Stated((None,) * m + outputs)
    return Stated(inputs + outputs, input_error is not None and None not in inputs)


def _rms(given: tuple[Number | None, ...], m: int) -> Stated:
    """Bounds on the outputs' root mean square, for exact inputs."""
    if None in given:
        raise InputError(
            f"{flag('rms')} needs a number, since digits do not show noise; "
            f"{command('fit')} says what each number of states leaves"
        )
    if any(given) and not all(given):
        raise InputError(f"{flag('rms')} must be above 0 for every output, or 0 for all")
    return Stated((ZERO,) * m + given, inputs_stated=True, rms=any(given))


def _channels(value: object, key: str, kind: str, count: int) -> tuple[Number | None, ...]:
    """A bound for each of so many inputs or outputs, from the argument named ``key``."""
    name = flag(key)
    if value is None:
        return (ZERO,) * count
    given = items(value, name) if is_sequence(value) else [value]
    if len(given) not in (1, count):
        raise InputError(
            f"{name} has {len(given)} values for {count} {kind if count == 1 else kind + 's'}; "
            f"give one for all, or one for each {kind}"
        )
    return tuple(_bound(item, name) for item in given) * (count // len(given))


def _bound(value: object, name: str) -> Number | None:
    """One bound as a number, or None for "auto"."""
    if isinstance(value, str) and value.strip().lower() == "auto":
        return None
    try:
        if isinstance(value, bool):
            raise InputError(f"{value} is not a number")
        bound = to_number(value)
    except InputError as error:
        raise InputError(f"{name}: {error}; give a bound such as 0.005") from None
    if bound < 0:
        raise InputError(f"{name} must not be negative, and {format_number(bound)} is")
    return bound
