"""``audit``: whether a planned input will determine a plant, decided before it is run.

For every plant within the bounds, the answer is an order of excitation, and ``defeat.py`` builds a
plant that shows a no. For a family, ``failures.py`` finds the values of its symbols that fail.
docs/theory/audit.md has the proofs.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from decimal import Context
from fractions import Fraction
from typing import Any, TypeAlias

from ..data.bounds import Bounds, to_bounds
from ..data.excitation import order_of
from ..data.record import Record
from ..data.trajectory import Data, Samples
from ..errors import InputError
from ..files.systems import system_document
from ..rational.arrays import ArrayLike, to_count, to_vector
from ..rational.numbers import Floats, Vector, format_number, to_fractions, to_number
from ..rational.symbolic import SympyExpression
from ..reports.advice.cautions import Caution, cautions_json, worded
from ..reports.advice.inputs import excited_by_rounding
from ..reports.horizon import to_horizon
from ..support import progress
from ..support.limits import MAX_CHANNELS
from ..support.options import either, option
from ..support.values import Displayed
from ..systems.model import Model, SystemLike
from .defeat import defeating_plant
from .entries import to_expression
from .failures import Failures
from .family import Family, to_family
from .plan import to_plan
from .roots import have_real_zero, real_roots, univariate

# A cause, polynomials that vanish together there, and with one symbol their real zeros, nearly.
Failure: TypeAlias = tuple[str, tuple[SympyExpression, ...], tuple[Fraction, ...]]


@dataclass(frozen=True)
class Audit(Displayed):
    """The answer of ``audit``: whether a planned input will do. It is true if the input will.

    Attributes
    ----------
    sufficient : bool or None
        Whether the input will do for every plant asked about. None if several symbols leave it
        open.
    samples, runs : int
        The number of samples in all, and of runs.
    m, p : int
        The numbers of inputs and outputs.
    max_lag, max_states : int
        The bounds L and N.
    horizon : int or None
        The length of the windows that the data's Hankel matrix must also span, if one was given.
    excitation_order : int
        The input's order of excitation, counted up to ``required_order``.
    required_order : int
        The order that is needed and enough for every plant. For a family it is only needed.
    required_samples : int
        The fewest samples that can do, likewise. With several runs it only counts windows, with
        further samples joining the last run, so poor runs need more.
    u : tuple
        The input, one sample per row. With several runs, a tuple of those.
    plant : Model or None
        A minimal plant within the bounds, with an initial state for each run, that defeats the
        input. None if the input is sufficient, and always for a family.
    family : Family or None
        The plant that was asked about.
    within : tuple of Fraction, or None
        The two ends of the range that was asked about.
    condition : SymPy expression or None
        For a family, a factored polynomial: wherever it is not 0, the input will do.
    exact : bool
        Whether every real zero of ``condition`` does fail. With one symbol, that is always so.
    exceptions : tuple of SymPy numbers, or None
        With one symbol, all real values that fail, exact and sorted, also those outside
        ``within``. None if almost all values fail, or if there are several symbols.
    failures : tuple
        The sets on which a family fails. Each is a cause, polynomials that all vanish there, and
        with one symbol their real zeros as close fractions. The cause is the first that applies
        of ``"not_minimal"``, ``"out_of_bounds"``, ``"input"`` and ``"horizon"``.
    real : tuple of bool or None
        For each of the ``failures``, whether it has a real point. None where that is open.
    cautions : tuple of Caution
        ``looks_rounded``, if the input is exciting only through its rounding, as a sine in floats
        is.

    Examples
    --------
    >>> import exactid as ei
    >>> found = ei.audit([1, 0, -1, 2], p=1, max_states=1)
    >>> bool(found), found.excitation_order, found.required_order, found.required_samples
    (False, 2, 3, 5)
    >>> bool(ei.certify(found.plant.simulate(found.u), max_states=1))
    False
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
    u: Samples | tuple[Samples, ...] = field(repr=False)
    plant: Model | None = None
    family: Family | None = field(default=None, repr=False)
    within: tuple[Fraction, ...] | None = None
    condition: SympyExpression | None = field(default=None, repr=False)
    exact: bool = True
    exceptions: tuple[SympyExpression, ...] | None = field(default=None, repr=False)
    failures: tuple[Failure, ...] = field(default=(), repr=False)
    cautions: tuple[Caution, ...] = ()
    runs: int = 1
    horizon: int | None = None
    real: tuple[bool | None, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.sufficient is True

    @property
    def symbols(self) -> tuple[SympyExpression, ...]:
        """The symbols of the family, as SymPy symbols; none without a family."""
        return self.family.symbols if self.family else ()

    def as_dict(self) -> dict[str, Any]:
        """The result as plain values, which ``exactid audit --json`` prints.

        Returns
        -------
        dict
            The attributes but for ``u``, ``family`` and ``real``, with exact numbers and
            polynomials as text. Each failure has ``cause``, ``zero``, ``near`` and ``real``.
        """
        failures = [
            {
                "cause": cause,
                "zero": [*map(_exact_text, zeros)],
                "near": [*map(_rounded, near)],
                "real": real,
            }
            for (cause, zeros, near), real in self._marked_failures
        ]
        return {f.name: getattr(self, f.name) for f in fields(self) if f.repr} | {
            "plant": self.plant and system_document(self.plant),
            "symbols": [symbol.name for symbol in self.symbols],
            "within": self.within and list(map(_exact_text, self.within)),
            "condition": self.family and _exact_text(self.condition),
            "exceptions": None if self.exceptions is None else [*map(_exact_text, self.exceptions)],
            "failures": failures,
            "cautions": cautions_json(self.cautions),
        }

    @property
    def _marked_failures(self) -> list[tuple[Failure, bool | None]]:
        """Each failure, and whether it has a real point. Older pickles do not say."""
        return list(zip(self.failures, self.real or [None] * len(self.failures)))

    @property
    def _runs(self) -> tuple[Any, ...]:
        """The samples of each run, however many there are."""
        return self.u if self.runs > 1 else (self.u,)

    @property
    def _identifying_order(self) -> int:
        """The order of excitation that determines every plant, whatever the horizon."""
        return _tightened(Bounds(self.max_lag, self.max_states), self.p).excitation_order


def _exact_text(value: Any) -> str:
    """A number or a polynomial as text. ``str`` refuses integers of more than 4,300 digits."""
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
    horizon: int | None = None,
    plant: Family | SystemLike | None = None,
    any_start: bool = False,
    within: ArrayLike | None = None,
    floats: Floats = "decimal",
) -> Audit:
    """Decide whether exact data from a planned input will determine the plant.

    With ``p``, the answer is for every minimal plant within the bounds, from every initial state
    in each run. With L <= N <= p L, the input will do exactly when it is persistently exciting of
    order::

        N + max(L + 1, horizon)

    With ``plant``, the answer is for that plant, at every real value of any symbols in it.

    Parameters
    ----------
    u : array_like, Trajectory, or a sequence of them
        The planned input, one sample per row; a flat list is one channel. Outputs are ignored.
        Several runs are a list of trajectories, or an array or lists with the axes run, sample,
        channel. They may differ in length.
    p : int, optional
        The number of outputs. Give this or ``plant``.
    max_lag
    max_states
    horizon : int, optional
        Ask also that the data's Hankel matrix span all windows of so many samples, as predictive
        control from data needs. It counts the past and the future together.
    plant : Family, Model or System, optional
        A linear plant, without offsets, with at most 20 states; a discrete-time model of
        python-control or SciPy will do too. Every run starts from its x0, unless it has an initial
        state for each.
    any_start : bool, default False
        Make the plant's x0 the symbols x1, x2, ... With several runs, each has its own: x1_2 is
        the first state at the start of the second run.
    within : pair of numbers, optional
        A range for the only symbol, which includes both its ends.
    floats

    Returns
    -------
    Audit
        True if the input is sufficient. Else it has a ``plant`` that defeats the input, or the
        ``exceptions`` and ``failures`` of the family.

    Raises
    ------
    InputError
        For a bad argument, or if the polynomials of a family grow past the limits.

    References
    ----------
    Proposition 1 and Theorem 4 of the paper, arXiv:2407.12509.

    Examples
    --------
    >>> import exactid as ei
    >>> [ei.audit(u, p=1, max_states=1).sufficient for u in ([1, 0, -1, 2], [0, 0, 1, 0, 0])]
    [False, True]
    >>> ei.audit([0, 0, 1, 0, 0], p=1, max_states=1, horizon=4).required_samples
    9
    >>> runs = [[[1], [0], [0], [2]], [[0], [1], [3]]]
    >>> ei.audit(runs, p=1, max_states=1).sufficient
    True
    >>> ei.audit([1, 0, -1, 2], plant=ei.Family("a", 1, 1, x0=[-2]), max_states=1).exceptions
    (-3/2, 0)
    """
    p = None if p is None else to_count(p, "p", 1, MAX_CHANNELS)
    horizon = to_horizon(horizon)
    plan = to_plan(u, "u", floats)
    if plant is None:
        if any_start or within is not None:
            given = option(any_start=True) if any_start else option(within=None)
            raise InputError(f"{given} needs {option(plant=None)}")
        if p is None:
            outputs = either(shell="-p", python="p=")
            raise InputError(f"give the number of outputs with {outputs}, or {option(plant=None)}")
        return _for_every_plant(plan, p, to_bounds(max_lag, max_states, p), horizon)
    family = to_family(plant, plan, any_start, floats)
    outputs, m = family.D.shape
    plan = plan if len(plan) else to_plan(u, "u", floats, m)
    if plan.m != m:
        raise InputError(f"the planned input has {plan.m} channels, but the plant has m = {m}")
    if p not in (None, outputs):
        raise InputError(f"the plant has p = {outputs}, not {p}")
    bounds = to_bounds(max_lag, max_states, outputs)
    return _for_family(plan, family, bounds, horizon, _range(within, family, floats))


