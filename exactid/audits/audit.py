"""``audit``: whether an input will do, before it is run."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from decimal import Context
from fractions import Fraction
from typing import Any, TypeAlias

from ..data.bounds import Bounds, to_bounds
from ..data.excitation import excitation_length, order_of
from ..data.record import Record
from ..data.trajectory import Data, Samples, Trajectory, to_record
from ..errors import InputError
from ..files.systems import system_document
from ..rational.arrays import ArrayLike, declared_width, items, to_count, to_rows, to_vector
from ..rational.numbers import Floats, Vector, format_number, to_fractions, to_number
from ..rational.symbolic import SympyExpression
from ..reports.advice.cautions import Caution, cautions_json, worded
from ..reports.advice.inputs import excited_by_rounding
from ..support import progress
from ..support.limits import MAX_CHANNELS
from ..support.options import either, option
from ..support.values import Displayed
from ..systems.model import Model
from ..systems.system import System
from .defeat import defeating_plant
from .entries import to_expression
from .failures import Failures
from .family import Family, to_family
from .roots import have_real_zero, real_roots, univariate

MAX_STATES = 20

Failure: TypeAlias = tuple[str, tuple[SympyExpression, ...], tuple[Fraction, ...]]


@dataclass(frozen=True)
class Audit(Displayed):
    """Whether the input ``u`` is ``sufficient``: for every plant in the bounds, or for a family.

    No input with fewer than ``required_samples``, or not exciting of ``required_order``, can be.
    ``excitation_order`` is counted up to that order. Without a family, ``plant`` defeats the input.

    The data determine a family's plant wherever ``condition`` is not 0, and if ``exact``, nowhere
    else. Each of the ``failures`` is a cause ("not_minimal", "out_of_bounds" or "input"; the first
    that applies counts), polynomials that all vanish there, and with one symbol their real zeros
    as close fractions. ``exceptions`` are those zeros exactly, in and outside the range ``within``.
    """

    sufficient: bool | None
    samples: int
    m: int
    p: int
    max_lag: int
    max_states: int
    excitation_order: int
    required_order: int
    required_samples: int
    u: Samples = field(repr=False)
    plant: Model | None = None
    family: Family | None = field(default=None, repr=False)
    within: tuple[Fraction, ...] | None = None
    condition: SympyExpression | None = field(default=None, repr=False)
    exact: bool = True
    exceptions: tuple[SympyExpression, ...] | None = field(default=None, repr=False)
    failures: tuple[Failure, ...] = field(default=(), repr=False)
    cautions: tuple[Caution, ...] = ()

    def __bool__(self) -> bool:
        return self.sufficient is True

    @property
    def symbols(self) -> tuple[SympyExpression, ...]:
        return self.family.symbols if self.family else ()

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid audit --json`` prints."""
        return {f.name: getattr(self, f.name) for f in fields(self) if f.repr} | {
            "plant": self.plant and system_document(self.plant),
            "symbols": [symbol.name for symbol in self.symbols],
            "within": self.within and list(map(_exact_text, self.within)),
            "condition": self.family and _exact_text(self.condition),
            "exceptions": None if self.exceptions is None else [*map(_exact_text, self.exceptions)],
            "failures": [
                {"cause": cause, "zero": [*map(_exact_text, zero)], "near": [*map(_rounded, near)]}
                for cause, zero, near in self.failures
            ],
            "cautions": cautions_json(self.cautions),
        }


def _exact_text(value: Any) -> str:
    """As ``str``, which refuses integers of more than 4,300 digits."""
    from sympy import StrPrinter

    if getattr(value, "is_Rational", True):
        return format_number(to_number(value))
    printer = StrPrinter()
    printer._print_Integer = printer._print_Rational = lambda x: str(to_number(x))
    return str(printer.doprint(value))


def _rounded(value: Fraction) -> str:
    return str(Context(prec=17).divide(value.numerator, value.denominator))


