"""What there is to say about a verdict, as values. ``display`` words each of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...data.record import Origin
from ...inexact.rounding import Rounding
from ...rational.numbers import Number, Vector
from ...rational.polynomials import Polynomial
from .cautions import Concern

# Why the verdict is what it is.


class Determined(NamedTuple):
    spare: int


class ShortRun(NamedTuple):
    """This run, counted from 0, is shorter than the lag."""

    run: int


class Shortfall(NamedTuple):
    """H at this depth lacks the rank that Theorem 4 asks for, with this many states."""

    depth: int
    states: int
    columns: int  # that are missing
    more: int  # samples that it takes at least
    silent: tuple[int, ...] = ()  # inputs that are always zero
    whatever_the_errors: bool = False


class Exceeded(NamedTuple):
    """The first sample that takes a greater lag than L, or else more states than N."""

    by_lag: bool
    run: int | None  # None if there is only one
    time: int
    origin: Origin | None


class Stuck(NamedTuple):
    """No input moves these modes. With ``outputs``, those of their equations alone."""

    modes: Polynomial
    outputs: tuple[int, ...] = ()
    fatal: bool = True  # No minimal system within the bounds does without them.


class Smallest(NamedTuple):
    """A model with so many states fits, and no smaller system does."""

    states: int
    width: Number | None = None  # of the widest interval
    room: bool = False  # The bounds allow more states.


class TooLarge(NamedTuple):
    states: int  # that it takes at least
    most: int | None  # that the bound on the lag allows, if that is below N
    factor: Number  # by which the outputs' bounds would have to grow at least


class NoModel(NamedTuple):
    """None was found with the fewest states that are proven. ``states`` is the best one's."""

    fewest: int
    states: int | None
    ratio: Number | None  # of its errors to their bounds


class HiddenRank(NamedTuple):
    depth: int
    proven: int
    needed: int


class Cut(NamedTuple):
    """The record has gaps."""

    settled: bool  # The verdict holds for the whole of it.


class GaveUp(NamedTuple):
    samples: int


class Excitation(NamedTuple):
    """The input's order, up to the one that Proposition 1 needs."""

    order: int
    needed: int
    rounded: bool  # The order is what is left without the input's rounding.


# What may make it mislead.


@dataclass(frozen=True)
class LooksRounded(Concern):
    """The outputs' format, or else a smaller system that fits within ``errors``."""

    code = "looks_rounded"
    format: Rounding | None
    states: int = 0
    errors: Vector = ()


@dataclass(frozen=True)
class InputsLookRounded(Concern):
    """Within ``errors``, fewer states would do; or None if the inputs would be too poor."""

    code = "looks_rounded"
    errors: Vector
    states: int | None


@dataclass(frozen=True)
class NoInputEffect(Concern):
    code = "no_input_effect"
    inputs: tuple[int, ...]
    cause: Literal["feedback", "silence", "unknown"]
    level: Number  # an input of this size may show one


@dataclass(frozen=True)
class InverseController(Concern):
    code = "no_input_effect"
    inputs: tuple[int, ...]


@dataclass(frozen=True)
class PoorInput(Concern):
    """Apart from its rounding, this input is exciting only of this order."""

    code = "coefficients_open"
    input: int
    order: int


@dataclass(frozen=True)
class ExcitedByRounding(Concern):
    """The same for a planned input, which ``needed`` more."""

    code = "looks_rounded"
    order: int
    needed: int


@dataclass(frozen=True)
class PoorForecast(Concern):
    code = "coefficients_open"
    times: float  # the held-out error, over the misfit


@dataclass(frozen=True)
class DynamicsOpen(Concern):
    """``slow``: they are open at steady state only. ``coarse``: the signal is near its bound."""

    code = "coefficients_open"
    cause: Literal["no_intervals", "wide", "slow", "coarse"]


@dataclass(frozen=True)
class MoreIfExact(Concern):
    """``auto`` took the inputs as rounded. If they are exact, the data show so many states."""

    code = "coefficients_open"
    states: int


@dataclass(frozen=True)
class FewerIfFreer(Concern):
    """So many states do about an operating point, or else without the assumption of rest."""

    code = "coefficients_open"
    offset: bool
    states: int


@dataclass(frozen=True)
class UndrivenMode(Concern):
    code = "coefficients_open"
    pole: complex


@dataclass(frozen=True)
class NoSpareSamples(Concern):
    code = "no_spare_samples"


# What to do next.

Cure = Literal[
    "next",
    "rest",
    "not_rest",
    "offset",
    "bounds",
    "error",
    "input_error",
    "exact_inputs",
    "sample",
    "fit",
    "richer",
    "shorter_runs",
    "scipy",
]


@dataclass(frozen=True)
class Remedy:
    """With ``options``, certify was tried or counted with them, and then shows ``states``."""

    code: Cure
    options: Mapping[str, object] = field(default_factory=dict)
    states: int | None = None


class Advice(NamedTuple):
    grounds: tuple[object, ...]
    remedy: Remedy | None = None
