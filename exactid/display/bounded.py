"""Verdicts on data with error bounds in plain words, and the intervals."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..advice.hints import (
    is_vague,
    order_beyond_rounding,
    rest_would_settle,
    states_if_freer,
    swamped_outputs,
)
from ..bounded.floors import floors
from ..bounded.verdict import Finding
from ..data.excitation import excites
from ..design.conditioned import GaveUp
from ..identification.informativity import Verdict
from ..options import either, option
from ..rational.decimals import rounded_up
from ..rational.numbers import Number, exponent, to_number
from ..systems.intervals import Equation, Term
from ..values import reason, text
from .reasons import pieces, rest_settles, stuck_modes
from .words import LINE_WIDTH, count, number

SMALLEST = "the smallest systems that fit"
PROVEN_RANKS = (
    "k is the depth. The ranks are lower bounds, proven for all data within the errors. There is "
    "no set to avoid: each input is chosen to keep H well conditioned."
)


def at_most(value: Number | Fraction | int, digits: int = 3) -> str:
    """An upper bound stays one when it is rounded for reading."""
    return number(rounded_up(to_number(value), digits), digits)


def errors_text(inputs: Sequence[Number | Fraction], outputs: Sequence[Number | Fraction]) -> str:
    def side(name: str, bounds: Sequence[Number | Fraction]) -> str:
        if not any(bounds):
            return f"{name} exact"
        shown = bounds if len(set(bounds)) > 1 else bounds[:1]
        return f"{name} within {', '.join(number(bound, 3) for bound in shown)}"

    return f"{side('outputs', outputs)}; {side('inputs', inputs)}"


@reason.register
def _finding(found: Finding) -> str:
    say = {
        Verdict.INFORMATIVE: _informative,
        Verdict.NOT_INFORMATIVE: _not_informative,
        Verdict.INCONSISTENT: _inconsistent,
        Verdict.UNDECIDED: _undecided,
    }[found.verdict]
    parts = [*say(found), *_cautions(found), pieces(found.data, found.verdict)]
    return " ".join(filter(None, parts))


@reason.register
def _gave_up(end: GaveUp) -> str:
    return (
        f"The experiment gives up after {count(end.samples, 'sample')}, since more of the same "
        f"seldom help. Larger {option(levels=None).rstrip('=')} or a tighter bound may."
    )


def _both_ends(found: Finding, kind: str = "model") -> str:
    n = found.fewest.states
    fits = f"A {kind} with {count(n, 'state')} fits the data within the error bounds"
    return fits + (", and no system with fewer does." if n else ".")


def _informative(found: Finding) -> Iterator[str]:
    data, n = found.data, found.fewest.states
    yield _both_ends(found, "minimal model")
    yield (
        f"The claim is about {SMALLEST}: whichever of them made the data, its exact data meet "
        "both conditions of Theorem 4."
    )
    if found.box is None:
        yield "No intervals could be proven, so their coefficients may be far from the model's."
    else:
        width = max(high - low for law in found.box.ends for low, high in law)
        yield f"Each of their coefficients lies in an interval at most {at_most(width, 2)} wide."
        if is_vague(found.data, found.box):
            yield "Caution: that leaves their dynamics largely open."
    if found.short:
        yield "These single out short decimals, and the model made of them fits."
    if n < found.ranks.most:
        yield "The plant may still have more states, whose modes hide within the error."
    if len(data.ends(found.depth)) == data.full_rank(found.depth, n):
        yield "There are no spare samples, so nothing tests the bounds L and N, or the errors."


def _not_informative(found: Finding) -> Iterator[str]:
    data, n, depth = found.data, found.fewest.states, found.failing_depth or 0
    missing = data.full_rank(depth, n) - len(data.ends(depth))
    if found.fit:
        yield _both_ends(found)
    elif n:
        yield f"No system with fewer than {count(n, 'state')} fits within the error bounds."
    cause = f"the input is not persistently exciting of order {depth + 1}"
    if missing > 0:
        cause = f"H at depth {depth} is {count(missing, 'column')} short"
    if found.ranks.hopeless(n):
        yield (
            "Whatever the errors are, and for every number of states still possible, the exact "
            f"data fail Theorem 4. For {count(n, 'state')}, {cause}."
        )
    else:
        yield f"So it is one of {SMALLEST}, and its own exact data fail Theorem 4: {cause}."
    more = max(missing, 1) + (0 if data.at_rest else max(depth - len(data.runs[-1]), 0))
    yield f"With that many states it takes at least {count(more, 'more sample')}."
    if rest_would_settle(found):
        yield rest_settles()


def _inconsistent(found: Finding) -> Iterator[str]:
    most, bounds = found.ranks.most, found.bounds
    limit = f", and a lag of L allows {most}" if most < bounds.max_states else ""
    yield (
        f"No system within {bounds} fits the data within the error bounds: that takes at least "
        f"{count(found.fewest.states, 'state')}{limit}."
    )
    if any(found.ranks.errors[found.data.m :]) and (floor := floors(found.ranks, [most])[0][0]) > 1:
        yield f"The outputs' bounds would have to be more than {number(floor)} times as large."
    yield (
        "Either the errors are larger (digits do not show noise, or a converter's steps), or the "
        f"plant is larger or not linear. {_orders()} shows what error each number of states needs."
    )


def _orders() -> str:
    return either(shell="`exactid orders`", python="order_profile")


def _undecided(found: Finding) -> Iterator[str]:
    n, ranks = found.fewest.states, found.ranks
    yield f"Any claim would be about {SMALLEST}."
    if found.fit is None:
        yield from _no_fit(found)
        return
    yield _both_ends(found)
    if found.is_full:
        yield "But it is not minimal, and no minimal one of its size was found."
        return
    needed = found.data.full_rank(found.depth, n)
    yield (
        f"But the errors may hide a lack of rank: H at depth {found.depth} needs rank {needed}, "
        f"and only {ranks.rank(found.depth, ranks.all_rows(found.depth))} is proven."
    )
    order = ranks.excitation_order(found.depth + n + 1)
    if order <= found.depth + n and any(ranks.errors[: found.data.m]):
        yield f"Beyond its errors, the input is only shown to excite to order {order}."
    yield "More samples with larger or richer inputs, or smaller errors, would settle it."


def _no_fit(found: Finding) -> Iterator[str]:
    n, errors, near = found.fewest.states, found.ranks.errors, found.nearest
    yield f"These have at least {count(n, 'state')}."
    for fit in dict.fromkeys(filter(None, (found.best, near))):
        size, ratio = count(fit.model.space.n, "state"), fit.ratio(errors)
        if ratio is not None and ratio > 1:
            yield f"The best model found with {size} needs {at_most(ratio)} times the error bounds."
        elif ratio is not None:
            yield f"A model with {size} fits."
    if near is None:
        yield (
            "No model that fits was found. An unstable plant is easier to follow over several "
            "short runs, and an output with the bound 0 must be met exactly."
        )
    elif near.within(errors):
        yield (
            "A mode may be too faint to prove. Larger inputs or smaller errors would show it. "
            f"{_orders()} gives a model of each size, with its misfit."
        )
    else:
        yield (
            f"If the errors may be that large, say so with {option(error=None)}. "
            f"{_orders()} shows what error each number of states needs."
        )
    if found.search.lacks_extra:
        yield "The extra exactid[scipy] has a wider search, which may settle it."


def _cautions(found: Finding) -> Iterator[str]:
    data, errors = found.data, found.ranks.errors
    if swamped := swamped_outputs(found):
        names = ", ".join(f"y{i + 1}" for i in swamped)
        yield f"Caution: much of {names} is close to its error bound, which can hide modes."
    if found.stuck:
        yield f"An uncontrollable model of that size fits. {stuck_modes(found.stuck, data)}"
    elif (fewer := states_if_freer(found)) is not None:
        advice = f"If the data are about an operating point, use {option(offset=True)}"
        if data.at_rest:
            advice = f"If the plant may not have been at rest, leave out {option(at_rest=True)}"
        yield f"{advice}: {count(fewer, 'state')} may then do."
    needed = found.depth + 1 if found.verdict is Verdict.INFORMATIVE else 0
    order = None if any(errors[: data.m]) else order_beyond_rounding(data, needed)
    if order is not None and order < needed and excites(data, needed):
        yield (
            f"Caution: the inputs look rounded, and beyond order {order} only their rounding may "
            f"excite. They were taken as exact: see {option(input_error='auto')}."
        )
    elif order is not None and found.verdict is not Verdict.NOT_INFORMATIVE and not found.fit:
        yield f"Inputs were taken as exact. If they are rounded, see {option(input_error=None)}."


def _shifted(signal: str, shift: int) -> str:
    return signal if signal == "1" else f"{signal}(t{f' + {shift}' * bool(shift)})"


def _interval(term: Term) -> str:
    """A centre and a radius that cover it."""
    centre, radius = to_number((term.low + term.high) / 2), to_number((term.high - term.low) / 2)
    if not radius:
        return f"({number(centre)})"
    unit = to_number(10) ** exponent(radius)
    shown = (centre / unit + to_number("1/2")).floor() * unit
    digits = max(exponent(shown) - exponent(unit) + 1, 1)
    return f"({number(shown, max(digits, 2))} +/- {at_most(radius + abs(shown - centre), 2)})"


@text.register
def equation_text(law: Equation) -> str:
    terms = (f"{_interval(t)} {_shifted(t.signal, t.shift)}".removesuffix(" 1") for t in law.terms)
    glued = " +\0".join(term.replace(" ", "\0") for term in terms)
    lines = textwrap.wrap(glued, LINE_WIDTH - 6, break_on_hyphens=False, break_long_words=False)
    return "\n    ".join([f"{_shifted(law.signal, law.shift)} =", *lines]).replace("\0", " ")