@progress.task("auditing")
def audit(
    u: Data | ArrayLike,
    *,
    p: int | None = None,
    max_lag: int | None = None,
    max_states: int | None = None,
    plant: Family | Model | System | None = None,
    any_start: bool = False,
    within: ArrayLike | None = None,
    floats: Floats = "decimal",
) -> Audit:
    """Decide whether exact data from the planned input ``u`` will determine the plant.

    Give ``p``, for every minimal plant with p outputs within the bounds and every initial state;
    or a ``plant``, which may hold symbols. ``any_start`` makes its x0 the symbols x1, x2, ...
    ``within`` is a range for the only symbol, and includes both its ends.

    >>> [audit(u, p=1, max_states=1).sufficient for u in ([1, 0, -1, 2], [0, 0, 1, 0, 0])]
    [False, True]
    >>> audit([1, 0, -1, 2], plant=Family("a", 1, 1, x0=[-2]), max_states=1).exceptions
    (-3/2, 0)
    """
    p = None if p is None else to_count(p, "p", 1, MAX_CHANNELS)
    if plant is None:
        if any_start or within is not None:
            given = option(any_start=True) if any_start else option(within=None)
            raise InputError(f"{given} needs {option(plant=None)}")
        if p is None:
            outputs = either(shell="-p", python="p=")
            raise InputError(f"give the number of outputs with {outputs}, or {option(plant=None)}")
        return _for_every_plant(_inputs(u, floats, 1), p, to_bounds(max_lag, max_states, p))
    if isinstance(plant, (Family, Model, System)) and plant.A.rows > MAX_STATES:
        raise InputError(
            f"the plant is past an audit's limit of {MAX_STATES} states; "
            "simulate it, and certify its data"
        )
    family = to_family(plant, any_start)
    outputs, m = family.D.shape
    inputs, bounds = _inputs(u, floats, m), to_bounds(max_lag, max_states, outputs)
    if inputs.m != m:
        raise InputError(f"the planned input has {inputs.m} channels, but the plant has m = {m}")
    if p not in (None, outputs):
        raise InputError(f"the plant has p = {outputs}, not {p}")
    return _for_family(inputs, family, bounds, _range(within, family, floats))


def _inputs(u: Any, floats: Floats, m: int) -> Record:
    """``m`` stands in where there are no samples to show it."""
    given = [u] if isinstance(u, Trajectory) else items(u, "u")
    if not (given and isinstance(given[0], Trajectory)):
        rows = to_rows(given, "u", floats)
        m = len(rows[0]) if rows else declared_width(u) or m
        return Record(to_count(m, "the number of inputs", 1, MAX_CHANNELS), 0, (tuple(rows),))
    if len(given) > 1:
        raise InputError(f"an audit is about one run, but these inputs hold {len(given)}")
    data = to_record(given, "u")
    return Record(data.m, 0, (tuple(sample[: data.m] for sample in data.samples),))


def _range(within: ArrayLike | None, family: Family, floats: Floats) -> Vector:
    if within is None:
        return ()
    ends, flag = to_vector(within, "within", floats), option(within=None)
    if len(ends) != 2 or ends[0] > ends[1]:
        raise InputError(f"{flag} takes the two ends of a range, the lower one first")
    if len(family.symbols) != 1:
        raise InputError(f"{flag} needs exactly one symbol; the plant has {len(family.symbols)}")
    return ends


def _numbers(u: Record, p: int, bounds: Bounds, order: int, length: int) -> Audit:
    sizes = (len(u), u.m, p, bounds.max_lag, bounds.max_states)
    reached, samples = order_of(u, order), tuple(map(to_fractions, u.samples))
    cautions = worded(excited_by_rounding(u, order)) if reached == order else ()
    return Audit(None, *sizes, reached, order, length, samples, cautions=cautions)


def _for_every_plant(u: Record, p: int, bounds: Bounds) -> Audit:
    # A minimal plant has lag <= n <= p * lag, so these bounds admit the same plants.
    L, N = min(bounds.max_lag, bounds.max_states), min(bounds.max_states, p * bounds.max_lag)
    found = _numbers(u, p, bounds, N + L + 1, excitation_length(u.m, N + L + 1))
    if found.excitation_order == found.required_order:
        return replace(found, sufficient=True)
    return replace(
        found, sufficient=False, plant=defeating_plant(u, p, L, N, found.excitation_order)
    )


def _for_family(u: Record, family: Family, bounds: Bounds, ends: Vector) -> Audit:
    from sympy import Add, Mul

    sets, n = Failures(family, u, bounds), family.A.rows
    k = 0 if sets.lag is None else bounds.depth(sets.lag, n)
    firsts = [zeros.polynomials[0] for _, zeros in sets.found]
    roots, exceptions = [], None
    if not all(firsts):
        sufficient: bool | None = False
    elif len(family.symbols) <= 1:
        roots = real_roots(list(map(univariate, firsts)), ends)
        exceptions = tuple(root.exact for root in roots)
        sufficient = not any(not ends or ends[0] <= root.near <= ends[1] for root in roots)
    else:
        real = [(have_real_zero(zeros.polynomials), zeros.exact) for _, zeros in sets.found]
        sufficient = False if (True, True) in real else all(x is False for x, _ in real) or None
    failures = tuple(
        (
            cause,
            tuple(to_expression(x, family.symbols) for x in zeros.polynomials),
            to_fractions(tuple(root.near for root in roots if root.factor == univariate(first))),
        )
        for (cause, zeros), first in zip(sets.found, firsts)
    )
    # Over the reals, several polynomials vanish together where the sum of their squares does.
    factors = (Add(*(x**2 for x in zero)) if zero[1:] else zero[0] for _, zero, _ in failures)
    return replace(
        _numbers(u, family.D.rows, bounds, k + 1, k + u.full_rank(k, n)),
        sufficient=sufficient,
        family=family,
        within=to_fractions(ends) or None,
        condition=Mul(*factors),
        exact=all(zeros.exact for _, zeros in sets.found),
        exceptions=exceptions,
        failures=failures,
    )
