"""What there is to say about a verdict, as values. ``display`` words each of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...inexact.rounding import Rounding
from ...rational.numbers import Number, Vector
from ...rational.polynomials import Polynomial
from .cautions import Concern

# Why the verdict is what it is.


class Place(NamedTuple):
    """Where a sample is. All but the row count from 0."""

    position: int  # through all runs
    run: int | None  # None if there is only one
    time: int
    row: tuple[str, int] | None  # its file, and its row as an editor counts


class Determined(NamedTuple):
    """One minimal system within the bounds explains the data, with so many samples to spare."""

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
    # Under error bounds: the exact data of the model, or of every system within L and N that fits.
    about: Literal["data", "model", "every_fit"] = "data"


class Exceeded(NamedTuple):
    """The first sample that takes a greater lag than L, or else more states than N."""

    by_lag: bool
    place: Place
    rounded: bool  # The outputs look so, and then this sample is no worse than the others.


class NoExactFit(NamedTuple):
    """No minimal system within the bounds explains the data, and another ground says why."""


class Misprint(NamedTuple):
    """Without any one of these samples, the rest are informative with so many states."""

    places: tuple[Place, ...]
    states: int
    if_rounded: bool = False  # The data were taken as exact, and this takes the bounds of ``auto``.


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
    """No system within L and N fits within the error bounds."""

    states: int  # that it takes at least
    most: int | None  # that the bound on the lag allows, if that is below N
    factor: Number  # by which the outputs' bounds would have to grow at least


class NoModel(NamedTuple):
    """None was found with the fewest states that are proven. ``states`` is the best one's."""

    fewest: int
    states: int | None = None
    ratio: Number | None = None  # of its errors to their bounds


class HiddenRank(NamedTuple):
    """At this depth, less rank is proven than Theorem 4 needs."""

    depth: int
    proven: int
    needed: int


class Assumed(NamedTuple):
    """The other grounds assume a start from rest, or else allow for an operating point."""

    at_rest: bool


class Cut(NamedTuple):
    """The record has gaps."""

    settled: bool  # The verdict holds for the whole of it.


class GaveUp(NamedTuple):
    """An experiment has ended after so many samples, with its verdict unsettled."""

    samples: int


class Excitation(NamedTuple):
    """The input's order, up to the one that Proposition 1 needs."""

    order: int
    needed: int
    rounded: bool  # The order is what is left without the input's rounding.


# What may make it mislead.


@dataclass(frozen=True)
class LooksRounded(Concern):
    """The outputs look rounded, by their format or since fewer states fit within ``errors``."""

    code = "looks_rounded"
    format: Rounding | None
    states: int = 0
    errors: Vector = ()


@dataclass(frozen=True)
class InputsLookRounded(Concern):
    """The inputs look rounded to ``errors``. Then fewer ``states`` do, or (None) they are poor."""

    code = "looks_rounded"
    errors: Vector
    states: int | None


@dataclass(frozen=True)
class NoInputEffect(Concern):
    """No effect of these inputs on any output is proven."""

    code = "no_input_effect"
    inputs: tuple[int, ...]
    cause: Literal["feedback", "silence", "unknown"]
    level: Number  # an input of this size may show one


@dataclass(frozen=True)
class InverseController(Concern):
    """The model looks like the inverse of a controller that sets these inputs."""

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
    """Apart from its rounding, a planned input is exciting of a lower order than needed."""

    code = "looks_rounded"
    order: int
    needed: int


@dataclass(frozen=True)
class PoorForecast(Concern):
    """The model does much worse on samples that it was not fitted to."""

    code = "coefficients_open"
    times: float  # the held-out error, over the misfit


@dataclass(frozen=True)
class DynamicsOpen(Concern):
    """The intervals do not fix the dynamics.

    ``slow``: that is so at steady state only. ``coarse``: an output is near its error bound.
    """

    code = "coefficients_open"
    cause: Literal["no_intervals", "wide", "slow", "coarse"]
    short: bool  # Few samples are spare, so more would improve and test the model.


@dataclass(frozen=True)
class MoreIfExact(Concern):
    """``auto`` took the inputs as rounded. If they are exact, the data show so many states."""

    code = "coefficients_open"
    states: int


@dataclass(frozen=True)
class FewerIfFreer(Concern):
    """Fewer states do about an operating point, or else without the assumption of rest."""

    code = "coefficients_open"
    remedy: Remedy


@dataclass(frozen=True)
class UndrivenMode(Concern):
    """This mode of the model moves, but hardly by the inputs."""

    code = "coefficients_open"
    pole: complex


@dataclass(frozen=True)
class NoSpareSamples(Concern):
    """Every sample is needed to fix the model, so none tests it."""

    code = "no_spare_samples"
    bounded: bool  # The data have error bounds.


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
    "correct",
    "fit",
    "or_fit",
    "richer",
    "shorter_runs",
    "scipy",
]


@dataclass(frozen=True)
class Remedy:
    """A next step. If ``states`` is given, a system with so many fits under these ``options``."""

    code: Cure
    options: Mapping[str, object] = field(default_factory=dict)
    states: int | None = None
    doubtful: bool = False  # Its dynamics are then open.


class Advice(NamedTuple):
    """Why a verdict is what it is, what to do next, and what else if that does not apply."""

    grounds: tuple[object, ...]
    remedy: Remedy | None = None
    otherwise: Remedy | None = None