def _range(within: ArrayLike | None, family: Family, floats: Floats) -> Vector:
    """The two ends of the range, or none."""
    if within is None:
        return ()
    ends, flag = to_vector(within, "within", floats), option(within=None)
    if len(ends) != 2 or ends[0] > ends[1]:
        raise InputError(f"{flag} takes the two ends of a range, the lower one first")
    if len(family.symbols) != 1:
        raise InputError(f"{flag} needs exactly one symbol; the plant has {len(family.symbols)}")
    return ends


def _tightened(bounds: Bounds, p: int) -> Bounds:
    """Bounds with L <= N <= p L that admit the same minimal plants, since lag <= n <= p lag."""
    L, N = bounds.max_lag, bounds.max_states
    return Bounds(min(L, N), min(N, p * L))


def _unanswered(
    u: Record, p: int, bounds: Bounds, horizon: int | None, order: int, length: int
) -> Audit:
    """The question and the input's excitation, where it needs this order and this length."""
    reached = order_of(u, order)
    runs: Any = tuple(tuple(map(to_fractions, run)) for run in u.runs)
    return Audit(
        sufficient=None,
        samples=len(u),
        m=u.m,
        p=p,
        max_lag=bounds.max_lag,
        max_states=bounds.max_states,
        excitation_order=reached,
        required_order=order,
        required_samples=length,
        u=runs if runs[1:] else runs[0],
        cautions=worded(excited_by_rounding(u, order)) if reached == order else (),
        runs=len(runs),
        horizon=horizon,
    )


def _for_every_plant(u: Record, p: int, bounds: Bounds, horizon: int | None) -> Audit:
    """Decide by the order of excitation, and show a no by a plant."""
    tight = _tightened(bounds, p)
    depth = max(tight.max_lag, (horizon or 1) - 1)
    order = tight.max_states + depth + 1
    found = _unanswered(u, p, bounds, horizon, order, u.full_length(order - 1, 0))
    if found.excitation_order == order:
        return replace(found, sufficient=True)
    if found.excitation_order < tight.excitation_order:  # Show the graver failure.
        depth = tight.max_lag
    plant = defeating_plant(u, p, tight, depth, found.excitation_order)
    return replace(found, sufficient=False, plant=plant)


def _for_family(
    u: Record, family: Family, bounds: Bounds, horizon: int | None, ends: Vector
) -> Audit:
    """Find the sets on which the family fails, and decide by their real points."""
    from sympy import Add, Mul

    failing = Failures(family, u, bounds, horizon)
    sets = [zeros for _, zeros in failing.found]
    near: list[tuple[Fraction, ...]] = [()] * len(sets)
    real: list[bool | None]
    sufficient: bool | None
    exceptions = None
    if failing.everywhere:
        sufficient, real = False, [True]
    elif len(family.symbols) <= 1:  # Each set is the zeros of one irreducible polynomial.
        factors = [univariate(zeros.polynomials[0]) for zeros in sets]
        roots = real_roots(factors, ends)
        exceptions = tuple(root.exact for root in roots)
        near = [to_fractions(tuple(x.near for x in roots if x.factor == f)) for f in factors]
        real = [bool(values) for values in near]
        sufficient = not any(not ends or ends[0] <= root.near <= ends[1] for root in roots)
    else:
        real = [have_real_zero(zeros.polynomials) for zeros in sets]
        if any(is_real and zeros.exact for is_real, zeros in zip(real, sets)):
            sufficient = False
        else:
            sufficient = True if all(is_real is False for is_real in real) else None
    failures = tuple(
        (cause, tuple(to_expression(x, family.symbols) for x in zeros.polynomials), values)
        for (cause, zeros), values in zip(failing.found, near)
    )
    # Over the reals, several polynomials vanish together where the sum of their squares does.
    conditions = (Add(*(x**2 for x in zero)) if zero[1:] else zero[0] for _, zero, _ in failures)
    length = u.full_length(failing.depth, family.A.rows)
    return replace(
        _unanswered(u, family.D.rows, bounds, horizon, failing.depth + 1, length),
        sufficient=sufficient,
        family=family,
        within=to_fractions(ends) or None,
        condition=Mul(*conditions),
        exact=all(zeros.exact for zeros in sets),
        exceptions=exceptions,
        failures=failures,
        real=tuple(real),
    )
